"""What other systems are told. Assets are named by external id too, as the NIS knows them."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.core.webhooks.events import EventType
from gridlife.maintenance.work_orders.tables import Task, WorkOrder

ORDERED = EventType(name="work_order.ordered", summary="A work order was given to a contractor.")
DONE = EventType(name="work_order.done", summary="A work order has no open task left.")
CANCELLED = EventType(name="work_order.cancelled", summary="A work order was cancelled.")
OVERDUE = EventType(name="work_order.overdue", summary="Ordered work has passed its due date.")
REPLACED = EventType(
    name="work_order.components_replaced", summary="Finished work replaced components."
)
WORK_ORDER_EVENTS = [ORDERED, DONE, CANCELLED, OVERDUE, REPLACED]

REPLACEMENTS_PER_EVENT = 200

_OF_ORDER = (
    *("id", "external_id", "title", "status", "line_id", "site", "contractor", "due_on"),
    *("origin", "open_task_count", "done_task_count"),
)
_OF_COMPONENT = ("id", "external_id", "kind", "material", "quantity", "unit", "installed_year")


def emit(session: Session, event: EventType, order: WorkOrder, **more: object) -> None:
    line = session.get(Line, order.line_id) if order.line_id else None
    event.emit(session, **_fields(order, _OF_ORDER), line_external_id=_name(line), **more)


def emit_replaced(
    session: Session, order: WorkOrder, replaced: Sequence[tuple[Task, Component, Component]]
) -> None:
    places = select(Pylon.id, Pylon.external_id, Line.external_id).join(Line)
    pylon_ids = [new.pylon_id for _, _, new in replaced if new.pylon_id]
    names: dict[UUID | None, tuple[str | None, str | None]] = {
        id: (pylon, line)
        for id, pylon, line in session.execute(places.where(Pylon.id == among(pylon_ids)))
    }
    no_pylon = None, _name(session.get(Line, order.line_id) if order.line_id else None)
    items = [
        {
            "task_id": task.id,
            "replaced_at": new.installed_at,
            "line_id": new.line_id,
            "line_external_id": names.get(new.pylon_id, no_pylon)[1],
            "pylon_id": new.pylon_id,
            "pylon_external_id": names.get(new.pylon_id, no_pylon)[0],
            "old": _fields(old, _OF_COMPONENT),
            "new": _fields(new, _OF_COMPONENT),
        }
        for task, old, new in replaced
    ]
    for start in range(0, len(items), REPLACEMENTS_PER_EVENT):
        emit(session, REPLACED, order, replacements=items[start : start + REPLACEMENTS_PER_EVENT])


def _fields(row: object, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _name(line: Line | None) -> str | None:
    return line.external_id if line else None
