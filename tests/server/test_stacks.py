"""The isolated stacks that tests of faults rest on."""

import time

import pytest

from gridlife.server.embedded.errors import StartupError
from tests.support import eventually, ok
from tests.support.processes import alive, family


def test_a_new_stack_is_isolated_and_its_parts_can_be_killed(new_stack, api):
    own = new_stack(workers=1, env={"GRIDLIFE_JOB_HEARTBEAT_SECONDS": 0.2})
    client = own.client()
    assert ok(client.get("/v1/lines"))["items"] == []
    line = ok(client.post("/v1/lines", json={"external_id": "L1", "name": "Åsen"}))
    assert api.get(f"/v1/lines/{line['id']}").status_code == 404

    worker = family(own.workers[0].pid)
    assert len(worker) > 1
    own.workers[0].kill()
    eventually(lambda: not alive(worker), 5)

    own.valkey.kill()
    assert ok(client.get("/health/ready"))["status"] == "degraded"
    assert ok(api.get("/health/ready"))["status"] == "ok"


def test_nothing_is_served_before_the_first_step_and_nothing_stays_if_it_fails(new_stack):
    own = new_stack(api=False, workers=0)
    started = []

    def failing():
        eventually(lambda: "Waiting for application startup" in own.api.log(), 60)
        time.sleep(0.3)
        assert "startup complete" not in own.api.log()
        started.extend(process for each in own.processes for process in family(each.pid))
        raise StartupError("The migration failed.")

    with pytest.raises(StartupError, match="migration failed"):
        own.start(first=failing)
    assert len(started) >= 2
    eventually(lambda: not alive(started), 5)
