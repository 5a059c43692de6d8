"""Which job may pass the queue, when long ones fill the workers.

How long a job takes is not known beforehand. So each that is kept waiting gets one trial in a
worker's express process, and goes back to the queue if it proves long while another waits.
"""

from datetime import timedelta
from functools import partial
from uuid import UUID

from sqlalchemy import exists, func, select, update

from gridlife.core.jobs import broker
from gridlife.core.jobs.claims import Claim
from gridlife.core.jobs.tables import Job, Step
from gridlife.kit.database import after_commit, transaction

_KEPT_WAITING = timedelta(seconds=1)


def next_to_pass() -> UUID | None:
    """The newest job that no process is working on. The queue itself serves the oldest."""
    since = func.now() - _KEPT_WAITING
    served = (Step.status == "running") | ((Step.status == "done") & (Step.touched_at > since))
    waiting = select(Job.id).where(
        Job.id.in_(select(Step.job_id).filter_by(status="queued")),
        Job.created_at < since,
        ~exists().where(Step.job_id == Job.id, served | Step.is_long),
    )
    with transaction() as session:
        return session.scalar(waiting.order_by(Job.created_at.desc()).limit(1))


def send_back(claim: Claim) -> None:
    """Return a step that proved long to the queue. Raises `ClaimLost` if it has just ended."""
    with transaction("gridlife") as session:
        claim.confirm(session)
        step = update(Step).where(claim.step)
        session.execute(
            step.values(status="queued", is_long=True, progress=0, touched_at=func.now())
        )
        after_commit(session, partial(broker.wake, claim.job.id, parts=claim.is_part))
