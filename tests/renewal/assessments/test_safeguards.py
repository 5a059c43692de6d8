import pytest

from gridlife.renewal.risk.matrices import RISK_MATRICES
from tests.support import assessments as a
from tests.support.grid import observation, unique, upload
from tests.support.http import ok, problem

pytestmark = pytest.mark.slow

EARLIER = "2020-06-01T10:00:00Z"


def codes(notices):
    return [each["code"] for each in notices]


def verdict(it):
    found = it["recommendation"]
    return found["name"], {each["name"]: codes(each["reasons"]) for each in found["passed_over"]}


@pytest.mark.parametrize("pinned", [False, True])
def test_newer_matrices_and_models_outdate_it_unless_a_version_was_chosen(api, pinned):
    name = unique("set").replace("-", "_")
    contents = {"risk-matrices": RISK_MATRICES.shipped["default"].model_dump(mode="json")} | {
        kind: ok(api.get(f"/v1/parameters/{kind}/default"))["content"]
        for kind in ("lifetime-models", "grade-bands")
    }

    def publish():
        for kind, content in contents.items():
            ok(api.post(f"/v1/parameters/{kind}", json={"name": name, "content": content}))

    publish()
    choice = {"name": name, "version": 1 if pinned else None}
    line, _ = a.graded_line(api)
    it = a.survey_step(api, a.open_assessment(api, line["id"]))
    body = {"line_id": line["id"], "content": a.risk_content(), "matrices": choice}
    analysis = ok(api.post("/v1/risk-analyses", json=body))
    ok(a.post_step(api, it, "risk", risk_analysis_id=analysis["id"], alternatives=[a.REPAIR]))
    it = a.cost_step(api, it, parameters={"lifetime_models": choice, "grade_bands": choice})
    assert it["outdated_by"] == []
    publish()
    assert [each["values"] for each in a.read(api, it)["outdated_by"]] == [
        {"kind": kind, "name": name, "taken": 1, "current": 2} for kind in contents if not pinned
    ]


@pytest.mark.parametrize("flag", ["danger_to_public", "climbing_ban"])
def test_a_flagged_component_must_go_unless_its_deviation_is_settled(api, flag):
    line, pylons = a.graded_line(api, (2, 2, 2), EARLIER)
    upload(api, observation(pylons[0], 4, a.SURVEYED_AT, **{flag: True}))
    it = a.open_assessment(api, line["id"])
    a.survey_step(api, it, coverage_acknowledgement="The rest is sound.")
    a.risk_step(api, it, alternatives=[a.RENEW])
    assert verdict(a.cost_step(api, it)) == ("renew", {"baseline": ["leaves_danger"]})

    query = {"line_id": line["id"], "trigger": flag}
    (deviation,) = ok(api.get("/v1/deviations", params=query))["items"]
    ok(api.post(f"/v1/deviations/{deviation['id']}/dismiss", json={"reason": "Ticked in error."}))
    a.risk_step(api, it, alternatives=[a.RENEW])
    assert verdict(a.cost_step(api, it))[0] == "baseline"


def test_rules_that_match_nothing_cure_nothing_but_a_fence_may(api):
    line, _ = a.graded_line(api, (3, 3, 3))
    fence = {"name": "fence", "investment": 90_000, "economic_life_years": 20}
    content = a.risk_content(a.RED, {"repair": a.GREEN, "fence": a.GREEN})
    name, others = verdict(a.walk(api, line["id"], content, [a.REPAIR, fence]))
    assert (name, others["repair"]) == ("fence", ["replaces_nothing"])


@pytest.mark.parametrize(("factor", "expected"), [(5, "repair"), (1, "baseline")])
def test_a_yellow_risk_gives_way_to_what_is_reasonably_practicable(api, factor, expected):
    line, _ = a.graded_line(api, (4, 4, 4))
    yellow = {"probability": 3, "consequence": 3, "alarp_justification": "A cable is too dear."}
    branches = [{"name": "ok"}, {"name": "hurt", "probability": 0.005, "safety_cost": 3e7}]
    trees = [{"name": "Pole falls", "branches": branches}]
    content = a.risk_content(yellow, {"repair": a.GREEN}, event_trees=trees)
    economics = a.cost_body()["economics"] | {"disproportion_factor": factor}
    it = a.walk(api, line["id"], content, [a.REPAIR | {"investment": 400_000}], economics=economics)
    name, others = verdict(it)
    assert name == expected
    assert (others.get("baseline") == ["safer_is_practicable"]) == (expected == "repair")


@pytest.mark.parametrize(
    ("grade", "flags", "lack"),
    [(5, {}, "grade_5_since"), (4, {"danger_to_public": True}, "danger_since")],
)
def test_a_backdated_survey_cannot_hide_a_danger(api, grade, flags, lack):
    line, pylons = a.graded_line(api, (2, 2, 2), EARLIER)
    it = a.walk(api, line["id"], as_of="2020-07-01")
    upload(api, observation(pylons[0], grade, a.SURVEYED_AT, **flags))
    it = a.read(api, it)
    assert (it["step"], codes(it["lacks"]), it["recommendation"]) == ("survey", [lack], None)
    problem(api.get(f"/v1/assessments/{it['id']}/basis"), 409, "step_out_of_order")
    assert codes(a.survey_step(api, it, as_of="2020-07-01")["lacks"]) == [lack]
    assert a.survey_step(api, it, coverage_acknowledgement="It will do.")["step"] == "risk"


def test_a_dropped_proposal_hands_its_rating_to_its_twin(api):
    line, _ = a.graded_line(api, (2, 2, 5))
    content = a.risk_content(a.RED, {"replace grade 4 and worse": a.GREEN, "renew": a.GREEN})
    it = a.walk(api, line["id"], content, None)
    assert verdict(it)[0] == "replace grade 5"


def test_a_later_grade_without_the_flag_does_not_lift_an_open_danger(api):
    line, (pylon,) = a.graded_line(api, (2,), EARLIER)
    upload(api, observation(pylon, 2, "2021-06-01T10:00:00Z", climbing_ban=True))
    upload(api, observation(pylon, 2, a.SURVEYED_AT))
    it = a.walk(api, line["id"], alternatives=[a.RENEW])
    assert verdict(it) == ("renew", {"baseline": ["leaves_danger"]})
    assert codes(it["early_end_obstacles"]) == ["leaves_danger"]


def test_a_series_of_failures_is_refused_since_an_assessment_rests_on_the_line(api):
    later = {"name": "later", "failure_series": []}
    anything = "00000000-0000-0000-0000-000000000000"
    it = a.open_assessment(api, a.graded_line(api)[0]["id"])
    refusal = a.post_step(api, it, "risk", risk_analysis_id=anything, alternatives=[later])
    (cause,) = problem(refusal, 422)["errors"]
    assert cause["field"] == "alternatives"
    assert "analyses/cost-benefit" in cause["message"]
