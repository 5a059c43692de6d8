"""What a follower needs of the changed records, read with a few queries for a whole page."""

from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.schemas import Observation
from gridlife.assets.inspections.tables import Observation as StoredObservation
from gridlife.assets.register import schemas, tables
from gridlife.core.changes.feed import Change
from gridlife.kit.tables import Stored

_ASSETS: dict[str, type[tables.Asset]] = {
    "line": tables.Line,
    "pylon": tables.Pylon,
    "component": tables.Component,
}
_SHOWN: dict[str, tuple[type[Stored], type[BaseModel]]] = {
    "line": (tables.Line, schemas.Line),
    "pylon": (tables.Pylon, schemas.Pylon),
    "component": (tables.Component, schemas.Component),
    "observation": (StoredObservation, Observation),
}


def attach(session: Session, changes: Sequence[Change], *, whole: bool) -> None:
    """Fill in each change's `external_id`, and its `record` if `whole`."""
    for resource in _SHOWN.keys() & {change.resource for change in changes}:
        own = [change for change in changes if change.resource == resource]
        ids = {change.record_id for change in own}
        names = _column(session, _ASSETS[resource], ids) if resource in _ASSETS else {}
        records = _records(session, resource, ids) if whole else {}
        for change in own:
            change.external_id = names.get(change.record_id)
            change.record = records.get(change.record_id)


def _column(
    session: Session, table: Any, ids: Iterable[UUID | None], name: str = "external_id"
) -> dict[UUID | None, Any]:
    rows = select(table.id, getattr(table, name)).where(table.id.in_(set(ids) - {None}))
    return {row[0]: row[1] for row in session.execute(rows)}


def _records(session: Session, resource: str, ids: set[UUID]) -> dict[UUID, dict[str, Any]]:
    table, schema = _SHOWN[resource]
    rows = session.scalars(select(table).where(table.id.in_(ids)))
    records = [schema.model_validate(row).model_dump() for row in rows]
    if resource == "observation":
        # A pylon's external id is unique on its line only.
        lines = _column(session, tables.Pylon, (r["pylon_id"] for r in records), "line_id")
        lines |= _column(session, tables.Component, (r["component_id"] for r in records), "line_id")
        for record in records:
            record["line_id"] = lines.get(record["pylon_id"] or record["component_id"])
    for owner, owners in _ASSETS.items():
        key = f"{owner}_id"
        if owned := [record for record in records if key in record]:
            names = _column(session, owners, (record[key] for record in owned))
            for record in owned:
                given = record.get(f"{owner}_external_id")
                record[f"{owner}_external_id"] = names.get(record[key], given)
    return {record["id"]: record for record in records}
