import pytest

from tests.support.grid import all_items
from tests.support.http import finish, ok, unique


class Unit:
    """A test's own transformer. In a file, `@` stands for its external id."""

    def __init__(self, api):
        self.api, self.name = api, unique("T")
        body = {"kind": "power_transformer", "site": "Lia", "installed_year": 1970}
        self.id = ok(api.post("/v1/components", json=body | {"external_id": self.name}), 201)["id"]

    def post(self, sampled_on="2020-03-01", **fields):
        body = {"transformer_id": self.id, "sampled_on": sampled_on} | fields
        return self.api.post("/v1/oil-samples", json=body)

    def add(self, *day, **fields):
        return ok(self.post(*day, **fields), 201)

    def samples(self, **query):
        return all_items(self.api, "/v1/oil-samples", transformer_id=self.id, **query)

    def send(self, content, **query):
        content = content.replace("@", self.name).encode() if isinstance(content, str) else content
        started = self.api.post("/v1/imports/oil-samples", content=content, params=query)
        self.job = finish(self.api, ok(started, 202))
        return self.job

    def load(self, content, **query):
        assert self.send(content, **query)["status"] == "succeeded", self.job
        return ok(self.api.get(f"/v1/jobs/{self.job['id']}/result"))


@pytest.fixture
def unit(api):
    return Unit(api)


@pytest.fixture
def other(api):
    return Unit(api)
