from tests.planning.plans.plans import (
    Y,
    adopt,
    candidate,
    codes,
    items,
    order,
    patch,
    readopt,
    solve,
    three,
    use,
    work,
)
from tests.support import ok, problem
from tests.support.grid import all_items

NEXT = [{"year": Y + n, "budget": 1000} for n in (1, 2)]


def test_next_year_is_planned_around_what_is_committed(api):
    plan = adopt(api, solve(api, [*three(), candidate("d", 300, 10, 9)]))
    order(api, plan, site="Depot", contractor="Crew")
    before = items(api, plan)
    work(api, before["a"]["work_order_id"], "complete")
    ok(api.post(f"/v1/plan-items/{before['c']['id']}/work-order", json={"site": "Depot"}))
    # `b` is under way and `c` has 700 of the first year, so `e` must wait, and `d` stays.
    offered = [candidate(id, cost, 900, 800, first=Y + 1) for id, cost in (("b", 400), ("e", 900))]
    job = solve(api, [*offered, candidate("d", 250, 20, 10, first=Y + 1)], NEXT, plan_id=plan["id"])
    problem(api.post("/v1/plans", json={"name": "New", "job_id": job}), 409, "other_plan")
    problem(readopt(api, plan, job, headers={"If-Match": '"7"'}), 412)
    renewed = ok(readopt(api, plan, job, headers={"If-Match": '"1"'}), 201)
    assert (use(renewed), renewed["overloads"]) == ({Y: 1000, Y + 1: 950, Y + 2: 900}, [])
    assert [limit["year"] for limit in renewed["limits"]] == [Y, Y + 1, Y + 2]
    after = items(api, plan)
    assert {id: (i["year"], i["status"]) for id, i in after.items()} == {
        "a": (Y, "done"),
        "b": (Y, "ordered"),
        "c": (Y + 1, "planned"),
        "d": (Y + 1, "planned"),
        "e": (Y + 2, "planned"),
    }
    assert [after[id]["id"] for id in "abcd"] == [before[id]["id"] for id in "abcd"]
    history = all_items(api, f"/v1/plans/{plan['id']}/adoptions")
    assert [(h["created"], h["kept"], h["replaced"]) for h in history] == [(4, 0, 0), (1, 4, 0)]
    problem(readopt(api, plan, job), 409, "already_adopted")


def test_a_portfolio_that_missed_a_commitment_is_refused(api):
    plan = adopt(api, solve(api, three()))
    a, b = (items(api, plan)[id] for id in "ab")
    early = solve(api, three(), plan_id=plan["id"])
    ok(patch(api, a, locked=True))
    assert "a: renew" in problem(readopt(api, plan, early), 409, "portfolio_outdated")["detail"]
    job = solve(api, three(), plan_id=plan["id"])
    for change in ({"cost": 650}, {"cost": 600, "locked": False}):
        ok(patch(api, a, **change))
        problem(readopt(api, plan, job), 409, "portfolio_outdated")
    assert ok(api.get(f"/v1/plans/{plan['id']}"))["job_id"] == plan["job_id"]
    ok(patch(api, a, locked=True))
    ok(readopt(api, plan, job), 201)

    job = solve(api, [candidate("b", 300, 300, first=Y + 1)], NEXT, plan_id=plan["id"])
    ok(api.post(f"/v1/plan-items/{b['id']}/complete"))
    assert "done since" in problem(readopt(api, plan, job), 409, "portfolio_outdated")["detail"]


def test_what_an_adoption_drops_or_repeats_is_told(api):
    plan = adopt(api, solve(api, three(), mandatory=[{"id": "c"}]))
    a, b, c = (items(api, plan)[id] for id in "abc")
    ok(api.post(f"/v1/plan-items/{a['id']}/complete"))
    ok(patch(api, b, cost=420))
    offered = [candidate(id, 300, 100, first=Y + 1) for id in "ab"]
    offered.append(candidate("c", 300, -1, first=Y + 1))
    job = solve(api, offered, NEXT, plan_id=plan["id"])
    told = codes(ok(readopt(api, plan, job), 201))
    assert told == ["deadline_dropped", "revisions_replaced", "done_before"]
    dropped = ok(api.get(f"/v1/plan-items/{c['id']}"))
    assert (dropped["status"], dropped["replaced_by_job_id"]) == ("cancelled", job)
    problem(readopt(api, plan, solve(api, three(), currency="SEK")), 409, "currency_mismatch")
