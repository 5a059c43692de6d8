"""The Celery app: one thin task, and the chores that run beside it."""

import threading
from uuid import UUID

from celery import Celery, signals

from gridlife.jobs import broker, runner
from gridlife.kit import chores
from gridlife.registry import CHORES, JOB_KINDS

app = Celery("gridlife")
app.conf.update(
    broker.configuration(),
    task_queues={name: {"routing_key": name} for name in (broker.WHOLE_JOBS, broker.PARTS)},
    # Together these keep a busy worker from holding messages that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)

_stopping = threading.Event()


def work_on_job(job_id: str) -> None:
    runner.work_on(UUID(job_id), JOB_KINDS)


def _start_chores(**_: object) -> None:
    chores.start(CHORES, _stopping)


def _stop_chores(**_: object) -> None:
    _stopping.set()


app.task(work_on_job, name=broker.TASK)
signals.worker_ready.connect(_start_chores)
signals.worker_shutting_down.connect(_stop_chores)
