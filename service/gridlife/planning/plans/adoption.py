"""Making a finished portfolio the plan: what it reconsidered gives way, and the rest stays."""

from collections.abc import Sequence
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit import database
from gridlife.kit.errors import Conflict
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add, fetch
from gridlife.maintenance.plan_items.tables import LIVE, PlanItem
from gridlife.maintenance.work_orders.tables import WorkOrder
from gridlife.planning.plans import schemas, usage
from gridlife.planning.plans.commitments import on_retired
from gridlife.planning.plans.notices import deadline_dropped, notice
from gridlife.planning.plans.proposed import Proposed, require_current, subject_of
from gridlife.planning.plans.tables import Adoption, Plan
from gridlife.planning.portfolio.result import PortfolioSelected


def create(session: Session, new: schemas.NewPlan, who: str) -> schemas.Plan:
    proposed = _unused(session, new.job_id)
    plan = Plan(
        **new.model_dump(), currency=proposed.inputs.currency, limits=proposed.limits_after([])
    )
    return _adopt(session, add(session, plan), proposed, who)


def renew(session: Session, plan: Plan, job_id: UUID, who: str) -> schemas.Plan:
    proposed = _unused(session, job_id)
    if proposed.inputs.currency != plan.currency:
        raise Conflict(
            f"the plan is in {plan.currency} and the portfolio in {proposed.inputs.currency}.",
            code="currency_mismatch",
            field="job_id",
        )
    plan.job_id, plan.limits = job_id, proposed.limits_after(plan.limits)
    return _adopt(session, plan, proposed, who)


def _unused(session: Session, job_id: UUID) -> Proposed:
    proposed = Proposed.read(session, job_id)
    database.lock(session, f"adopt {job_id}")
    if earlier := session.scalar(select(Adoption.plan_id).filter_by(job_id=job_id)):
        raise Conflict(
            f"the plan {earlier} has adopted this portfolio already.",
            code="already_adopted",
            field="job_id",
        )
    return proposed


def _adopt(session: Session, plan: Plan, proposed: Proposed, who: str) -> schemas.Plan:
    if proposed.inputs.plan_id not in (None, plan.id):
        raise Conflict(
            f"the portfolio plans around the plan {proposed.inputs.plan_id}. Adopt it there.",
            code="other_plan",
            field="job_id",
        )
    items = _hold(session, plan, proposed)
    require_current(session, plan, proposed, items)
    settled = {each.id for each in proposed.inputs.commitments}
    by_id = {item.id: item for item in items}
    loose = [item for item in items if item.id not in settled and item.status == "planned"]
    same_work = {(subject_of(item), item.alternative): item for item in loose}
    warnings: list[Notice] = []
    chosen, fresh, revised = [], 0, 0
    for work in proposed.result.selected:
        if work.plan_item_id:
            item = by_id[work.plan_item_id]
            warnings += _take_in(item, work)
        elif work.decision_id:
            item = _of_order(session, plan, work, proposed.order_of(work.decision_id))
        else:
            found = same_work.get((subject_of(work), work.name))
            item = found or _new_item(plan, work)
            fresh += found is None
            revised += bool(item.revised)
            warnings += deadline_dropped(item, work.year)
            _choose(item, work, proposed)
        item.plan_id, item.district = plan.id, work.district
        item.group = proposed.groups.get(work.id, item.group)
        chosen.append(item)
    staying = set(chosen)
    others = [item for item in loose if item not in staying]
    gone = on_retired(session, plan.id)
    replaced = [item for item in others if item.id in gone or proposed.reconsidered(item)]
    warnings += _replace(replaced, proposed)
    if count := len(others) - len(replaced):
        warnings.append(notice("not_reconsidered", count=count))
    if revised:
        warnings.append(notice("revisions_replaced", count=revised))
    warnings += _done_before(items, [item for item in chosen if item.job_id == proposed.job_id])
    session.add_all(chosen)
    kept = len({*chosen, *(item for item in items if item.plan_id == plan.id)})
    add(
        session,
        Adoption(
            plan_id=plan.id,
            job_id=proposed.job_id,
            adopted_by=who,
            created=fresh,
            kept=kept - fresh - len(replaced),
            replaced=len(replaced),
        ),
    )
    return usage.to_schema(session, plan, warnings)


def _hold(session: Session, plan: Plan, proposed: Proposed) -> Sequence[PlanItem]:
    """The plan's live items and those that the portfolio planned around, locked."""
    settled = [each.id for each in proposed.inputs.commitments]
    orders = select(WorkOrder.id).where(WorkOrder.id.in_(settled)).order_by(WorkOrder.id)
    session.execute(orders.with_for_update(key_share=True))
    items = select(PlanItem).where(
        (PlanItem.plan_id == plan.id) | PlanItem.id.in_(settled), PlanItem.status.in_(LIVE)
    )
    return session.scalars(items.order_by(PlanItem.id).with_for_update(key_share=True)).all()


def _take_in(item: PlanItem, work: PortfolioSelected) -> list[Notice]:
    """Of settled work only a signed item can have been given another year."""
    if item.deadline_on and work.year > item.deadline_on.year:
        return [notice("overdue_decision", name=item.name, year=item.year, counted_in=work.year)]
    if item.year != work.year:
        item.year, item.group = work.year, None
    return []


def _of_order(session: Session, plan: Plan, work: PortfolioSelected, order_id: UUID) -> PlanItem:
    """An item for a decision's own work order, so that it counts against the plan's limits."""
    order = fetch(session, WorkOrder, order_id)
    return PlanItem(
        line_id=order.line_id,
        name=order.title,
        year=work.year,
        cost=work.cost,
        currency=plan.currency,
        hours=order.estimated_hours,
        status=order.status,
        decision_id=work.decision_id,
        work_order_id=order.id,
    )


def _new_item(plan: Plan, work: PortfolioSelected) -> PlanItem:
    return PlanItem(
        line_id=None if work.component_id else work.line_id,
        component_id=work.component_id,
        name=f"{(work.label or work.id)[:98]}: {work.name}"[:200],
        currency=plan.currency,
        alternative=work.name,
    )


def _choose(item: PlanItem, work: PortfolioSelected, proposed: Proposed) -> None:
    item.job_id, item.candidate_id = proposed.job_id, work.id
    item.year = item.estimated_for_year = work.year
    item.cost, item.hours, item.benefit = work.cost, work.hours, work.benefit
    item.deadline_on = date(work.deadline_year, 12, 31) if work.deadline_year else None
    item.locked, item.revised, item.group = work.mandatory == "locked", False, None
    item.options = [
        option.model_dump(include={"year", "cost", "hours", "benefit"})
        for option in proposed.candidates[work.id].options
        if option.name == work.name
    ]


def _replace(items: Sequence[PlanItem], proposed: Proposed) -> list[Notice]:
    years = {subject_of(work): work.year for work in proposed.result.selected}
    warnings = []
    for item in items:
        item.status, item.replaced_by_job_id = "cancelled", proposed.job_id
        item.cancellation_reason = f"Replaced by the portfolio {proposed.job_id}."
        warnings += deadline_dropped(item, years.get(subject_of(item)))
    return warnings


def _done_before(items: Sequence[PlanItem], chosen: Sequence[PlanItem]) -> list[Notice]:
    """A portfolio from an old screening, or from old candidates, repeats finished work."""
    done = {(subject_of(i), i.alternative): i.year for i in items if i.status == "done"}
    return [
        notice("done_before", name=item.name, year=done[key])
        for item in chosen
        if (key := (subject_of(item), item.alternative)) in done
    ]
