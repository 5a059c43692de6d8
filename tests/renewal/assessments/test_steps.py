import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import create_engine, text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from gridlife.core.jobs import lifecycle
from gridlife.core.jobs.tables import Job
from gridlife.kit.errors import Invalid
from tests.support import assessments as a
from tests.support.grid import all_items, make_component, make_line
from tests.support.http import ok, problem


def standing(assessment):
    return assessment["step"], [lack["code"] for lack in assessment["lacks"]]


@pytest.mark.slow
def test_each_step_says_what_is_lacking_and_refuses_those_after_it(api):
    line, _ = a.graded_line(api)
    it = a.open_assessment(api, line["id"])
    risk = {"risk_analysis_id": a.make_risk_analysis(api, line["id"])["id"]}

    def refused(step, **body):
        return problem(a.post_step(api, it, step, **body), 409, "step_out_of_order")["detail"]

    assert standing(it) == ("survey", ["survey_missing"])
    for step, body in {"risk": risk, "cost": a.cost_body(), "early-end": {}}.items():
        assert "Take the survey step" in refused(step, **body)
    surveyed = ok(api.post(f"/v1/assessments/{it['id']}/survey"))
    assert standing(surveyed) == ("risk", ["risk_missing"])
    assert surveyed["survey"]["condition"]["mean_grade"] == pytest.approx(11 / 3)
    assert "Take the risk step" in refused("cost", **a.cost_body())
    assert standing(a.risk_step(api, it, alternatives=[])) == ("risk", ["alternatives_missing"])
    assert standing(a.risk_step(api, it, {})) == ("risk", ["safety_unrated"])
    assert "safety" in refused("cost", **a.cost_body())
    assert standing(a.risk_step(api, it)) == ("cost", ["cost_missing"])
    problem(api.get(f"/v1/assessments/{it['id']}/basis"), 409, "step_out_of_order")
    assert standing(a.cost_step(api, it)) == ("decision", ["signature_missing"])
    (listed,) = all_items(api, "/v1/assessments", line_id=line["id"], status="open")
    assert standing(listed) == ("decision", ["signature_missing"])


@pytest.mark.slow
def test_redoing_a_step_voids_the_later_ones_but_a_refused_one_does_not(api):
    it = a.walk(api)
    bad = a.cost_body(parameters={"lifetime_models": {"name": "no-such-set"}})
    problem(a.post_step(api, it, "cost", **bad), 422, "unknown_parameter_set")
    assert a.read(api, it) == it
    again = a.risk_step(api, it)
    assert [again[name] for name in ("cost", "job", "recommendation")] == [None] * 3
    assert again["survey"] == it["survey"]
    again = a.survey_step(api, it)
    assert (again["step"], again["risk"]) == ("risk", None)
    stale = {"If-Match": f'"{it["version"]}"'}
    problem(api.post(f"/v1/assessments/{it['id']}/survey", headers=stale), 412)


def test_a_line_has_one_open_assessment(api, db):
    body = {"line_id": make_line(api)["id"], "reason": "Complaints"}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: api.post("/v1/assessments", json=body), range(4)))
    first, *others = sorted(answers, key=lambda answer: answer.status_code)
    it = ok(first, 201)
    for other in others:
        assert it["id"] in problem(other, 409, "assessment_open")["detail"]
    insert = "INSERT INTO assessments (line_id, opened_by, trigger) VALUES (:line_id, 'x', '{}')"
    with pytest.raises(IntegrityError, match="uq_assessments_open_line"):
        db.execute(text(insert), body)

    cancelled = ok(a.post_step(api, it, "cancel", reason="To be cabled"))
    assert (cancelled["status"], cancelled["lacks"]) == ("cancelled", [])
    assert ok(a.post_step(api, it, "cancel", reason="Again")) == cancelled
    problem(a.post_step(api, it, "survey"), 409, "assessment_cancelled")
    ok(api.post("/v1/assessments", json=body), 201)


def test_the_trigger_is_the_candidate_reasons_or_the_planners_words(api):
    bad, _ = a.graded_line(api, (5, 5))
    trigger = a.open_assessment(api, bad["id"], reason=None)["trigger"]
    (candidate,) = ok(api.get("/v1/assessment-candidates", params={"line_id": bad["id"]}))["items"]
    assert trigger["kind"] == "candidate"
    assert trigger["candidate_reasons"] == candidate["reasons"]

    new = make_line(api, installed_year=int(a.SURVEYED_AT[:4]))
    problem(api.post("/v1/assessments", json={"line_id": new["id"]}), 422, "reason_required")
    assert a.open_assessment(api, new["id"])["trigger"]["kind"] == "manual"
    problem(api.post("/v1/assessments", json={"line_id": str(uuid.uuid4())}), 422, "unknown_line")


def test_low_coverage_needs_an_acknowledgement(api):
    it = a.open_assessment(api, a.graded_line(api, (2, 2, 2, None))[0]["id"])
    assert "75%" in problem(a.post_step(api, it, "survey"), 409, "coverage_too_low")["detail"]
    problem(a.post_step(api, it, "survey", coverage_acknowledgement=" "), 422)
    problem(a.post_step(api, it, "survey", as_of="2199-01-01"), 422)
    blind = {"as_of": "2000-01-01", "coverage_acknowledgement": "Trust me"}
    problem(a.post_step(api, it, "survey", **blind), 409, "no_grades")
    survey = a.survey_step(api, it, coverage_acknowledgement="Pylon 4 is new")["survey"]
    assert survey["covered_share"] == 0.75
    assert survey["warnings"][0]["values"]["acknowledgement"] == "Pylon 4 is new"


def test_old_grades_and_ungraded_components_do_not_cover(api):
    line, pylons = a.graded_line(api, (2,), "2010-06-01T10:00:00Z")
    it = a.open_assessment(api, line["id"])
    problem(a.post_step(api, it, "survey"), 409, "coverage_too_low")
    assert a.survey_step(api, it, as_of="2012-01-01")["survey"]["covered_share"] == 1
    make_component(api, pylons[0], kind="crossarm", material="steel")
    assert "50%" in problem(a.post_step(api, it, "survey", as_of="2012-01-01"), 409)["detail"]


@pytest.mark.slow
def test_the_cost_step_measures_from_doing_nothing_and_takes_no_other_reference(api):
    it = a.walk(api)
    refused = problem(a.post_step(api, it, "cost", **a.cost_body(reference="repair")), 422)
    assert "reference" in str(refused)
    assert ok(api.get(f"/v1/assessments/{it['id']}/basis"))["result"]["reference"] == "baseline"


def test_the_risk_step_refuses_what_does_not_fit_the_line(api):
    it = a.survey_step(api, a.open_assessment(api, a.graded_line(api)[0]["id"]))
    foreign = a.make_risk_analysis(api, make_line(api)["id"])["id"]
    answer = a.post_step(api, it, "risk", risk_analysis_id=foreign)
    problem(answer, 422, "risk_analysis_of_other_line")
    own = a.make_risk_analysis(api, it["line_id"])["id"]
    for code, change in [
        ("invalid_request", {"name": "baseline"}),
        ("unknown_kind", {"actions": [{"kind": "renovation", "remove": [{"kind": "mast"}]}]}),
        ("invalid_request", {"failure_series": []}),
        ("unknown_kind", {"replace": [{"kind": "mast"}]}),
        ("unknown_component", {"replace": [{"component_ids": ["none"]}]}),
    ]:
        body = {"risk_analysis_id": own, "alternatives": [a.REPAIR | change]}
        problem(a.post_step(api, it, "risk", **body), 422, code)


def test_it_follows_its_job(new_stack):
    stack = new_stack(workers=0)
    api = stack.client()
    it = a.survey_step(api, a.open_assessment(api, a.graded_line(api)[0]["id"]))
    a.risk_step(api, it)

    def start():
        started = ok(a.post_step(api, it, "cost", **a.cost_body()))
        assert standing(started) == ("cost", ["cost_running"])
        return started["job"]["id"]

    ok(api.post(f"/v1/jobs/{start()}/cancel"))
    assert standing(a.read(api, it)) == ("cost", ["cost_cancelled"])

    engine = create_engine(stack.database_url)
    with Session(engine, info={"after_commit": []}) as session, session.begin():
        lifecycle.end(session, session.get(Job, start()), "failed", Invalid("Out of memory."))
    engine.dispose()
    failed = a.read(api, it)
    assert standing(failed) == ("cost", ["cost_failed"])
    assert failed["lacks"][0]["values"] == {"error": "Out of memory."}

    replaced, last = start(), start()
    assert ok(api.get(f"/v1/jobs/{replaced}"))["status"] == "cancelled"
    job = ok(a.post_step(api, it, "cancel", reason="Sold"))["job"]
    assert (job["id"], job["status"]) == (last, "cancelled")


def test_only_planners_take_steps(api, client_for):
    it = a.open_assessment(client_for("planner"), a.graded_line(api, (1,))[0]["id"])
    others = client_for("reader", "approver", "integration")
    assert a.read(others, it)["step"] == "survey"
    for step in ("survey", "risk", "early-end", "cost", "cancel"):
        problem(a.post_step(others, it, step), 403)
