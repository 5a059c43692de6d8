"""The Celery app: one thin task, and beside it the periodic tasks and the express process."""

import threading
from uuid import UUID, uuid4

from celery import Celery, bootsteps, signals

from gridlife.core.jobs import broker, presence, runner
from gridlife.kit import logs, periodic, startup
from gridlife.server.registry import JOB_KINDS, PERIODIC_TASKS
from gridlife_workers import express

app = Celery("gridlife")
app.conf.update(
    broker.configuration(),
    task_queues={name: {"routing_key": name} for name in (broker.WHOLE_JOBS, broker.PARTS)},
    # Together these keep a busy worker from holding messages that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    # A dead child has no result to wait for, and its place is not free until this has passed.
    worker_lost_wait=0.5,
    worker_enable_remote_control=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)

_id = uuid4()
_stopping = threading.Event()
_threads = [
    threading.Thread(target=presence.stay, args=(_id, _stopping), daemon=True),
    threading.Thread(target=express.serve, args=(_stopping,), daemon=True),
]


def work_on_job(job_id: str) -> None:
    runner.work_on(UUID(job_id), JOB_KINDS)


class PeriodicTasks(bootsteps.StartStopStep):  # type: ignore[misc]
    """Starts once the pool has forked, without waiting for Redis: these need only Postgres."""

    requires = ("celery.worker.components:Pool",)

    def start(self, parent: object) -> None:
        startup.wait_while_held()
        presence.announce(_id)
        periodic.start(PERIODIC_TASKS, _stopping)
        for thread in _threads:
            thread.start()

    def close(self, parent: object) -> None:
        _stopping.set()

    def stop(self, parent: object) -> None:
        for thread in _threads:
            if thread.is_alive():
                thread.join()


signals.celeryd_init.connect(logs.configure)
# Or Celery would put its own format in place.
signals.setup_logging.connect(logs.configure)
app.task(work_on_job, name=broker.TASK)
app.steps["worker"].add(PeriodicTasks)
