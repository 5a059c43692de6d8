import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text

from tests.maintenance.work_orders.helpers import (
    accepted,
    codes,
    emitted,
    make_poles,
    ordered,
    replacing,
    status_of,
    step,
    successors,
    tasks_of,
)
from tests.support import eventually, ok, problem, unique
from tests.support.grid import all_items, make_line, observation, upload


def component(api, id):
    return ok(api.get(f"/v1/components/{id}"))


@pytest.mark.slow
def test_a_replacement_reaches_the_register_the_deviation_and_the_nis(api, new_peer):
    line, nis = make_line(api), new_peer()
    [pole] = make_poles(api, line=line, external_id="17")
    rot = accepted(api, pole)
    task = {"kind": "replace", "deviation_ids": [rot["id"]], "material": "composite"}
    order = ordered(api, line["id"], task)
    [task] = tasks_of(api, order)
    body = {"name": "NIS", "url": nis.url, "event_types": ["work_order.components_replaced"]}
    hook, name = ok(api.post("/v1/webhooks", json=body)), unique("new")

    report = {"tasks": [{"id": task["id"], "external_id": name}], "actual_cost": 48_200}
    done = ok(step(api, order, "complete", **report, next_survey_on="2199-05-01"))
    [call] = eventually(lambda: nis.calls)
    ok(api.delete(f"/v1/webhooks/{hook['id']}"))

    assert (done["status"], done["actual_cost"], done["warnings"]) == ("done", 48_200, [])
    old, new = (
        component(api, id) for id in (pole["id"], tasks_of(api, order)[0]["new_component_id"])
    )
    assert old["retired_at"] == new["installed_at"]
    assert (new["replaces_id"], new["material"]) == (pole["id"], "composite")
    assert status_of(api, rot) == "closed"
    [told] = json.loads(call.body)["data"]["replacements"]
    assert (told["line_external_id"], told["pylon_external_id"]) == (line["external_id"], "17")
    assert (told["old"]["external_id"], told["new"]["external_id"]) == (pole["external_id"], name)


def test_a_failure_half_way_leaves_nothing(api, db):
    poles = make_poles(api, 2)
    deviations = [accepted(api, pole) for pole in poles]
    order = ordered(api, poles[0]["line_id"], *map(replacing, poles, deviations))
    first, second = ({"id": task["id"]} for task in tasks_of(api, order))

    wrong = step(api, order, "complete", tasks=[first, second | {"material": "oak"}])
    assert second["id"] in problem(wrong, 422, "unknown_material")["detail"]
    taken = [first | {"external_id": (name := unique("new"))}, second | {"external_id": name}]
    problem(step(api, order, "complete", tasks=taken), 409, "already_exists")
    problem(step(api, order, "complete", done_at="1950-01-01T00:00:00Z"), 422)
    problem(step(api, order, "complete", done_at="2199-01-01T00:00:00Z"), 422)

    assert [component(api, pole["id"]) for pole in poles] == [
        component(api, pole["id"]) | pole for pole in poles
    ]
    assert not any(successors(db, pole) for pole in poles)
    assert [status_of(api, each) for each in deviations] == ["accepted"] * 2
    assert ok(api.get(f"/v1/work-orders/{order['id']}"))["version"] == order["version"]
    assert emitted(db, order, "components_replaced") == emitted(db, order, "done") == []


def test_completions_at_once_replace_once(api, db):
    poles = make_poles(api, 3)
    one = ordered(api, poles[0]["line_id"], *map(replacing, poles))
    other = ordered(api, poles[0]["line_id"], *map(replacing, reversed(poles)))
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda order: step(api, order, "complete"), [one, other] * 2))
    assert sorted(answer.status_code for answer in answers) == [200, 200, 409, 409]
    assert [len(successors(db, pole)) for pole in poles] == [1, 1, 1]
    told = emitted(db, one, "components_replaced") + emitted(db, other, "components_replaced")
    assert [len(event["replacements"]) for event in told] == [3]


def test_a_component_that_the_nis_replaced_meanwhile(api, db):
    same, again, removed = poles = make_poles(api, 3)
    rot = accepted(api, same)
    tasks = replacing(same, rot, material="steel"), replacing(again), replacing(removed)
    order = ordered(api, same["line_id"], *tasks)
    first, second, _ = ({"id": task["id"]} for task in tasks_of(api, order))
    theirs = [ok(api.post(f"/v1/components/{p['id']}/replace", json={})) for p in (same, again)]
    ok(api.post(f"/v1/components/{removed['id']}/retire", json={}))

    problem(step(api, order, "complete"), 409, "retired")
    report = [first, second | {"replace_again": True}]
    [warning] = ok(step(api, order, "complete", tasks=report, remaining="leave"))["warnings"]

    assert warning["code"] == "already_replaced"
    assert "creosote, not steel" in warning["message"]
    assert [len(successors(db, pole)) for pole in poles] == [1, 2, 0]
    assert tasks_of(api, order)[0]["new_component_id"] == theirs[0]["id"]
    assert status_of(api, rot) == "closed"
    [event] = emitted(db, order, "components_replaced")
    assert [each["old"]["id"] for each in event["replacements"]] == [theirs[1]["id"]]


def test_a_crew_does_some_and_leaves_the_rest(api, db):
    poles = make_poles(api, 3)
    line_id = poles[0]["line_id"]
    own = [accepted(api, pole) for pole in poles]
    shared = accepted(api, line_id=line_id)
    order = ordered(
        api, line_id, *(replacing(*pair, shared) for pair in zip(poles, own, strict=True))
    )
    first, second, _ = ({"id": task["id"]} for task in tasks_of(api, order))

    problem(step(api, order, "complete", tasks=[], remaining="leave"), 422)
    part = ok(step(api, order, "complete", tasks=[first], actual_hours=5))
    assert (part["status"], part["open_task_count"]) == ("ordered", 2)
    problem(step(api, order, "complete", tasks=[first]), 409, "task_not_open")
    done = ok(step(api, order, "complete", tasks=[second], remaining="leave"))

    assert (done["status"], done["done_task_count"], done["actual_hours"]) == ("done", 2, 5)
    assert [task["status"] for task in tasks_of(api, order)] == ["done", "done", "left"]
    assert [status_of(api, each) for each in [*own, shared]] == ["closed"] * 2 + ["accepted"] * 2
    assert len(emitted(db, order, "done")) == 1


def test_grade_deviations_go_with_the_component_and_others_are_pointed_out(api):
    [pole] = make_poles(api)
    upload(api, observation({"id": pole["pylon_id"]}, 5))
    [graded] = all_items(api, "/v1/deviations", component_id=pole["id"])
    tree = accepted(api, pole, description="A tree leans on it")
    order = ordered(api, pole["line_id"], replacing(pole))
    done = ok(step(api, order, "complete", done_at="2021-03-01T12:00:00Z"))
    assert codes(done["warnings"]) == ["deviation_still_open", "done_before_ordered"]
    assert (status_of(api, graded), status_of(api, tree)) == ("closed", "accepted")
    assert component(api, pole["id"])["retired_at"] == done["done_at"] == "2021-03-01T12:00:00Z"


def test_work_at_a_site(api):
    site = unique("station")
    unit = ok(api.post("/v1/components", json={"kind": "pole", "site": site}))
    fault = accepted(api, unit)
    order = ordered(api, None, {"kind": "repair", "deviation_ids": [fault["id"]]}, site=site)
    assert ok(step(api, order, "complete"))["status"] == "done"
    assert (status_of(api, fault), component(api, unit["id"])["retired_at"]) == ("closed", None)


@pytest.mark.slow
def test_a_renewal_is_told_in_events_of_bounded_size(api, db):
    line = make_line(api)
    many = """INSERT INTO components (line_id, kind, unit)
        SELECT :line, 'pole', 'piece' FROM generate_series(1, 201) RETURNING id::text"""
    ids = db.scalars(text(many), {"line": line["id"]}).all()
    db.commit()
    order = ordered(api, line["id"], *(replacing({"id": id}) for id in ids))
    assert ok(step(api, order, "complete"))["done_task_count"] == 201
    told = [event["replacements"] for event in emitted(db, order, "components_replaced")]
    assert sorted(map(len, told)) == [1, 200]
    assert {each["old"]["id"] for part in told for each in part} == set(ids)
