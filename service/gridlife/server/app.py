"""The HTTP application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

import anyio
from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from gridlife import __version__
from gridlife.core.access import authentication
from gridlife.core.jobs.routes import job_routes
from gridlife.core.jobs.starting import starting_routes
from gridlife.core.parameters.routes import parameter_routes
from gridlife.kit import contract, shutdown, startup
from gridlife.kit.problems import answer_errors_with_problems
from gridlife.kit.settings import settings
from gridlife.server import health
from gridlife.server.examples.contract import with_examples
from gridlife.server.monitoring.metrics import metrics_router
from gridlife.server.monitoring.requests import observe_requests
from gridlife.server.registry import JOB_KINDS, PARAMETER_KINDS, ROUTES

DESCRIPTION = """\
Which grid assets to leave, repair or renew, when, and how sure that is.

Send `Authorization: Bearer KEY`; each operation's `x-roles` names the roles that open it.
Analyses answer with a job: wait for it with `GET /v1/jobs/{id}?wait=30`, then fetch its result.
Errors are RFC 9457 problems with a stable `code`. Grades run from 1 (as new) to 5 (worst), and
money is in whole currency units. Later versions add fields to answers, so ignore unknown ones.
"""


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    startup.wait_while_held()
    app.state.connections = anyio.Semaphore(settings().database_connections)
    with authentication.opened() as app.state.gate:
        shutdown.watch()
        yield


def create_app() -> FastAPI:
    app = FastAPIOffline(
        title="Gridlife",
        version=__version__,
        description=DESCRIPTION,
        lifespan=_lifespan,
        # Or a model would be renamed in generated clients once it is both sent and answered.
        separate_input_output_schemas=False,
        swagger_ui_parameters={"validatorUrl": None, "docExpansion": "list"},
    )
    answer_errors_with_problems(app)
    for routes in (
        *ROUTES,
        *starting_routes(JOB_KINDS.values()),
        job_routes(JOB_KINDS),
        parameter_routes(PARAMETER_KINDS),
    ):
        # Not `include_router`, which builds each route again and matches it twice per request.
        app.router.routes += routes.router().routes
    app.include_router(health.router)
    app.include_router(metrics_router(JOB_KINDS))
    observe_requests(app)
    generate = app.openapi
    app.openapi = cache(lambda: with_examples(contract.complete(generate())))  # type: ignore[method-assign]
    return app
