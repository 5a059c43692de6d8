"""How long the register's components and lines were in service within a window of time.

Retired ones count until they were retired. One that has only a year starts on 1 January of it, as
in `Component.stood_at`. The window ends at the present at the latest.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from sqlalchemy import ColumnElement, Double, Integer, and_, cast, func, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.notices import notice
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.kit.settings import settings

YEAR_SECONDS = 365.25 * 86_400


@dataclass(frozen=True)
class Exposure:
    """Of the components of one kind, material and unit."""

    kind: str
    material: str | None
    unit: str
    components: int
    """In service at some time in the window."""
    unit_years: float
    """Each component counts as one, whatever its quantity."""
    quantity_years: float
    """In `unit` times years. With no quantity, a component is one piece, or else nothing."""
    without_quantity: int
    """Those that are left out of `quantity_years`."""
    undated: int
    """With no year of their own: counted from their pylon's or line's, or else all along."""
    without_predecessor: int
    """New in the window on an older line, with no record of what stood there before."""


@dataclass(frozen=True)
class LineExposure:
    lines: int
    km_years: float
    without_length: int


def window(first_day: date, last_day: date) -> tuple[datetime, datetime]:
    """Both days whole, in the company's time zone."""
    return datetime.combine(first_day, time(), settings().time_zone), clock.end_of(last_day)


def _new_year(year: Any) -> ColumnElement[datetime]:
    return func.make_timestamptz(year, 1, 1, 0, 0, 0)


def _years(began: Any, retired: Any, start: datetime, end: datetime) -> ColumnElement[Any]:
    """Postgres's `least` and `greatest` pass over nulls."""
    span = func.least(retired, min(end, clock.now())) - func.greatest(began, start)
    return cast(func.extract("epoch", span), Double) / YEAR_SECONDS


def exposure(
    session: Session, start: datetime, end: datetime, *where: ColumnElement[bool]
) -> list[Exposure]:
    """By kind, material and unit. `where` may name `Component`, `Pylon` and `Line`."""
    year = Component.year_or_inherited()
    began = func.coalesce(Component.installed_at, _new_year(year))
    years = _years(began, Component.retired_at, start, end)
    quantity = func.coalesce(Component.quantity, cast(Component.unit == "piece", Integer))
    newcomer = and_(began > start, Component.replaces_id.is_(None), Line.installed_year < year)
    group = Component.kind, Component.material, Component.unit
    rows = (
        select(
            *group,
            func.count(),
            func.sum(years),
            func.sum(years * quantity),
            func.count().filter(Component.quantity.is_(None), Component.unit != "piece"),
            func.count().filter(
                Component.installed_year.is_(None), Component.installed_at.is_(None)
            ),
            func.count().filter(newcomer),
        )
        .select_from(Component)
        .outerjoin(Line, Line.id == Component.line_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .where(years > 0, *where)
        .group_by(*group)
        .order_by(*group)
    )
    return [Exposure(*row) for row in session.execute(rows)]


def line_exposure(
    session: Session, start: datetime, end: datetime, *where: ColumnElement[bool]
) -> LineExposure:
    years = _years(_new_year(Line.installed_year), Line.retired_at, start, end)
    totals = select(
        func.count(),
        func.coalesce(func.sum(years * Line.length_km), 0.0),
        func.count().filter(Line.length_km.is_(None)),
    ).where(years > 0, *where)
    return LineExposure(*session.execute(totals).one())


def exposure_warnings(found: Sequence[Exposure]) -> Iterator[Notice]:
    for gap in ("undated", "without_predecessor", "without_quantity"):
        if count := sum(getattr(each, gap) for each in found):
            yield notice(f"components_{gap}", count=count)
