"""The lines that a ranking or a list of candidates is about."""

from collections.abc import Iterable
from datetime import date
from typing import Any
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session

from gridlife.assets.register.filters import AssetFilter, conditions
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.paging import equal_to


def lines_in_service(
    filters: Iterable[ColumnElement[bool]], as_of: date
) -> Select[*tuple[Any, ...]]:
    """Those that fit the filters, and were built and not yet retired on that day."""
    built = func.coalesce(Line.installed_year, 0) <= as_of.year
    return select(
        Line.id.label("line_id"),
        Line.external_id,
        Line.name,
        Line.district,
        Line.municipality,
        Line.length_km,
    ).where(*filters, built, Line.not_retired_by(clock.end_of(as_of)))


def line_filters(
    session: Session, query: BaseModel, municipality: str | None
) -> list[ColumnElement[bool]]:
    filters = equal_to(Line, query, "external_id", "district", "substation", "feeder", "owner")
    return filters + conditions(session, Line, AssetFilter(status="all", municipality=municipality))


def standing_lines(
    session: Session, filters: Iterable[ColumnElement[bool]], as_of: date
) -> dict[UUID, dict[str, Any]]:
    rows = session.execute(lines_in_service(filters, as_of))
    return {row["line_id"]: dict(row) for row in rows.mappings()}
