import pytest

from gridlife.renewal.assessments.basis import Basis
from tests.support import assessments as a
from tests.support.grid import observation, upload
from tests.support.http import ok, problem, unique

YELLOW = {"probability": 3, "consequence": 3, "alarp_justification": "Fenced off"}


def codes(notices):
    return [notice["code"] for notice in notices]


def passed_over(it):
    return [(p["name"], codes(p["reasons"])) for p in it["recommendation"]["passed_over"]]


def basis(api, it):
    return ok(api.get(f"/v1/assessments/{it['id']}/basis"))


@pytest.mark.slow
def test_the_cheapest_is_passed_over_because_its_safety_risk_is_red(api):
    line, _ = a.graded_line(api, (2, 2, 4))
    free = a.REPAIR | {"investment": 1}
    it = a.walk(api, line["id"], a.risk_content(a.RED, {"renew": a.GREEN}), [free, a.RENEW])
    result = ok(api.get(f"/v1/jobs/{it['job']['id']}/result"))
    totals = {each["name"]: each["expected"]["total"] for each in result["alternatives"]}
    assert result["recommendation"]["name"] == min(totals, key=totals.get) == "repair"

    recommendation = it["recommendation"]
    assert recommendation["name"] == "renew"
    assert passed_over(it) == [("repair", ["hazard_red"]), ("baseline", ["hazard_red"])]
    assert recommendation["passed_over"][0]["reasons"][0]["values"]["dimension"] == "safety"
    assert codes(recommendation["reasons"]) == ["cheapest_acceptable", "risk_acceptable"]
    extra = recommendation["reasons"][0]["values"]["extra_cost"]
    assert extra == pytest.approx(totals["renew"] - totals["repair"])


def test_an_alternative_that_leaves_a_grade_5_is_passed_over(api):
    it = a.walk(api, alternatives=[a.RENEW, a.REPAIR | {"investment": 900_000}])
    assert it["recommendation"]["name"] == "repair"
    assert passed_over(it) == [("baseline", ["leaves_grade_5"]), ("renew", ["costs_more"])]


def test_doing_nothing_can_win(api):
    it = a.walk(api, a.graded_line(api, (2, 3))[0]["id"], alternatives=[a.RENEW])
    assert it["recommendation"]["name"] == "baseline"
    assert codes(it["recommendation"]["reasons"]) == ["cheapest", "risk_acceptable"]


def test_there_may_be_no_acceptable_alternative(api):
    it = a.walk(api, content=a.risk_content(a.RED), alternatives=[a.RENEW])
    assert (it["step"], it["recommendation"]["name"]) == ("decision", None)
    assert codes(it["recommendation"]["reasons"]) == ["none_acceptable"]
    assert dict(passed_over(it)) == {
        "baseline": ["hazard_red", "leaves_grade_5"],
        "renew": ["hazard_red"],
    }


@pytest.mark.slow
def test_the_basis_holds_the_proposals_and_all_else(api):
    it = a.walk(api, alternatives=None)
    offer = ok(api.get(f"/v1/lines/{it['line_id']}/proposed-alternatives"))["proposals"]
    held = basis(api, it)
    assert len(offer) > 1
    assert held["alternatives"] == [proposal["alternative"] for proposal in offer]
    assert held["prices"] == {proposal["name"]: proposal["price"] for proposal in offer}
    # Grades 2, 4 and 5, with the 5 made new.
    assert held["effects"][0]["mean_grade_after"] == pytest.approx(7 / 3)
    assert [pylon["worst_grade"] for pylon in held["pylons"]] == [2, 4, 5]
    assert [(i["grade_count"], i["last_on"]) for i in held["inspectors"]] == [
        (3, a.SURVEYED_AT[:10])
    ]
    assert held["result"] == ok(api.get(f"/v1/jobs/{it['job']['id']}/result"))
    assert {version["kind"] for version in held["parameters"]} == {
        *("assessment-limits", "grade-weights", "risk-matrices"),
        *("unit-costs", "lifetime-models", "grade-bands"),
    }
    assert Basis.model_validate(held).model_dump(mode="json") == held

    euros = a.cost_body()
    euros["economics"]["currency"] = "EUR"
    problem(a.post_step(api, it, "cost", **euros), 422, "currency_mismatch")


@pytest.mark.slow
def test_event_trees_price_the_harms_unless_they_are_stated(api):
    def tree(alternative, chance):
        hit = {"name": "Hits someone", "probability": chance, "safety_cost": 30_000_000}
        return {"name": "Falls", "alternative": alternative, "branches": [hit, {"name": "Misses"}]}

    def safety_cost_per_outage(it):
        return [
            each["expected"]["safety"] / each["expected"]["interruptions"]
            for each in basis(api, it)["result"]["alternatives"]
        ]

    content = a.risk_content(event_trees=[tree("baseline", 0.01), tree("renew", 0.001)])
    it = a.walk(api, content=content)
    from_trees = safety_cost_per_outage(it)
    stated = a.cost_body()["operation"] | {"safety": {"probability": 0.5, "value": 60_000}}
    it = a.cost_step(api, it, operation=stated)
    # An outage costs 300,000, 300,000 and 30,000 by the trees, and 30,000 as stated.
    ratios = [old / new for old, new in zip(from_trees, safety_cost_per_outage(it), strict=True)]
    assert ratios == pytest.approx([10, 10, 1])
    assert codes(it["cost"]["warnings"]) == ["harm_stated"]


def test_a_sound_line_ends_early_until_a_grade_5_turns_up(api):
    line, pylons = a.graded_line(api, (1, 2, 3))
    it = a.walk_to_early_end(api, line["id"])
    assert (it["step"], it["job"], it["recommendation"]["name"]) == ("decision", None, "baseline")
    assert (basis(api, it)["ended_early"], basis(api, it)["result"]) == (True, None)

    upload(api, observation(pylons[0], 5, a.SURVEYED_AT))
    it = a.read(api, it)
    assert (it["step"], codes(it["lacks"])) == ("survey", ["grade_5_since"])
    assert it["recommendation"] is None
    problem(api.get(f"/v1/assessments/{it['id']}/basis"), 409, "step_out_of_order")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("grades", "safety", "obstacles", "when_lenient"),
    [
        ((1, 1, 4), a.GREEN, ["grade_too_high"], []),
        ((3, 3), a.GREEN, ["mean_grade_too_high"], []),
        ((1,), YELLOW, ["risk_too_high"], []),
        ((1,), YELLOW | {"alarp_justification": None}, None, ["alarp_not_shown"]),
        ((1,), a.RED, None, ["risk_too_high", "hazard_red"]),
        ((1, 1, 5), a.GREEN, ["grade_5"], ["grade_5"]),
    ],
)
def test_ending_early_is_held_to_the_limits(api, grades, safety, obstacles, when_lenient):
    name, limits = unique("lenient"), {"max_mean_grade": 5, "max_grade": 4, "max_zone": "yellow"}
    ok(api.post("/v1/parameters/assessment-limits", json={"name": name, "content": limits}))
    it = a.open_assessment(api, a.graded_line(api, grades)[0]["id"])
    for chosen, expected in (("default", obstacles), (name, when_lenient)):
        if expected is None:
            continue
        a.survey_step(api, it, limits={"name": chosen})
        assert (
            codes(a.risk_step(api, it, a.risk_content(safety))["early_end_obstacles"]) == expected
        )
        answer = a.post_step(api, it, "early-end")
        if expected:
            problem(answer, 409, "cannot_end_early")
        else:
            assert ok(answer)["step"] == "decision"


def test_no_limit_lets_a_grade_5_through(api):
    body = {"name": unique("reckless"), "content": {"max_grade": 5}}
    assert (
        "max_grade"
        in problem(api.post("/v1/parameters/assessment-limits", json=body), 422)["detail"]
    )
