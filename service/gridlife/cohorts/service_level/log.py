"""What the fault log says of a stored set: which years it covers, and its loosely placed faults."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Subquery, and_, func, or_, select, union_all
from sqlalchemy.orm import Session

from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Component, Line
from gridlife.cohorts.sets.sorting import local_year
from gridlife.kit import clock
from gridlife.lifetimes.failure_rates.log import QUIET_GAPS

_LEAST_MARGIN = timedelta(days=62)


class Faults(NamedTuple):
    """Faults of one year that could lie in the same cohorts. None stands for any other asset."""

    year: int
    positions: Sequence[int | None]
    faults: int


def _in_cohort(rows: Subquery) -> ColumnElement[bool]:
    return and_(rows.c.left_out.is_(None), rows.c.position.is_not(None))


def covered_years(session: Session, rows: Subquery) -> range:
    """The whole years that the log of the cohorts' lines spans, give or take a likely lull."""
    lines = select(rows.c.line_id).where(_in_cohort(rows))
    ours = or_(
        Fault.line_id.in_(lines),
        Fault.feeder.in_(select(Line.feeder).where(Line.id.in_(lines))),
        Fault.component_id.in_(select(rows.c.id).where(_in_cohort(rows))),
    )
    when = Fault.occurred_at
    span = select(func.min(when), func.max(when), func.count()).where(Fault.counted(), ours)
    first, last, count = session.execute(span).one()
    if not count:
        return range(0)
    lull = min(QUIET_GAPS * (last - first) / count, timedelta(days=3660))
    margin = max(lull, _LEAST_MARGIN)
    began, ended = clock.local_date(first) - margin, clock.local_date(last) + margin
    return range(began.year + (began > date(began.year, 1, 1)), (ended + timedelta(days=1)).year)


def faults(session: Session, rows: Subquery, years: range, cause_class: str | None) -> list[Faults]:
    """One that names no component may lie on any that stood there and fits what it does name."""
    year = local_year(Fault.occurred_at)
    wanted = [Fault.counted(), year.between(years[0], years[-1])]
    wanted += [Fault.cause_class == cause_class] if cause_class else []
    loose = [
        Fault.component_id.is_(None),
        Component.stood_at(Fault.occurred_at),
        or_(Fault.pylon_id.is_(None), Fault.pylon_id == Component.pylon_id),
        or_(Fault.kind.is_(None), Fault.kind == Component.kind),
        or_(Fault.material.is_(None), Fault.material == Component.material),
    ]
    pairs = select(Fault.id, year.label("year"), Component.id.label("component_id")).where(*wanted)
    on_feeder = Fault.line_id.is_(None), Fault.feeder == Line.feeder, Line.id == Component.line_id
    places = union_all(
        pairs.where(Fault.component_id == Component.id),
        pairs.where(Fault.line_id == Component.line_id, *loose),
        pairs.where(*on_feeder, *loose),
    ).subquery()
    members = select(rows.c.id, rows.c.position).where(_in_cohort(rows)).subquery()
    positions: ColumnElement[Any] = func.array_agg(members.c.position.distinct())
    each = (
        select(places.c.year, positions.label("positions"))
        .outerjoin_from(places, members, members.c.id == places.c.component_id)
        .group_by(places.c.id, places.c.year)
        .having(func.count(members.c.position) > 0)
        .subquery()
    )
    counted = select(*each.c, func.count()).group_by(*each.c).order_by(*each.c)
    return [Faults._make(row) for row in session.execute(counted)]


def kinds(session: Session, rows: Subquery) -> set[str]:
    return set(session.scalars(select(rows.c.kind).where(_in_cohort(rows)).distinct()))
