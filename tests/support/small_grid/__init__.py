"""A synthetic company of 25 lines, in the files that its planner would save.

It has one survey, and a log for 2016 to 2025 with 22 faults, 3 of them from wear.
L104 is its worst line.
"""

from pathlib import Path

from tests.support.http import finish, ok

LOG_PERIOD = {"from_date": "2016-01-01", "to_date": "2025-12-31"}
FILES = {
    "register?epsg=25832": "anlegg.xlsx",
    "observations": "befaring.xlsx",
    "faults": "feillogg.csv",
}


def load(api):
    """Its ids are fixed, so it needs a stack of its own."""
    for path, name in FILES.items():
        content = Path(__file__).with_name(name).read_bytes()
        job = finish(api, ok(api.post(f"/v1/imports/{path}", content=content), 202))
        assert job["status"] == "succeeded", job
