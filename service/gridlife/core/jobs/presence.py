"""Knowing whether any worker is taking jobs."""

import logging
from datetime import timedelta
from threading import Event
from uuid import UUID

from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import LiveWorker
from gridlife.kit.database import execute_alone
from gridlife.kit.settings import settings

log = logging.getLogger(__name__)


def _recent() -> ColumnElement[bool]:
    return func.now() - LiveWorker.seen_at <= timedelta(seconds=settings().job_lease_seconds)


def count_workers(session: Session) -> int:
    return session.scalar(select(func.count()).where(_recent())) or 0


def announce(worker_id: UUID) -> None:
    row = insert(LiveWorker).values(id=worker_id)
    try:
        execute_alone(
            row.on_conflict_do_update(index_elements=["id"], set_={"seen_at": func.now()})
        )
    except SQLAlchemyError:
        log.warning("The worker's heartbeat waits for the database")


def stay(worker_id: UUID, stop: Event) -> None:
    """Send heartbeats until `stop`. Then sign off, also for workers that died without doing so."""
    while not stop.wait(settings().job_heartbeat_seconds):
        announce(worker_id)
    try:
        execute_alone(delete(LiveWorker).where((LiveWorker.id == worker_id) | ~_recent()))
    except SQLAlchemyError:
        log.warning("The worker could not sign off; it counts as gone when its lease ends")
