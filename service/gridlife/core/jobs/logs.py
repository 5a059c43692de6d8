"""A job's lines in the log, which carry the id of the request that started it."""

import logging
from contextlib import AbstractContextManager

from structlog.contextvars import bound_contextvars

from gridlife.core.jobs.tables import Job

log = logging.getLogger(__name__)


def about(job: Job, **more: object) -> AbstractContextManager[None]:
    """Marks all that is logged within the block, by whichever module or library."""
    return bound_contextvars(request_id=job.request_id, job_id=str(job.id), kind=job.kind, **more)


def log_status(job: Job) -> None:
    """Log the status that the job has reached."""
    more: dict[str, object] = {"error_code": job.error["code"]} if job.error else {}
    if job.started_at and job.finished_at:
        more["duration_ms"] = round((job.finished_at - job.started_at).total_seconds() * 1000, 1)
    with about(job, **more):
        log.log(logging.WARNING if job.error else logging.INFO, "Job %s", job.status)
