"""What becomes of the work that a line's earlier decisions have left open."""

from typing import Literal
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session
from sqlalchemy.sql.functions import coalesce

from gridlife.kit.errors import Cause, Conflict
from gridlife.maintenance.plan_items import store as plan_items
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.maintenance.work_orders import store as work_orders
from gridlife.maintenance.work_orders.tables import OPEN, WorkOrder
from gridlife.renewal.decisions.schemas import EarlierFollowUp
from gridlife.renewal.decisions.tables import Decision


def settle(
    session: Session, line_id: UUID, choice: Literal["keep", "cancel"] | None, decision_id: UUID
) -> list[EarlierFollowUp]:
    """Work that one decision kept is asked about again by the next, as long as it is open."""
    orders = session.execute(
        select(WorkOrder, Decision.id)
        .select_from(Decision)
        .outerjoin(PlanItem, PlanItem.id == Decision.plan_item_id)
        .join(WorkOrder, WorkOrder.id == coalesce(Decision.work_order_id, PlanItem.work_order_id))
        .where(Decision.line_id == line_id, WorkOrder.status.in_(OPEN))
        .order_by(WorkOrder.id)
        .with_for_update(of=WorkOrder, key_share=True)
    ).all()
    items = session.execute(
        select(PlanItem, Decision.id)
        .join(Decision, Decision.plan_item_id == PlanItem.id)
        .where(Decision.line_id == line_id, PlanItem.status.in_(OPEN))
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
