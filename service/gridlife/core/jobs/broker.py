"""Telling the workers that a job has work. A message holds the job's id and nothing else.

Losing one, or sending one twice, does no harm: Postgres says what is to be done.
"""

import logging
import os
import threading
from contextlib import suppress
from functools import cache
from queue import Full, Queue
from typing import Any
from uuid import UUID

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError

from gridlife.kit.settings import settings

log = logging.getLogger(__name__)

TASK = "gridlife.work_on_job"
WHOLE_JOBS, PARTS = "gridlife.jobs", "gridlife.parts"
"""Workers take from the two queues in turn, so a job split in many parts holds up no other."""

_UNREACHABLE = (OperationalError, RedisError, OSError)


def configuration() -> dict[str, Any]:
    url = settings().redis_url
    if url is None:
        raise RuntimeError("Set GRIDLIFE_REDIS_URL.")
    return {
        "broker_url": url.get_secret_value(),
        "broker_transport_options": {"socket_connect_timeout": 1, "socket_timeout": 5},
        "task_default_queue": WHOLE_JOBS,
        "task_ignore_result": True,
    }


@cache
def _client() -> Any:
    client = Celery("gridlife", set_as_current=False)
    client.conf.update(configuration(), task_publish_retry=False)
    client.conf.broker_transport_options.update(max_retries=0, socket_timeout=2)
    return client


def wake(job_id: UUID, *, parts: bool, messages: int = 1) -> None:
    """Returns at once, so that no request waits for a Redis that hangs."""
    with suppress(Full):  # The sweep sends what is dropped here.
        _outbox_of(os.getpid()).put_nowait((job_id, PARTS if parts else WHOLE_JOBS, messages))


@cache
def _outbox_of(process_id: int) -> Queue[tuple[UUID, str, int]]:
    outbox: Queue[tuple[UUID, str, int]] = Queue(1000)
    threading.Thread(target=_send, args=(outbox,), daemon=True).start()
    return outbox


def _send(outbox: Queue[tuple[UUID, str, int]]) -> None:
    while True:
        job_id, queue, messages = outbox.get()
        try:
            for _ in range(messages):
                _client().send_task(TASK, [str(job_id)], queue=queue)
        except _UNREACHABLE:
            log.warning("The broker is unreachable; job %s waits for the sweep", job_id)
        except Exception:
            log.exception("Job %s could not be sent, and waits for the sweep", job_id)


def backlog() -> dict[str, int] | None:
    """Messages waiting in each queue; None if the broker is unreachable."""
    try:
        with _client().connection_for_write() as connection:
            redis = connection.default_channel.client
            return {queue: redis.llen(queue) for queue in (WHOLE_JOBS, PARTS)}
    except _UNREACHABLE:
        return None
