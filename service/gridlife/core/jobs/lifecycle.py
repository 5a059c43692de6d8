"""How a job begins and ends.

Whoever changes the state of a job or of its steps locks the job's row first.
"""

import logging
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, Literal
from uuid import UUID

from sqlalchemy import delete, insert
from sqlalchemy.orm import Session
from structlog.contextvars import bound_contextvars

from gridlife import __version__
from gridlife.core.jobs import broker, data
from gridlife.core.jobs.kinds import Analysis, Frozen, JobKind
from gridlife.core.jobs.tables import UNFINISHED, Job, JobData, Step
from gridlife.kit import clock
from gridlife.kit.database import actor_of, after_commit
from gridlife.kit.errors import Conflict, GridlifeError
from gridlife.kit.tables import add

log = logging.getLogger(__name__)


def submit(
    session: Session,
    kind: JobKind[Any, Any],
    frozen: Frozen[Any],
    rerun_of_id: UUID | None = None,
) -> Job:
    """Record a job. The workers are told once the transaction has committed."""
    job = Job(
        kind=kind.name,
        seed=frozen.seed,
        parameters=[version.model_dump() for version in frozen.parameters],
        engine_version=__version__,
        rerun_of_id=rerun_of_id,
        created_by=actor_of(session),
        created_by_id=session.info.get("actor_id"),
    )
    add(session, job)
    inputs = frozen.inputs.model_dump_json()
    session.add(JobData(job_id=job.id, inputs=inputs))
    data.link(session, job, inputs)
    after_commit(session, partial(_log_status, job))
    count = kind.split.count(frozen.inputs) if isinstance(kind, Analysis) and kind.split else 1
    parts = count if count > 1 else 0
    steps = [
        {
            "job_id": job.id,
            "number": number,
            "is_part": number < parts,
            "status": "waiting" if 0 < parts == number else "queued",
        }
        for number in range(parts + 1)
    ]
    session.execute(insert(Step), steps)
    after_commit(session, partial(broker.wake, job.id, parts=parts > 0, messages=parts or 1))
    return job


def end(
    session: Session,
    job: Job,
    status: Literal["succeeded", "failed", "cancelled"],
    error: GridlifeError | None = None,
) -> None:
    session.execute(delete(Step).where(Step.job_id == job.id))
    job.status, job.finished_at = status, clock.now()
    job.error = error.problem().model_dump(exclude_none=True) if error else None
    session.flush()
    after_commit(session, partial(_log_status, job))


def cancel(session: Session, job: Job) -> None:
    if job.status in UNFINISHED:
        end(session, job, "cancelled")
    elif job.status != "cancelled":
        raise Conflict(f"The job has already {job.status}.", code="job_finished")


def logging_for(job: Job, **more: object) -> AbstractContextManager[None]:
    """Marks all that is logged within the block, by whichever module or library."""
    return bound_contextvars(request_id=job.request_id, job_id=str(job.id), kind=job.kind, **more)


def _log_status(job: Job) -> None:
    """Log the status that the job has reached."""
    more: dict[str, object] = {"error_code": job.error["code"]} if job.error else {}
    if job.started_at and job.finished_at:
        more["duration_ms"] = round((job.finished_at - job.started_at).total_seconds() * 1000, 1)
    with logging_for(job, **more):
        log.log(logging.WARNING if job.error else logging.INFO, "Job %s", job.status)
