"""Gives each request its id, a log line and a place in the metrics."""

import logging
import os
import time
from http import HTTPMethod

from fastapi import FastAPI
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from structlog.contextvars import bound_contextvars, clear_contextvars

from gridlife.kit.logs import REQUEST_ID_HEADER, request_id_or_new
from gridlife.server.monitoring.processes import COUNTERS

log = logging.getLogger(__name__)

_PROBES = {"/health/live", "/health/ready", "/metrics"}
_OWN = CollectorRegistry()
_REQUESTS = Counter(
    "gridlife_http_requests", "Requests answered.", ["method", "route", "status"], registry=_OWN
)
_DURATION = Histogram(
    "gridlife_http_request_duration_seconds",
    "From a request's first byte to its answer's last.",
    ["method", "route"],
    buckets=(0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2.5, 10, 60),
    registry=_OWN,
)


def counted() -> bytes:
    """The requests of all this API's processes, in Prometheus's format."""
    if COUNTERS not in os.environ:
        return generate_latest(_OWN)
    shared = CollectorRegistry()
    MultiProcessCollector(shared)  # type: ignore[no-untyped-call]
    return generate_latest(shared)


def _record(scope: Scope, status: int, seconds: float) -> None:
    # The path and the method are the caller's to make up, so only known ones are shown.
    route = getattr(scope.get("route"), "path", "") or "other"
    method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
    _REQUESTS.labels(method, route, status).inc()
    _DURATION.labels(method, route).observe(seconds)
    if route in _PROBES and status < 400:
        return
    fields = {
        "method": method,
        "route": route,
        "status": status,
        "duration_ms": round(seconds * 1000, 1),
        "caller_id": getattr(scope.get("state", {}).get("caller"), "id", None),
        "client": (scope.get("client") or [None])[0],
    }
    log.log(logging.ERROR if status == 500 else logging.INFO, "Request", extra=fields)


class Observed:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request_id = request_id_or_new(Headers(scope=scope).get(REQUEST_ID_HEADER))
        start, status = time.perf_counter(), 500

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message)[REQUEST_ID_HEADER] = request_id
            await send(message)

        clear_contextvars()
        with bound_contextvars(request_id=request_id):
            try:
                await self.app(scope, receive, send_with_id)
            except Exception:
                # The caller has had a problem, or half an answer, which the server now cuts off.
                status = 500
                log.exception("A request failed")
            finally:
                _record(scope, status, time.perf_counter() - start)


def observe_requests(app: FastAPI) -> None:
    """Not `add_middleware`: that would leave out the layer that answers unforeseen errors."""
    build = app.build_middleware_stack
    app.build_middleware_stack = lambda: Observed(build())  # type: ignore[method-assign]
