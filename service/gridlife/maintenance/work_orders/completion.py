"""Recording finished work: in the tasks, the register and the deviations, and for the NIS.

All of it happens in the caller's transaction, so an error at any task leaves nothing behind.
"""

from datetime import datetime
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register import assets
from gridlife.assets.register.areas import among
from gridlife.assets.register.schemas import Replacement
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Cause, Conflict, GridlifeError, Invalid
from gridlife.kit.schemas import Notice
from gridlife.maintenance.assignments.due import set_next_survey
from gridlife.maintenance.deviations import store as deviations
from gridlife.maintenance.plan_items import store as plan_items
from gridlife.maintenance.work_orders import closing, events, store
from gridlife.maintenance.work_orders.notices import notice
from gridlife.maintenance.work_orders.schemas import (
    RETIRING,
    ChangedWorkOrder,
    DoneTask,
    WorkOrderCompletion,
)
from gridlife.maintenance.work_orders.tables import Task, WorkOrder
from gridlife.maintenance.work_orders.tasks import grounds_gone, recount


def complete(session: Session, order: WorkOrder, report: WorkOrderCompletion) -> ChangedWorkOrder:
    store.require(order, ("ordered",), "be completed")
    if report.next_survey_on and order.line_id is None:
        raise Invalid("only a line has surveys.", field="next_survey_on")
    tasks = list(session.scalars(select(Task).filter_by(work_order_id=order.id).order_by(Task.id)))
    chosen = _chosen(tasks, report)
    components = _hold(session, order, [task for task, _ in chosen if task.kind in RETIRING])

    deviations.lock_lines(session, [order.line_id])
    overtaken = {id for id, component in components.items() if component.retired_at}
    needed = [task.id for task, _ in chosen if task.component_id not in overtaken]
    warnings = grounds_gone(session, order, Task.id == among(needed))
    replaced: list[tuple[Task, Component, Component]] = []
    now = clock.now()
    successors: dict[UUID, UUID] = {}
    for task, done in chosen:
        if task.kind == "replace":
            assert task.component_id is not None
            old = components[task.component_id]
            new, was = _replace(session, order, task, old, done, done.done_at or report.done_at)
            successors[task.id] = new.id
            if was is None:
                warnings.append(_already_replaced(task, done, new))
            else:
                replaced.append((task, was, new))
        elif task.kind == "remove" and task.component_id:
            _remove(session, order, components[task.component_id], done.done_at or report.done_at)
    for task, done in chosen:
        task.status, task.remark = "done", done.remark
        task.done_at = min(done.done_at or report.done_at or now, now)
        task.new_component_id = successors.get(task.id)

    warnings += closing.close_deviations(
        session, order, tasks, [task for task, _ in chosen], replaced
    )
    warnings += _early(order, [task for task, _ in chosen])
    for name in ("actual_cost", "actual_hours"):
        if (figure := getattr(report, name)) is not None:
            setattr(order, name, figure)
    if report.remaining == "leave":
        store.leave_open_tasks(session, order)
    else:
        recount(session, order)
    if not order.open_task_count:
        order.status, order.done_at = "done", max(task.done_at for task in tasks if task.done_at)
    if report.next_survey_on and order.line_id:
        set_next_survey(session, order.line_id, report.next_survey_on)
    session.flush()
    events.emit_replaced(session, order, replaced)
    if order.status == "done":
        plan_items.follow(session, order)
        events.emit(session, events.DONE, order)
    return store.to_schema(order, warnings)


def _chosen(tasks: list[Task], report: WorkOrderCompletion) -> list[tuple[Task, DoneTask]]:
    _not_in_future(report.done_at, "done_at")
    known = {task.id: task for task in tasks}
    chosen: dict[UUID, DoneTask] = {}
    for index, done in enumerate(report.tasks or []):
        field = f"tasks[{index}].id"
        if (task := known.get(done.id)) is None:
            raise Invalid("the work order has no such task.", code="unknown_task", field=field)
        if done.id in chosen:
            raise Invalid("the task is named twice.", field=field)
        if task.status != "open":
            raise Conflict(f"the task is {task.status}.", code="task_not_open", field=field)
        if task.kind != "replace" and (
            done.external_id or done.material or done.quantity or done.replace_again
        ):
            raise Invalid("the task is no replacement, so it has no new component.", field=field)
        _not_in_future(done.done_at, f"tasks[{index}].done_at")
        chosen[done.id] = done
    if report.tasks is None or report.remaining == "complete":
        chosen = {task.id: DoneTask(id=task.id) for task in tasks if task.status == "open"} | chosen
    if not chosen and not (report.remaining == "leave" and any(task.done_at for task in tasks)):
        raise Invalid("name a task that was done. If none was, cancel the order.", field="tasks")
    return [(known[id], done) for id, done in chosen.items()]


def _not_in_future(moment: datetime | None, field: str) -> None:
    if moment is not None and clock.in_future(moment):
        raise Invalid("is in the future. Record it once it has happened.", field=field)


def _hold(session: Session, order: WorkOrder, tasks: list[Task]) -> dict[UUID, Component]:
    """The components as they are now, locked in the register's order: line, pylon, component."""
    if not tasks:
        return {}
    wanted = Component.id == among([task.component_id for task in tasks if task.component_id])
    for rows in (
        select(Line.id).where(Line.id == order.line_id),
        select(Pylon.id).where(Pylon.id.in_(select(Component.pylon_id).where(wanted))),
    ):
        session.execute(rows.order_by("id").with_for_update(key_share=True))
    held = select(Component).where(wanted).order_by(Component.id).with_for_update(key_share=True)
    found = session.scalars(held, execution_options={"populate_existing": True})
    return {component.id: component for component in found}


def _in_place_of(session: Session, old: Component) -> Component | None:
    same_place = Component.succession() == (old.original_id or old.id)
    return session.scalar(select(Component).where(same_place, Component.retired_at.is_(None)))


def _remove(session: Session, order: WorkOrder, old: Component, moment: datetime | None) -> None:
    """Retire whatever stands in its place, in an empty session as for a replacement."""
    reason = f"removed under work order {order.external_id or order.id}"[:200]
    with Session(session.connection(), info=session.info) as own:
        if standing := _in_place_of(own, old):
            assets.retire(own, standing, moment, reason, "done_at")


def _replace(
    session: Session,
    order: WorkOrder,
    task: Task,
    old: Component,
    done: DoneTask,
    moment: datetime | None,
) -> tuple[Component, Component | None]:
    """The new component, and the one retired for it: None if the register knew of it already."""
    if old.retired_at is not None:
        standing = _in_place_of(session, old)
        if standing is None:
            raise Conflict(
                f"The component {old.external_id or old.id} of the task {task.id} was retired on "
                f"{clock.local_date(old.retired_at)}, and nothing stands in its place. "
                "Cancel or leave that task.",
                code="retired",
            )
        if not done.replace_again:
            return standing, None
        old = standing
    replacement = Replacement(
        replaced_at=moment,
        reason=f"replaced under work order {order.external_id or order.id}"[:200],
        external_id=done.external_id,
        material=done.material or task.material,
        quantity=done.quantity or task.quantity,
    )
    try:
        # The same transaction, in an empty session: each retirement looks through all that its
        # session has loaded, which would make a renewal's time grow with the square of its size.
        with Session(session.connection(), info=session.info) as own:
            return assets.replace(own, old.id, replacement), old
    except GridlifeError as error:
        causes = [
            Cause(
                field="done_at" if each.field == "replaced_at" else each.field, message=each.message
            )
            for each in error.errors
        ]
        detail = error.detail.replace("replaced_at:", "done_at:")
        raise type(error)(f"Task {task.id}: {detail}", code=error.code, errors=causes) from None


def _already_replaced(task: Task, done: DoneTask, standing: Component) -> Notice:
    values = {"task_id": str(task.id), "component_id": str(standing.id), "kind": standing.kind}
    reported = {
        "external_id": done.external_id,
        "material": done.material or task.material,
        "quantity": done.quantity or task.quantity,
    }
    for name, value in reported.items():
        if value not in (None, stored := getattr(standing, name)):
            values |= {f"stored_{name}": str(stored), f"reported_{name}": str(value)}
    return notice("already_replaced", **values)


def _early(order: WorkOrder, finished: list[Task]) -> list[Notice]:
    """A mistyped date would hand the old component's grades to the new one."""
    assert order.ordered_at is not None
    ordered_on = clock.local_date(order.ordered_at)
    count = sum(clock.local_date(task.done_at) < ordered_on for task in finished if task.done_at)
    if not count:
        return []
    return [notice("done_before_ordered", count=count, ordered_on=str(ordered_on))]
