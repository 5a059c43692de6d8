import pytest

from tests.support.grid import make_component, make_line, make_pylon
from tests.support.http import ok, unique


@pytest.fixture
def new_inspector(api, stack):
    def make():
        body = {"name": unique("tablet"), "roles": ["inspector"]}
        client = stack.client(ok(api.post("/v1/api-keys", json=body))["key"])
        client.name = body["name"]
        return client

    return make


@pytest.fixture
def tablet(new_inspector):
    return new_inspector()


@pytest.fixture
def line(api):
    return make_line(api, installed_year=1960)


@pytest.fixture
def pylons(api, line):
    """Five, each with a pole."""
    made = [make_pylon(api, line, sequence=n, latitude=58 + n, longitude=8) for n in range(1, 6)]
    return [pylon | {"pole": make_component(api, pylon)} for pylon in made]


@pytest.fixture
def assign(api, line, tablet):
    def make(kind, **fields):
        body = {"kind": kind, "line_ids": [line["id"]], "inspector": tablet.name}
        made = ok(api.post("/v1/assignments", json=body | {"due_on": "2100-01-01"} | fields), 201)
        return made | {"url": f"/v1/assignments/{made['id']}"}

    return make
