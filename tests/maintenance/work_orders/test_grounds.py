from datetime import UTC, datetime, timedelta

import pytest

from tests.maintenance.work_orders.helpers import (
    codes,
    make_poles,
    ordered,
    replacing,
    status_of,
    step,
)
from tests.support import eventually, ok
from tests.support.grid import all_items, make_pylon, observation, upload


def ago(days):
    return (datetime.now(UTC) - timedelta(days=days)).isoformat()


def see(api, pole, grade, *when, **fields):
    item = observation({"id": pole["pylon_id"]}, grade, *when, **fields)
    assert upload(api, item) == ["created"]
    return item["id"]


def open_on(api, asset, **query):
    return all_items(api, "/v1/deviations", line_id=asset["line_id"], open=True, **query)


def accept(api, asset, trigger="grade"):
    [found] = open_on(api, asset, trigger=trigger)
    return ok(api.post(f"/v1/deviations/{found['id']}/accept", json={}))


def test_a_danger_outlives_the_replacement(api):
    [pole] = make_poles(api)
    see(api, pole, 5, danger_to_public=True)
    order = ordered(api, pole["line_id"], replacing(pole, accept(api, pole)))
    assert codes(ok(step(api, order, "complete"))["warnings"]) == ["deviation_still_open"]
    ok(api.post("/v1/deviations/apply-triggers", json={"line_ids": [pole["line_id"]]}))
    assert [each["trigger"] for each in open_on(api, pole)] == ["danger_to_public"]


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("change", ["components/{id}/replace", "pylons/{pylon_id}/retire"])
def test_a_danger_belongs_to_the_place_in_any_order(api, change, late):
    [pole] = make_poles(api)
    steps = [
        lambda: see(api, pole, 3, danger_to_public=True),
        lambda: ok(api.post("/v1/" + change.format(**pole), json={})),
    ]
    for each in steps[::-1] if late else steps:
        each()
    ok(api.post("/v1/deviations/apply-triggers", json={"line_ids": [pole["line_id"]]}))
    danger = accept(api, pole, "danger_to_public")
    assert (danger["pylon_id"], danger["component_id"]) == (pole["pylon_id"], None)
    order = ordered(api, pole["line_id"], {"kind": "repair", "deviation_ids": [danger["id"]]})
    ok(step(api, order, "complete"))
    assert open_on(api, pole) == []


@pytest.mark.slow
@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("kind", ["replace", "repair"])
def test_a_finding_made_after_the_work_stays_open_in_any_order(api, kind, late):
    [pole] = make_poles(api)
    first, rot = see(api, pole, 5), accept(api, pole)
    order = ordered(api, pole["line_id"], {"kind": kind, "deviation_ids": [rot["id"]]})
    if not late:
        after = see(api, pole, 5, ago(1), climbing_ban=True)
    done = ok(step(api, order, "complete", done_at=ago(3)))
    if late:
        after = see(api, pole, 5, ago(1), climbing_ban=True)
    assert ("observed_after_work" in codes(done["warnings"])) != late
    assert sorted(
        (each["trigger"], each["observation_id"], each["component_id"] == pole["id"])
        for each in open_on(api, pole, status="raised")
    ) == [(trigger, after, kind == "repair") for trigger in ("climbing_ban", "grade")]
    closed = ok(api.get(f"/v1/deviations/{rot['id']}"))
    assert (closed["closed_at"], closed["observation_id"]) == (done["done_at"], first)


def test_a_repair_dated_before_the_only_finding_closes_nothing(api):
    [pole] = make_poles(api)
    see(api, pole, 5, ago(1))
    rot = accept(api, pole)
    order = ordered(api, pole["line_id"], {"kind": "repair", "deviation_ids": [rot["id"]]})
    done = ok(step(api, order, "complete", done_at=ago(3)))
    assert "observed_after_work" in codes(done["warnings"])
    assert status_of(api, rot) == "accepted"


def test_grounds_that_are_gone_show_in_the_priorities_and_the_order(api):
    [pole] = make_poles(api)
    slip, rot = see(api, pole, 5), accept(api, pole)
    order = ordered(api, pole["line_id"], replacing(pole, rot))

    def shown():
        [ranked] = all_items(api, "/v1/work-priorities", line_id=pole["line_id"])
        warnings = ok(api.get(f"/v1/work-orders/{order['id']}"))["warnings"]
        return open_on(api, pole)[0]["grounds_gone"], codes(ranked["reasons"]), codes(warnings)

    see(api, pole, 1, corrects_id=slip)
    assert shown() == (True, ["grounds_gone", "due"], ["grounds_gone"])
    again = see(api, pole, 5, ago(9))
    assert shown() == (False, ["severity", "due"], [])
    see(api, pole, 1, ago(9), corrects_id=again)
    assert codes(ok(step(api, order, "complete"))["warnings"]) == ["grounds_gone"]


@pytest.mark.slow
@pytest.mark.parametrize("how", ["whole", "part", "register"])
def test_a_conductor_grade_at_a_pylon_follows_the_lines_conductor(api, how):
    pylon = make_pylon(api)
    body = {"line_id": pylon["line_id"], "kind": "conductor", "installed_year": 1960, "quantity": 2}
    wire, *_ = [ok(api.post("/v1/components", json=body)) for _ in range(1 + (how == "part"))]
    upload(api, observation(pylon, 5, checkpoint="conductor"))
    worn = accept(api, pylon)
    if how == "register":
        ok(api.post(f"/v1/components/{wire['id']}/replace", json={}))
        eventually(lambda: open_on(api, pylon)[0]["grounds_gone"])
        return
    done = ok(step(api, ordered(api, pylon["line_id"], replacing(wire)), "complete"))
    expected = ("closed", []) if how == "whole" else ("accepted", ["deviation_still_open"])
    assert (status_of(api, worn), codes(done["warnings"])) == expected
