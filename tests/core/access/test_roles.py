"""Every route against every role. Who may do what is written here, apart from the routes."""

import re
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

ROLES = {"reader", "inspector", "planner", "approver", "integration", "admin"}
OFFICE = ROLES - {"inspector"}
EDITING = {"planner", "integration", "admin"}

WITHOUT_KEY = {
    *("/health/live", "/health/ready", "/metrics"),
    *("/openapi.json", "/docs", "/docs/oauth2-redirect", "/redoc", "/static-offline-docs"),
}

# The first pattern that matches decides. `*` is one step of the path, and `…` any further ones.
POLICY = [
    ({"admin"}, "GET POST", "api-keys… users"),
    ({"integration", "admin"}, "GET POST PATCH DELETE", "webhooks…"),
    ({"integration", "admin"}, "POST PATCH DELETE", "connectors connectors/*"),
    ({"approver"}, "POST", "assessments/*/decisions"),
    (ROLES, "GET", "me assignments… catalogue… checklists… open-work"),
    (
        EDITING | {"inspector"},
        "POST PUT",
        "assignments/*/visits assignments/*/complete deviations observations photos/*",
    ),
    (OFFICE, "POST", "calculations/*"),
    (
        OFFICE,
        "GET",
        """assessments… assessment-candidates changes cohort-sets… components… condition…
        connectors… decisions… deviations… due-lines event-types exports/* faults… jobs… lines…
        networks… observations… observation-conflicts… oil-samples… parameters… photos…
        photo-conflicts… plans… plan-items… pylons… register… risk-analyses… risk-library
        transformers… transformer-events… transformer-measures… work-orders… work-priorities""",
    ),
    (
        EDITING,
        "POST PATCH PUT",
        """analyses/* imports/* jobs/*/cancel jobs/*/rerun connectors/*/pulls register/upsert
        assignments assignments/* assignments/*/cancel deviations/*/close work-orders…
        lines… pylons… components… networks… oil-samples… transformer-events…
        transformer-measures… transformers transformers/* transformers/*/retire
        transformers/*/replace faults faults/{id} faults/*/void faults/*/restore""",
    ),
    (
        {"planner", "admin"},
        "POST PATCH PUT DELETE",
        """assessments… catalogue… checklists cohort-sets… deviations… faults/reclassify
        observations/review observation-conflicts… parameters/* plans… plan-items… risk-analyses…
        lifetime-backtest-publications lifetime-fit-publications sojourn-time-publications
        transformers/*/grade-overrides transformers/*/costs transformers/*/life-estimates""",
    ),
]


def expected(method, path):
    for roles, methods, patterns in POLICY:
        for pattern in patterns.split() if method in methods.split() else ():
            steps = re.escape(pattern).replace(r"\*", "[^/]+").replace("…", "(/.+)?")
            if re.fullmatch(f"/v1/{steps}", path):
                return roles
    return "no rule in POLICY"


def routes_of(app):
    """Also mounts, and what the contract leaves out."""
    from fastapi.routing import iter_route_contexts

    found = iter_route_contexts(app.routes)
    return {(method, route.path) for route in found for method in route.methods or ["GET"]}


def admitted(clients, method, path):
    """Who gets past the door. The NUL ends the request just inside it, so nothing is done."""
    address = re.sub(r"\{.+?\}", str(uuid4()), path) + "?stop=%00"
    return {
        who
        for who, client in clients.items()
        if client.request(method, address).status_code != (401 if who == "no key" else 403)
    }


def mistakes(clients, routes):
    closed = [route for route in sorted(routes) if route[1] not in WITHOUT_KEY]
    with ThreadPoolExecutor(4) as pool:
        seen = pool.map(lambda route: admitted(clients, *route), closed)
    return {
        route: {"admits": got, "should": expected(*route)}
        for route, got in zip(closed, seen, strict=True)
        if got != expected(*route)
    }


@pytest.fixture(scope="module")
def clients(stack):
    return {"no key": stack.client(""), **{role: stack.client_for(role) for role in ROLES}}


@pytest.mark.slow
def test_each_route_admits_just_the_roles_that_the_policy_names(clients):
    from gridlife.server.app import create_app

    routes = routes_of(create_app())
    assert len(routes) > 300
    assert {path for _, path in routes} >= WITHOUT_KEY
    assert mistakes(clients, routes) == {}


def test_the_walk_finds_a_hidden_route_that_is_open():
    from fastapi import FastAPI
    from fastapi.testclient import TestClient

    app = FastAPI()
    app.get("/v1/lines/dump", include_in_schema=False)(lambda: "the grid")
    assert mistakes({"no key": TestClient(app)}, routes_of(app)) == {
        ("GET", "/v1/lines/dump"): {"admits": {"no key"}, "should": OFFICE}
    }
