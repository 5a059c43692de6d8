import pytest

from gridlife.kit.settings import settings
from tests.support import finish, ok, unique
from tests.support.grid import all_items, make_line


class Network:
    """One line of a test's own, and sets that see only it. `@` in a file stands for its name."""

    def __init__(self, api):
        self.api, self.name = api, unique("net")
        self.line_ids = [make_line(api, external_id=self.name)["id"]]

    def add_line(self, **fields):
        self.line_ids.append(make_line(self.api, **fields)["id"])
        return self.line_ids[-1]

    def add(self, **fields):
        pipe = {"line_id": self.line_ids[0], "kind": "pipe", "material": "pvc", "quantity": 100}
        return ok(self.api.post("/v1/components", json=pipe | {"installed_year": 1980} | fields))

    def load(self, text, what="register"):
        content = text.replace("@", self.name).encode()
        job = finish(self.api, ok(self.api.post(f"/v1/imports/{what}", content=content), 202))
        result = ok(self.api.get(f"/v1/jobs/{job['id']}/result"))
        assert result["errors"] == []
        return result

    def fail(self, component, year, **fields):
        fault = {"component_id": component["id"], "occurred_at": f"{year}-06-01T12:00:00Z"}
        return ok(self.api.post("/v1/faults", json=fault | fields))

    def components(self):
        return all_items(self.api, "/v1/components", line_id=self.line_ids[0])

    def post(self, *cohorts, **fields):
        body = {"name": self.name, "scope": {"line_ids": self.line_ids}, "cohorts": cohorts}
        return self.api.post("/v1/cohort-sets", json=body | fields)

    def divide(self, rules, unit="m", **fields):
        """Stores a set with one rule for each cohort's name."""
        cohorts = [{"name": name, "unit": unit, "rules": [rule]} for name, rule in rules.items()]
        self.set_id = ok(self.post(*cohorts, **fields), 201)["id"]
        self.path = f"/v1/cohort-sets/{self.set_id}"

    def stock(self, **query):
        return ok(self.api.get(f"{self.path}/stock", params=query))

    def quantities(self, **query):
        return {cohort["name"]: cohort["quantity"] for cohort in self.stock(**query)["cohorts"]}


@pytest.fixture
def network(api):
    return Network(api)


@pytest.fixture
def own_settings(stack, monkeypatch):
    """For gathering in the test's process, which needs the time zone."""
    monkeypatch.setenv("GRIDLIFE_DATABASE_URL", stack.database_url)
    settings.cache_clear()
    yield
    settings.cache_clear()
