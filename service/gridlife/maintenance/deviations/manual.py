"""Raising a deviation by hand."""

import hashlib
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.tables import add, fetch
from gridlife.maintenance.deviations import events
from gridlife.maintenance.deviations.schemas import NewDeviation
from gridlife.maintenance.deviations.tables import Deviation


def _place(session: Session, new: NewDeviation) -> dict[str, UUID | None]:
    line_id, pylon_id = new.line_id, new.pylon_id
    if new.component_id is not None:
        component = fetch(session, Component, new.component_id, field="component_id")
        line_id, pylon_id = component.line_id, component.pylon_id
        if new.pylon_id not in (None, pylon_id):
            raise Invalid("the component is not on that pylon.", field="pylon_id")
    elif new.pylon_id is not None:
        line_id = fetch(session, Pylon, new.pylon_id, field="pylon_id").line_id
    elif new.line_id is not None:
        fetch(session, Line, new.line_id, field="line_id")
    if new.line_id not in (None, line_id):
        raise Invalid("the pylon or component is not on that line.", field="line_id")
    return {"line_id": line_id, "pylon_id": pylon_id}


def raise_by_hand(session: Session, new: NewDeviation) -> Deviation:
    """The new deviation, or the stored one if this very request has been here before."""
    digest = hashlib.sha256(new.model_dump_json(exclude_defaults=True).encode()).hexdigest()
    if new.id is not None:
        lock(session, f"deviation {new.id}")
        if stored := session.get(Deviation, new.id):
            if stored.digest == digest:
                return stored
            raise Conflict(
                "another deviation has this id. Send this one under a new id.",
                code="id_taken",
                field="id",
            )
    if new.checkpoint is not None and new.checkpoint not in (known := by_code(session, Checkpoint)):
        raise unknown("checkpoint", new.checkpoint, known, field="checkpoint")
    now = clock.now()
    columns = new.model_dump(exclude_none=True) | _place(session, new)
    columns |= {
        "observed_at": min(new.observed_at or now, now),
        "reported_by": new.reported_by or actor_of(session),
    }
    deviation = add(session, Deviation(**columns, trigger="manual", digest=digest))
    events.emit(session, events.RAISED, [deviation])
    return deviation
