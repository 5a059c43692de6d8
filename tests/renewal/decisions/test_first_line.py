"""The requests in docs/tutorials/first-line.md give the answers that it shows."""

import pytest

from tests.support.guides import DOCS, exchanges, play
from tests.support.http import ok

pytestmark = pytest.mark.slow


def test_the_tutorial_is_true(api):
    values = {}
    for exchange in exchanges((DOCS / "tutorials/first-line.md").read_text()):
        play(api, exchange, values)
    result = ok(api.get(f"/v1/jobs/{values['JOB']}/result"))
    names = [alternative["name"] for alternative in result["alternatives"]]
    assert names == ["baseline", "replace grade 5", "replace grade 4 and worse", "renew"]
    assert "outage_share_uncalibrated" in {warning["code"] for warning in result["warnings"]}
    tasks = ok(api.get(f"/v1/work-orders/{values['ORDER']}/tasks"))["items"]
    assert len(tasks) == 2
