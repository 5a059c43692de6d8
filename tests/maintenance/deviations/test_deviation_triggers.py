import itertools
import random
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.grid import (
    all_items,
    make_component,
    make_line,
    make_pylon,
    observation,
    upload,
)
from tests.support.http import ok, problem
from tests.support.waiting import eventually

APPLY = "/v1/deviations/apply-triggers"
SETTINGS = "/v1/parameters/deviation-triggers"


def on(year):
    return f"{year}-06-01T10:00:00Z"


def open_at(api, pylon):
    return all_items(api, "/v1/deviations", pylon_id=pylon["id"], open=True)


def found(api, pylon):
    return sorted((each["trigger"], each["observation_id"]) for each in open_at(api, pylon))


def step(api, deviation, name, **body):
    return api.post(f"/v1/deviations/{deviation['id']}/{name}", json={"reason": "Seen."} | body)


@pytest.fixture
def pylon(api):
    pylon = make_pylon(api)
    return pylon | {"pole": make_component(api, pylon)}


def test_the_shipped_triggers(api, pylon):
    rotten = observation(pylon, 1, scale="5-is-new", climbing_ban=True, remark="Hollow")
    low = observation(pylon, None, checkpoint="clearance", answer=False, danger_to_public=True)
    worn = observation(pylon, 4, checkpoint="crossarm", unwanted_design=True)
    held = observation(pylon, 5, on(2150), checkpoint="insulator")
    assert upload(api, rotten, low, worn, held) == ["created"] * 3 + ["held"]
    upload(api, rotten, low)
    assert found(api, pylon) == [
        ("climbing_ban", rotten["id"]),
        ("danger_to_public", low["id"]),
        ("grade", rotten["id"]),
    ]
    (graded,) = all_items(api, "/v1/deviations", component_id=pylon["pole"]["id"], trigger="grade")
    assert (graded["grade"], graded["severity"], graded["description"]) == (5, "high", "Hollow")
    assert (graded["line_id"], graded["version"]) == (pylon["line_id"], 1)


def test_a_clock_that_runs_a_little_fast_still_raises(api, pylon):
    soon = observation(pylon, 5, (datetime.now(UTC) + timedelta(minutes=5)).isoformat())
    upload(api, soon)
    assert found(api, pylon) == [("grade", soon["id"])]


@pytest.mark.slow
def test_every_order_of_arrival_ends_alike(api):
    line = make_line(api)
    for order in itertools.permutations(range(4)):
        pylon = make_pylon(api, line)
        old = observation(pylon, 5, on(2015), danger_to_public=True)
        newer = observation(pylon, 2, on(2018))
        slip = observation(pylon, 5, on(2020), climbing_ban=True)
        mended = observation(pylon, 3, on(2020), corrects_id=slip["id"])
        for index in order:
            upload(api, [old, newer, slip, mended][index])
        assert found(api, pylon) == [("danger_to_public", old["id"])], order


def test_withdrawing_a_newer_grade_brings_the_older_back(api, pylon):
    bad, good = observation(pylon, 5, on(2015)), observation(pylon, 1, on(2018))
    upload(api, bad)
    upload(api, good)
    (gone,) = all_items(api, "/v1/deviations", pylon_id=pylon["id"])
    assert (gone["status"], gone["withdrawn"], gone["reviewed_by"]) == ("dismissed", True, None)
    upload(api, observation(pylon, None, corrects_id=good["id"], withdraws=True))
    assert found(api, pylon) == [("grade", bad["id"])]


def test_a_reviewed_deviation_is_never_withdrawn(api, pylon):
    first = observation(pylon, 5)
    upload(api, first)
    ok(step(api, *open_at(api, pylon), "accept"))
    upload(api, observation(pylon, 2, corrects_id=first["id"]))
    assert [each["status"] for each in open_at(api, pylon)] == ["accepted"]


def test_only_a_later_observation_raises_a_dismissed_one_again(api, pylon):
    first = observation(pylon, 5, on(2018))
    upload(api, first)
    dismissed = ok(step(api, *open_at(api, pylon), "dismiss"))
    upload(api, observation(pylon, 5, on(2015)))
    upload(api, observation(pylon, 5, on(2018), corrects_id=first["id"], remark="Spelling"))
    assert ok(api.post(APPLY, json={"line_ids": [pylon["line_id"]]}))["raised"] == 0
    later = observation(pylon, 5, on(2020))
    upload(api, later)
    assert found(api, pylon) == [("grade", later["id"])]
    problem(step(api, dismissed, "reopen"), 409, "already_open")
    upload(api, observation(pylon, None, corrects_id=later["id"], withdraws=True))
    assert found(api, pylon) == []


def test_what_was_seen_before_the_repair_raises_nothing_after_it(api, pylon):
    upload(api, observation(pylon, 5, on(2018)))
    ok(step(api, *open_at(api, pylon), "close", closed_at=on(2020)))
    upload(api, observation(pylon, 5, on(2019)))
    assert found(api, pylon) == []
    upload(api, again := observation(pylon, 5, on(2021)))
    assert found(api, pylon) == [("grade", again["id"])]


@pytest.mark.slow
def test_a_replaced_component_leaves_no_unreviewed_deviation(api, pylon):
    upload(api, observation(pylon, 5, on(2018), climbing_ban=True))
    assert len(open_at(api, pylon)) == 2
    old = pylon["pole"]["id"]
    new = ok(api.post(f"/v1/components/{old}/replace", json={"replaced_at": on(2020)}))
    eventually(lambda: not open_at(api, pylon))
    upload(api, observation(pylon, 5, on(2019), climbing_ban=True))
    assert found(api, pylon) == []
    upload(api, observation(None, 5, on(2021), component_id=old))
    assert [each["component_id"] for each in open_at(api, pylon)] == [new["id"]]


def test_registering_the_component_later_doubles_nothing(api):
    pylon = make_pylon(api)
    upload(api, observation(pylon, 5))
    accepted = ok(step(api, *open_at(api, pylon), "accept"))
    make_component(api, pylon)
    upload(api, observation(pylon, 1, checkpoint="guy"))
    assert [each["id"] for each in open_at(api, pylon)] == [accepted["id"]]


def test_components_on_no_pylon(api):
    for place in ({"line_id": make_line(api)["id"]}, {"site": "Yard"}):
        switch = ok(api.post("/v1/components", json={"kind": "switch"} | place))
        for year, grade, count in ((2018, 5, 1), (2019, 2, 0)):
            named = {"checkpoint": "switch", "component_id": switch["id"]}
            upload(api, observation(None, grade, on(year), **named))
            still_open = all_items(api, "/v1/deviations", component_id=switch["id"], open=True)
            assert len(still_open) == count


@pytest.mark.slow
def test_tablets_that_upload_at_once_double_nothing(api):
    chance = random.Random(4)
    pylons = [make_pylon(api, line) for line in [make_line(api) for _ in range(4)] * 3]
    items = [
        observation(pylon, chance.choice([2, 5]), on(year))
        for pylon in pylons
        for year in range(2010, 2016)
    ]
    twice = chance.sample(items * 2, 2 * len(items))
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda start: upload(api, *twice[start::16]), range(16)))
    for pylon, last in zip(pylons, items[5::6], strict=True):
        assert found(api, pylon) == ([("grade", last["id"])] if last["grade"] == 5 else [])


def test_a_planned_disconnection_raises_the_fours(api, pylon):
    four = observation(pylon, 4)
    upload(api, four, observation(pylon, 3, checkpoint="guy"))
    run = {"line_ids": [pylon["line_id"]], "disconnected": True}
    trial = ok(api.post(APPLY, json=run | {"dry_run": True}))
    assert (trial["raised_by_trigger"], found(api, pylon)) == ({"grade_when_disconnected": 1}, [])
    assert ok(api.post(APPLY, json=run))["raised_ids"] == [open_at(api, pylon)[0]["id"]]
    assert ok(api.post(APPLY, json=run))["raised"] == 0
    upload(api, observation(pylon, 1, checkpoint="tie"))
    assert found(api, pylon) == [("grade_when_disconnected", four["id"])]
    upload(api, five := observation(pylon, 5, on(2021)))
    assert found(api, pylon) == [("grade", five["id"])]
    problem(api.post(APPLY, json={"disconnected": True}), 422)
    problem(api.post(APPLY, json={"line_ids": [str(uuid.uuid4())]}), 422, "unknown_line")


def test_new_settings_are_applied_to_stored_observations(new_stack):
    api = new_stack(workers=0).client()
    pylon = make_pylon(api)
    worn = observation(pylon, 4, unwanted_component=True, climbing_ban=True)
    answers = [
        observation(pylon, None, on(year), checkpoint=checkpoint, answer=answer)
        for checkpoint, year, answer in [
            ("clearance", 2019, False),
            ("clearance", 2019, True),
            ("right_of_way", 2018, False),
            ("right_of_way", 2019, True),
        ]
    ]
    upload(api, worn, *answers)
    content = {"grade": {"from_grade": 4, "severity": "high"}}
    problem(api.post(SETTINGS, json={"content": content}), 422)
    content |= {"grade_when_disconnected": None, "climbing_ban": None}
    content |= {key: {"severity": "low"} for key in ["unwanted_component", "failed_question"]}
    ok(api.post(SETTINGS, json={"content": content}))
    outcome = ok(api.post(APPLY, json={}))
    assert (outcome["raised"], outcome["withdrawn"], outcome["parameters"]["version"]) == (3, 1, 2)
    assert found(api, pylon) == [
        ("failed_question", answers[0]["id"]),
        ("grade", worn["id"]),
        ("unwanted_component", worn["id"]),
    ]
    outcome = ok(api.post(APPLY, json={"line_ids": [pylon["line_id"]], "disconnected": True}))
    assert [warning["code"] for warning in outcome["warnings"]] == ["trigger_off"]
