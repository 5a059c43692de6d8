"""A cohort set's stock, or its single assets, as plain data for analyses."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import UUID

from sqlalchemy import ColumnElement, Integer, Subquery, cast, func, null, select
from sqlalchemy.orm import Session

from gridlife.assets.faults.tables import Fault
from gridlife.assets.inspections.graded import component_grades
from gridlife.cohorts.sets import account, notices, tables
from gridlife.cohorts.sets.schemas import Cohort, CohortScope, CohortSet
from gridlife.cohorts.sets.sorting import local_year, sort
from gridlife.cohorts.sets.stock_schemas import DroppedStock, StockAccount, UnmatchedStock
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import fetch


class Bin(NamedTuple):
    """Components in service that are alike. The quantity is in the cohort's unit."""

    installed_year: int
    components: int
    quantity: float
    grade: int | None = None
    graded_year: int | None = None


class Life(NamedTuple):
    """One component; a renovated pipe has two. The quantity is in the cohort's unit.

    It may be many pieces, so count assets only after `pieces.singly`.
    """

    installed_year: int
    retired_year: int | None
    quantity: float


@dataclass(frozen=True)
class Stock:
    cohort: Cohort
    bins: list[Bin]
    """Oldest first."""


@dataclass(frozen=True)
class Assets:
    cohort: Cohort
    lives: list[Life]
    """In service and retired, oldest first."""
    failures: dict[int, int]
    """For each year that has any, the counted faults that name one of them."""


Held = TypeVar("Held", Stock, Assets)


@dataclass(frozen=True)
class Gathered(Generic[Held]):
    cohort_set: CohortSet
    as_of: date
    cohorts: list[Held]
    """All of the set's, in its order, empty ones too."""
    unmatched: list[UnmatchedStock]
    dropped: list[DroppedStock]
    totals: StockAccount
    warnings: list[Notice]


def stored(session: Session, set_id: UUID, field: str = "cohort_set_id") -> CohortSet:
    return CohortSet.model_validate(fetch(session, tables.CohortSet, set_id, field=field))


def gather(
    session: Session,
    set_id: UUID,
    as_of: date | None = None,
    *,
    grades: bool = False,
    within: CohortScope | None = None,
) -> Gathered[Stock]:
    """What stood at the end of `as_of` (today), by install year, and with `grades` by grade too.

    `within` narrows the set's scope, to one area for example.
    """
    cohort_set, as_of = stored(session, set_id), as_of or clock.today()
    rows = sort(session, cohort_set, as_of, within=within)
    if grades:
        graded = component_grades(clock.end_of(as_of), None)
        rows = rows.outerjoin(graded, graded.c.component_id == rows.selected_columns.id)
        rows = rows.add_columns(graded.c.grade, local_year(graded.c.observed_at).label("year"))
    else:
        nothing = cast(null(), Integer)
        rows = rows.add_columns(nothing.label("grade"), nothing.label("year"))
    booked = _book(session, cohort_set, rows.subquery(), "installed_year", "grade", "year")
    cohorts = [
        Stock(cohort, _bins(cohort, groups))
        for cohort, groups in zip(cohort_set.cohorts, booked.members, strict=True)
    ]
    return _gathered(session, cohort_set, as_of, cohorts, booked)


def gather_assets(
    session: Session, set_id: UUID, as_of: date | None = None, *, within: CohortScope | None = None
) -> Gathered[Assets]:
    """Every life begun by the end of `as_of` (today). One that ended later is still in service.

    Retired components are sorted like the others here, so `totals.retired` is empty.
    """
    cohort_set, as_of = stored(session, set_id), as_of or clock.today()
    rows = sort(session, cohort_set, as_of, keep_retired=True, within=within)
    placed = rows.add_columns(rows.selected_columns.quantity.label("each")).subquery()
    booked = _book(session, cohort_set, placed, "installed_year", "retired_year", "each")
    failures = _failures(session, placed, as_of)
    cohorts = [
        Assets(cohort, _lives(cohort, booked.members[position]), failures[position])
        for position, cohort in enumerate(cohort_set.cohorts)
    ]
    return _gathered(session, cohort_set, as_of, cohorts, booked)


def _book(session: Session, cohort_set: CohortSet, rows: Subquery, *by: str) -> account.Account:
    names = ("left_out", "position", "kind", "material", "unit", *by)
    keys: list[ColumnElement[Any]] = [rows.c[name] for name in names]
    quantity = func.coalesce(func.sum(rows.c.quantity), 0.0).label("quantity")
    groups = select(*keys, func.count().label("components"), quantity).group_by(*keys)
    return account.book(cohort_set.cohorts, session.execute(groups).all())


def _bins(cohort: Cohort, groups: list[account.Group]) -> list[Bin]:
    alike: dict[tuple[int, int, int], list[account.Group]] = defaultdict(list)
    for group in groups:
        alike[group.installed_year, group.grade or 0, group.year or 0].append(group)
    return [
        Bin(
            installed_year,
            sum(group.components for group in own),
            sum(sorted(account.converted(g.quantity, g.unit, cohort.unit) for g in own)),
            grade or None,
            graded_year or None,
        )
        for (installed_year, grade, graded_year), own in sorted(alike.items())
    ]


def _lives(cohort: Cohort, groups: list[account.Group]) -> list[Life]:
    lives: list[Life] = []
    for group in groups:
        quantity = account.converted(group.each, group.unit, cohort.unit)
        lives += [Life(group.installed_year, group.retired_year, quantity)] * group.components
    return sorted(lives, key=lambda life: (life[0], life.retired_year or 0, life.quantity))


def _failures(session: Session, rows: Subquery, as_of: date) -> dict[int, dict[int, int]]:
    faults = (
        select(rows.c.position, local_year(Fault.occurred_at).label("year"))
        .join_from(Fault, rows, rows.c.id == Fault.component_id)
        .where(Fault.counted(), Fault.occurred_at <= clock.end_of(as_of), rows.c.left_out.is_(None))
        .subquery()
    )
    keys = faults.c.position, faults.c.year
    counts = select(*keys, func.count()).group_by(*keys).order_by(*keys)
    found: dict[int, dict[int, int]] = defaultdict(dict)
    for position, year, count in session.execute(counts):
        found[position][year] = count
    return found


def _gathered(
    session: Session,
    cohort_set: CohortSet,
    as_of: date,
    cohorts: list[Held],
    booked: account.Account,
) -> Gathered[Held]:
    warnings = [
        *notices.of_account(cohort_set, booked, as_of),
        *notices.of_failure_rules(session, cohort_set, as_of),
    ]
    return Gathered(
        cohort_set, as_of, cohorts, booked.unmatched, booked.dropped, booked.totals, warnings
    )
