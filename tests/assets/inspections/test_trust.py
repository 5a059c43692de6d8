"""Whose word and whose clock count, and what the sender is told when an item does not."""

from datetime import UTC, datetime, timedelta
from itertools import permutations

import pytest
from sqlalchemy import select

from gridlife.core.webhooks.tables import Emitted
from tests.assets.inspections.helpers import correction, grade_of, review, send, stored, withdrawal
from tests.support.grid import all_items, condition, make_component, make_pylon, observation, upload
from tests.support.http import ok, problem, unique


def clock(**ahead):
    return (datetime.now(UTC) + timedelta(**ahead)).isoformat()


def warned(client, *items):
    return [[w["code"] for w in r["warnings"]] for r in send(client, *items)["results"]]


@pytest.fixture
def tablets(api, stack):
    body = {"name": unique("tablet"), "roles": ["inspector"]}
    return [stack.client(ok(api.post("/v1/api-keys", json=body))["key"]) for _ in range(2)]


def test_an_inspector_s_withdrawal_of_another_s_finding_waits_for_review(api, tablets):
    pylon = make_pylon(api)
    original = observation(pylon, 5)
    erasing = withdrawal(original) | {"pylon_id": None, "pylon_external_id": "nope"}
    upload(api, original)
    [result] = send(tablets[0], erasing | {"inspector": "another"})["results"]
    assert (result["status"], result["code"]) == ("held", "corrects_another_sender")
    assert stored(api, erasing)["sent_by"].startswith("tablet")
    assert grade_of(api, pylon) == 5
    ok(review(api, erasing))
    assert grade_of(api, pylon) is None


@pytest.mark.slow
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_chain_does_not_get_round_the_review_in_any_order(api, tablets, order):
    pylon = make_pylon(api)
    chain = [observation(pylon, 4)]
    for grade in (5, 2):
        chain.append(correction(chain[-1], grade))
    for index in order:
        upload(tablets[index > 0], chain[index])
    assert [stored(api, item)["status"] for item in chain] == ["accepted", "held", "held"]
    assert grade_of(api, pylon) == 4
    ok(review(api, chain[2]))
    assert upload(tablets[1], correction(chain[2], 3)) == ["created"]
    assert grade_of(api, pylon) == 3


def test_a_known_skew_is_taken_off_once(api):
    pylon = make_pylon(api)
    pole = make_component(api, pylon)
    ok(api.post(f"/v1/components/{pole['id']}/replace", json={"replaced_at": clock(hours=-20)}))
    old = observation(pylon, 5, clock(hours=-30 + 20))
    lost = observation(None, 5, old["observed_at"], pylon_external_id=unique("none"))
    skew = send(api, old, lost, sent_at=clock(hours=20))["clock_skew_seconds"]
    assert grade_of(api, pylon) is None
    assert send(api, old, sent_at=clock(hours=3))["results"][0]["status"] == "duplicate"
    ok(review(api, lost, pylon_id=pylon["id"], clock_skew_seconds=skew))
    assert stored(api, lost)["observed_at"] == stored(api, old)["observed_at"]

    send(api, observation(pylon, 2, clock(minutes=-30)), sent_at=clock())
    send(api, observation(pylon, 3, clock(minutes=-50 + 60)), sent_at=clock(hours=1))
    assert grade_of(api, pylon) == 2
    send(api, observation(pylon, 4, clock(minutes=14)), sent_at=clock(minutes=15))
    assert grade_of(api, pylon) == 4


def test_rival_corrections_are_named_and_can_be_settled(api):
    pylon = make_pylon(api)
    original = observation(pylon, 3)
    first, second = correction(original, 5), correction(original, 2)
    assert warned(api, original, first) == [[], []]
    [warning] = send(api, second)["results"][0]["warnings"]
    assert warning["code"] == "rival_corrections"
    assert warning["values"]["observation_id"] == first["id"]
    assert warned(api, withdrawal(first), second) == [[], []]
    assert grade_of(api, pylon) == 2


def test_a_held_danger_is_announced_once_listed_and_shown_on_a_resend(api, db):
    name = unique("none")
    items = [
        observation(None, grade, pylon_external_id=name, inspector=name, climbing_ban=ban)
        for grade, ban in [(2, False), (2, True), (5, False)]
    ]
    upload(api, *items)
    again = send(api, *items)["results"][0]
    assert (again["status"], again["code"]) == ("duplicate", "unknown_pylon")
    events = db.scalars(select(Emitted.data).where(Emitted.type == "observations.held"))
    [event] = [each for each in events if items[0]["id"] in each["observation_ids"]]
    assert (event["count"], event["urgent"]) == (3, 2)
    for urgent, wanted in [(True, items[1:]), (False, items[:1])]:
        found = all_items(api, "/v1/observations", inspector=name, status="held", urgent=urgent)
        assert {each["id"] for each in found} == {each["id"] for each in wanted}


def test_a_grade_of_what_does_not_stand_is_warned_of(api):
    pylon = make_pylon(api)
    pole = make_component(api, pylon, installed_year=2015)
    early = "2010-06-01T10:00:00Z"
    items = [observation(pylon, 4, early), observation(pylon, 4, early, component_id=pole["id"])]
    assert warned(api, *items, observation(pylon, 2)) == [["before_installation"]] * 2 + [[]]
    warnings = {w["code"]: w["values"] for w in condition(api, pylon["line_id"])["warnings"]}
    assert warnings["uncounted_grades"] == {"count": 2}
    ok(api.post(f"/v1/pylons/{pylon['id']}/retire", json={}))
    assert warned(api, observation(pylon, 3)) == [["pylon_retired"]]


def test_a_clock_centuries_ahead_holds_the_batch(api):
    pylon = make_pylon(api)
    item = observation(pylon, 4, "2300-01-01T00:00:00Z")
    answer = send(api, item, sent_at="2300-01-02T00:00:00Z")
    assert [(r["status"], r["code"]) for r in answer["results"]] == [("held", "wrong_clock")]
    problem(review(api, item, clock_skew_seconds=3e11), 422, "impossible_time")
    ok(review(api, item, clock_skew_seconds=answer["clock_skew_seconds"]))
    assert grade_of(api, pylon) == 4
