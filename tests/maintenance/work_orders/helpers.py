from datetime import date

from sqlalchemy import text

from tests.support.grid import all_items, make_component, make_line, make_pylon
from tests.support.http import ok, unique

TERMS = {"contractor": "Crew north", "due_on": str(date(2199, 1, 1))}


def make_poles(api, count=1, line=None, **pylon):
    line = line or make_line(api)
    return [
        make_component(api, make_pylon(api, line, **pylon), external_id=unique("pole"))
        for _ in range(count)
    ]


def accepted(api, pole=None, **fields):
    body = {"description": "Rot"} | ({"component_id": pole["id"]} if pole else {}) | fields
    deviation = ok(api.post("/v1/deviations", json=body))
    return ok(api.post(f"/v1/deviations/{deviation['id']}/accept", json={}))


def status_of(api, deviation):
    return ok(api.get(f"/v1/deviations/{deviation['id']}"))["status"]


def replacing(pole, *deviations, **fields):
    ids = [deviation["id"] for deviation in deviations]
    return {"kind": "replace", "component_id": pole["id"], "deviation_ids": ids} | fields


def plan(api, line_id, *tasks, **fields):
    body = {"title": "Mend", "line_id": line_id, "tasks": tasks} | fields
    return ok(api.post("/v1/work-orders", json=body), 201)


def step(api, order, name, **body):
    return api.post(f"/v1/work-orders/{order['id']}/{name}", json=body)


def ordered(api, line_id, *tasks, **fields):
    return ok(step(api, plan(api, line_id, *tasks, **TERMS | fields), "order"))


def tasks_of(api, order, **query):
    return all_items(api, f"/v1/work-orders/{order['id']}/tasks", limit=1000, **query)


def emitted(db, order, name):
    rows = "SELECT data FROM emitted_events WHERE type = :type AND data->>'id' = :id ORDER BY id"
    return db.scalars(text(rows), {"type": f"work_order.{name}", "id": order["id"]}).all()


def successors(db, pole):
    rows = "SELECT id::text FROM components WHERE original_id = :id ORDER BY installed_at"
    return db.scalars(text(rows), {"id": pole["id"]}).all()


def codes(notices):
    return [notice["code"] for notice in notices]
