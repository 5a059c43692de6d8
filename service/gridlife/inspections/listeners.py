"""How other subjects learn that observations have started or stopped counting."""

from collections.abc import Callable, Collection
from uuid import UUID

from sqlalchemy.orm import Session

Listener = Callable[[Session, list[UUID]], object]

_listeners: list[Listener] = []


def on_counting_changed(listener: Listener) -> Listener:
    """Call `listener(session, observation_ids)` once per upload, import or review.

    It runs in that transaction, where `graded.counted()` tells which way each one went. An
    import's ids may be very many.
    """
    _listeners.append(listener)
    return listener


def tell(session: Session, ids: Collection[UUID]) -> None:
    if ids:
        ordered = sorted(ids)
        for listener in _listeners:
            listener(session, ordered)
