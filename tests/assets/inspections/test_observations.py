import json
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from tests.support import ok, unique
from tests.support.grid import (
    all_items,
    condition,
    make_component,
    make_line,
    make_pylon,
    observation,
    upload,
)


def test_resending_is_harmless_and_other_content_is_a_conflict_that_is_kept(api, db):
    pylon = make_pylon(api)
    item = observation(pylon, 3)
    same_moment = item | {"observed_at": "2020-06-01T08:00:00Z"}
    assert upload(api, item, item, item | {"grade": 4}) == ["created", "duplicate", "conflict"]
    assert upload(api, same_moment, item | {"grade": 4}) == ["duplicate", "conflict"]
    assert [o["grade"] for o in all_items(api, "/v1/observations", pylon_id=pylon["id"])] == [3]
    kept = text("SELECT submitted -> 'grade' FROM observation_conflicts WHERE observation_id = :id")
    assert db.scalars(kept, {"id": item["id"]}).all() == [4]


def test_the_same_batch_from_several_devices_at_once_is_stored_once(api):
    pylon = make_pylon(api)
    items = [observation(pylon, 2) for _ in range(200)]
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda step: upload(api, *items[::step]), [1, -1, 1, -1])
    statuses = [status for answer in answers for status in answer]
    assert (statuses.count("created"), statuses.count("duplicate")) == (200, 600)


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"grade": 6}, "grade"),
        ({"grade": 10**30}, "grade"),
        ({"grade": True}, "grade"),
        ({"grade": float("nan")}, "grade"),
        ({"grade": None}, "grade"),
        ({"checkpoint": "clearance"}, "answer"),
        ({"checkpoint": "roof"}, "checkpoint"),
        ({"scale": "roman"}, "scale"),
        ({"id": "7"}, "id"),
        ({"observed_at": "2020-06-01T10:00:00"}, "observed_at"),
        ({"observed_at": "20260501"}, "observed_at"),
        ({"observed_at": 20260501}, "observed_at"),
        ({"remark": "a\0b"}, "remark"),
        ({"remark": "cut \ud83d"}, "remark"),
        ({"colour": "red"}, "colour"),
    ],
)
def test_one_bad_item_costs_no_other(api, bad, field):
    pylon = make_pylon(api)
    items = [observation(pylon, 2), observation(pylon, 2) | bad, None, observation(pylon, 3)]
    answer = api.post("/v1/observations", content=json.dumps({"observations": items}))
    results = ok(answer)["results"]
    assert [r["status"] for r in results] == ["created", "rejected", "rejected", "created"]
    assert (results[1]["id"], results[1]["errors"][0]["field"]) == (items[1]["id"], field)


def test_an_unknown_pylon_or_a_future_time_is_held_and_not_counted(api):
    pylon = make_pylon(api)
    items = [
        observation({"id": str(uuid.uuid4())}, 5),
        observation(None, 5, component_id=str(uuid.uuid4())),
        observation(pylon, 5, "2150-01-01T00:00:00Z"),
    ]
    assert upload(api, *items) == ["held"] * 3
    reasons = [ok(api.get(f"/v1/observations/{item['id']}"))["held_reason"] for item in items]
    assert reasons == ["unknown_pylon", "unknown_component", "future_time"]
    assert condition(api, pylon["line_id"], as_of="2160-01-01")["mean_grade"] is None


def test_a_pylon_number_that_several_lines_use_is_never_guessed(api):
    number, line = unique("7"), make_line(api)
    pylon = make_pylon(api, line, external_id=number)
    assert upload(api, observation(None, 2, pylon_external_id=number)) == ["created"]
    make_pylon(api, external_id=number)
    assert upload(api, observation(None, 3, pylon_external_id=number)) == ["held"]
    named = observation(None, 4, pylon_external_id=number, line_external_id=line["external_id"])
    assert upload(api, named) == ["created"]
    stored = all_items(api, "/v1/observations", line_id=line["id"], limit=1)
    assert sorted((o["grade"], o["pylon_id"]) for o in stored) == [(g, pylon["id"]) for g in (2, 4)]


def test_a_component_must_match_the_checkpoint_and_the_pylon(api):
    pole = make_component(api)
    as_insulator = observation(None, 2, component_id=pole["id"], checkpoint="insulator")
    elsewhere = observation(make_pylon(api), 2, component_id=pole["id"])
    assert upload(api, as_insulator, elsewhere) == ["rejected", "rejected"]


def test_a_grade_keeps_the_scale_it_was_given_in(api):
    item = observation(make_pylon(api), 4, scale="5-is-new")
    upload(api, item)
    stored = ok(api.get(f"/v1/observations/{item['id']}"))
    assert (stored["grade"], stored["given_grade"], stored["scale"]) == (2, 4, "5-is-new")


@pytest.mark.parametrize("verb", ["UPDATE observations SET grade = 1", "DELETE FROM observations"])
def test_the_database_keeps_observations_as_they_were_made(api, db, verb):
    item = observation(make_pylon(api), 4)
    upload(api, item)
    with pytest.raises(IntegrityError, match="append-only"):
        db.execute(text(f"{verb} WHERE id = :id"), {"id": item["id"]})
