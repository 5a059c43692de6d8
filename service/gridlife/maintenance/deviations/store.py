"""Reading open deviations, and moving them from status to status."""

from collections.abc import Iterable
from datetime import datetime
from uuid import UUID

from sqlalchemy import ARRAY, Integer, func, literal, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.kit import clock
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Conflict
from gridlife.maintenance.deviations import events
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
