"""Changing plan items. The caller holds the item's lock."""

from sqlalchemy.orm import Session

from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.tables import change, refuse_nulls
from gridlife.plan_items.schemas import PlanItemChange
from gridlife.plan_items.tables import PlanItem


def _require_planned(item: PlanItem) -> None:
    if item.status != "planned":
        raise Conflict(f"The plan item is {item.status}.", code="wrong_status")


def amend(session: Session, item: PlanItem, patch: PlanItemChange) -> PlanItem:
    _require_planned(item)
    refuse_nulls(patch, but={"external_id", "hours"})
    if patch.year and item.deadline_on and patch.year > item.deadline_on.year:
        raise Invalid(
            f"the deadline is {item.deadline_on}. Only a new decision can put the work later.",
            code="after_deadline",
            field="year",
        )
    return change(session, item, patch)


def complete(session: Session, item: PlanItem) -> PlanItem:
    _require_planned(item)
    item.status = "done"
    session.flush()
    return item


def cancel(session: Session, item: PlanItem, reason: str) -> PlanItem:
    _require_planned(item)
    item.status, item.cancellation_reason = "cancelled", reason
    session.flush()
    return item
