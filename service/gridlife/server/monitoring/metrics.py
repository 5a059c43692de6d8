"""`/metrics`. It needs no key, so it shows no grid data and cannot be made to work hard."""

import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import anyio
from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError
from starlette.concurrency import run_in_threadpool
from starlette.responses import PlainTextResponse

from gridlife.kit.errors import Unavailable
from gridlife.kit.routing import in_transaction
from gridlife.server.monitoring import requests, state

_DATABASE_PATIENCE_SECONDS = 5
_REST_PER_SECOND_OF_WORK = 20
_LONGEST_REST_SECONDS = 15


@dataclass
class _Measured(Collector):
    metrics: list[Metric]

    def collect(self) -> Iterable[Metric]:
        return self.metrics


async def _scrape(request: Request, kinds: list[str]) -> bytes:
    found: list[Metric] = []
    with anyio.move_on_after(_DATABASE_PATIENCE_SECONDS), suppress(SQLAlchemyError, Unavailable):
        found = await in_transaction(request, partial(state.measure, kinds=kinds))
    up = GaugeMetricFamily("gridlife_database_up", "1 if the database answered.", int(bool(found)))
    return await run_in_threadpool(
        lambda: generate_latest(_Measured([up, *found])) + requests.counted()
    )


def metrics_router(job_kinds: Iterable[str]) -> APIRouter:
    router = APIRouter(tags=["Health"])
    kinds, one_at_a_time = list(job_kinds), anyio.Lock()
    page, fresh_until = b"", 0.0

    @router.get("/metrics", operation_id="get_metrics", response_class=PlainTextResponse)
    async def metrics(request: Request) -> Response:
        """Figures for Prometheus."""
        nonlocal page, fresh_until
        async with one_at_a_time:
            if (start := time.monotonic()) >= fresh_until:
                page = await _scrape(request, kinds)
                end = time.monotonic()
                rest = min((end - start) * _REST_PER_SECOND_OF_WORK, _LONGEST_REST_SECONDS)
                fresh_until = end + rest
        return Response(page, media_type=CONTENT_TYPE_PLAIN_0_0_4)

    return router
