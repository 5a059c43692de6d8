"""What subscribers are told: one event for each change of a deviation's status."""

from collections.abc import Iterable

from sqlalchemy.orm import Session

from gridlife.deviations.tables import Deviation
from gridlife.webhooks.events import EventType, declare

RAISED = declare("deviation.raised", "A deviation was raised, by hand or by a trigger.")
ACCEPTED = declare("deviation.accepted", "A deviation was accepted as needing work.")
DISMISSED = declare("deviation.dismissed", "A deviation was dismissed in review.")
WITHDRAWN = declare("deviation.withdrawn", "An unreviewed deviation lost its grounds.")
CLOSED = declare("deviation.closed", "A deviation was put right.")
REOPENED = declare("deviation.reopened", "A dismissed or closed deviation is open again.")

_TOLD = ("id", "external_id", "line_id", "pylon_id", "component_id", "observation_id")
_TOLD_TOO = ("checkpoint", "grade", "trigger", "severity", "status", "reason")


def tell(session: Session, event: EventType, deviations: Iterable[Deviation]) -> None:
    names = _TOLD + _TOLD_TOO
    event.emit_each(session, ({name: getattr(each, name) for name in names} for each in deviations))
