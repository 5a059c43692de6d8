import uuid
from datetime import UTC, datetime, timedelta

import pytest

from tests.assets.inspections.helpers import grade_of, review, send, stored
from tests.support.grid import all_items, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem, unique


def clock(**ahead):
    return (datetime.now(UTC) + timedelta(**ahead)).isoformat()


@pytest.mark.parametrize("days", [-400, 30])
def test_a_wrong_clock_holds_the_batch_until_its_skew_is_taken_off(api, days):
    pylon = make_pylon(api)
    item = observation(pylon, 4, clock(days=days - 60))
    answer = send(api, item, sent_at=clock(days=days))
    assert answer["clock_skew_seconds"] == pytest.approx(days * 86_400, abs=120)
    assert [(r["status"], r["code"]) for r in answer["results"]] == [("held", "wrong_clock")]
    assert send(api, item, sent_at=clock())["results"][0]["status"] == "duplicate"
    assert grade_of(api, pylon) is None

    problem(review(api, item), 422, "time_in_doubt")
    problem(review(api, item, observed_at=clock(days=1)), 422, "impossible_time")
    held = stored(api, item)
    [after] = ok(review(api, item, clock_skew_seconds=held["clock_skew_seconds"]))["observations"]
    age = datetime.now(UTC) - datetime.fromisoformat(after["observed_at"])
    assert age / timedelta(days=1) == pytest.approx(60, abs=0.01)
    assert after["submitted"] == held["submitted"]
    assert after["reviewed_by"]
    assert (grade_of(api, pylon), upload(api, item)) == (4, ["duplicate"])


def test_a_reset_clock_is_held_and_one_an_hour_off_is_not(api):
    pylon = make_pylon(api)
    items = [observation(pylon, 2, at) for at in ("2001-01-01T00:00:00Z", clock(days=-9))]
    results = send(api, *items, sent_at=clock(hours=-1))["results"]
    assert [result["code"] for result in results] == ["implausibly_old", None]
    reset = observation(pylon, 3, "1970-01-01T00:05:00Z")
    assert upload(api, reset) == ["held"]
    ok(review(api, reset, observed_at=clock(days=-1)))
    assert grade_of(api, pylon) == 3


def test_a_held_observation_is_placed_once_the_register_has_its_pylon(api):
    name = unique("new")
    item = observation(None, 3, pylon_external_id=name)
    other = observation(None, 5, pylon_external_id=unique("none"))
    upload(api, item, other)
    pylon = make_pylon(api, external_id=name)
    problem(review(api, item, other), 422, "unknown_pylon")
    assert stored(api, item)["status"] == "held"
    ok(review(api, item))
    problem(review(api, item, decision="discard"), 409, "not_held")

    insulator = make_component(api, pylon, kind="insulator", material="glass")
    problem(review(api, other, component_id=insulator["id"]), 422)
    problem(review(api, other, pylon_id=str(uuid.uuid4())), 422, "unknown_pylon")
    problem(review(api, {"id": str(uuid.uuid4())}), 422, "unknown_observation")
    ok(review(api, other, decision="discard", remark="Another company's pylon."))
    assert (stored(api, other)["status"], upload(api, other)) == ("discarded", ["duplicate"])
    assert grade_of(api, pylon) == 3


@pytest.mark.parametrize(
    ("resolution", "kept", "grade"),
    [("keep_first", 1, 4), ("take_as_new", 2, 4), ("take_as_correction", 2, 2)],
)
def test_a_conflict_is_resolved_once(api, client_for, resolution, kept, grade):
    pylon, tablet = make_pylon(api), client_for("inspector")
    first = observation(pylon, 4)
    upload(api, first)
    upload(tablet, first | {"grade": 2})
    waiting = {"observation_id": first["id"], "resolved": False}
    [conflict] = all_items(api, "/v1/observation-conflicts", **waiting)
    path, body = f"/v1/observation-conflicts/{conflict['id']}/resolve", {"resolution": resolution}
    for refused in (tablet.post(path, json=body), review(tablet, first)):
        problem(refused, 403)

    new_id = ok(api.post(path, json=body))["new_observation_id"]
    problem(api.post(path, json=body), 409, "already_resolved")
    assert upload(tablet, first | {"grade": 2}) == ["conflict"]
    assert all_items(api, "/v1/observation-conflicts", **waiting) == []
    assert len(all_items(api, "/v1/observations", pylon_id=pylon["id"])) == kept
    assert grade_of(api, pylon) == grade
    if new_id:
        inspectors = stored(api, {"id": new_id})["inspector"], stored(api, first)["inspector"]
        assert conflict["inspector"] == inspectors[0] != inspectors[1]
