from typing import Annotated, Literal
from uuid import UUID

from fastapi import Query
from sqlalchemy import ColumnElement, and_, select

from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import EDITORS, EVERYONE, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.schemas import Code, Name
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.maintenance.work_orders import completion, nearby, priorities, schemas, store
from gridlife.maintenance.work_orders.schemas import ChangedWorkOrder
from gridlife.maintenance.work_orders.tables import Task, WorkOrder
from gridlife.maintenance.work_orders.tasks import grounds_gone

routes = Routes("Work orders")


class _Filters(PageQuery):
    line_id: UUID | None = None
    site: Name | None = None
    district: Name | None = None
    """The crew district of its line."""
    contractor: Name | None = None
    needs_disconnection: bool | None = None
    overdue: bool | None = None
    """Ordered, and past its due date."""

    def conditions(self) -> list[ColumnElement[bool]]:
        found = equal_to(WorkOrder, self, "line_id", "site", "contractor", "needs_disconnection")
        if self.district is not None:
            found.append(WorkOrder.line_id.in_(select(Line.id).filter_by(district=self.district)))
        if self.overdue is not None:
            late = and_(WorkOrder.status == "ordered", WorkOrder.due_on < clock.today())
            found.append(late if self.overdue else ~late)
        return found


class WorkOrderQuery(_Filters):
    status: schemas.Status | None = None
    external_id: Name | None = None
    origin_kind: Code | None = None
    origin_id: Name | None = None
    deviation_id: UUID | None = None
    """Orders with a task that answers it."""
    pylon_id: UUID | None = None
    component_id: UUID | None = None


class PriorityQuery(_Filters):
    status: Literal["planned", "ordered"] | None = None


class TaskQuery(PageQuery):
    status: schemas.TaskStatus | None = None
    kind: schemas.TaskKind | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None


@routes.create("/work-orders", EDITORS)
def create_work_order(new: schemas.NewWorkOrder, session: Db) -> ChangedWorkOrder:
    """Plan work on a line or at a site."""
    return store.create(session, new)


@routes.get("/work-orders", READERS)
def list_work_orders(
    query: Annotated[WorkOrderQuery, Query()], session: Db
) -> Page[schemas.WorkOrder]:
    """What is planned, ordered, done and cancelled, the oldest first."""
    wanted = query.conditions()
    wanted += equal_to(WorkOrder, query, "status", "external_id", "origin_kind", "origin_id")
    of_task = equal_to(Task, query, "pylon_id", "component_id")
    if query.deviation_id is not None:
        of_task.append(Task.deviation_ids.contains([query.deviation_id]))
    if of_task:
        tasks = select(Task.work_order_id).where(Task.status != "cancelled", *of_task)
        wanted.append(WorkOrder.id.in_(tasks))
    return page(session, select(WorkOrder).where(*wanted), query, schemas.WorkOrder, WorkOrder.id)


@routes.get("/work-priorities", READERS)
def list_work_priorities(
    query: Annotated[PriorityQuery, Query()], session: Db
) -> Page[schemas.RankedWorkOrder]:
    """Open orders in the order to do them, each with the reasons for its rank.

    Danger to the public comes first. Then the worst open deviation decides, then the due date,
    then the number of deviations of that severity, and last the order's age.
    """
    wanted = query.conditions() + equal_to(WorkOrder, query, "status")
    return priorities.ranked(session, wanted, query)


@routes.get("/open-work", EVERYONE)
def list_open_work(
    query: Annotated[nearby.NearbyQuery, Query()], session: Db
) -> Page[schemas.OpenWork]:
    """Open tasks, and accepted deviations with no order, near a position; the nearest first."""
    return nearby.open_work(session, query)


@routes.get("/work-orders/{id}", READERS)
def get_work_order(id: UUID, session: Db) -> ChangedWorkOrder:
    """One order. Its tasks are listed apart, since there may be thousands."""
    order = fetch(session, WorkOrder, id)
    return store.to_schema(order, grounds_gone(session, order))


@routes.patch("/work-orders/{id}", EDITORS)
def update_work_order(
    id: UUID, patch: schemas.WorkOrderChange, session: Db, if_match: IfMatch = None
) -> ChangedWorkOrder:
    """Change its terms. Once it has ended, only the actual figures and `external_id` can change."""
    return store.amend(session, fetch_to_change(session, WorkOrder, id, if_match), patch)


@routes.get("/work-orders/{id}/tasks", READERS)
def list_work_order_tasks(
    id: UUID, query: Annotated[TaskQuery, Query()], session: Db
) -> Page[schemas.Task]:
    """An order's tasks."""
    wanted = equal_to(Task, query, "status", "kind", "pylon_id", "component_id")
    rows = select(Task).filter_by(work_order_id=fetch(session, WorkOrder, id).id).where(*wanted)
    return page(session, rows, query, schemas.Task, Task.id)


@routes.post("/work-orders/{id}/tasks", EDITORS, creates=True)
def add_work_order_tasks(
    id: UUID, new: schemas.NewTasks, session: Db, if_match: IfMatch = None
) -> ChangedWorkOrder:
    """Add tasks to an order that is planned or ordered."""
    return store.add_tasks(session, fetch_to_change(session, WorkOrder, id, if_match), new)


@routes.post("/work-orders/{id}/tasks/{task_id}/cancel", EDITORS)
def cancel_work_order_task(
    id: UUID, task_id: UUID, session: Db, if_match: IfMatch = None
) -> ChangedWorkOrder:
    """Take an open task out of its order. Its deviations stay open."""
    return store.cancel_task(session, fetch_to_change(session, WorkOrder, id, if_match), task_id)


@routes.post("/work-orders/{id}/order", EDITORS, creates=True)
def order_work_order(
    id: UUID, session: Db, terms: schemas.WorkOrderPlacement | None = None, if_match: IfMatch = None
) -> ChangedWorkOrder:
    """Give planned work to a contractor."""
    order = fetch_to_change(session, WorkOrder, id, if_match)
    return store.place(session, order, terms or schemas.WorkOrderPlacement())


@routes.post("/work-orders/{id}/complete", EDITORS, creates=True)
def complete_work_order(
    id: UUID, report: schemas.WorkOrderCompletion, session: Db, if_match: IfMatch = None
) -> ChangedWorkOrder:
    """Record some or all of the tasks as done.

    In one transaction, replaced components are retired and succeeded, deviations are closed, and
    subscribers are told. The order is done when no task is open.
    """
    return completion.complete(session, fetch_to_change(session, WorkOrder, id, if_match), report)


@routes.post("/work-orders/{id}/cancel", EDITORS, creates=True)
def cancel_work_order(
    id: UUID,
    session: Db,
    why: schemas.WorkOrderCancellation | None = None,
    if_match: IfMatch = None,
) -> ChangedWorkOrder:
    """End an order without its open tasks. Their deviations stay open."""
    order = fetch_to_change(session, WorkOrder, id, if_match)
    return store.cancel(session, order, why.reason if why else None)
