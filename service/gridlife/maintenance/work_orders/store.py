"""Making work orders and moving them from status to status. The caller holds the order's lock."""

from uuid import UUID

from sqlalchemy import update
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, Invalid, NotFound
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import add, change, fetch, refuse_nulls
from gridlife.maintenance.deviations.triggers import when_disconnected
from gridlife.maintenance.plan_items import store as plan_items
from gridlife.maintenance.work_orders import events, schemas, tasks
from gridlife.maintenance.work_orders.notices import notice
from gridlife.maintenance.work_orders.schemas import ChangedWorkOrder
from gridlife.maintenance.work_orders.tables import OPEN, Task, WorkOrder

_KEPT_OPEN = {"external_id", "actual_cost", "actual_hours"}
"""What may change after an order has ended, since the invoice comes later."""


def to_schema(order: WorkOrder, warnings: list[Notice]) -> ChangedWorkOrder:
    return ChangedWorkOrder.model_validate(order).model_copy(update={"warnings": warnings})


def require(order: WorkOrder, statuses: tuple[str, ...], step: str) -> None:
    if order.status not in statuses:
        raise Conflict(
            f"The work order is {order.status}. "
            f"Only one that is {' or '.join(statuses)} can {step}.",
            code="wrong_status",
        )


def create(session: Session, new: schemas.NewWorkOrder) -> ChangedWorkOrder:
    """A planned order. Other subjects give an `origin`, by which they can list it later."""
    if new.line_id and fetch(session, Line, new.line_id, field="line_id").retired_at:
        raise Conflict("the line is retired.", code="retired", field="line_id")
    order = WorkOrder(**new.model_dump(exclude={"tasks", "origin"}))
    if new.origin:
        order.origin_kind, order.origin_id = new.origin.kind, new.origin.id
    warnings = tasks.add(session, add(session, order), new.tasks)
    return to_schema(order, warnings + _use_disconnection(session, order))


def amend(session: Session, order: WorkOrder, patch: schemas.WorkOrderChange) -> ChangedWorkOrder:
    given = patch.model_fields_set
    if given - _KEPT_OPEN:
        require(order, OPEN, f"change its {min(given - _KEPT_OPEN)}")
    needed = {"title", "needs_disconnection"}
    if order.status == "ordered":
        needed |= {"contractor", "due_on"}
    refuse_nulls(patch, but=given - needed)
    change(session, order, patch)
    return to_schema(order, _use_disconnection(session, order) if patch.needs_disconnection else [])


def add_tasks(session: Session, order: WorkOrder, new: schemas.NewTasks) -> ChangedWorkOrder:
    require(order, OPEN, "get more tasks")
    return to_schema(order, tasks.add(session, order, new.tasks))


def cancel_task(session: Session, order: WorkOrder, task_id: UUID) -> ChangedWorkOrder:
    task = fetch(session, Task, task_id)
    if task.work_order_id != order.id:
        raise NotFound(f"The work order has no task with the id {task_id}.")
    if task.status != "open":
        raise Conflict(f"The task is {task.status}.", code="task_not_open")
    if order.status == "ordered" and order.open_task_count == 1:
        raise Conflict(
            "This is the last open task. Cancel the order, or complete it and leave the task.",
            code="last_task",
        )
    task.status = "cancelled"
    tasks.recount(session, order)
    return to_schema(order, [])


def place(
    session: Session, order: WorkOrder, terms: schemas.WorkOrderPlacement
) -> ChangedWorkOrder:
    require(order, ("planned",), "be ordered")
    if not order.open_task_count:
        raise Conflict("The work order has no tasks. Add some first.", code="no_tasks")
    order.contractor = terms.contractor or order.contractor
    order.due_on = terms.due_on or order.due_on
    for name in ("contractor", "due_on"):
        if getattr(order, name) is None:
            raise Invalid("needed to order the work.", field=name)
    order.status, order.ordered_at = "ordered", clock.now()
    session.flush()
    plan_items.follow(session, order)
    events.emit(session, events.ORDERED, order)
    return to_schema(order, _use_disconnection(session, order) + tasks.grounds_gone(session, order))


def cancel(session: Session, order: WorkOrder, reason: str | None) -> ChangedWorkOrder:
    """What was done stays done, and the deviations of the rest stay open."""
    require(order, OPEN, "be cancelled")
    order.status, order.cancelled_at, order.cancellation_reason = "cancelled", clock.now(), reason
    leave_open_tasks(session, order)
    plan_items.follow(session, order)
    events.emit(session, events.CANCELLED, order)
    return to_schema(order, [])


def leave_open_tasks(session: Session, order: WorkOrder) -> None:
    rest = update(Task).filter_by(work_order_id=order.id, status="open")
    session.execute(rest.values(status="left"))
    tasks.recount(session, order)


def _use_disconnection(session: Session, order: WorkOrder) -> list[Notice]:
    if not order.needs_disconnection or order.line_id is None:
        return []
    if not (count := len(when_disconnected(session, order.line_id))):
        return []
    return [notice("deviations_raised", count=count)]
