"""Whatever is sent: no 500, no undocumented status, no answer off its schema, no crashed job.

FUZZ_DEPTH=20 sends twenty times as much, FUZZ_SEED=2 sends other requests, and FUZZ_ONLY=plans
keeps to the operations with that in their method and path (a regular expression).
"""

import os
import re
from dataclasses import replace
from random import Random

import hypothesis
import pytest
import schemathesis
from schemathesis.core import NotSet

from tests.contract.fuzzing import calls
from tests.contract.fuzzing.places import Shapes
from tests.contract.fuzzing.probe import ABSENT, DEPTH, SEED, Call, Probe
from tests.contract.fuzzing.world import World
from tests.support.http import ok
from tests.support.stack import RealStack

pytestmark = pytest.mark.slow

ONLY = os.environ.get("FUZZ_ONLY", "")


@pytest.fixture(scope="module")
def api(cluster, tmp_path_factory):
    """A stack of its own, which may call nobody, and a key that opens every route."""
    env = {
        "GRIDLIFE_OUTBOUND_HOSTS": "",
        "GRIDLIFE_RATE_LIMIT_REQUESTS": 0,
        "GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.5,
    }
    with RealStack(cluster, tmp_path_factory.mktemp("fuzzed"), env) as stack:
        yield stack.start(concurrency=2).client_for("admin", "approver")


@pytest.fixture(scope="module")
def contract(api):
    return ok(api.get("/openapi.json"))


@pytest.fixture(scope="module")
def schema(contract):
    return schemathesis.openapi.from_dict(contract)


@pytest.fixture(scope="module")
def shapes(contract):
    return Shapes(contract)


@pytest.fixture(scope="module")
def world(api, contract):
    return World(api, contract["paths"])


def turn(operation):
    """Records are made before they are used, and used before they are changed or deleted."""
    method, path = operation.method.upper(), operation.path
    if method == "GET" or re.search("/(analyses|calculations)/", path):
        return 1
    if method == "DELETE" or re.search("/(parameters|catalogue)/|publications", path):
        return 3
    return 2 if "{" in path else 0


@pytest.fixture(scope="module")
def operations(schema):
    return sorted((found.ok() for found in schema.get_all_operations()), key=turn)


@pytest.fixture
def probe(api, schema):
    return Probe(api, schema)


def test_valid_requests_and_awkward_values_in_them(operations, shapes, world, probe):
    for operation in operations:
        if re.search(ONLY, operation.label):
            spoil(operation, shapes, world, probe)
        elif turn(operation) == 0:
            probe.send(operation, calls.valid(operation, shapes, world))
    assert not probe.faults, "\n".join(probe.faults)
    # Were most ids to miss, all of this would test little but the 404.
    assert ONLY or len(probe.accepted) > 0.8 * len(operations)


def spoil(operation, shapes, world, probe):
    random = Random(f"{SEED} {operation.label}")
    call, cursor = calls.valid(operation, shapes, world), None
    if any(parameter.name == "cursor" for parameter in operation.query):
        response = probe.send(operation, call.but("query", "limit", 1))
        cursor = response.is_success and response.json().get("next_cursor")
    else:
        response = probe.send(operation, call)
    edge, beyond = calls.spoilings(operation, call, shapes, cursor)
    some = random.sample(beyond, min(len(beyond), 1 + DEPTH // 3))
    some += random.sample(edge, min(len(edge), 2 * DEPTH))
    for part, where, value, put in some:
        if part == "body":
            if DEPTH > 1 and response.is_success and operation.method == "post" and call.path:
                unspent = calls.valid(operation, shapes, world)
                call = replace(call, path=unspent.path, headers=unspent.headers)
            body = world.real(put(value), operation.path)
            if where and where[0] not in ("external_id", "code"):
                body = calls.unused(body, random, keep_items=len(where) < 3 or where[2] == "id")
            spoilt = replace(call, body=body)
        else:
            spoilt = call.but(part, where, value)
        response = probe.send(operation, spoilt, f"{part} {where} = {ascii(value)[:80]}")


def generated(operation, count):
    cases = []

    @hypothesis.seed(f"{SEED} {operation.label}")
    @hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(operation.as_strategy())
    def collect(case):
        cases.append(case)

    collect()
    return cases[1:] or cases  # The first is the emptiest request there is.


def test_generated_requests(operations, world, probe):
    for operation in (each for each in operations if re.search(ONLY, each.label)):
        path = world.path_values(operation.method.upper(), operation.path)
        for case in generated(operation, 1 + DEPTH):
            query = world.real(dict(case.query or {}), operation.path)
            for name in ("wait", "cursor"):  # A made-up cursor would hide the other filters.
                query.pop(name, None)
            if isinstance(case.body, NotSet):
                body = ABSENT
            elif case.media_type == "application/json":
                body = world.real(case.body, operation.path)
            else:
                body = bytes(getattr(case.body, "data", b""))
            probe.send(operation, Call(path, query, body=body))
    assert not probe.faults, "\n".join(probe.faults)
