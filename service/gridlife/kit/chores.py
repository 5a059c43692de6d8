"""Recurring housekeeping. Every worker offers to do each chore; one at a time does."""

import logging
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from gridlife.kit.database import transaction, try_lock

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Chore:
    run: Callable[[Session], object]
    every_seconds: float


def start(chores: Iterable[Chore], stop: threading.Event) -> None:
    """Give each chore a thread, so that a slow one delays no other."""
    for chore in chores:
        threading.Thread(target=_repeat, args=(chore, stop), daemon=True).start()


def _repeat(chore: Chore, stop: threading.Event) -> None:
    name = f"{chore.run.__module__}.{chore.run.__name__}"
    while not stop.is_set():
        try:
            with transaction("gridlife") as session:
                if try_lock(session, name):
                    chore.run(session)
        except OperationalError:
            log.warning("%s waits for the database", name)
        except Exception:
            log.exception("%s failed", name)
        stop.wait(chore.every_seconds)
