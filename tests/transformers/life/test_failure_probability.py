"""Published figures are from Furnes (2016), Figures 24, 30 and 32 to 34."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from tests.support.http import ok, problem, unique

URL = "/v1/calculations/transformer-life"
CURVE = "/v1/calculations/transformer-life-curve"
PUBLISHED = json.loads(Path(__file__).with_name("published.json").read_text())
AGEING, LOCAL, CORE = "insulation_ageing", "local_breakdown", "core_currents"
EIGHT, TWENTY = {"mean_years": 8, "p10_years": 3.5}, {"mean_years": 20, "p10_years": 10}
GAMMA_8, GAMMA_20 = stats.gamma(4.0226, scale=8 / 4.0226), stats.gamma(5.3209, scale=20 / 5.3209)
SOUND = {AGEING: {"grade": 1}, LOCAL: {"grade": 1}, CORE: {"grade": 1}}


def life(api, models, **more):
    body = {"as_of": "2024-01-01", "horizon_years": 35, "models": SOUND | models, **more}
    return ok(api.post(URL, json=body))


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_published_gamma_fit(api):
    curve = ok(api.post(CURVE, json={}))
    shape, scale, std = zip(*(each.values() for each in curve["sojourns"]), strict=True)
    assert shape == pytest.approx([24.2, 5.3, 5.3, 3.4], abs=0.05)
    assert scale == pytest.approx([0.83, 3.76, 1.88, 1.46], abs=0.005)
    assert std == pytest.approx([4.06, 8.67, 4.34, 2.7], abs=0.005)
    assert (curve["total_mean_years"], curve["adjustments"]) == (55, [])


@pytest.mark.parametrize(("estimate", "std"), [(EIGHT, 3.99), (TWENTY, 8.67)])
def test_published_two_point_curves(api, estimate, std):
    found = life(api, {CORE: {"estimate": estimate}}, horizon_years=34)["models"][CORE]["life"]
    for name, values in PUBLISHED[f"two-point-mean-{estimate['mean_years']}"].items():
        assert found[name] == pytest.approx(values, abs=2e-6)
    assert found["std_years"] == pytest.approx(std, abs=0.005)
    assert found["p10_years"] == pytest.approx(estimate["p10_years"])


@pytest.mark.parametrize(
    ("grade", "case", "mean", "std"), [("2+", "plus", 31.6, 9.3), ("2-", "minus", 18.4, 5.9)]
)
def test_published_curves_from_a_grade(api, grade, case, mean, std):
    result = life(api, {AGEING: {"grade": grade}})
    found, published = result["combined"], PUBLISHED[f"residual-life-grade-2-{case}"]
    assert result["status"] == "assessed"
    assert found["annual_probability"] == pytest.approx(published["annual_probability"], abs=0.0005)
    assert found["cumulative_probability"] == pytest.approx(
        published["cumulative_probability"], abs=0.002
    )
    assert found["mean_years"] == pytest.approx(mean, abs=0.05)
    assert found["std_years"] == pytest.approx(std, abs=0.1)


def test_models_combine_as_independent(api):
    sixty = {"mean_years": 600, "p10_years": 500}
    estimates = {AGEING: sixty, LOCAL: TWENTY, CORE: EIGHT}
    result = life(api, {model: {"estimate": each} for model, each in estimates.items()})

    def survival(years):
        return GAMMA_8.sf(years) * GAMMA_20.sf(years)

    found = result["combined"]
    assert found["cumulative_probability"] == pytest.approx(
        1 - survival(np.arange(1, 36)), abs=1e-5
    )
    assert found["mean_years"] == pytest.approx(integrate.quad(survival, 0, 100)[0], abs=1e-3)
    assert survival(found["p10_years"]) == pytest.approx(0.9, abs=1e-5)
    assert result["assumptions"][0]["code"] == "independent_models"


def test_an_old_estimate_is_conditional_on_survival(api):
    result = life(api, {CORE: {"estimate": EIGHT | {"estimated_on": "2016-01-01"}}})
    core = result["models"][CORE]
    assert core["years_survived"] == 8
    expected = 1 - GAMMA_8.sf(np.arange(9, 44)) / GAMMA_8.sf(8)
    assert core["life"]["cumulative_probability"] == pytest.approx(expected, abs=1e-5)
    assert "old_evidence" in codes(result)


@pytest.mark.parametrize(
    ("models", "code"),
    [
        ({LOCAL: {"grade": 3}}, "estimate_needed"),
        ({CORE: {"grade": 4}}, "estimate_needed"),
        ({CORE: {"grade": 2, "needs_assessment": True}}, "estimate_needed"),
        ({AGEING: {"grade": 5}}, "spent_oil"),
        ({AGEING: {}, LOCAL: {}, CORE: {}}, "not_sampled"),
        ({CORE: {"grade": 4, "estimate": EIGHT | {"grade_then": 3}}}, "estimate_outdated"),
        ({CORE: {"estimate": EIGHT | {"estimated_on": "1990-01-01"}}}, "outlived_model"),
    ],
)
def test_a_gap_never_looks_safe(api, models, code):
    result = life(api, models)
    assert (result["status"], result["combined"]) == ("needs_assessment", None)
    assert codes(result)[0] == code
    assert all(result["models"][model]["needs_assessment"] for model in models)


def test_gas_grade_2_needs_no_estimate_and_says_that_it_adds_nothing(api):
    result = life(api, {LOCAL: {"grade": 2}})
    assert result["status"] == "assessed"
    assert result["models"][LOCAL]["life"] is None
    assert codes(result) == ["no_life_for_grade"] * 2


def test_a_worse_oil_grade_sets_a_kinder_estimate_aside(api):
    estimate = TWENTY | {"grade_then": 3}
    kept = life(api, {AGEING: {"grade": 3, "estimate": estimate}})
    assert kept["combined"]["mean_years"] == pytest.approx(20)
    assert "estimate_above_grade" in codes(kept)
    worse = life(api, {AGEING: {"grade": 4, "estimate": estimate}})
    assert worse["combined"]["mean_years"] == pytest.approx(2.5)
    assert "estimate_set_aside" in codes(worse)


def test_the_owner_may_give_gas_grades_a_life(api):
    name, lives = unique("life"), [{"model": LOCAL, "grade": 3, **EIGHT}]
    body = {"name": name, "content": {"gas_grade_lives": lives}}
    ok(api.post("/v1/parameters/transformer-life", json=body))
    for grade, status in ((3, "assessed"), (4, "needs_assessment")):
        result = life(api, {LOCAL: {"grade": grade}}, parameters={"name": name})
        assert (result["status"], result["models"][LOCAL]["basis"]) == (status, "owner_mapping")
        assert result["models"][LOCAL]["life"]["mean_years"] == pytest.approx(8)


def test_adjustments_by_state_come_before_totals(api):
    factors = {"hot_spot_c": 80, "upgraded_paper": True, "leakage_flux": True}
    curve = ok(api.post(CURVE, json={"factors": factors | {"out_of_phase_closings": 2}}))
    means = np.array([15, 15, 8, 4.5]) * (42.5 - 8) / 42.5
    assert curve["mean_years"] == pytest.approx(means)
    assert curve["p10_years"] == pytest.approx(means * [0.75, 0.5, 0.5, 0.4])
    assert {each["factor"]: each["total_years"] for each in curve["adjustments"]} == pytest.approx(
        {"upgraded_paper": 15, "hot_spot_table": -27.5, "leakage_flux": -3}
        | {"out_of_phase_closing": -5}
    )
    assert codes(curve) == ["events_counted_once"]


@pytest.mark.parametrize(
    ("rule", "celsius", "share"),
    [
        ("table", 90, 0.25),
        ("table", 60, 1),
        ("paper_formula", 80, math.exp(128_000 / 8.3 * (1 / 353 - 1 / 343))),
    ],
)
def test_one_temperature_rule_at_a_time(api, rule, celsius, share):
    body = {"factors": {"hot_spot_c": celsius}, "temperature_rule": rule}
    curve = ok(api.post(CURVE, json=body))
    assert curve["total_mean_years"] == pytest.approx(55 * share)
    assert len(curve["adjustments"]) == (share < 1)


def test_great_heat_shortens_the_extra_years_of_upgraded_paper_too(api):
    curve = ok(api.post(CURVE, json={"factors": {"hot_spot_c": 100, "upgraded_paper": True}}))
    assert curve["mean_years"] == pytest.approx(np.array([15, 15, 8, 4.5]) / 4)


@pytest.mark.parametrize("url", [URL, CURVE])
def test_adjustments_that_leave_no_life_are_refused(api, url):
    factors = {"hot_spot_c": 100, "no_surge_arrester": True, "closings_onto_earth": 1}
    refusal = problem(api.post(url, json={"factors": factors}), 422, "life_not_positive")
    assert "closing_onto_earth" in refusal["detail"]


@pytest.mark.parametrize(
    ("known", "named"),
    [
        ({"estimate": {"mean_years": 8, "p10_years": 9}}, "p10_years (9) must be below mean_years"),
        ({"estimate": {"mean_years": 8}}, "mean_years and p10_years"),
        ({"estimate": {"grade": "2+"}}, "no life curve"),
        ({"grade": 1, "graded_on": "2199-01-01"}, "models.core_currents.graded_on"),
    ],
)
def test_refusals_name_their_cause(api, known, named):
    assert named in problem(api.post(URL, json={"models": {CORE: known}}), 422)["detail"]
