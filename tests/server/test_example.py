"""The Skråstadvarden example against the figures that the thesis publishes."""

import pytest

from gridlife.server.examples import skrastadvarden
from tests.support import ok, unique

COUNTS = {
    "conductor": [0, 1, 8, 11, 0],
    "insulator": [0, 3, 15, 2, 0],
    "pole": [0, 2, 14, 3, 1],
    "crossarm": [0, 3, 17, 0, 0],
    "foundation": [0, 9, 5, 4, 2],
}


@pytest.mark.slow
def test_the_stored_line_has_the_published_condition(api):
    line_id = skrastadvarden.store(lambda path, body: ok(api.post(path, json=body)), unique("line"))
    condition = ok(api.get(f"/v1/lines/{line_id}/condition"))
    assert {name: condition["checkpoints"][name]["counts"] for name in COUNTS} == COUNTS
    assert condition["mean_grade"] == pytest.approx(3.17, abs=0.006)


def test_the_inline_line_has_the_published_counts():
    counts = {kind: [0] * 5 for kind in COUNTS if kind != "foundation"}
    for row in skrastadvarden.request()["line"]["components"]:
        counts[row["kind"]][row["grade"] - 1] += row["count"]
    assert counts | {"foundation": COUNTS["foundation"]} == COUNTS
