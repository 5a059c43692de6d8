"""Assessments that are costed by the condition method."""

import pytest

from tests.renewal.decision_sheet.sheets import Sheet, sign
from tests.support import assessments as a
from tests.support.grid import all_items
from tests.support.http import finish, ok, problem, unique

pytestmark = pytest.mark.slow


def rated(api, grades, alternatives=None, **line):
    it = a.open_assessment(api, a.graded_line(api, grades, **line)[0]["id"])
    a.survey_step(api, it)
    return a.risk_step(api, it, alternatives=alternatives)


def costed(api, it, **body):
    job = finish(api, ok(a.post_step(api, it, "cost", **body), 200)["job"])
    assert job["status"] == "succeeded", job
    return a.read(api, it), ok(api.get(f"/v1/jobs/{job['id']}/result"))


def test_leaving_a_sound_line_to_upkeep_is_an_answer_that_can_be_signed(api, approver):
    it, result = costed(api, rated(api, (2, 2, 3), interruption_cost_per_hour=700))
    advice, upkeep = it["recommendation"], result["alternatives"][0]["upkeep"]
    assert (result["method"], advice["name"], advice["overruled"]) == (
        "condition",
        "baseline",
        None,
    )
    assert advice["upkeep"] == upkeep
    assert advice["reasons"][-1]["values"]["cost_per_year"] == upkeep["cost_per_year"] > 0
    alone = {"line_id": it["line_id"], "iterations": 100}
    job = finish(api, ok(api.post("/v1/analyses/cost-benefit", json=alone), 202))
    same = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    for one, other in zip(same["alternatives"], result["alternatives"], strict=True):
        assert one["mean_cost"] == pytest.approx(other["mean_cost"])

    decision = sign(approver, f"/v1/assessments/{it['id']}")
    assert decision["follow_up"] == "next_survey"
    path = f"/v1/decisions/{decision['id']}"
    sheet = Sheet(api, path)
    assert not sheet.lacks(
        "The line is left to upkeep.",
        "condition method",
        "What upkeep will cost",
        "700 NOK The line's own figure",
    )
    assert "Do nothing" not in sheet.text
    assert "upkeep" not in Sheet(api, path, "nb").text


def test_newer_assumptions_or_models_or_a_changed_own_figure_outdate_it(api):
    name = unique("own")

    def publish(kind):
        shipped = ok(api.get(f"/v1/parameters/{kind}/default", params={"version": 1}))["content"]
        ok(api.post(f"/v1/parameters/{kind}", json={"name": name, "content": shipped}), 201)

    kinds = ["condition-models", "assumptions"]
    for kind in kinds:
        publish(kind)
    sets = {kind.replace("-", "_"): {"name": name} for kind in kinds}
    it, _ = costed(
        api,
        rated(api, (2, 3)),
        iterations=100,
        parameters=sets,
        operation={"survey_interval_years": 5},
    )
    line = f"/v1/lines/{it['line_id']}"
    ok(api.patch(line, json={"survey_interval_years": 2}))
    assert a.read(api, it)["outdated_by"] == []
    ok(api.patch(line, json={"interruption_cost_per_hour": 90_000}))
    for kind in kinds:
        publish(kind)
    changed, *newer = a.read(api, it)["outdated_by"]
    assert changed["values"] == {"fields": "interruption_cost_per_hour"}
    assert [each["values"]["kind"] for each in newer] == kinds

    mixed = {"method": "condition", "parameters": {"lifetime_models": {"name": "default"}}}
    refused = problem(a.post_step(api, it, "cost", **mixed), 422)
    assert "lifetime_models does not go with the method condition" in refused["detail"]


def test_a_repair_now_and_a_renewal_later_are_signed(api, approver):
    repair = {
        "kind": "other",
        "cost_per_component": 4000,
        "improve": [{"min_grade": 4, "to_grade": 3}],
    }
    renewal = {"kind": "renovation", "year": 6, "cost": 90_000, "replace": [{"kind": "pole"}]}
    it, _ = costed(api, rated(api, (2, 4, 5), [{"name": "both", "actions": [repair, renewal]}]))
    decision = sign(approver, f"/v1/assessments/{it['id']}")
    assert (decision["alternative"], decision["warnings"]) == ("both", [])
    assert decision["basis"]["effects"][0]["counts_after"] == [0, 1, 2, 0, 0]
    order = f"/v1/work-orders/{decision['work_order_id']}"
    assert ok(api.get(order))["estimated_cost"] == 2 * 4000
    assert [task["kind"] for task in all_items(api, f"{order}/tasks")] == ["repair"] * 2
    assert [work["cost"] for work in decision["later_work"]] == [90_000]
    assert not Sheet(api, f"/v1/decisions/{decision['id']}").lacks("Repairs Pole × 2.")
