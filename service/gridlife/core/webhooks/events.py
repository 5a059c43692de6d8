"""The types of event. A domain lists its own in its registration, and emits them in a transaction.

OVERDUE = EventType(name="work_order.overdue", summary="A work order has passed its due date.")
OVERDUE.emit(session, id=order.id, due_on=order.due_on)
"""

from collections.abc import Iterable

from sqlalchemy import insert
from sqlalchemy.orm import Session

from gridlife.core.webhooks.tables import Emitted
from gridlife.kit.errors import unknown
from gridlife.kit.schemas import Schema


class EventType(Schema):
    name: str
    summary: str

    def emit(self, session: Session, /, **data: object) -> None:
        """Subscribers are told if the transaction commits, and never if it does not."""
        self.emit_each(session, [data])

    def emit_each(self, session: Session, many: Iterable[dict[str, object]]) -> None:
        if rows := [{"type": self.name, "data": data} for data in many]:
            session.execute(insert(Emitted), rows)


TYPES: dict[str, EventType] = {}
"""Those of all domains, put here by the server."""


def matches(patterns: Iterable[str], name: str) -> bool:
    return not {name, "*", f"{name.partition('.')[0]}.*"}.isdisjoint(patterns)


def check(patterns: Iterable[str]) -> None:
    for pattern in patterns:
        if not any(matches([pattern], name) for name in TYPES):
            raise unknown("event type", pattern, TYPES, field="event_types")
