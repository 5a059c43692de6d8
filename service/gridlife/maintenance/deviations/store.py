"""Raising deviations by hand, reading the open ones, and moving them from status to status."""

import hashlib
from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from sqlalchemy import ARRAY, Integer, func, literal, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.tables import add, fetch
from gridlife.maintenance.deviations import events
from gridlife.maintenance.deviations.schemas import NewDeviation
from gridlife.maintenance.deviations.tables import OPEN, Deviation

_STEPS = {
    "accepted": (("raised",), "accepted", events.ACCEPTED),
    "dismissed": (OPEN, "dismissed", events.DISMISSED),
    "closed": (OPEN, "closed", events.CLOSED),
    "reopened": (("dismissed", "closed"), "raised", events.REOPENED),
}
"""For each step: the statuses it may start from, the one it leads to, and its event."""

_LOCK_SPACE = 0x64657669
_LOCKS = 251


def lock_lines(session: Session, line_ids: Iterable[UUID | None]) -> None:
    """Be the only one to open deviations on these lines (None stands for all sites).

    Lines share a fixed number of locks, so that a whole grid fits in Postgres's lock table. They
    are taken in order, and before any deviation's row, so that no two callers can deadlock.
    """
    numbers = sorted({id.int % _LOCKS if id else 0 for id in line_ids})
    number = func.unnest(literal(numbers, ARRAY(Integer))).column_valued()
    session.execute(select(func.pg_advisory_xact_lock(_LOCK_SPACE, number)))


def open_on(session: Session, line_ids: Iterable[UUID]) -> list[Deviation]:
    """The raised and accepted deviations on these lines."""
    wanted = (Deviation.line_id == among(list(line_ids)), Deviation.status.in_(OPEN))
    return list(session.scalars(select(Deviation).where(*wanted).order_by(Deviation.id)))


def review(
    session: Session,
    deviations: list[Deviation],
    step: str,
    reason: str | None,
    closed_at: datetime | None = None,
) -> list[Deviation]:
    """Take a step with deviations that the caller has locked, or refuse it as out of order."""
    starts, status, event = _STEPS[step]
    now = clock.now()
    for deviation in deviations:
        if deviation.status not in starts:
            raise Conflict(
                f"The deviation is {deviation.status}. "
                f"Only one that is {' or '.join(starts)} can be {step}.",
                code="wrong_status",
            )
        deviation.status, deviation.reason, deviation.withdrawn = status, reason, False
        deviation.reviewed_by, deviation.reviewed_at = actor_of(session), now
        deviation.closed_at = (closed_at or now) if status == "closed" else None
    session.flush()
    events.emit(session, event, deviations)
    return deviations


def locked(session: Session, ids: Iterable[UUID], statuses: Iterable[str]) -> list[Deviation]:
    rows = (
        select(Deviation)
        .where(Deviation.id == among(list(ids)), Deviation.status.in_(statuses))
        .order_by(Deviation.id)
        .with_for_update(key_share=True)
    )
    return list(session.scalars(rows, execution_options={"populate_existing": True}))


def accept(session: Session, ids: Iterable[UUID], reason: str | None = None) -> list[Deviation]:
    """Accept those that are raised, and return them."""
    return review(session, locked(session, ids, ["raised"]), "accepted", reason)


def close(
    session: Session, ids: Iterable[UUID], reason: str, at: datetime | None = None
) -> list[Deviation]:
    """Close those that are open, as put right `at` (now if absent), and return them."""
    return review(session, locked(session, ids, OPEN), "closed", reason, at)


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
