"""Turning items into work orders. An item gets one at a time, as its row is locked meanwhile."""

from collections import Counter
from datetime import date
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.maintenance.deviations import store as deviations
from gridlife.maintenance.plan_items import store
from gridlife.maintenance.plan_items.tables import LIVE, PlanItem
from gridlife.maintenance.work_orders import store as work_orders
from gridlife.maintenance.work_orders.schemas import (
    NewWorkOrder,
    WorkOrderOrigin,
    WorkOrderPlacement,
)
from gridlife.maintenance.work_orders.tables import WorkOrder
from gridlife.planning.plans import usage
from gridlife.planning.plans.notices import notice
from gridlife.planning.plans.schemas import PlanOrder, PlanOrders, PlanOrderTerms, PlanYearOrder
from gridlife.planning.plans.tables import Plan
from gridlife.planning.plans.tasks import TaskMaker


def order_year(session: Session, plan: Plan, terms: PlanYearOrder) -> PlanOrders:
    """An item that cannot be ordered is skipped with its reason, and holds back no other."""
    use = usage.use_of(plan, usage.live_items(session, plan.id))
    _require_known(terms, {row.year for row in use}, {row.district for row in use if row.district})
    wanted = select(PlanItem).filter_by(plan_id=plan.id, year=terms.year).order_by(PlanItem.id)
    wanted = wanted.where(PlanItem.status.in_(LIVE)).execution_options(populate_existing=True)
    if terms.district:
        wanted = wanted.filter_by(district=terms.district)
    # Completing an order locks its line before its item, so items with orders are left unlocked.
    waiting = wanted.filter_by(work_order_id=None, status="planned").with_for_update(key_share=True)
    held = set(session.scalars(waiting))
    deviations.lock_lines(session, [item.line_id for item in held])
    decided, maker = usage.decided_elsewhere(session, plan.id), TaskMaker(session)
    answers = []
    for item in session.scalars(wanted).all():
        if item.work_order_id:
            answers.append(_answer(item, "existing", []))
        elif item.status == "done":
            continue
        elif item not in held:
            answers.append(_answer(item, "skipped", [notice("just_cancelled")]))
        elif item.line_id in decided and not item.decision_id:
            answers.append(_answer(item, "skipped", [notice("line_decided")]))
        else:
            answers.append(_attempt(session, item, terms, maker))
    over = [each for each in usage.overloads_in(use) if each.year == terms.year]
    counts = Counter(each.outcome for each in answers)
    return PlanOrders(
        created=counts["created"],
        existing=counts["existing"],
        skipped=counts["skipped"],
        items=answers,
        warnings=[notice("year_overloaded", year=terms.year, count=len(over))] if over else [],
    )


def order_item(session: Session, item: PlanItem, terms: PlanOrderTerms) -> PlanOrder:
    if item.work_order_id and item.status != "cancelled":
        return _answer(item, "existing", [])
    store.require_waiting(item)
    return _order(session, item, terms, TaskMaker(session))


def _require_known(terms: PlanYearOrder, years: set[int], districts: set[str]) -> None:
    if terms.year not in years:
        raise unknown("year", str(terms.year), map(str, years), field="year")
    if terms.district and terms.district not in districts:
        raise unknown("district", terms.district, districts, field="district")


def _attempt(
    session: Session, item: PlanItem, terms: PlanOrderTerms, maker: TaskMaker
) -> PlanOrder:
    try:
        with session.begin_nested():
            return _order(session, item, terms, maker)
    except (Conflict, Invalid) as error:
        return _answer(item, "skipped", [Notice(code=error.code, message=error.detail)])


def _order(session: Session, item: PlanItem, terms: PlanOrderTerms, maker: TaskMaker) -> PlanOrder:
    line_id, site = _place(session, item, terms)
    tasks, warnings = maker.tasks(item)
    due_on = min(terms.due_on or date(item.year, 12, 31), item.deadline_on or date.max)
    if due_on < clock.today():
        warnings.append(notice("overdue", due_on=str(due_on)))
    partly_done = exists().where(
        WorkOrder.origin_kind == store.ORIGIN,
        WorkOrder.origin_id == str(item.id),
        WorkOrder.done_task_count > 0,
    )
    if session.scalar(select(partly_done)):
        warnings.append(notice("earlier_order"))
    try:
        new = NewWorkOrder(
            title=item.name,
            line_id=line_id,
            site=site,
            due_on=due_on,
            estimated_cost=item.cost,
            estimated_hours=item.hours,
            origin=WorkOrderOrigin(kind=store.ORIGIN, id=str(item.id)),
            tasks=tasks,
        )
    except ValidationError as error:
        cause = error.errors()[0]
        raise Conflict(
            f"A work order cannot take its {cause['loc'][0]}: {cause['msg']}. Revise the item.",
            code="beyond_work_order",
        ) from None
    made = work_orders.create(session, new)
    warnings += made.warnings
    item.work_order_id = made.id
    session.flush()
    if terms.contractor:
        order = session.get_one(WorkOrder, made.id)
        placed = work_orders.place(session, order, WorkOrderPlacement(contractor=terms.contractor))
        warnings += [each for each in placed.warnings if each not in warnings]
    return _answer(item, "created", warnings)


def _place(
    session: Session, item: PlanItem, terms: PlanOrderTerms
) -> tuple[UUID | None, str | None]:
    if item.line_id:
        return item.line_id, None
    if item.component_id:
        component = session.get_one(Component, item.component_id)
        return (component.line_id, None) if component.line_id else (None, component.site)
    if terms.site is None:
        raise Invalid(
            f"“{item.name}” is on no line or component, so say where the work is.",
            code="site_needed",
            field="site",
        )
    return None, terms.site


def _answer(item: PlanItem, outcome: str, warnings: list[Notice]) -> PlanOrder:
    return PlanOrder(
        item_id=item.id,
        name=item.name,
        outcome=outcome,
        work_order_id=item.work_order_id,
        warnings=warnings,
    )
