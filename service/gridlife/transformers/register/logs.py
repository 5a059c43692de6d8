"""The logs of stress events and of measures, which keep the same rules and routes."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any
from uuid import UUID

from fastapi import Query
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.schemas import Record, Schema
from gridlife.kit.tables import add, change, fetch, fetch_to_change, refuse_nulls
from gridlife.transformers.register import schemas
from gridlife.transformers.register.catalogue import Category, known_term
from gridlife.transformers.register.load import fetch_transformer
from gridlife.transformers.register.tables import Event, LogEntry, Measure

routes = Routes("Transformers")

_CLEARABLE = ("external_id", "description", "duration_minutes", "cost")


@dataclass(frozen=True)
class _Log:
    word: str
    table: type[LogEntry]
    category: Category
    day: str
    """The name of its date."""

    def check(self, session: Session, fields: dict[str, Any]) -> None:
        known_term(session, self.category, fields["kind"], field="kind")
        if fields["kind"] == "replacement":
            raise Invalid(
                "record a replacement with POST /v1/transformers/{id}/replace, so that the new "
                "unit starts without the old one's samples.",
                field="kind",
            )
        unit = fetch_transformer(session, fields["transformer_id"], field="transformer_id")
        _check_day(unit, fields[self.day], self.day)


def _check_day(unit: Component, day: date, field: str) -> None:
    if day > clock.today():
        raise Invalid("is in the future. Record it once it has happened.", field=field)
    if unit.installed_at is not None and day < (first := clock.local_date(unit.installed_at)):
        raise Invalid(f"is before the transformer was installed, on {first}.", field=field)
    if day.year < (unit.installed_year or 0):
        raise Invalid(
            f"is before the transformer was installed, in {unit.installed_year}.", field=field
        )
    if unit.retired_at is not None and day > (last := clock.local_date(unit.retired_at)):
        raise Invalid(f"is after the transformer was retired, on {last}.", field=field)


def _add_routes(log: _Log, new: type[Schema], patch: type[Schema], shown: type[Record]) -> None:
    table, word, path = log.table, f"transformer_{log.word}", f"/transformer-{log.word}s"

    @routes.create(path, EDITORS, name=f"create_{word}", response_model=shown)
    def create(body: new, db: Db) -> Any:  # type: ignore[valid-type]
        """Log what has happened to a transformer."""
        fields: dict[str, Any] = dict(body)
        log.check(db, fields)
        return shown.model_validate(add(db, table(**fields)))

    @routes.get(path, READERS, name=f"list_{word}s", response_model=Page.__class_getitem__(shown))
    def list_entries(query: Annotated[schemas.TransformerLogQuery, Query()], db: Db) -> Any:
        """The log, oldest first."""
        if query.kind is not None:
            known_term(db, log.category, query.kind, field="kind")
        if query.transformer_id is not None:
            fetch_transformer(db, query.transformer_id, field="transformer_id")
        rows = select(table).where(*equal_to(table, query, "transformer_id", "external_id", "kind"))
        if query.status != "all":
            valid = table.voided_at.is_(None)
            rows = rows.where(valid if query.status == "valid" else ~valid)
        return page(db, rows, query, shown, getattr(table, log.day), table.id)

    @routes.get(path + "/{id}", READERS, name=f"get_{word}", response_model=shown)
    def get(id: UUID, db: Db) -> Any:
        """One entry, voided or not."""
        return shown.model_validate(fetch(db, table, id))

    @routes.patch(path + "/{id}", EDITORS, name=f"update_{word}", response_model=shown)
    def update(id: UUID, body: patch, db: Db, if_match: IfMatch = None) -> Any:  # type: ignore[valid-type]
        """Correct the fields that are sent. The change log keeps what they were."""
        sent: Schema = body
        entry = fetch_to_change(db, table, id, if_match)
        refuse_nulls(sent, but=_CLEARABLE)
        stored = shown.model_validate(entry).model_dump()
        log.check(db, stored | sent.model_dump(exclude_unset=True))
        return shown.model_validate(change(db, entry, sent))

    @routes.post(path + "/{id}/void", EDITORS, name=f"void_{word}", response_model=shown)
    def void(
        id: UUID, body: schemas.TransformerLogVoiding, db: Db, if_match: IfMatch = None
    ) -> Any:
        """Stop counting an entry that was made by mistake. It stays in the log."""
        entry = fetch_to_change(db, table, id, if_match)
        if entry.voided_at is not None:
            raise Conflict(f"The {table.noun} is voided already.", code="voided")
        entry.voided_at, entry.void_reason = clock.now(), body.reason
        db.flush()
        return shown.model_validate(entry)

    @routes.post(path + "/{id}/restore", EDITORS, name=f"restore_{word}", response_model=shown)
    def restore(id: UUID, db: Db, if_match: IfMatch = None) -> Any:
        """Count a voided entry again."""
        entry = fetch_to_change(db, table, id, if_match)
        entry.voided_at = entry.void_reason = None
        db.flush()
        return shown.model_validate(entry)


_add_routes(
    _Log("event", Event, "stress", "occurred_on"),
    schemas.NewTransformerEvent,
    schemas.TransformerEventChange,
    schemas.TransformerEvent,
)
_add_routes(
    _Log("measure", Measure, "measure", "done_on"),
    schemas.NewTransformerLoggedMeasure,
    schemas.TransformerLoggedMeasureChange,
    schemas.TransformerLoggedMeasure,
)
