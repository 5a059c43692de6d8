"""Metrics read from Postgres. They are of the whole installation, whichever API gives them."""

from collections.abc import Iterator
from typing import Any, get_args

from prometheus_client import Metric
from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from gridlife.core.jobs import presence
from gridlife.core.jobs.schemas import JobStatus
from gridlife.core.jobs.tables import Job, Step
from gridlife.core.webhooks.tables import Delivery, Webhook

_BUCKETS = (0.5, 2, 10, 30, 120, 600, 3600)


def _age(moment: Any) -> ColumnElement[float]:
    """Seconds since the earliest; 0 where there is none."""
    return func.greatest(func.date_part("epoch", func.now() - func.min(moment)), 0)


def _jobs(session: Session, kinds: list[str]) -> Iterator[Metric]:
    """Job records are never deleted, so what is counted of the ended ones only rises."""
    seconds = func.date_part("epoch", Job.finished_at - Job.started_at)
    within = [func.count().filter(seconds <= bound) for bound in _BUCKETS]
    rows = session.execute(
        select(Job.kind, Job.status, func.count(), func.sum(seconds), *within).group_by(
            Job.kind, Job.status
        )
    )
    # Zeros are given too, or the first failure of a kind would not show as an increase.
    counts = {(kind, status): 0 for kind in kinds for status in get_args(JobStatus)}
    durations = HistogramMetricFamily(
        "gridlife_job_duration_seconds", "From start to end, of succeeded jobs.", labels=["kind"]
    )
    for kind, status, count, total, *below in rows:
        counts[kind, status] = count
        if status == "succeeded":
            buckets = [(str(float(bound)), n) for bound, n in zip(_BUCKETS, below, strict=True)]
            durations.add_metric([kind], [*buckets, ("+Inf", count)], total or 0)
    jobs = GaugeMetricFamily("gridlife_jobs", "Jobs by kind and status.", labels=["kind", "status"])
    for labels, count in counts.items():
        jobs.add_metric(labels, count)
    yield from (jobs, durations)


def _queue(session: Session) -> Iterator[Metric]:
    waited = session.scalar(select(_age(Job.created_at)).where(Job.status == "queued"))
    yield GaugeMetricFamily(
        "gridlife_job_queue_age_seconds", "How long the oldest queued job has waited.", waited
    )
    steps = session.scalar(select(func.count()).where(Step.status == "queued"))
    yield GaugeMetricFamily("gridlife_job_steps_queued", "Steps that wait for a worker.", steps)
    yield GaugeMetricFamily("gridlife_workers", "Live workers.", presence.count_workers(session))


def _webhooks(session: Session) -> Iterator[Metric]:
    pending = select(func.count(), _age(Delivery.created_at)).join_from(Delivery, Webhook)
    count, age = session.execute(pending.where(Delivery.status == "pending", Webhook.enabled)).one()
    yield GaugeMetricFamily(
        "gridlife_webhook_deliveries_pending", "Deliveries owed to enabled webhooks.", count
    )
    yield GaugeMetricFamily(
        "gridlife_webhook_backlog_age_seconds", "The age of the oldest pending delivery.", age
    )


def measure(session: Session, kinds: list[str]) -> list[Metric]:
    return [*_jobs(session, kinds), *_queue(session), *_webhooks(session)]
