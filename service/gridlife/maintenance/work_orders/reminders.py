"""Reminders of ordered work that is late."""

from datetime import datetime, timedelta
from typing import Annotated

from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.core.parameters.store import ParameterKind, load
from gridlife.kit import clock
from gridlife.kit.database import lock
from gridlife.kit.schemas import Schema
from gridlife.maintenance.work_orders import events
from gridlife.maintenance.work_orders.tables import Reminder, WorkOrder


class WorkReminders(Schema):
    interval_days: Annotated[int, Field(ge=1, le=3650)] | None
    """Between reminders of one order. With null, only the first is sent."""


WORK_REMINDERS = ParameterKind(
    name="work-reminders",
    summary="How often a late work order is recalled. The set `default` is the one in force.",
    content=WorkReminders,
    shipped={"default": WorkReminders(interval_days=7)},
)


def remind(session: Session, now: datetime | None = None) -> None:
    """Emit the reminders that are due, and note them in the same transaction."""
    lock(session, "work order reminders")
    now = now or clock.now()
    today = clock.local_date(now)
    wanted = Reminder.due_on.is_distinct_from(WorkOrder.due_on)
    if days := load(session, WORK_REMINDERS)[0].interval_days:
        wanted |= Reminder.sent_at <= clock.end_of(today - timedelta(days=days))
    late = (
        select(WorkOrder, Reminder)
        .outerjoin(Reminder)
        .where(WorkOrder.status == "ordered", WorkOrder.due_on < today, wanted)
        # One that is being completed just now may need no reminder; the next round will see.
        .with_for_update(of=WorkOrder, read=True, skip_locked=True)
    )
    for order, last in session.execute(late).all():
        assert order.due_on is not None
        number = last.number + 1 if last and last.due_on == order.due_on else 1
        session.merge(
            Reminder(work_order_id=order.id, due_on=order.due_on, number=number, sent_at=now)
        )
        days_overdue = (today - order.due_on).days
        events.emit(session, events.OVERDUE, order, days_overdue=days_overdue, reminder=number)
    session.flush()
