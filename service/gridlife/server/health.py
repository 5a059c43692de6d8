"""What a load balancer and a monitor ask. These routes need no key and show no grid data."""

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any, Literal

from fastapi import APIRouter, Request
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool

from gridlife.core.jobs import broker, presence
from gridlife.kit import shutdown
from gridlife.kit.errors import Unavailable
from gridlife.kit.migrations import is_current
from gridlife.kit.routing import in_transaction
from gridlife.kit.schemas import Schema

router = APIRouter(tags=["Health"])

_PATIENCE_SECONDS = 3
_checks: dict[str, asyncio.Task[Any]] = {}


class Health(Schema):
    status: Literal["ok", "degraded"]
    detail: str | None = None


@router.get("/health/live", operation_id="get_liveness")
async def live() -> Health:
    """The process answers."""
    return Health(status="ok")


def _has_worker(session: Session) -> bool:
    if not is_current(session):
        raise Unavailable("The database is not at this version. Run `gridlife migrate`.")
    return presence.count_workers(session) > 0


def _started(name: str, check: Callable[[], Coroutine[Any, Any, Any]]) -> asyncio.Task[Any]:
    """Callers share a check that is under way, so a server that hangs holds one thread at most."""
    if name not in _checks or _checks[name].done():
        _checks[name] = asyncio.create_task(check())
    return _checks[name]


@router.get("/health/ready", operation_id="get_readiness")
async def ready(request: Request) -> Health:
    """Requests can be served. It is `degraded` when jobs are accepted but held up."""
    if shutdown.begun.is_set():
        raise Unavailable("This API is shutting down.", code="shutting_down")
    database = _started("database", lambda: in_transaction(request, _has_worker))
    redis = _started("redis", lambda: run_in_threadpool(broker.backlog))
    await asyncio.wait([database, redis], timeout=_PATIENCE_SECONDS)
    if not database.done():
        raise Unavailable(f"The database did not answer within {_PATIENCE_SECONDS} seconds.")
    faults = []
    if not database.result():
        faults.append("No worker is alive, so jobs wait.")
    if not redis.done() or redis.result() is None:
        faults.append("Redis is unreachable, so jobs are slow.")
    if faults:
        return Health(status="degraded", detail=" ".join(faults))
    return Health(status="ok")
