"""The rules of acceptance, on a 3 × 3 matrix: green up to p + c = 3, yellow at 4, red above."""

import pytest
from pydantic import ValidationError

from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.renewal.risk import notices
from gridlife.renewal.risk.evaluation import evaluate
from gridlife.renewal.risk.matrices import DIMENSIONS, RiskMatrices, RiskMatrix
from gridlife.renewal.risk.schemas import RiskContent

LEVELS = [{"name_en": str(n), "name_nb": str(n)} for n in (1, 2, 3)]
MATRIX = {
    "probability_levels": LEVELS,
    "consequence_levels": LEVELS,
    "zones": [["green", "green", "yellow"], ["green", "yellow", "red"], ["yellow", "red", "red"]],
}
MATRICES = RiskMatrices.model_validate(dict.fromkeys(DIMENSIONS, MATRIX))
GREEN, YELLOW, RED = ({"probability": n, "consequence": n} for n in (1, 2, 3))


def hazard(before, dimension="safety", name="Fall", **after):
    ratings = [rating | {"alternative": alternative} for alternative, rating in after.items()]
    return {"name": name, "dimension": dimension, "before": before, "after": ratings}


def judge(*hazards, names=("renew",), **more):
    return evaluate(RiskContent.model_validate({"hazards": list(hazards)} | more), MATRICES, names)


def codes(said):
    return [notice.code for notice in said]


def accepted(evaluation):
    return [alternative.name for alternative in evaluation.alternatives if alternative.acceptable]


def test_an_alternative_without_a_rating_keeps_the_one_before():
    result = judge(hazard(RED, renew=GREEN), names=["patch", "baseline", "renew"])
    zones = [(a.name, a.worst_zone, a.hazards[0].kept_from_before) for a in result.alternatives]
    assert zones == [("baseline", "red", False), ("patch", "red", True), ("renew", "green", False)]
    assert accepted(result) == ["renew"]
    assert "alternative_not_rated" in codes(result.warnings)


def test_the_worst_hazard_decides_and_a_dimension_left_out_is_unrated():
    result = judge(hazard(GREEN), hazard(GREEN, "environment"), hazard(RED, "environment", "Fire"))
    rated = {"safety": "green", "environment": "red"}
    assert result.of("baseline").zones == dict.fromkeys(DIMENSIONS) | rated
    assert result.unrated_dimensions == ["security_of_supply", "quality_of_supply", "reputation"]
    assert accepted(result) == []


@pytest.mark.parametrize("hazards", [[], [hazard(GREEN, "reputation")]])
def test_nothing_is_acceptable_until_safety_is_rated(hazards):
    result = judge(*hazards)
    assert (accepted(result), codes(result.lacks)) == ([], ["safety_unrated"])


def measure(cost):
    reduction = {"name": "Fence", "risk_reduction": 1000, "disproportion_factor": 3}
    return {"further_measures": [reduction | {"net_cost": cost}]}


WHY = {"alarp_justification": "The path is closed in winter."}


@pytest.mark.parametrize(
    ("rating", "acceptable", "reason"),
    [
        (GREEN, True, "all_green"),
        (RED | WHY | measure(1e9), False, "hazard_red"),
        (YELLOW, False, "alarp_not_shown"),
        (YELLOW | {"alarp_justification": " \n"}, False, "alarp_not_shown"),
        (YELLOW | WHY, True, "alarp_justified"),
        (YELLOW | measure(3001), True, "no_practicable_measure"),
        (YELLOW | WHY | measure(3000), False, "practicable_measure_remains"),
        ({"probability": 4, "consequence": 1}, False, "hazard_red"),
    ],
)
def test_what_each_zone_takes(rating, acceptable, reason):
    baseline = judge(hazard(rating)).of("baseline")
    assert (baseline.acceptable, codes(baseline.reasons)) == (acceptable, [reason])


@pytest.mark.parametrize(("before", "after"), [(RED, GREEN), (GREEN, RED)])
def test_a_rating_that_needs_review_only_counts_against(before, after):
    result = judge(hazard(before, renew=after | {"needs_review": True}))
    assert (result.of("renew").worst_zone, codes(result.lacks)) == ("red", ["rating_needs_review"])


def test_a_misspelt_alternative_is_flagged_and_cannot_hide_bad_news():
    better, worse = judge(hazard(RED, renwe=GREEN)), judge(hazard(GREEN, renwe=RED))
    assert (accepted(better), better.lacks) == ([], [])
    assert "unknown_alternative" in codes(better.warnings)
    assert codes(worse.lacks) == ["worse_rating_unused"]


def test_a_red_row_must_lead_to_a_red_hazard():
    row = {"unit": "Pole", "failure_mode": "Breaks", "risk_rank": "red", "hazards": ["Fall"]}
    ignored = judge(hazard(GREEN), fmeca=[row])
    assert (accepted(ignored), codes(ignored.lacks)) == ([], ["row_not_followed_up"])
    assert accepted(judge(hazard(RED, renew=GREEN), fmeca=[row])) == ["renew"]


def test_a_required_redesign_counts_against_all_that_do_not_redesign():
    menu = ["service", "inspection", "overhaul", "replacement", "combination"]
    row = {"evident": True, "safety": True, "operational": True, "redesigned_by": ["renew"]}
    tasks = [{"task": task, "applicable": False} for task in menu]
    result = judge(hazard(GREEN), names=["switch", "renew"], rcm=[row | {"tasks": tasks}])
    assert accepted(result) == ["renew"]
    assert codes(result.of("baseline").reasons) == ["redesign_required"]
    unfinished = judge(hazard(GREEN), rcm=[row])
    assert (accepted(unfinished), codes(unfinished.lacks)) == ([], ["rcm_incomplete"])


def test_an_alternative_without_a_tree_keeps_the_baselines_harms():
    def tree(probability, **more):
        hit = {"name": "Hit", "probability": probability, "safety_cost": 1_000_000}
        return {"name": "Fall", "branches": [hit, {"name": "Miss"}]} | more

    trees = [tree(0.01), tree(0.002, alternative="renew")]
    result = judge(hazard(GREEN), names=["patch", "renew"], event_trees=trees)
    costs = [alternative.harms.safety_cost_per_failure for alternative in result.alternatives]
    assert costs == pytest.approx([10_000, 10_000, 2000])


@pytest.mark.parametrize(
    ("zones", "complaint"),
    [
        (MATRIX["zones"][::-1], "never get better"),
        ([row[::-1] for row in MATRIX["zones"]], "never get better"),
        (MATRIX["zones"][:2], "must have 3 rows"),
    ],
)
def test_a_matrix_must_be_whole_and_monotone(zones, complaint):
    with pytest.raises(ValidationError, match=complaint):
        RiskMatrix.model_validate(MATRIX | {"zones": zones})


def test_a_translation_leaves_users_text_alone():
    [reason] = judge(hazard(RED, name="{x}")).of("baseline").reasons
    assert render(Locale("nb"), reason, notices.NOTICES) == "«{x}» er rød for personsikkerhet."
