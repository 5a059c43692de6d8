"""What subscribers are told: one event for each change of a deviation's status."""

from collections.abc import Iterable

from sqlalchemy.orm import Session

from gridlife.core.webhooks.events import EventType
from gridlife.maintenance.deviations.tables import Deviation

RAISED = EventType(
    name="deviation.raised", summary="A deviation was raised, by hand or by a trigger."
)
ACCEPTED = EventType(name="deviation.accepted", summary="A deviation was accepted as needing work.")
DISMISSED = EventType(name="deviation.dismissed", summary="A deviation was dismissed in review.")
WITHDRAWN = EventType(
    name="deviation.withdrawn", summary="An unreviewed deviation lost its grounds."
)
CLOSED = EventType(name="deviation.closed", summary="A deviation was put right.")
REOPENED = EventType(
    name="deviation.reopened", summary="A dismissed or closed deviation is open again."
)
DEVIATION_EVENTS = [RAISED, ACCEPTED, DISMISSED, WITHDRAWN, CLOSED, REOPENED]

_TOLD = ("id", "external_id", "line_id", "pylon_id", "component_id", "observation_id")
_TOLD_TOO = ("checkpoint", "grade", "trigger", "severity", "status", "reason")


def emit(session: Session, event: EventType, deviations: Iterable[Deviation]) -> None:
    names = _TOLD + _TOLD_TOO
    event.emit_each(session, ({name: getattr(each, name) for name in names} for each in deviations))
