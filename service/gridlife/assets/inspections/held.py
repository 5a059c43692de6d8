"""Telling subscribers of held observations, so that a danger does not wait unseen."""

from collections import Counter
from collections.abc import Collection
from uuid import UUID

from sqlalchemy import ColumnElement, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.core.webhooks.events import EventType

OBSERVATIONS_HELD = EventType(
    name="observations.held",
    summary="Observations wait for a review. `urgent` counts those with grade 5, a climbing ban or "
    "danger.",
)
_LISTED = 100


def urgent() -> ColumnElement[bool]:
    worst = func.coalesce(Observation.grade, 0) == 5
    return or_(worst, Observation.climbing_ban, Observation.danger_to_public)


def announce(session: Session, ids: Collection[UUID]) -> None:
    if not ids:
        return
    rows = session.execute(
        select(Observation.id, Observation.held_reason, urgent().label("urgent"))
        .where(Observation.id == among(list(ids)))
        .order_by(urgent().desc(), Observation.id)
    ).all()
    OBSERVATIONS_HELD.emit(
        session,
        count=len(rows),
        urgent=sum(row.urgent for row in rows),
        held_reasons=dict(Counter(row.held_reason for row in rows)),
        observation_ids=[str(row.id) for row in rows[:_LISTED]],
    )
