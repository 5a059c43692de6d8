import random

import pytest
from pyproj import Geod

from tests.maintenance.work_orders.helpers import (
    accepted,
    codes,
    make_poles,
    ordered,
    plan,
    replacing,
    step,
)
from tests.support import ok, problem
from tests.support.grid import all_items, make_line, observation, upload


def test_the_priorities_and_their_reasons(api):
    line = make_line(api)
    poles = make_poles(api, 6, line)
    upload(api, observation({"id": poles[0]["pylon_id"]}, 3, danger_to_public=True))
    [danger] = all_items(api, "/v1/deviations", line_id=line["id"])
    ok(api.post(f"/v1/deviations/{danger['id']}/accept", json={"severity": "low"}))
    dismissed = accepted(api, poles[5], severity="critical")

    def answering(pole, *severities):
        return replacing(pole, *(accepted(api, pole, severity=each) for each in severities))

    wanted = [
        (replacing(poles[0], danger), None, ["danger_to_public", "severity", "no_due_date"]),
        (answering(poles[1], "critical", "low"), "2199-01-01", ["severity", "due"]),
        (answering(poles[2], "high"), "2020-01-01", ["severity", "overdue"]),
        (answering(poles[3], "high", "high"), "2199-01-01", ["severity", "due"]),
        (answering(poles[4], "high"), "2199-01-01", ["severity", "due"]),
        (replacing(poles[5], dismissed), "2019-01-01", ["no_deviation", "overdue"]),
    ]
    made = [plan(api, line["id"], task, due_on=due) for task, due, _ in reversed(wanted)]
    ok(step(api, plan(api, line["id"]), "cancel"))
    ok(api.post(f"/v1/deviations/{dismissed['id']}/dismiss", json={"reason": "Sound"}))

    ranked = all_items(api, "/v1/work-priorities", line_id=line["id"], limit=4)
    assert [each["work_order"]["id"] for each in ranked] == [each["id"] for each in made[::-1]]
    assert [each["rank"] for each in ranked] == [1, 2, 3, 4, 5, 6]
    assert [codes(each["reasons"]) for each in ranked] == [reasons for _, _, reasons in wanted]
    assert ranked[3]["reasons"][0]["values"] == {"severity": "high", "count": 2}


def test_open_work_near_an_inspector(api, client_for):
    longitude, latitude = random.uniform(-170, -20), -60.0

    def north(metres):
        east, up, _ = Geod(ellps="WGS84").fwd(longitude, latitude, 0, metres)
        return {"latitude": up, "longitude": east}

    line = make_line(api)
    done, near, unordered, far = (
        make_poles(api, line=line, **north(metres))[0] for metres in (50, 100, 400, 1100)
    )
    rot = accepted(api, near, severity="high")
    order = ordered(api, line["id"], replacing(near, rot), replacing(far), estimated_cost=123_456)
    ok(step(api, ordered(api, line["id"], replacing(done)), "complete"))
    plan(api, line["id"], {"kind": "other", "description": "Clear the corridor"})
    accepted(api, unordered)
    accepted(api, line_id=line["id"], description="Tree", **north(700))
    ok(api.post("/v1/deviations", json={"pylon_id": near["pylon_id"], "description": "Unreviewed"}))

    inspector = client_for("inspector")
    here = {"near_latitude": latitude, "near_longitude": longitude, "radius_m": 1000, "limit": 3}
    found = all_items(inspector, "/v1/open-work", **here)
    assert [each["distance_m"] for each in found] == pytest.approx([50, 100, 400, 700], abs=0.1)
    assert [each["status"] for each in found] == ["planned", "ordered"] + ["not_ordered"] * 2
    assert (found[1]["severity"], found[1]["description"]) == ("high", "Rot")
    assert not [name for each in found for name in each if "cost" in name or "hours" in name]

    ok(step(api, order, "cancel"))
    after = all_items(inspector, "/v1/open-work", **here)[1]
    assert (after["status"], after["deviation_ids"]) == ("not_ordered", [rot["id"]])
    problem(inspector.get("/v1/open-work"), 422)
