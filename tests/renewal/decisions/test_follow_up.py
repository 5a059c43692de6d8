import pytest

from tests.renewal.decisions.conftest import TODAY
from tests.support.http import ok, problem
from tests.support.surveys import codes

pytestmark = pytest.mark.slow

YEAR = TODAY.year
REBUILD = {"alternative": "rebuild", "reason": "The road is to be widened."}


def tasks_of(api, decision):
    return ok(api.get(f"/v1/work-orders/{decision['work_order_id']}/tasks"))["items"]


def test_measures_become_a_work_order_that_mends_the_line(api, graded):
    case = graded(5, 2, 4).assess()
    [deviation] = [d for d in case.items("deviations") if d["grade"] == 5]
    terms = {"contractor": "Crew north", "due_on": f"{YEAR + 1}-03-01"}
    decision = ok(case.sign(work_order=terms), 201)
    [order] = case.items("work-orders")
    assert order["origin"] == {"kind": "decision", "id": decision["id"]}
    assert (order["title"], order["estimated_cost"]) == ("Åsen: mend", 90_000)
    tasks = {task["component_id"]: task for task in tasks_of(api, decision)}
    assert tasks.keys() == {case.poles[0]["id"], case.poles[2]["id"]}
    assert tasks[case.poles[0]["id"]]["deviation_ids"] == [deviation["id"]]

    for step in ("order", "complete"):
        ok(api.post(f"/v1/work-orders/{order['id']}/{step}", json={}))
    standing = [c["material"] for c in case.items("components") if not c["retired_at"]]
    assert sorted(standing) == ["creosote", "salt", "salt"]
    assert ok(api.get(f"/v1/deviations/{deviation['id']}"))["status"] == "closed"
    assert ok(api.get(f"/v1/decisions/{decision['id']}")) == decision


def test_a_component_retired_since_gets_no_task(api, graded):
    case = graded(4, 4, 1).assess()
    ok(api.post(f"/v1/components/{case.poles[0]['id']}/retire"))
    decision = ok(case.sign(acknowledge_outdated=True), 201)
    assert [task["component_id"] for task in tasks_of(api, decision)] == [case.poles[1]["id"]]
    assert codes(decision) == ["replaced_since"]


def test_a_renewal_becomes_a_plan_item_within_five_years(api, approver, graded):
    case = graded(4, 2).assess()
    for terms in ({"year": YEAR + 6}, {"year": YEAR - 1}, {"deadline_on": f"{YEAR + 6}-01-01"}):
        assert "plan_item." in problem(case.sign(**REBUILD, plan_item=terms), 422)["detail"]
    decision = ok(case.sign(**REBUILD, plan_item={}), 201)
    assert codes(decision) == ["risk_waits", "priced_as_done_now"]
    [item] = case.items("plan-items")
    assert (item["id"], item["decision_id"]) == (decision["plan_item_id"], decision["id"])
    assert (item["year"], item["cost"], item["currency"]) == (YEAR + 1, 900_000, "NOK")
    assert item["deadline_on"].startswith(str(YEAR + 5))
    assert case.items("work-orders") == []

    url = f"/v1/plan-items/{item['id']}"
    problem(approver.patch(url, json={"year": YEAR + 2}), 403)
    problem(api.patch(url, json={"year": YEAR + 6}), 422, "after_deadline")
    problem(api.patch(url, json={"cost": None}), 422)
    assert ok(api.patch(url, json={"year": YEAR + 5}))["year"] == YEAR + 5
    assert ok(api.post(f"{url}/complete"))["status"] == "done"
    problem(api.patch(url, json={"year": YEAR + 2}), 409, "wrong_status")
    assert ok(api.get(f"/v1/decisions/{decision['id']}")) == decision


def test_grade_5_waits_for_a_renewal_only_if_asked_and_with_a_warning(graded):
    case = graded(5, 2).assess()
    assert ok(case.sign(**REBUILD))["follow_up"] == "work_order"
    planned = ok(case.assess().sign(**REBUILD, plan_item={}, earlier_follow_up="cancel"))
    assert "grade_5_waits" in codes(planned)


def test_a_later_decision_supersedes_and_settles_the_earlier_work(api, graded):
    case = graded(4, 2).assess()
    first = ok(case.sign(), 201)
    refusal = problem(case.assess().sign(**REBUILD), 409, "earlier_follow_up_open")
    assert first["work_order_id"] in refusal["detail"]
    # Refused after the earlier order was cancelled, which must then be undone.
    problem(case.sign(**REBUILD, earlier_follow_up="cancel", next_survey_on="2020-01-01"), 422)
    assert case.items("plan-items") == []
    second = ok(case.sign(**REBUILD, plan_item={}, earlier_follow_up="keep"), 201)
    assert second["supersedes_id"] == first["id"]
    assert [order["status"] for order in case.items("work-orders")] == ["planned"]
    now = ok(api.get(f"/v1/decisions/{first['id']}"))
    assert now == first | {"superseded_by_id": second["id"]}

    third = ok(case.assess().sign(earlier_follow_up="cancel"), 201)
    assert [(work["id"], work["action"]) for work in third["earlier_follow_up"]] == [
        (first["work_order_id"], "cancelled"),
        (second["plan_item_id"], "cancelled"),
    ]
    assert [order["status"] for order in case.items("work-orders")] == ["cancelled", "planned"]
    assert [item["status"] for item in case.items("plan-items")] == ["cancelled"]
    for superseded, wanted in ((False, [third]), (True, [first, second])):
        query = {"line_id": case.line["id"], "superseded": superseded}
        found = ok(api.get("/v1/decisions", params=query))["items"]
        assert [each["id"] for each in found] == [each["id"] for each in wanted]


def test_a_red_safety_risk_does_not_wait_for_the_plan_by_default(graded):
    assert ok(graded(4, 2).assess().sign(**REBUILD), 201)["follow_up"] == "work_order"
