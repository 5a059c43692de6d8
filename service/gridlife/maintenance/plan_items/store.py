"""A plan item's status. The caller holds the item's lock, or that of its work order."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit.errors import Conflict
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.maintenance.work_orders.tables import WorkOrder

ORIGIN = "plan_item"
"""The origin of the work orders that are made from items."""


def require_waiting(item: PlanItem) -> None:
    if item.status in ("done", "cancelled"):
        raise Conflict(f"The plan item “{item.name}” is {item.status}.", code="wrong_status")
    if item.work_order_id:
        raise Conflict(
            f"The plan item “{item.name}” follows the work order {item.work_order_id}. "
            "Complete or cancel that.",
            code="has_work_order",
        )


def complete(session: Session, item: PlanItem) -> PlanItem:
    require_waiting(item)
    item.status = "done"
    session.flush()
    return item


def cancel(session: Session, item: PlanItem, reason: str) -> PlanItem:
    require_waiting(item)
    item.status, item.cancellation_reason = "cancelled", reason
    session.flush()
    return item


def follow(session: Session, order: WorkOrder) -> None:
    """Give the order's item, if it has one, the order's status.

    A cancelled order hands the work back to the item that it was made from. A decision's own
    order was there before its item, and takes the item with it.
    """
    held = select(PlanItem).filter_by(work_order_id=order.id).with_for_update(key_share=True)
    item = session.scalar(held, execution_options={"populate_existing": True})
    if item is None:
        return
    if order.status != "cancelled":
        item.status = order.status
    elif order.origin_kind == ORIGIN:
        item.status, item.work_order_id = "planned", None
    else:
        item.status, item.cancellation_reason = "cancelled", "Its work order was cancelled."
    session.flush()
