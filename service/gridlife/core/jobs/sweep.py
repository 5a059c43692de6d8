"""Finding work that a worker or the broker has lost."""

from collections import Counter
from datetime import timedelta
from functools import partial

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.core.jobs import broker, lifecycle
from gridlife.core.jobs.tables import Job, Step
from gridlife.kit.database import after_commit, end_if_silent
from gridlife.kit.errors import GridlifeError
from gridlife.kit.settings import settings

_PATIENCE_BEHIND_OTHERS = timedelta(seconds=45)


def sweep(session: Session) -> None:
    """Requeue steps whose worker went silent, and send again those that no worker has taken.

    While its queue holds messages, a queued step is most likely among them, so it is given longer.
    """
    lease = timedelta(seconds=settings().job_lease_seconds)
    untouched = func.now() - Step.touched_at
    # No heartbeat could be written while Postgres was down, so leases begin anew when it starts.
    silent = func.now() - func.greatest(Step.touched_at, func.pg_postmaster_start_time())
    lost = (Step.status == "running") & (silent > lease)
    end_if_silent(session)
    for queue, waiting in (broker.backlog() or {}).items():
        patience = _PATIENCE_BEHIND_OTHERS if waiting else lease / 3
        in_queue = Step.is_part == (queue == broker.PARTS)
        lost |= (Step.status == "queued") & in_queue & (untouched > patience)

    stalled = select(Job).where(Job.id.in_(select(Step.job_id).where(lost)))
    for job in session.scalars(stalled.with_for_update(key_share=True, skip_locked=True)).all():
        steps = session.scalars(
            select(Step).where(Step.job_id == job.id, lost).with_for_update()
        ).all()
        if any(step.attempts - step.is_long >= settings().job_attempts for step in steps):
            detail = (
                f"The job's worker died, went silent or lost the database {settings().job_attempts}"
                " times. The job may need more memory than the worker has."
            )
            lifecycle.end(session, job, "failed", GridlifeError(detail, code="worker_lost"))
            continue
        for step in steps:
            step.status, step.progress, step.touched_at = "queued", 0, func.now()
        for parts, count in Counter(step.is_part for step in steps).items():
            after_commit(session, partial(broker.wake, job.id, parts=parts, messages=count))
