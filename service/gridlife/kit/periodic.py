"""Recurring housekeeping. Every worker offers to do each task; one at a time does."""

import logging
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from gridlife.kit.database import transaction, try_lock

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PeriodicTask:
    run: Callable[[Session], object]
    every_seconds: float


def start(tasks: Iterable[PeriodicTask], stop: threading.Event) -> None:
    """Give each task a thread, so that a slow one delays no other."""
    for task in tasks:
        threading.Thread(target=_repeat, args=(task, stop), daemon=True).start()


def _repeat(task: PeriodicTask, stop: threading.Event) -> None:
    name = f"{task.run.__module__}.{task.run.__name__}"
    while not stop.is_set():
        try:
            with transaction("gridlife") as session:
                if try_lock(session, name):
                    task.run(session)
        except OperationalError:
            log.warning("%s waits for the database", name)
        except Exception:
            log.exception("%s failed", name)
        stop.wait(task.every_seconds)
