"""Adding, moving and cancelling items. An overload is shown, never refused."""

from collections.abc import Sequence
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component, Line
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add, fetch, fetch_to_change, refuse_nulls
from gridlife.maintenance.plan_items import schemas as item_schemas
from gridlife.maintenance.plan_items import store
from gridlife.maintenance.plan_items.schemas import PlanItemChange
from gridlife.maintenance.plan_items.tables import LIVE, PlanItem
from gridlife.maintenance.work_orders.tables import OPEN
from gridlife.planning.plans import usage
from gridlife.planning.plans.notices import deadline_dropped, notice
from gridlife.planning.plans.schemas import ChangedPlanItem, NewPlanItem, PlanItemCancellation
from gridlife.planning.plans.tables import Plan


def hold(session: Session, id: UUID, if_match: str | None) -> PlanItem:
    """The item, locked after its plan."""
    plan_id = fetch(session, PlanItem, id).plan_id
    if plan_id:
        fetch(session, Plan, plan_id, lock=True)
    item = fetch_to_change(session, PlanItem, id, if_match)
    if item.plan_id and item.plan_id != plan_id:
        fetch(session, Plan, item.plan_id, lock=True)
    return item


def create(session: Session, plan: Plan, new: NewPlanItem) -> ChangedPlanItem:
    _require_in_time(new.name, new.year, new.deadline_on)
    line_id = new.line_id
    if new.component_id:
        component = fetch(session, Component, new.component_id, field="component_id")
        if component.retired_at:
            raise Conflict("the component is retired.", code="retired", field="component_id")
        line_id = component.line_id
    line = fetch(session, Line, line_id, field="line_id") if line_id else None
    if line and line.retired_at:
        raise Conflict("the line is retired.", code="retired", field="line_id")
    item = PlanItem(**new.model_dump(exclude={"tasks"}), plan_id=plan.id, currency=plan.currency)
    item.district = new.district or (line.district if line else None)
    item.tasks = new.model_dump(mode="json", include={"tasks"})["tasks"]
    _require_one_year(item, _rest_of_group(session, add(session, item)))
    return _answer(session, item, [], _other_work(session, item) + _passed(item.year))


def amend(session: Session, item: PlanItem, patch: PlanItemChange) -> ChangedPlanItem:
    given = patch.model_fields_set
    refuse_nulls(patch, but={"external_id", "hours", "group", "tasks", "plan_id"})
    if given - {"external_id", "plan_id", "group"} or item.status == "cancelled":
        store.require_waiting(item)
    warnings = []
    if "plan_id" in given and patch.plan_id != item.plan_id:
        _transfer(session, item, patch.plan_id)
        warnings += _other_work(session, item)
    if patch.group and not item.plan_id:
        raise Invalid("only an item in a plan can have one.", field="group")
    estimates = {name: getattr(patch, name) for name in given & {"cost", "hours"}}
    revised = any(value != getattr(item, name) for name, value in estimates.items())
    for name in given & {"external_id", "name", "group"}:
        setattr(item, name, getattr(patch, name))
    if "tasks" in given:
        item.tasks = patch.model_dump(mode="json", include={"tasks"})["tasks"]
    if patch.locked is False:
        item.locked = False
    group, moved = _rest_of_group(session, item), []
    if patch.year and patch.year != item.year:
        moved = [each for each in group if each.year != patch.year]
        for each in (item, *moved):
            _move(each, patch.year)
        warnings += _passed(patch.year)
    _require_one_year(item, group)
    for name, value in estimates.items():
        item.revised |= revised or value != getattr(item, name)
        setattr(item, name, value)
    item.locked |= bool(patch.locked)
    if stale := sum(each.stale_estimates for each in (item, *moved)):
        warnings.append(notice("stale_estimates", count=stale))
    return _answer(session, item, moved, warnings)


def cancel(session: Session, item: PlanItem, terms: PlanItemCancellation) -> ChangedPlanItem:
    store.require_waiting(item)
    group = _rest_of_group(session, item)
    if group and not terms.whole_group:
        raise Conflict(
            f"The item goes together with {len(group)} more, such as “{group[0].name}”. "
            "Set whole_group, or take it out of its group first.",
            code="in_group",
        )
    warnings = []
    for each in (item, *group):
        if each.decision_id:
            raise Conflict(
                f"“{each.name}” is signed. Only a later decision can cancel it.", code="signed"
            )
        store.cancel(session, each, terms.reason)
        warnings += deadline_dropped(each, None)
    return _answer(session, item, group, warnings)


def _move(item: PlanItem, year: int) -> None:
    store.require_waiting(item)
    _require_in_time(item.name, year, item.deadline_on)
    if item.locked:
        raise Conflict(f"“{item.name}” is locked. Set locked to false to move it.", code="locked")
    item.year = year
    if option := next((each for each in item.options if each["year"] == year), None):
        item.benefit, item.estimated_for_year = option["benefit"], year
        if not item.revised and not item.decision_id:
            item.cost, item.hours = option["cost"], option["hours"]


def _transfer(session: Session, item: PlanItem, plan_id: UUID | None) -> None:
    if not item.decision_id:
        raise Invalid("only a decision's item can change plans.", field="plan_id")
    if plan_id:
        plan = fetch(session, Plan, plan_id, field="plan_id", lock=True)
        if plan.currency != item.currency:
            raise Conflict(
                f"The plan is in {plan.currency} and the item in {item.currency}.",
                code="currency_mismatch",
            )
        item.district = session.get_one(Line, item.line_id).district
    item.plan_id, item.group = plan_id, None


def _require_in_time(name: str, year: int, deadline: date | None) -> None:
    if deadline and year > deadline.year:
        raise Invalid(
            f"the deadline of “{name}” is {deadline}. "
            "Only a new decision or portfolio can put the work later.",
            code="after_deadline",
            field="year",
        )


def _rest_of_group(session: Session, item: PlanItem) -> Sequence[PlanItem]:
    if item.group is None:
        return []
    rest = select(PlanItem).filter_by(plan_id=item.plan_id, group=item.group)
    rest = rest.where(PlanItem.id != item.id, PlanItem.status.in_(LIVE)).order_by(PlanItem.id)
    return session.scalars(rest.with_for_update(key_share=True)).all()


def _require_one_year(item: PlanItem, group: Sequence[PlanItem]) -> None:
    if other := next((each for each in group if each.year != item.year), None):
        raise Invalid(
            f"it is planned for {other.year}. Give the item that year.",
            code="group_in_other_year",
            field="group",
        )


def _passed(year: int) -> list[Notice]:
    return [notice("year_passed", year=year)] if year < clock.today().year else []


def _other_work(session: Session, item: PlanItem) -> list[Notice]:
    if not item.plan_id or not (item.line_id or item.component_id):
        return []
    same = select(PlanItem).filter_by(
        plan_id=item.plan_id, line_id=item.line_id, component_id=item.component_id
    )
    others = session.scalars(same.where(PlanItem.id != item.id, PlanItem.status.in_(OPEN)))
    return [notice("subject_has_other_work", name=each.name, year=each.year) for each in others]


def _answer(
    session: Session, item: PlanItem, others: Sequence[PlanItem], warnings: list[Notice]
) -> ChangedPlanItem:
    session.flush()
    answer = ChangedPlanItem.model_validate(item)
    answer.also_changed = [item_schemas.PlanItem.model_validate(each) for each in others]
    answer.warnings = warnings
    if item.plan_id:
        plan = session.get_one(Plan, item.plan_id)
        use = usage.use_of(plan, usage.live_items(session, plan.id))
        answer.overloads = usage.overloads_in(use)
        if answer.overloads:
            answer.warnings.append(notice("overloaded", count=len(answer.overloads)))
        if item.status in OPEN and all(limit["year"] != item.year for limit in plan.limits):
            answer.warnings.append(notice("no_limit", year=item.year))
    return answer
