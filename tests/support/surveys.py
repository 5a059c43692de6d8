"""Whole lines with their grades."""

from tests.support.grid import all_items, make_line, observation, upload
from tests.support.http import finish, ok


def line_of(api, pylons, **fields):
    """The id of a new line, and its pylons, named 1, 2, 3… and with no components."""
    line = make_line(api, **fields)
    rows = [f"{line['external_id']},{number},{number}" for number in range(1, pylons + 1)]
    file = "\n".join(["line,pylon,sequence", *rows])
    job = ok(api.post("/v1/imports/register", content=file, headers={"Content-Type": "text/csv"}))
    assert finish(api, job)["status"] == "succeeded"
    found = all_items(api, "/v1/pylons", line_id=line["id"], limit=1000)
    return line["id"], sorted(found, key=lambda pylon: pylon["sequence"])


def grade(api, pylons, grades, day="2020-06-01", **fields):
    """Give the first pylons a grade each."""
    pairs = zip(pylons[: len(grades)], grades, strict=True)
    items = [observation(pylon, given, f"{day}T10:00:00Z", **fields) for pylon, given in pairs]
    assert set(upload(api, *items)) == {"created"}


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
