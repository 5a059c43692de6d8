import uuid

from tests.maintenance.work_orders.helpers import (
    TERMS,
    accepted,
    codes,
    emitted,
    make_poles,
    ordered,
    plan,
    replacing,
    status_of,
    step,
    tasks_of,
)
from tests.support import ok, problem, unique
from tests.support.grid import all_items, observation, upload


def test_steps_out_of_order_are_refused(api):
    [pole] = make_poles(api)
    order = plan(api, pole["line_id"])
    path = f"/v1/work-orders/{order['id']}"
    problem(step(api, order, "complete"), 409, "wrong_status")
    problem(step(api, order, "order", **TERMS), 409, "no_tasks")
    ok(step(api, order, "tasks", tasks=[replacing(pole)]))
    assert "contractor" in problem(api.post(f"{path}/order"), 422)["detail"]
    ok(step(api, order, "order", **TERMS))
    problem(step(api, order, "order"), 409, "wrong_status")
    problem(api.patch(path, json={"due_on": None}), 422)
    problem(api.patch(path, json={"title": "New"}, headers={"If-Match": '"1"'}), 412)
    retry = {"Idempotency-Key": unique("key")}
    done = [ok(api.post(f"{path}/complete", json={}, headers=retry)) for _ in range(2)]
    assert done[0] == done[1]
    for name in ("order", "complete", "cancel"):
        problem(step(api, order, name), 409, "wrong_status")
    problem(api.patch(path, json={"estimated_cost": 1}), 409, "wrong_status")
    assert ok(api.patch(path, json={"actual_cost": 900}))["actual_cost"] == 900


def test_cancelling_leaves_the_deviations_open(api, db):
    poles = make_poles(api, 2)
    deviations = [accepted(api, pole) for pole in poles]
    order = ordered(api, poles[0]["line_id"], *map(replacing, poles, deviations))
    first, second = tasks_of(api, order)
    assert ok(step(api, order, f"tasks/{first['id']}/cancel"))["task_count"] == 1
    problem(step(api, order, f"tasks/{second['id']}/cancel"), 409, "last_task")
    assert ok(step(api, order, "cancel", reason="No money"))["status"] == "cancelled"
    assert [status_of(api, each) for each in deviations] == ["accepted"] * 2
    assert len(emitted(db, order, "cancelled")) == 1
    assert plan(api, poles[0]["line_id"], *map(replacing, poles, deviations))["warnings"] == []


def test_bad_tasks_are_named_and_store_nothing(api):
    pole, neighbour = make_poles(api, 2)
    [far] = make_poles(api)
    raised = ok(api.post("/v1/deviations", json={"component_id": pole["id"], "description": "Rot"}))
    for task, status, code in [
        (replacing(far), 422, "wrong_place"),
        (replacing(pole, accepted(api, neighbour)), 422, "wrong_place"),
        (replacing({"id": str(uuid.uuid4())}), 422, "unknown_component"),
        (replacing(pole, material="oak"), 422, "unknown_material"),
        (replacing(neighbour), 422, "replaced_twice"),
        (replacing(pole, raised), 409, "deviation_not_accepted"),
        ({"kind": "replace", "pylon_id": pole["pylon_id"]}, 422, "invalid_request"),
        ({"kind": "other"}, 422, "invalid_request"),
    ]:
        body = {"title": "Mend", "line_id": pole["line_id"], "tasks": [replacing(neighbour), task]}
        error = problem(api.post("/v1/work-orders", json=body), status, code)
        assert error["errors"][0]["field"].startswith("tasks[1]")
    assert all_items(api, "/v1/work-orders", line_id=pole["line_id"]) == []


def test_orders_are_found_by_origin_and_deviation_and_overlaps_are_pointed_out(api):
    [pole] = make_poles(api)
    rot, origin = accepted(api, pole), {"kind": "decision", "id": unique("decision")}
    first = plan(api, pole["line_id"], replacing(pole, rot))
    second = plan(api, pole["line_id"], replacing(pole), origin=origin)
    assert [each["values"]["work_order_id"] for each in second["warnings"]] == [first["id"]]
    [found] = all_items(api, "/v1/work-orders", origin_kind="decision", origin_id=origin["id"])
    assert (found["id"], found["origin"]) == (second["id"], origin)
    [found] = all_items(api, "/v1/work-orders", deviation_id=rot["id"])
    assert found["id"] == first["id"]


def test_a_disconnection_raises_grade_4_once(api):
    worn, sound = make_poles(api, 2)
    upload(api, *(observation({"id": p["pylon_id"]}, g) for p, g in [(worn, 4), (sound, 3)]))
    order = plan(api, worn["line_id"], {"kind": "other", "description": "Move a span"})
    assert all_items(api, "/v1/deviations", line_id=worn["line_id"]) == []
    changed = ok(api.patch(f"/v1/work-orders/{order['id']}", json={"needs_disconnection": True}))
    assert codes(changed["warnings"]) == ["deviations_raised"]
    assert ok(step(api, order, "order", **TERMS))["warnings"] == []
    [raised] = all_items(api, "/v1/deviations", line_id=worn["line_id"])
    assert raised["component_id"] == worn["id"]


def test_an_inspector_sees_no_orders_and_a_reader_changes_none(api, client_for):
    order = plan(api, make_poles(api)[0]["line_id"])
    inspector, reader = client_for("inspector"), client_for("reader")
    for path in ("work-orders", "work-priorities", f"work-orders/{order['id']}"):
        problem(inspector.get(f"/v1/{path}"), 403)
        ok(reader.get(f"/v1/{path}"))
    for client in (inspector, reader):
        for name in ("order", "complete", "cancel"):
            problem(step(client, order, name), 403)
