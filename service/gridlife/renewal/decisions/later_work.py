"""The plan items for an alternative's dated work."""

from collections.abc import Iterator
from datetime import date
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.decisions.choice import Choice
from gridlife.renewal.decisions.notices import notice
from gridlife.renewal.decisions.schemas import LaterWork


def year_of(basis: Basis, work: Choice) -> int:
    """Counted from the survey step's day, as the costs were, but never in the past."""
    return max(basis.as_of.year + work.after_years, clock.today().year)


def plan(session: Session, id: UUID, basis: Basis, choice: Choice) -> list[LaterWork]:
    """An item for each later year, to be done by that year's end."""
    found = []
    for work in choice.later:
        year = year_of(basis, work)
        item = PlanItem(
            line_id=basis.line.id,
            name=work.title(basis),
            year=year,
            deadline_on=date(year, 12, 31),
            cost=work.investment,
            currency=work.currency,
            decision_id=id,
        )
        add(session, item)
        found.append(
            LaterWork(
                plan_item_id=item.id,
                name=item.name,
                after_years=work.after_years,
                year=year,
                cost=item.cost,
            )
        )
    return found


def warnings(basis: Basis, choice: Choice) -> Iterator[Notice]:
    for work in choice.later:
        if (due := basis.as_of.year + work.after_years) < year_of(basis, work):
            yield notice("later_work_overdue", due_year=due, year=year_of(basis, work))
    if choice.unplanned_rounds:
        yield notice("rounds_not_planned", count=choice.unplanned_rounds)
