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

# In the order of `/docs`. Generated clients are arranged by these names, so none may change.
TAGS = {
    # The main job.
    "Analyses": "Start a cost-benefit analysis, a screening, a forecast or another study as a job.",
    "Jobs": "Wait for an analysis or an import, and fetch its result, report and spreadsheet.",
    # Renewal and planning.
    "Assessments": "Find the lines to assess, and take one from its survey to a recommendation.",
    "Proposals": "Standard alternatives for a line, priced from the unit costs.",
    "Risk analyses": "A line's hazards, rated before and after each alternative.",
    "Decisions": "Sign an assessment, and read what was decided and what it rested on.",
    "Plans": "Adopt a portfolio as a rolling plan, order a year's work and follow it.",
    "Plan items": "Work that is intended for a given year.",
    # Assets.
    "Imports": "Load the register, observations, faults, networks and more from a file, as a job.",
    "Register": "Lines, pylons and components.",
    "Inspections": "Grades and other observations from the field, and their review.",
    "Condition": "A line's grade, stretches and trend, and the ranking of lines.",
    "Checklists": "What an inspector is asked at each pylon.",
    "Photos": "The pictures that go with observations.",
    "Faults": "The log of faults and planned outages, with statistics and exposure.",
    "Catalogue": "Kinds, materials, checkpoints, grade scales and transformer terms.",
    "Exports": "The register and the observations as CSV, xlsx or GeoJSON.",
    "Connectors": "Pull the register from an OGC API Features service.",
    "Changes": "Who changed what and when, as a feed to follow.",
    # Maintenance.
    "Assignments": "Which lines are due, who inspects them, and the tablet's download.",
    "Deviations": "Findings that call for action, and their review.",
    "Work orders": "Order, rank and complete work.",
    # Reliability, transformers and cohorts.
    "Networks": "What is connected to what and who is supplied, for reliability analyses.",
    "Transformers": "Power transformers: design, history, condition, life and costs.",
    "Oil samples": "What laboratories found in a transformer's oil.",
    "Cohorts": "Groups of components that age alike, for forecasts and calibration.",
    # What the domains share.
    "Calculations": "Answers at once: remaining life, failure rates, interruption cost and more.",
    "Parameters": "Versioned sets of lifetime models, prices, tariffs, thresholds and rules.",
    "Webhooks": "Have another system told when something happens.",
    "Access": "API keys, users, and who the caller is.",
    "Health": "Liveness, readiness and metrics. They need no key.",
}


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
        openapi_tags=[{"name": name, "description": text} for name, text in TAGS.items()],
        lifespan=_lifespan,
        # Or a model would be renamed in generated clients once it is both sent and answered.
        separate_input_output_schemas=False,
        swagger_ui_parameters={"validatorUrl": None, "docExpansion": "none"},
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
