"""The same four routes for each part of the catalogue."""

from typing import Annotated, Any
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.catalogue import schemas, tables
from gridlife.assets.catalogue.store import known_kind
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import EVERYONE, PLANNERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.schemas import Code, Record, Schema
from gridlife.kit.tables import add, change, fetch, fetch_to_change

routes = Routes("Catalogue")


class EntryQuery(PageQuery):
    code: Code | None = None


def _add_routes(table: type[tables.Entry], new: type[Schema], shown: type[Record]) -> None:
    word = table.noun.replace(" ", "_")
    path = f"/catalogue/{word.replace('_', '-')}s"

    @routes.create(path, PLANNERS, name=f"create_{word}", response_model=shown)
    def create(body: new, db: Db) -> Any:  # type: ignore[valid-type]
        """Add an entry to the catalogue."""
        fields: dict[str, Any] = dict(body)
        if fields.get("kind"):
            known_kind(db, fields["kind"])
        return shown.model_validate(add(db, table(**fields)))

    @routes.get(path, EVERYONE, name=f"list_{word}s", response_model=Page.__class_getitem__(shown))
    def list_entries(query: Annotated[EntryQuery, Query()], db: Db) -> Any:
        """The shipped entries and the company's own."""
        entries = select(table).where(*equal_to(table, query, "code"))
        return page(db, entries, query, shown, table.id)

    @routes.get(path + "/{id}", EVERYONE, name=f"get_{word}", response_model=shown)
    def get(id: UUID, db: Db) -> Any:
        """One entry."""
        return shown.model_validate(fetch(db, table, id))

    @routes.patch(path + "/{id}", PLANNERS, name=f"update_{word}", response_model=shown)
    def update(
        id: UUID, body: schemas.CatalogueEntryChange, db: Db, if_match: IfMatch = None
    ) -> Any:
        """Change an entry's names."""
        return shown.model_validate(change(db, fetch_to_change(db, table, id, if_match), body))


_add_routes(tables.Kind, schemas.NewKind, schemas.Kind)
_add_routes(tables.Material, schemas.NewMaterial, schemas.Material)
_add_routes(tables.Checkpoint, schemas.NewCheckpoint, schemas.Checkpoint)
_add_routes(tables.GradeScale, schemas.NewGradeScale, schemas.GradeScale)
