"""The periodic task that prunes. A job's record stays, with the time of its pruning."""

import logging
from datetime import timedelta

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import Job, JobData
from gridlife.kit.database import transaction
from gridlife.kit.settings import settings
from gridlife.server.retention.holds import PRUNED, holds

log = logging.getLogger(__name__)

_AT_A_TIME = 200


def prune_some(session: Session, days: int) -> int:
    """Returns how many were pruned. That may free the jobs they rested on, for the next call."""
    free = (
        select(Job.id)
        .join(JobData, JobData.job_id == Job.id)
        .where(Job.finished_at < func.now() - timedelta(days=days), *(~held for held in holds()))
    )
    # A request that is reading a job holds its data, and that job is passed over.
    locked = free.limit(_AT_A_TIME).with_for_update(of=JobData, skip_locked=True)
    if not (ids := session.scalars(locked).all()):
        return 0
    # Asked again under the lock, since such a request may have committed meanwhile.
    ids = session.scalars(free.where(Job.id.in_(ids))).all()
    for column in PRUNED:
        session.execute(delete(column.class_).where(column.in_(ids)))
    session.execute(update(Job).where(Job.id.in_(ids)).values(pruned_at=func.now()))
    return len(ids)


def prune_old_jobs(_: Session) -> None:
    while days := settings().job_retention_days:
        with transaction("gridlife") as session:
            count = prune_some(session, days)
        if not count:
            return
        log.info("Old jobs were pruned", extra={"count": count})
