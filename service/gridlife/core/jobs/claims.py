"""A worker's hold on one step of a job."""

import logging
import threading
from contextvars import copy_context
from dataclasses import dataclass, field
from types import TracebackType
from typing import Self
from uuid import UUID

from sqlalchemy import ColumnElement, and_, func, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from gridlife import __version__
from gridlife.core.jobs.tables import Job, Step
from gridlife.kit import clock
from gridlife.kit.database import end_if_silent, execute_alone, transaction
from gridlife.kit.settings import settings
from gridlife.kit.tables import fetch

log = logging.getLogger(__name__)


class ClaimLost(BaseException):
    """The job was cancelled, or its step given to another worker.

    Not an `Exception`, so that it passes through an analysis's own error handling.
    """


@dataclass
class Claim:
    """Sends heartbeats for as long as its `with` block runs."""

    job: Job
    number: int
    is_part: bool
    attempt: int
    _progress: float = 0.0
    _lost: bool = False
    _released: threading.Event = field(default_factory=threading.Event)

    @property
    def step(self) -> ColumnElement[bool]:
        """Selects the step only while this claim holds."""
        return and_(
            Step.job_id == self.job.id,
            Step.number == self.number,
            Step.attempts == self.attempt,
            Step.status == "running",
        )

    def report(self, progress: float) -> None:
        if self._lost:
            raise ClaimLost
        self._progress = min(max(float(progress), 0.0), 1.0)

    def confirm(self, session: Session) -> Job:
        """Lock the job, so that what this transaction writes is written by no one else."""
        end_if_silent(session)
        job = fetch(session, Job, self.job.id, lock=True)
        if session.scalar(select(Step.number).where(self.step)) is None:
            raise ClaimLost
        return job

    def __enter__(self) -> Self:
        threading.Thread(target=copy_context().run, args=(self._beat,), daemon=True).start()
        return self

    def __exit__(
        self, _: type[BaseException] | None, __: BaseException | None, ___: TracebackType | None
    ) -> None:
        self._released.set()

    def _beat(self) -> None:
        while not self._lost and not self._released.wait(settings().job_heartbeat_seconds):
            beat = update(Step).where(self.step)
            try:
                alive = beat.values(touched_at=func.now(), progress=self._progress)
                self._lost = not execute_alone(alive)
            except SQLAlchemyError:
                log.warning("No heartbeat could be written for job %s", self.job.id)


def claim_next(job_id: UUID) -> Claim | None:
    """Take one of the job's queued steps, if it has any."""
    with transaction("gridlife") as session:
        end_if_silent(session)
        job = session.get(Job, job_id, with_for_update={"key_share": True})
        queued = select(Step).filter_by(job_id=job_id, status="queued")
        step = session.scalar(queued.order_by(Step.number).limit(1))
        if job is None or step is None:
            return None
        if job.status == "queued":
            job.status, job.started_at, job.engine_version = "running", clock.now(), __version__
        step.status, step.touched_at = "running", func.now()
        step.attempts += 1
        return Claim(job, step.number, step.is_part, step.attempts)
