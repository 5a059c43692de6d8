"""A portfolio small enough to solve by hand, and the calls that the tests share."""

from datetime import datetime
from zoneinfo import ZoneInfo

from tests.support import finish, ok, unique
from tests.support.grid import all_items

Y = datetime.now(ZoneInfo("Europe/Oslo")).year + 1
LIMITS = [{"year": Y + n, "budget": 1000, "hours": 100} for n in range(2)]


def candidate(id, cost, *benefits, first=Y, name="renew", **more):
    options = [
        {"name": name, "year": first + n, "cost": cost, "hours": cost / 10, "benefit": benefit}
        for n, benefit in enumerate(benefits)
    ]
    return {"id": id, "options": options} | more


def three(**more):
    """`a` and `b` fill the first year, which leaves the second for `c`."""
    return [
        candidate("a", 600, 500, 400, **more.get("a", {})),
        candidate("b", 400, 300, 200, **more.get("b", {})),
        candidate("c", 700, 350, 340, **more.get("c", {})),
    ]


def solve(api, candidates, limits=LIMITS, **more):
    body = {"candidates": candidates, "limits": limits, "budget_factors": []} | more
    job = finish(api, ok(api.post("/v1/analyses/portfolio", json=body), 202))
    assert job["status"] == "succeeded", job
    return job["id"]


def adopt(api, job_id, **more):
    return ok(api.post("/v1/plans", json={"name": unique("plan"), "job_id": job_id} | more), 201)


def readopt(api, plan, job_id, **options):
    return api.post(f"/v1/plans/{plan['id']}/adoptions", json={"job_id": job_id}, **options)


def items(api, plan):
    """Those that are not cancelled, by candidate or else by name."""
    found = all_items(api, "/v1/plan-items", plan_id=plan["id"])
    return {i["candidate_id"] or i["name"]: i for i in found if i["status"] != "cancelled"}


def patch(api, item, **body):
    return api.patch(f"/v1/plan-items/{item['id']}", json=body)


def order(api, plan, year=Y, **terms):
    return ok(api.post(f"/v1/plans/{plan['id']}/work-orders", json={"year": year} | terms), 200)


def work(api, order_id, step, **body):
    return ok(api.post(f"/v1/work-orders/{order_id}/{step}", json=body))


def use(plan):
    return {row["year"]: row["cost"] for row in plan["use"] if row["district"] is None}


def codes(answer):
    return [each["code"] for each in answer["warnings"]]
