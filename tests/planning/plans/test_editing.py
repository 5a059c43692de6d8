import io
import uuid
from concurrent.futures import ThreadPoolExecutor

import openpyxl

from tests.planning.plans.plans import (
    LIMITS,
    Y,
    adopt,
    candidate,
    codes,
    items,
    patch,
    solve,
    three,
    use,
)
from tests.support import finish, ok, problem, unique
from tests.support.grid import all_items


def test_a_portfolio_is_adopted_once_by_a_planner(api, client_for):
    reader, planner = client_for("reader"), client_for("planner")
    body = {"name": "Renewal", "external_id": unique("plan"), "job_id": solve(api, three())}
    problem(reader.post("/v1/plans", json=body), 403)
    problem(api.post("/v1/plans", json=body | {"job_id": str(uuid.uuid4())}), 422, "unknown_job")
    key = {"Idempotency-Key": unique("key")}
    plan = ok(planner.post("/v1/plans", json=body, headers=key), 201)
    assert ok(planner.post("/v1/plans", json=body, headers=key), 201) == plan
    problem(planner.post("/v1/plans", json=body), 409, "already_adopted")

    assert (use(plan), plan["overloads"], codes(plan)) == ({Y: 1000, Y + 1: 700}, [], [])
    found = {id: (i["year"], i["hours"], i["benefit"]) for id, i in items(reader, plan).items()}
    assert found == {"a": (Y, 60, 500), "b": (Y, 40, 300), "c": (Y + 1, 70, 340)}
    url = f"/v1/plans/{plan['id']}"
    assert ok(reader.get(url)) == plan
    [listed] = all_items(reader, "/v1/plans", external_id=body["external_id"])
    assert listed["id"] == plan["id"]

    lower = {"limits": [{"year": Y, "budget": 900}]}
    changed = ok(planner.patch(url, json=lower, headers={"If-Match": '"1"'}))
    assert [each["excess"] for each in changed["overloads"]] == [100]
    assert codes(changed) == ["overloaded", "no_limit"]
    problem(planner.patch(url, json={"name": "Other"}, headers={"If-Match": '"1"'}), 412)
    problem(planner.patch(url, json={"limits": LIMITS * 2}), 422)
    log = all_items(api, "/v1/changes", record_id=plan["id"])
    name = ok(planner.get("/v1/me"))["name"]
    assert [(c["action"], c["actor"]) for c in log] == [("created", name), ("updated", name)]


def test_concurrent_adoptions_make_one_plan(api):
    body = {"name": "Renewal", "job_id": solve(api, three())}
    with ThreadPoolExecutor(3) as pool:
        answers = pool.map(lambda _: api.post("/v1/plans", json=body).status_code, range(3))
    assert sorted(answers) == [201, 409, 409]


def test_only_a_portfolio_with_a_result_is_adopted(api):
    body = {"candidates": [candidate("a", 2000, 1)], "limits": LIMITS, "mandatory": [{"id": "a"}]}
    failed = finish(api, ok(api.post("/v1/analyses/portfolio", json=body), 202))
    answer = api.post("/v1/plans", json={"name": "Renewal", "job_id": failed["id"]})
    problem(answer, 409, "portfolio_not_finished")


def test_moving_an_item_shows_the_overload_in_the_grid_and_the_district(api):
    north = {"district": "North"}
    limits = [*LIMITS, {"year": Y, "budget": 650} | north]
    plan = adopt(api, solve(api, three(a=north, c=north), limits))
    c = items(api, plan)["c"]
    moved = ok(patch(api, c, year=Y))
    assert (moved["benefit"], moved["stale_estimates"]) == (350, False)
    assert [(o["district"], o["resource"], o["used"], o["excess"]) for o in moved["overloads"]] == [
        (None, "budget", 1700, 700),
        (None, "hours", 170, 70),
        ("North", "budget", 1300, 650),
    ]
    assert ok(api.get(f"/v1/plans/{plan['id']}"))["overloads"] == moved["overloads"]
    stale = {"If-Match": f'"{c["version"]}"'}
    problem(api.patch(f"/v1/plan-items/{c['id']}", json={"year": Y + 1}, headers=stale), 412)
    beyond = ok(patch(api, c, year=Y + 5))
    assert (beyond["overloads"], codes(beyond)) == ([], ["stale_estimates", "no_limit"])
    assert codes(ok(patch(api, c, year=Y + 1))) == []
    assert ok(patch(api, c, cost=800))["stale_estimates"]


def test_deadlines_locks_and_groups_hold(api):
    rules = {
        "together": [{"ids": ["a", "b"]}],
        "locked": [{"id": "c", "name": "renew", "year": Y + 1}],
        "mandatory": [{"id": "a", "deadline_year": Y + 1}],
    }
    plan = adopt(api, solve(api, three(), **rules))
    a, b, c = (items(api, plan)[id] for id in "abc")
    problem(patch(api, c, year=Y), 409, "locked")
    problem(patch(api, b, year=Y + 2), 422, "after_deadline")
    assert items(api, plan)["b"] == b
    moved = ok(patch(api, b, year=Y + 1))
    assert [(i["id"], i["year"]) for i in moved["also_changed"]] == [(a["id"], Y + 1)]
    url, why = f"/v1/plan-items/{b['id']}/cancel", {"reason": "The line is sold."}
    problem(api.post(url, json=why), 409, "in_group")
    assert codes(ok(api.post(url, json=why | {"whole_group": True}))) == ["deadline_dropped"]
    assert use(ok(api.get(f"/v1/plans/{plan['id']}"))) == {Y: 0, Y + 1: 700}


def test_the_workbook_holds_the_plan_and_keeps_text_as_text(api):
    plan = adopt(api, solve(api, three()))
    extra = {"name": "=1+1", "year": Y + 1, "cost": 450}
    added = ok(api.post(f"/v1/plans/{plan['id']}/items", json=extra), 201)
    assert [each["excess"] for each in added["overloads"]] == [150]
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/v1/plans/{plan['id']}/plan.xlsx").content))

    def column(sheet, name):
        return next(cells[1:] for cells in book[sheet].columns if cells[0].value == name)

    assert sorted(cell.value for cell in column("Items", "cost")) == [400, 450, 600, 700]
    last = column("Items", "name")[-1]
    assert (last.value, last.data_type) == ("=1+1", "s")
    assert [cell.value for cell in column("Overloads", "excess")] == [150]
    assert [cell.value for cell in column("Progress", "planned_cost")] == [1000, 1150]
