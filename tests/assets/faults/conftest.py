import pytest

from tests.support.grid import all_items, make_component, make_line, make_pylon
from tests.support.http import finish, ok, unique


class Log:
    """A test's own line, whose pylon 7 got a steel pole for its wooden one on 10 March 2015."""

    def __init__(self, api):
        self.api, self.name = api, unique("L")
        self.line = make_line(
            api, external_id=self.name, feeder=self.name, installed_year=1960, length_km=10
        )
        self.pylon = make_pylon(api, self.line, external_id="7")
        self.old = make_component(api, self.pylon, external_id=f"{self.name}-p")
        new = {"replaced_at": "2015-03-10T00:00:00+01:00", "material": "steel"}
        self.new = ok(api.post(f"/v1/components/{self.old['id']}/replace", json=new))

    def post(self, occurred_at="2012-01-05T12:00:00Z", **fields):
        body = {"occurred_at": occurred_at, "cause": "ALDRING"} | fields
        return self.api.post("/v1/faults", json=body)

    def add(self, *when, **fields):
        return ok(self.post(*when, **{"line_id": self.line["id"]} | fields), 201)

    def faults(self, **query):
        return all_items(self.api, "/v1/faults", feeder=self.name, **query)

    def load(self, text, path="faults", **query):
        """`@` stands for the line's and the feeder's name."""
        content = text.replace("@", self.name).encode()
        started = self.api.post(f"/v1/imports/{path}", content=content, params=query)
        self.job = finish(self.api, ok(started, 202))
        return ok(self.api.get(f"/v1/jobs/{self.job['id']}/result"))


@pytest.fixture
def log(api):
    return Log(api)
