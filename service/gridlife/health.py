"""What a load balancer and a monitor ask. These routes need no key and show no grid data."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest
from sqlalchemy import func, select
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool
from starlette.responses import PlainTextResponse

from gridlife.jobs import broker
from gridlife.jobs.tables import Job
from gridlife.kit.errors import Unavailable
from gridlife.kit.migrations import is_current
from gridlife.kit.routing import briefly
from gridlife.kit.schemas import Schema

router = APIRouter(tags=["Health"])


class Health(Schema):
    status: Literal["ok", "degraded"]
    detail: str | None = None


@router.get("/health/live", operation_id="get_liveness")
async def live() -> Health:
    """The process answers."""
    return Health(status="ok")


@router.get("/health/ready", operation_id="get_readiness")
async def ready(request: Request) -> Health:
    """Requests can be served. Without Redis they still can, but jobs wait: that is `degraded`."""
    if not await briefly(request, is_current):
        raise Unavailable("The database is not at this version. Run `gridlife migrate`.")
    if await run_in_threadpool(broker.backlog) is None:
        return Health(status="degraded", detail="Redis is unreachable, so jobs wait.")
    return Health(status="ok")


def _measure(session: Session) -> bytes:
    registry = CollectorRegistry()
    jobs = Gauge("gridlife_jobs", "Jobs by kind and status.", ["kind", "status"], registry=registry)
    counts = select(Job.kind, Job.status, func.count()).group_by(Job.kind, Job.status)
    for kind, status, count in session.execute(counts):
        jobs.labels(kind, status).set(count)
    return generate_latest(registry)


@router.get("/metrics", operation_id="get_metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """Figures for Prometheus."""
    return Response(await briefly(request, _measure), media_type=CONTENT_TYPE_LATEST)
