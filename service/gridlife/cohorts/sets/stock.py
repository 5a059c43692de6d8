"""A set's stock as the API shows it: in sum, and component by component."""

from uuid import UUID

from sqlalchemy import case, select
from sqlalchemy.orm import Session

from gridlife.cohorts.sets.account import METRES, converted
from gridlife.cohorts.sets.gathering import Gathered, Stock
from gridlife.cohorts.sets.schemas import CohortSet
from gridlife.cohorts.sets.sorting import OUTSIDE, RETIRED, sort
from gridlife.cohorts.sets.stock_schemas import (
    CohortMember,
    CohortMemberQuery,
    CohortSetStock,
    CohortStock,
    StockAmount,
    StockYear,
)
from gridlife.kit import clock
from gridlife.kit.errors import unknown
from gridlife.kit.paging import Page, equal_to, read_cursor, write_cursor


def summary(found: Gathered[Stock]) -> CohortSetStock:
    return CohortSetStock(
        cohort_set_id=found.cohort_set.id,
        cohort_set_version=found.cohort_set.version,
        as_of=found.as_of,
        cohorts=[_of(stock, found.as_of.year, found.totals.in_cohorts) for stock in found.cohorts],
        unmatched=found.unmatched,
        dropped=found.dropped,
        totals=found.totals,
        warnings=found.warnings,
    )


def _of(stock: Stock, year: int, total: StockAmount) -> CohortStock:
    unit = stock.cohort.unit
    profile = [
        StockYear(
            installed_year=part.installed_year,
            age_years=year - part.installed_year,
            count=part.components,
            quantity=part.quantity,
        )
        for part in stock.bins
    ]
    quantity = sum(part.quantity for part in profile)
    whole = converted(total.length_m, "m", unit) if unit in METRES else total.pieces
    years = sum(part.age_years * part.quantity for part in profile)
    return CohortStock(
        name=stock.cohort.name,
        unit=unit,
        count=sum(part.count for part in profile),
        quantity=quantity,
        share=min(quantity / whole, 1) if whole else None,
        mean_age_years=years / quantity if quantity else None,
        age_profile=profile,
    )


def members(
    session: Session, cohort_set: CohortSet, query: CohortMemberQuery
) -> Page[CohortMember]:
    names = [cohort.name for cohort in cohort_set.cohorts]
    if query.cohort is not None and query.cohort not in names:
        raise unknown("cohort", query.cohort, names, field="cohort")
    rows = sort(session, cohort_set, query.as_of or clock.today()).subquery()
    reason = rows.c.left_out
    shown = (
        select(
            rows,
            reason.label("reason"),
            case(dict(enumerate(names)), value=rows.c.position).label("cohort"),
            case(
                (reason.is_not(None), "dropped"),
                (rows.c.position.is_(None), "unmatched"),
                else_="in_cohort",
            ).label("status"),
        )
        .where(reason.in_([OUTSIDE, RETIRED]).is_not(True))
        .subquery()
    )
    filters = equal_to(shown.c, query, "external_id", "status", "cohort", "reason")
    chosen = select(shown).where(*filters)
    if query.cursor is not None:
        chosen = chosen.where(shown.c.id > read_cursor(query.cursor, UUID)[0])
    found = session.execute(chosen.order_by(shown.c.id).limit(query.limit + 1)).all()
    items = [CohortMember.model_validate(row) for row in found[: query.limit]]
    more = len(found) > len(items)
    return Page(items=items, next_cursor=write_cursor([items[-1].id]) if more else None)
