"""The same three routes for every kind of parameter set, each typed by its content."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

from fastapi import Query
from pydantic import create_model
from sqlalchemy import select

from gridlife.core.parameters import store
from gridlife.core.parameters.store import ParameterKind
from gridlife.core.parameters.tables import ParameterSet
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Code, ParameterChoice, Schema, Text, with_example


class _New(Schema):
    name: Code = "default"
    """Analyses use the latest version of `default` unless they choose another set."""
    description: Text | None = None
    """Where the figures come from, or why they changed."""


class _Published(_New):
    id: UUID
    kind: str
    version: int
    created_at: datetime
    created_by: str


class ParameterSetQuery(PageQuery):
    name: Code | None = None


def parameter_routes(kinds: Iterable[ParameterKind[Any]]) -> Routes:
    routes = Routes("Parameters")
    for kind in kinds:
        _add_routes(routes, kind)
    return routes


def _example_content(kind: ParameterKind[Any]) -> Any:
    """The content's own example, or else the first shipped set."""
    extra: Any = kind.content.model_config.get("json_schema_extra")
    if callable(add_to := extra):
        add_to(extra := {})
    if isinstance(extra, dict) and "examples" in extra:
        return extra["examples"][0]
    return next(iter(kind.shipped.values())).model_dump(mode="json", exclude_defaults=True)


def _add_routes(routes: Routes, kind: ParameterKind[Any]) -> None:
    path, word = f"/parameters/{kind.name}", kind.name.replace("-", "_") + "_parameters"
    title = kind.name.title().replace("-", "")
    new = create_model(f"New{title}Version", __base__=_New, content=kind.content)
    published = create_model(f"{title}Version", __base__=_Published, content=kind.content)
    new.model_config |= with_example(name="proposed", content=_example_content(kind))

    @routes.create(
        path,
        PLANNERS,
        name=f"publish_{word}",
        response_model=published,
        description=f"{kind.summary}\n\nStores the next version of the name; earlier ones stay.",
    )
    def publish(body: new, db: Db) -> Any:
        given: Any = body
        row = store.publish(db, kind, given.name, given.content, given.description)
        return published.model_validate(row)

    @routes.get(
        path, READERS, name=f"list_{word}", response_model=Page.__class_getitem__(published)
    )
    def list_versions(query: Annotated[ParameterSetQuery, Query()], db: Db) -> Any:
        """Every version of every set, oldest first."""
        sets = select(ParameterSet).filter_by(kind=kind.name)
        sets = sets.where(*equal_to(ParameterSet, query, "name"))
        return page(db, sets, query, published, ParameterSet.id)

    @routes.get(path + "/{name}", READERS, name=f"get_{word}", response_model=published)
    def get_version(
        name: Code, db: Db, version: Annotated[int | None, Query(ge=1, lt=2**31)] = None
    ) -> Any:
        """The latest version of a set, or the one asked for."""
        choice = ParameterChoice(name=name, version=version)
        return published.model_validate(store.require(db, kind, choice))
