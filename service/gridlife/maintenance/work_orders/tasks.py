"""Placing new tasks, and checking them against the register and the deviations."""

from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Select, func, insert, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import Row
from gridlife.maintenance.deviations.tables import OPEN, Deviation
from gridlife.maintenance.work_orders.notices import notice
from gridlife.maintenance.work_orders.schemas import MOST_TASKS, RETIRING, NewTask
from gridlife.maintenance.work_orders.tables import Task, WorkOrder


def by_id(session: Session, table: type[Row], ids: Iterable[UUID | None]) -> dict[UUID, Row]:
    rows = select(table).where(table.id == among([id for id in set(ids) if id]))
    return {row.id: row for row in session.scalars(rows)}


def answered(*conditions: ColumnElement[bool]) -> Select[Any]:
    """The order and the deviation, for each deviation that an open task answers."""
    deviation_id = func.unnest(Task.deviation_ids).label("deviation_id")
    return select(Task.work_order_id, deviation_id).where(Task.status == "open", *conditions)


def grounds_gone(
    session: Session, order: WorkOrder, *conditions: ColumnElement[bool]
) -> list[Notice]:
    """One for each deviation that the order's open tasks answer, and that has lost its grounds."""
    links = answered(Task.work_order_id == order.id, *conditions).subquery()
    gone = select(Deviation.id).where(
        Deviation.id.in_(select(links.c.deviation_id)),
        Deviation.status.in_(OPEN),
        Deviation.grounds_gone,
    )
    return [
        notice("grounds_gone", deviation_id=str(id))
        for id in session.scalars(gone.order_by(Deviation.id))
    ]


def recount(session: Session, order: WorkOrder) -> None:
    rows = select(Task.status, func.count()).filter_by(work_order_id=order.id).group_by(Task.status)
    counts = dict(session.execute(rows).all())
    order.task_count = sum(counts.values()) - counts.get("cancelled", 0)
    order.open_task_count, order.done_task_count = counts.get("open", 0), counts.get("done", 0)
    session.flush()


def add(session: Session, order: WorkOrder, tasks: Sequence[NewTask]) -> list[Notice]:
    """Add all the tasks to an order that the caller holds, or none."""
    if order.task_count + len(tasks) > MOST_TASKS:
        raise Invalid(f"an order holds at most {MOST_TASKS:,}. Make another.", field="tasks")
    places = _Places(session, order, tasks)
    rows = [places.row(task, f"tasks[{index}]") for index, task in enumerate(tasks)]
    _refuse_double_replacements(session, order, rows)
    if rows:
        session.execute(insert(Task).execution_options(render_nulls=True), rows)
    recount(session, order)
    return _overlaps(session, order, rows) + grounds_gone(session, order)


class _Places:
    """All that the tasks name, read at once."""

    def __init__(self, session: Session, order: WorkOrder, tasks: Sequence[NewTask]) -> None:
        self.order = order
        self.deviations = by_id(session, Deviation, (id for t in tasks for id in t.deviation_ids))
        naming: list[NewTask | Deviation] = [*tasks, *self.deviations.values()]
        self.components = by_id(session, Component, (each.component_id for each in naming))
        self.pylons = by_id(session, Pylon, (each.pylon_id for each in naming))
        self.materials = materials_by_kind(session)

    def row(self, task: NewTask, field: str) -> dict[str, Any]:
        deviations = [
            self._deviation(id, f"{field}.deviation_ids")
            for id in dict.fromkeys(task.deviation_ids)
        ]
        component_id = task.component_id or _agreed(map(self._component_of, deviations))
        pylon_id = task.pylon_id
        if pylon_id is not None:
            self._here(self.pylons, Pylon, pylon_id, f"{field}.pylon_id")
        if component_id is not None:
            component = self._here(
                self.components, Component, component_id, f"{field}.component_id"
            )
            if pylon_id not in (None, component.pylon_id):
                raise Invalid("the component is not on this pylon.", field=f"{field}.pylon_id")
            pylon_id = component.pylon_id
            if task.material and task.material not in (known := self.materials[component.kind]):
                raise unknown("material", task.material, known, field=f"{field}.material")
        elif task.kind in RETIRING:
            raise Invalid(f"say which component to {task.kind}.", field=f"{field}.component_id")
        pylon_id = pylon_id or _agreed(each.pylon_id for each in deviations)
        for each in deviations:
            if _differ(self._component_of(each), component_id) or _differ(each.pylon_id, pylon_id):
                raise Invalid(
                    f"the deviation {each.id} is about another component or pylon than the task.",
                    code="wrong_place",
                    field=f"{field}.deviation_ids",
                )
        return task.model_dump() | {
            "work_order_id": self.order.id,
            "component_id": component_id,
            "pylon_id": pylon_id,
            "deviation_ids": [each.id for each in deviations],
        }

    def _component_of(self, deviation: Deviation) -> UUID | None:
        """A danger outlives the component that it was seen at."""
        id = deviation.component_id
        if id and deviation.trigger == "danger_to_public" and self.components[id].retired_at:
            return None
        return id

    def _deviation(self, id: UUID, field: str) -> Deviation:
        deviation = self._here(self.deviations, Deviation, id, field)
        if deviation.status != "accepted":
            raise Conflict(
                f"the deviation {id} is {deviation.status}. Only an accepted one can be ordered.",
                code="deviation_not_accepted",
                field=field,
            )
        return deviation

    def _here(self, found: dict[UUID, Row], table: type[Row], id: UUID, field: str) -> Row:
        if id not in found:
            raise Invalid(
                f"no {table.noun} has the id {id}.", code=f"unknown_{table.noun}", field=field
            )
        row: Any = found[id]
        if self.order.line_id is not None:
            here = row.line_id == self.order.line_id
        else:
            sited = self.components.get(getattr(row, "component_id", None) or id)
            here = sited is not None and sited.site == self.order.site
        if not here:
            place = "on the order's line" if self.order.line_id else "at the order's site"
            raise Invalid(f"the {table.noun} {id} is not {place}.", code="wrong_place", field=field)
        if getattr(row, "retired_at", None) is not None:
            raise Conflict(f"the {table.noun} {id} is retired.", code="retired", field=field)
        return found[id]


def _agreed(ids: Iterable[UUID | None]) -> UUID | None:
    distinct = set(ids) - {None}
    return distinct.pop() if len(distinct) == 1 else None


def _differ(one: UUID | None, other: UUID | None) -> bool:
    return None not in (one, other) and one != other


def _refuse_double_replacements(
    session: Session, order: WorkOrder, rows: list[dict[str, Any]]
) -> None:
    earlier = select(Task.component_id).filter_by(
        work_order_id=order.id, kind="replace", status="open"
    )
    seen = set(session.scalars(earlier))
    for index, row in enumerate(rows):
        if row["kind"] == "replace":
            if row["component_id"] in seen:
                raise Invalid(
                    f"the order replaces {row['component_id']} already. "
                    "Let one task answer all of its deviations.",
                    code="replaced_twice",
                    field=f"tasks[{index}].component_id",
                )
            seen.add(row["component_id"])


def _overlaps(session: Session, order: WorkOrder, rows: list[dict[str, Any]]) -> list[Notice]:
    """Allowed, as a renewal may overtake a smaller order, but nobody should pay twice unawares."""
    components = [row["component_id"] for row in rows if row["component_id"]]
    replaced = [row["component_id"] for row in rows if row["kind"] in RETIRING]
    deviations = {id for row in rows for id in row["deviation_ids"]}
    elsewhere = Task.work_order_id != order.id
    same_component = (Task.component_id == among(replaced)) | (
        Task.kind.in_(RETIRING) & (Task.component_id == among(components))
    )
    others = set(
        session.scalars(
            select(Task.work_order_id).where(elsewhere, Task.status == "open", same_component)
        )
    )
    if deviations:
        links = answered(elsewhere).subquery()
        same = links.c.deviation_id == among(list(deviations))
        others.update(session.scalars(select(links.c.work_order_id).where(same)))
    return [
        notice("also_in_another_order", work_order_id=str(other.id), title=other.title)
        for _, other in sorted(by_id(session, WorkOrder, others).items())
    ]
