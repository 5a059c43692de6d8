"""How higher layers learn that observations have started or stopped counting."""

from collections.abc import Callable, Collection
from uuid import UUID

from sqlalchemy.orm import Session

LISTENERS: list[Callable[[Session, list[UUID]], object]] = []
"""The domains' `observation_listeners`, put here by the server.

Each is called with the observations' ids once per upload, import or review. It runs in that
transaction, where `graded.counted()` tells which way each one went. An import's ids may be very
many.
"""


def notify(session: Session, ids: Collection[UUID]) -> None:
    if ids:
        ordered = sorted(ids)
        for listener in LISTENERS:
            listener(session, ordered)
