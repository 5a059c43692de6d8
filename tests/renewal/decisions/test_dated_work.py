"""Assessing and signing work that is dated, and work that removes the line."""

import pytest

from tests.planning.plans import plans
from tests.renewal.decision_sheet.sheets import Sheet
from tests.support import assessments as a
from tests.support.grid import all_items
from tests.support.http import ok, problem
from tests.support.surveys import codes

pytestmark = pytest.mark.slow

YEAR = plans.Y - 1
RENEWAL = {
    "kind": "renovation",
    "year": 6,
    "cost": 100_000,
    "cost_per_component": 20_000,
    "cost_per_km": {"distribution": "uniform", "min": 100_000, "max": 300_000},
    "economic_life_years": 40,
    "replace": [{"kind": "pole", "material": "salt"}],
}
RENEWAL_COST = 100_000 + 3 * 20_000 + 0.3 * 200_000
BOTH = a.REPAIR | {"name": "both", "actions": [RENEWAL]}
WAIT = {"name": "wait", "actions": [RENEWAL]}
CABLING = {
    "kind": "cabling",
    "cost": 400_000,
    "economic_life_years": 50,
    "remove_all": True,
    "add": [{"kind": "cable", "material": "xlpe"}],
}


@pytest.fixture
def signing(approver):
    def post(assessment, **terms):
        url = f"/v1/assessments/{assessment['id']}"
        seen = {"If-Match": approver.get(url).headers["etag"]}
        return approver.post(f"{url}/decisions", json=terms, headers=seen)

    return post


def tasks(api, order_id):
    return all_items(api, f"/v1/work-orders/{order_id}/tasks")


def carry_out(api, order_id):
    url = f"/v1/work-orders/{order_id}"
    ok(api.post(f"{url}/order", json={"contractor": "Crew", "due_on": f"{YEAR + 1}-12-31"}))
    ok(api.post(f"{url}/complete", json={}))


def test_mending_is_ordered_now_and_the_renewal_is_planned_for_its_year(api, signing):
    it = a.walk(api, alternatives=[BOTH, WAIT])
    advice = it["recommendation"]
    assert advice["name"] == "both"
    against = {each["name"]: each["reasons"][0]["code"] for each in advice["passed_over"]}
    assert against == {"baseline": "leaves_grade_5", "wait": "leaves_grade_5"}
    late = {"plan_item": {"year": YEAR + 6}}
    problem(signing(it, **late), 422)

    decision = ok(signing(it), 201)
    order = ok(api.get(f"/v1/work-orders/{decision['work_order_id']}"))
    assert (order["estimated_cost"], order["task_count"]) == (60_000, 2)
    [item] = all_items(api, "/v1/plan-items", decision_id=decision["id"])
    assert (item["year"], item["cost"]) == (YEAR + 6, RENEWAL_COST)
    assert [work["plan_item_id"] for work in decision["later_work"]] == [item["id"]]
    [costed] = decision["basis"]["result"]["alternatives"][1]["actions"]
    assert costed["cost"] == pytest.approx(RENEWAL_COST)
    path = f"/v1/decisions/{decision['id']}"
    assert not Sheet(api, path).lacks("the first work of", f"{YEAR + 6}, Renovation, 220,000 NOK")
    assert not Sheet(api, path, "nb").lacks("Senere arbeid")

    offered = [plans.candidate("x", 10, 5, line_id=it["line_id"])]
    limits = [{"year": YEAR + n, "budget": 1e6} for n in range(8)]
    plan = plans.adopt(api, plans.solve(api, offered, limits, include_signed_decisions=True))
    used = {YEAR: 60_000, YEAR + 6: RENEWAL_COST}
    assert {year: cost for year, cost in plans.use(plan).items() if cost} == used
    again = ok(plans.readopt(api, plan, plans.solve(api, offered, limits, plan_id=plan["id"])))
    assert plans.use(again) == plans.use(plan)

    carry_out(api, order["id"])
    [made] = plans.order(api, plan, YEAR + 6)["items"]
    standing = {each["id"] for each in all_items(api, "/v1/components", line_id=it["line_id"])}
    renewing = {(t["component_id"], t["material"]) for t in tasks(api, made["work_order_id"])}
    assert renewing == {(id, "salt") for id in standing}


def test_a_later_decision_cancels_the_order_and_the_later_work(api, signing):
    it = a.walk(api, alternatives=[BOTH])
    ok(signing(it), 201)
    anew = a.walk(api, it["line_id"])
    assert len(problem(signing(anew), 409, "earlier_follow_up_open")["errors"]) == 2
    ok(signing(anew, earlier_follow_up="cancel"), 201)
    [item] = all_items(api, "/v1/plan-items", line_id=it["line_id"])
    assert item["status"] == "cancelled"


def test_a_rating_for_later_work_does_not_excuse_the_years_before_it(api, signing):
    line, _ = a.graded_line(api, (2, 3, 4))
    clearing = {"kind": "other", "year": 4, "every_years": 4, "cost": 5000}
    far = {"name": "far", "actions": [RENEWAL | {"year": 50}]}
    waiting = WAIT | {"actions": [RENEWAL, clearing]}
    content = a.risk_content(a.RED, {"wait": a.GREEN, "renew": a.GREEN})
    it = a.walk(api, line["id"], content, [waiting, a.RENEW, far])
    advice = it["recommendation"]
    reasons = {each["name"]: each["reasons"] for each in advice["passed_over"]}
    assert (advice["name"], [r["code"] for r in reasons["wait"]]) == ("renew", ["risk_until_work"])
    problem(signing(it, alternative="far", reason="Later."), 409, "work_beyond_horizon")
    choice = {"alternative": "wait", "reason": "The path is closed."}
    problem(signing(it, **choice, work_order={}), 422)

    decision = ok(signing(it, **choice), 201)
    assert (decision["follow_up"], decision["planned_year"]) == ("plan_item", YEAR + 4)
    later = [(work["after_years"], work["cost"]) for work in decision["later_work"]]
    assert later == [(4, 5000), (6, RENEWAL_COST), (8, 5000)]
    assert codes(decision) == ["risk_waits", "rounds_not_planned"]


def test_cabling_takes_the_grade_5_away_and_its_order_empties_the_register(api, signing):
    it = a.walk(api, alternatives=[{"name": "cable", "actions": [CABLING]}])
    decision = ok(signing(it), 201)
    [effect] = decision["basis"]["effects"]
    assert (len(effect["removed"]), effect["worst_grade_after"]) == (3, 1)
    assert codes(decision) == ["added_not_registered"]
    kinds = [task["kind"] for task in tasks(api, decision["work_order_id"])]
    assert sorted(kinds) == ["other", "remove", "remove", "remove"]
    assert not Sheet(api, f"/v1/decisions/{decision['id']}").lacks("Removes Pole × 3")
    carry_out(api, decision["work_order_id"])
    assert all_items(api, "/v1/components", line_id=it["line_id"]) == []
    assert [d["status"] for d in all_items(api, "/v1/deviations", line_id=it["line_id"])] == [
        "closed"
    ]


def test_a_removal_with_nothing_in_its_place_is_pointed_out(api):
    removal = {"name": "remove", "actions": [CABLING | {"kind": "demolition", "add": []}]}
    it = a.walk(api, alternatives=[removal])
    assert "removes_line" in codes(it["risk"])
    assert not Sheet(api, f"/v1/assessments/{it['id']}").lacks("removes the line and adds nothing")


def test_overruling_the_cheapest_is_said_in_one_sentence_with_the_price(api):
    line, _ = a.graded_line(api, (1, 1, 2))
    it = a.walk(api, line["id"], a.risk_content(a.RED, {"renew": a.GREEN}), [a.RENEW])
    leave, renew = ok(api.get(f"/v1/jobs/{it['job']['id']}/result"))["alternatives"]
    extra = renew["mean_cost"]["total"] - leave["mean_cost"]["total"]
    assert it["recommendation"]["overruled"]["values"]["extra_cost"] == pytest.approx(extra)
    assert not Sheet(api, f"/v1/assessments/{it['id']}").lacks(
        "is the cheapest, but its risk is not acceptable, so “renew” is recommended at an extra "
        f"cost of {extra:,.0f} NOK."
    )
