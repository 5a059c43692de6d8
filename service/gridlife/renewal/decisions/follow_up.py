"""Starting what a decision calls for: a work order, a plan item or the next survey."""

from dataclasses import dataclass, field
from datetime import date
from statistics import median_low
from typing import Literal
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Cause, Conflict, Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add
from gridlife.maintenance.assignments.due import set_next_survey
from gridlife.maintenance.assignments.intervals import INTERVALS, months_after
from gridlife.maintenance.plan_items import store as plan_items
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.maintenance.work_orders import store as work_orders
from gridlife.maintenance.work_orders.schemas import NewWorkOrder, WorkOrderOrigin
from gridlife.maintenance.work_orders.tables import OPEN, WorkOrder
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.decisions import later_work
from gridlife.renewal.decisions.choice import Choice
from gridlife.renewal.decisions.notices import notice
from gridlife.renewal.decisions.schemas import (
    DecisionSigning,
    EarlierFollowUp,
    FollowUp,
    LaterWork,
    PlanItemTerms,
    WorkOrderTerms,
)
from gridlife.renewal.decisions.tables import Decision
from gridlife.renewal.decisions.tasks import tasks_for

PLAN_MONTHS = 60


@dataclass
class Started:
    follow_up: FollowUp
    work_order_id: UUID | None = None
    plan_item_id: UUID | None = None
    planned_year: int | None = None
    due_on: date | None = None
    next_survey_on: date | None = None
    later_work: list[LaterWork] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def start(
    session: Session, id: UUID, basis: Basis, choice: Choice, terms: DecisionSigning
) -> Started:
    """`id` is that of the decision, which is written afterwards."""
    unsafe = choice.grade_5_replaced or basis.evaluation.of(BASELINE).zones["safety"] == "red"
    can_wait = choice.renews_line and not unsafe and not choice.later
    later = later_work.plan(session, id, basis, choice)
    if choice.name == BASELINE:
        _refuse_terms(terms, "doing nothing takes no work. Leave it out.")
        started = Started("next_survey") if terms.next_survey_on else _by_interval(session, basis)
    elif choice.nothing_now:
        _refuse_terms(
            terms, "the alternative does nothing now, and dates its own work. Leave it out."
        )
        started = _first_of(later, basis)
    elif terms.plan_item or (can_wait and not terms.work_order):
        started = _plan(session, id, basis, choice, terms.plan_item or PlanItemTerms())
    else:
        started = _order(session, id, basis, choice, terms.work_order or WorkOrderTerms())
    started.later_work = later
    started.warnings += later_work.warnings(basis, choice)
    _refuse_past(terms.next_survey_on, "next_survey_on")
    started.next_survey_on = terms.next_survey_on or started.next_survey_on
    if started.next_survey_on:
        set_next_survey(session, basis.line.id, started.next_survey_on, f"Set by decision {id}.")
    return started


def _refuse_past(day: date | None, name: str) -> None:
    if day is not None and day < clock.today():
        raise Invalid(f"{day} has passed. Give today or a later day.", field=name)


def _refuse_terms(terms: DecisionSigning, why: str) -> None:
    for name in ("work_order", "plan_item"):
        if getattr(terms, name) is not None:
            raise Invalid(why, field=name)


def _first_of(later: list[LaterWork], basis: Basis) -> Started:
    id, year = later[0].plan_item_id, later[0].year
    waits = [] if basis.evaluation.of(BASELINE).acceptable else [notice("risk_waits", year=year)]
    return Started(
        "plan_item", plan_item_id=id, planned_year=year, due_on=date(year, 12, 31), warnings=waits
    )


def _by_interval(session: Session, basis: Basis) -> Started:
    """Counted from the median grade, so that neither a few fresh ones nor signing puts it off."""
    own = session.get_one(Line, basis.line.id).survey_interval_years
    months = load(session, INTERVALS)[0].survey_months if own is None else 12 * own
    if (result := basis.result) and result.method == "condition":
        # Leaving it to upkeep counts on surveys at least as often as were costed.
        costed = 12 * result.assumptions.operation.survey_interval_years
        months = min(months or costed, costed or months)
    if not months:
        raise Invalid("there is no survey interval, so give a date.", field="next_survey_on")
    surveyed_at = median_low(grade.observed_at for grade in basis.grades)
    due_on, today = months_after(clock.local_date(surveyed_at), months), clock.today()
    late = [notice("next_survey_overdue", due_on=str(due_on))] if due_on < today else []
    return Started("next_survey", next_survey_on=max(due_on, today), warnings=late)


def _order(
    session: Session, id: UUID, basis: Basis, choice: Choice, terms: WorkOrderTerms
) -> Started:
    _refuse_past(terms.due_on, "work_order.due_on")
    tasks, warnings = tasks_for(session, basis.line.id, choice, f"decision {id}")
    usual = {
        "title": choice.title(basis),
        "estimated_cost": choice.investment,
        "estimated_hours": choice.hours,
    }
    new = NewWorkOrder(
        **usual | terms.model_dump(exclude_none=True),
        line_id=basis.line.id,
        origin=WorkOrderOrigin(kind="decision", id=str(id)),
        tasks=tasks,
    )
    order = work_orders.create(session, new)
    warnings += order.warnings
    return Started("work_order", work_order_id=order.id, due_on=order.due_on, warnings=warnings)


def _plan(
    session: Session, id: UUID, basis: Basis, choice: Choice, terms: PlanItemTerms
) -> Started:
    today = clock.today()
    latest = months_after(today, PLAN_MONTHS)
    within = "within five years"
    if choice.later:
        latest = min(latest, date(later_work.year_of(basis, choice.later[0]), 12, 31))
        within += " and no later than the alternative's next work"
    deadline = terms.deadline_on or latest
    if not today <= deadline <= latest:
        raise Invalid(
            f"it must be {within}, from {today} to {latest}.",
            field="plan_item.deadline_on",
        )
    year = terms.year or min(today.year + 1, deadline.year)
    if not today.year <= year <= deadline.year:
        raise Invalid(f"it must be from {today.year} to {deadline.year}.", field="plan_item.year")
    item = PlanItem(
        line_id=basis.line.id,
        name=terms.name or choice.title(basis),
        year=year,
        deadline_on=deadline,
        cost=choice.investment if terms.cost is None else terms.cost,
        currency=choice.currency,
        hours=choice.hours if terms.hours is None else terms.hours,
        decision_id=id,
    )
    add(session, item)
    warnings = [notice("priced_as_done_now", year=year)] if year > today.year else []
    if choice.grade_5_replaced:
        warnings.append(notice("grade_5_waits", year=year, count=choice.grade_5_replaced))
    if not basis.evaluation.of(BASELINE).acceptable:
        warnings.append(notice("risk_waits", year=year))
    return Started(
        "plan_item", plan_item_id=item.id, planned_year=year, due_on=deadline, warnings=warnings
    )


def settle_earlier(
    session: Session, line_id: UUID, choice: Literal["keep", "cancel"] | None, decision_id: UUID
) -> list[EarlierFollowUp]:
    """Keeps or cancels the work that the line's earlier decisions have left open.

    Work that one decision kept is asked about again by the next, as long as it is open.
    """
    of_items = select(PlanItem.work_order_id).where(PlanItem.decision_id == Decision.id)
    its_own = WorkOrder.id == Decision.work_order_id
    orders = session.execute(
        select(WorkOrder, Decision.id)
        .join(Decision, its_own | WorkOrder.id.in_(of_items.correlate(Decision)))
        .where(Decision.line_id == line_id, WorkOrder.line_id == line_id)
        .where(WorkOrder.status.in_(OPEN))
        .order_by(WorkOrder.id)
        .with_for_update(of=WorkOrder, key_share=True)
    ).all()
    items = session.execute(
        select(PlanItem, Decision.id)
        .join(Decision, Decision.id == PlanItem.decision_id)
        .where(Decision.line_id == line_id, PlanItem.status.in_(OPEN))
        # The item that a plan has made for a decision's own order goes with that order.
        .where((PlanItem.work_order_id == Decision.work_order_id).is_not(True))
        .order_by(PlanItem.id)
        .with_for_update(of=PlanItem, key_share=True)
    ).all()
    if choice is None and (orders or items):
        names = [f"the {row.status} work order “{row.title}” ({row.id})" for row, _ in orders]
        names += [f"the plan item “{row.name}” ({row.id})" for row, _ in items]
        raise Conflict(
            f"Earlier decisions on the line have work open: {', '.join(names)}. "
            "Set earlier_follow_up to keep or cancel.",
            code="earlier_follow_up_open",
            errors=[Cause(field="earlier_follow_up", message=name) for name in names],
        )
    action: Literal["kept", "cancelled"] = "cancelled" if choice == "cancel" else "kept"
    if choice == "cancel":
        reason = f"Superseded by the decision {decision_id}."
        for order, _ in orders:
            work_orders.cancel(session, order, reason)
        for item, _ in items:
            plan_items.cancel(session, item, reason)
    return [
        EarlierFollowUp(kind="work_order", id=row.id, name=row.title, decision_id=by, action=action)
        for row, by in orders
    ] + [
        EarlierFollowUp(kind="plan_item", id=row.id, name=row.name, decision_id=by, action=action)
        for row, by in items
    ]
