import pytest

from tests.support import finish, ok, unique
from tests.support.grid import all_items


class Grid:
    """One line of a test's own. `@` in a file or a row stands for its external id."""

    def __init__(self, api):
        self.api, self.name = api, unique("L")

    def job(self, content, **query):
        if isinstance(content, str):
            content = content.replace("@", self.name).encode()
        started = self.api.post("/v1/imports/register", content=content, params=query)
        self.last = finish(self.api, ok(started, 202))
        return self.last

    def load(self, content, **query):
        job = self.job(content, **query)
        assert job["status"] == "succeeded", job
        return ok(self.api.get(f"/v1/jobs/{job['id']}/result"))

    def push(self, *rows, **options):
        rows = [
            {k: v.replace("@", self.name) if isinstance(v, str) else v for k, v in row.items()}
            for row in rows
        ]
        return ok(self.api.post("/v1/register/upsert", json={"rows": rows} | options), 200)

    def line(self):
        found = all_items(self.api, "/v1/lines", external_id=self.name, status="all")
        return found[0] if found else None

    def pylons(self, status="all"):
        return all_items(self.api, "/v1/pylons", line_id=self.line()["id"], status=status)

    def components(self, status="all"):
        return all_items(self.api, "/v1/components", line_id=self.line()["id"], status=status)

    def everything(self):
        return self.line(), self.pylons(), self.components()

    def load_twice(self, content, **query):
        """The first result. The second run must change nothing, versions included."""
        first = self.load(content, **query)
        assert first["errors"] == []
        before, again = self.everything(), self.load(content, **query)
        assert again["errors"] == []
        for level in (again, again["lines"], again["pylons"]):
            assert (level["created"], level["updated"], level["retired"]) == (0, 0, 0)
        assert self.everything() == before
        return first


@pytest.fixture
def grid(api):
    return Grid(api)
