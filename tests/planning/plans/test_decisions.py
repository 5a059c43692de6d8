import pytest

from tests.planning.plans.plans import (
    Y,
    adopt,
    candidate,
    codes,
    items,
    order,
    readopt,
    solve,
    use,
    work,
)
from tests.support import ok, problem
from tests.support.assessments import graded_line, walk
from tests.support.grid import all_items
from tests.support.reports import Reported, rows, section, text

pytestmark = pytest.mark.slow

ROOMY = [{"year": Y + n, "budget": 5e6} for n in (-1, 0, 1)]
RENEW = {"alternative": "renew", "reason": "It is old.", "plan_item": {"year": Y}}


@pytest.fixture(scope="module")
def sign(api, client_for):
    approver = client_for("approver")

    def signed(line, **terms):
        url = f"/v1/assessments/{walk(api, line['id'])['id']}"
        seen = {"If-Match": approver.get(url).headers["etag"]}
        return ok(approver.post(f"{url}/decisions", json=terms, headers=seen), 201)

    return signed


def test_signed_work_is_taken_in_ordered_and_superseded(api, sign):
    line, _ = graded_line(api)
    decision = sign(line, **RENEW)
    offered = [candidate("x", 10, 5, line_id=line["id"])]
    tight = [{"year": Y, "budget": 1e6}, {"year": Y + 1, "budget": 2e6}]
    plan = adopt(api, solve(api, offered, tight, include_signed_decisions=True))
    [item] = items(api, plan).values()
    assert (item["id"], use(plan)) == (decision["plan_item_id"], {Y: 0, Y + 1: 2e6})
    rival = {"name": "Rival", "job_id": solve(api, offered, tight, include_signed_decisions=True)}
    problem(api.post("/v1/plans", json=rival), 409, "item_in_other_plan")
    problem(api.post(f"/v1/plan-items/{item['id']}/cancel", json={"reason": "No."}), 409, "signed")

    [made] = order(api, plan, Y + 1, contractor="Crew")["items"]
    url = f"/v1/work-orders/{made['work_order_id']}"
    poles = all_items(api, "/v1/components", line_id=line["id"])
    tasks = {(task["kind"], task["component_id"]) for task in all_items(api, f"{url}/tasks")}
    assert tasks == {("replace", pole["id"]) for pole in poles}
    sign(line, earlier_follow_up="cancel")
    assert (ok(api.get(url))["status"], items(api, plan)) == ("cancelled", {})


def test_a_line_that_is_decided_later_is_not_ordered_twice(api, sign):
    line, _ = graded_line(api)
    offered = [candidate("x", 10, 5, line_id=line["id"])]
    plan = adopt(api, solve(api, offered, ROOMY))
    decision = sign(line)
    assert codes(ok(api.get(f"/v1/plans/{plan['id']}"))) == ["decision_outside_plan"]
    assert [codes(each) for each in order(api, plan)["items"]] == [["line_decided"]]

    renewed = ok(readopt(api, plan, solve(api, offered, ROOMY, plan_id=plan["id"])), 201)
    [item] = items(api, plan).values()
    assert (item["work_order_id"], codes(renewed)) == (decision["work_order_id"], [])
    placed = work(api, item["work_order_id"], "order", contractor="Crew", due_on=f"{Y}-06-01")
    assert sum(use(renewed).values()) == placed["estimated_cost"]
    work(api, item["work_order_id"], "complete")
    assert [each["status"] for each in items(api, plan).values()] == ["done"]


def test_a_year_later_overdue_signed_work_and_kept_work_are_counted_once(api, sign):
    line, _ = graded_line(api)
    decision = sign(line, **RENEW | {"plan_item": {"year": Y, "deadline_on": f"{Y}-12-31"}})
    offered = [candidate("x", 10, 5, first=Y + 1, line_id=line["id"])]
    south = candidate("South feeder", 4e5, 9e4, first=Y + 1, district="South")
    plan = adopt(api, solve(api, [*offered, south], ROOMY, include_signed_decisions=True))
    url = f"/v1/plan-items/{decision['plan_item_id']}"
    ok(api.patch(url, json={"year": Y - 2}))
    offered.append(candidate("North feeder", 7e5, 3e5, first=Y + 1, district="North"))
    body = {"candidates": offered, "limits": ROOMY[2:], "plan_id": plan["id"]}
    later = Reported(api, "portfolio", body)
    assert later.result["cost"] == 2e6 + 4e5 + 7e5
    shown = str(rows(section(later.page(), "The work, year by year")))
    assert "Kept from the stored plan" in shown
    assert "leaves out settled work costing 2,400,000 NOK" in text(later.page())
    renewed = ok(readopt(api, plan, later.id), 201)
    [told] = [each["values"] for each in renewed["warnings"] if each["code"] == "overdue_decision"]
    assert (told["year"], told["counted_in"]) == (Y - 2, Y + 1)
    assert use(renewed) == {Y - 2: 2e6, Y - 1: 0, Y: 0, Y + 1: 4e5 + 7e5}
