from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.renewal.decisions.conftest import GREEN, TODAY
from tests.support.http import ok, problem, unique
from tests.support.surveys import codes
from tests.support.waiting import eventually

pytestmark = pytest.mark.slow


def test_only_an_approver_signs_and_only_what_was_read(api, approver, client_for, graded):
    case = graded(4, 2).assess()
    url, read = f"{case.url}/decisions", case.seen()
    for other in (api, client_for("planner", "integration", "reader", "inspector")):
        problem(other.post(url, json={}, headers=read), 403)
    problem(approver.post(url, json={}), 428, "precondition_required")
    problem(approver.post(url, json={}, headers={"If-Match": "*"}), 428)
    case.cost(seed=2)
    problem(approver.post(url, json={}, headers=read), 412)
    assert case.items("decisions") == []

    both = client_for("admin", "approver")
    decision = ok(both.post(url, headers=case.seen()), 201)
    assert decision["signed_by"] == ok(both.get("/v1/me"))["name"]
    assert (decision["alternative"], decision["follows_recommendation"]) == ("mend", True)
    assert ok(api.get(case.url))["status"] == "decided"
    problem(api.post(f"{case.url}/survey", json={}), 409)


def test_signing_too_soon_says_what_is_missing(api, graded):
    case = graded(4).open()
    assert "survey" in problem(case.sign(), 409, "step_out_of_order")["detail"]
    case.step("cancel", {"reason": "Opened by mistake"})
    problem(case.sign(), 409, "assessment_cancelled")
    assert "cost step" in problem(case.rate().sign(), 409, "step_out_of_order")["detail"]


def test_two_approvers_at_once_produce_one_decision(client_for, graded):
    case = graded(5, 2).assess()
    read, approvers = case.seen(), [client_for("approver") for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda a: a.post(f"{case.url}/decisions", headers=read), approvers)
        first, *others = sorted(answers, key=lambda answer: answer.status_code)
    for answer in others:
        assert ok(first, 201)["id"] in problem(answer, 409, "already_decided")["detail"]
    assert len(case.items("decisions")) == len(case.items("work-orders")) == 1


def test_a_resent_signing_gets_its_answer_and_subscribers_are_told(api, approver, graded, new_peer):
    case, peer = graded(4, 2).assess(), new_peer()
    hook = ok(
        api.post(
            "/v1/webhooks",
            json={"name": unique("hook"), "url": peer.url, "event_types": ["decision.*"]},
        )
    )
    headers = case.seen() | {"Idempotency-Key": unique("key")}
    first, again = (ok(approver.post(f"{case.url}/decisions", headers=headers), 201) for _ in "12")
    assert first == again
    eventually(lambda: any(first["basis_sha256"].encode() in r.body for r in peer.calls))
    ok(api.delete(f"/v1/webhooks/{hook['id']}"))


def test_choosing_otherwise_needs_a_reason_and_keeps_the_warnings(graded):
    case = graded(5, 2).assess()
    problem(case.sign(alternative="cable", reason="Why not"), 422, "unknown_alternative")
    problem(case.sign(alternative="switch"), 422, "reason_required")
    problem(case.sign(alternative="switch", reason="  "), 422)
    decision = ok(case.sign(alternative="switch", reason="The path is <closed>."), 201)
    assert decision["recommended_alternative"] == "mend"
    assert not decision["follows_recommendation"]
    assert decision["reason"] == "The path is <closed>."
    assert codes(decision) == ["chosen_risk_not_acceptable", "chosen_leaves_grade_5"]
    [task] = ok(case.api.get(f"/v1/work-orders/{decision['work_order_id']}/tasks"))["items"]
    assert task["kind"] == "other"
    assert "switching_minutes" in task["description"]


def test_with_nothing_recommended_the_approver_must_choose(graded):
    case = graded(4, 2).rate(mended_by=()).cost()
    problem(case.sign(), 409, "no_recommendation")
    problem(case.sign(alternative="baseline"), 422, "reason_required")
    problem(case.sign(alternative="baseline", reason="To be torn down", work_order={}), 422)
    day = f"{TODAY.year + 1}-05-01"
    decision = ok(case.sign(alternative="baseline", reason="To be torn down", next_survey_on=day))
    assert (decision["recommended_alternative"], decision["next_survey_on"]) == (None, day)


def test_newer_grades_must_be_acknowledged_and_are_recorded(api, graded):
    case = graded(4, 2).assess()
    case.regrade(1, 4)
    problem(case.sign(), 409, "assessment_outdated")
    shown = ok(api.get(case.url))["outdated_by"]
    decision = ok(case.sign(acknowledge_outdated=True), 201)
    assert decision["acknowledged_outdated"] == shown
    assert shown[0]["values"]["worst_grade"] == 4
    assert [grade["grade"] for grade in decision["basis"]["grades"]] == [4, 2]


def test_an_early_end_sets_the_next_survey_five_years_after_the_last(api, graded):
    case = graded(1, 2).rate(before=GREEN, mended_by=())
    case.step("early-end", None)
    problem(case.sign(alternative="mend", reason="To be safe"), 409, "step_out_of_order")
    problem(case.sign(next_survey_on="2020-01-01"), 422)
    decision = ok(case.sign(), 201)
    due_on = f"{case.surveyed_on.year + 5}-06-15"
    assert (decision["follow_up"], decision["next_survey_on"]) == ("next_survey", due_on)
    assert decision["job_id"] is None
    query = {"line_id": case.line["id"], "kind": "survey", "as_of": due_on}
    [due] = ok(api.get("/v1/due-lines", params=query))["items"]
    assert (due["reason"], due["due_on"]) == ("set_date", due_on)
    assert case.items("work-orders") == case.items("plan-items") == []
