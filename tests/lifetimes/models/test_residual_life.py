"""Remaining lives and experts' lifetimes, over HTTP."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from tests.support.http import ok, problem

RESIDUAL, EXPERT = "/v1/calculations/residual-life", "/v1/calculations/expert-lifetime"
PAPER = {"family": "states", "mean_years": [20, 20, 10, 5], "p10_years": [15, 10, 5, 2]}
POLE = {"family": "weibull", "shape": 4.65, "scale_years": 73.83}


def gamma(mean, p10):
    return {"family": "gamma", "mean_years": mean, "p10_years": p10}


def herz(t100, t50, t10):
    return {"family": "herz", "t100_years": t100, "t50_years": t50, "t10_years": t10}


def estimates(*triples):
    names = ("min_years", "normal_years", "max_years")
    return {"estimates": [dict(zip(names, triple, strict=True)) for triple in triples]}


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


@pytest.fixture
def life(api):
    return lambda lifetime, **more: ok(api.post(RESIDUAL, json={"lifetime": lifetime, **more}))


@pytest.fixture
def cases(shared_data):
    def starting(study, *prefixes):
        text = (shared_data.parent / "reference" / f"{study}.json").read_text(encoding="utf-8")
        return [case for case in json.loads(text)["cases"] if case["id"].startswith(prefixes)]

    return starting


def test_the_published_gamma_curves(life, cases):
    found = cases("condition-planning", "two-point")
    assert len(found) == 12
    for case in found:
        given = case["inputs"]
        lifetime = gamma(given["mean_residual_life_years"], given["p10_years"])
        result = life(lifetime, horizon_years=given["years"])
        expected = case["published" if case["status"] == "reproduces" else "recomputed"]
        for name, curve in expected.items():
            assert result[f"{name}_probability"] == pytest.approx(curve, **case["tolerance"])
        assert result["mean_years"] == pytest.approx(lifetime["mean_years"])
        assert result["percentile_years"]["p10"] == pytest.approx(given["p10_years"])
        assert result["lifetime"]["shape"] == pytest.approx(case["fitted"]["shape"], abs=1e-6)


def transformer_figure(result, quantity):
    if "_probability_years_1_to_" in quantity:
        name, last = quantity.split("_years_1_to_")
        return result[name][: int(last)]
    if quantity == "cdf_at_mean":
        return result["cumulative_probability"][round(result["mean_years"]) - 1]
    if quantity in ("total_mean_years", "mean_residual_life_years"):
        return result["mean_years"]
    return (result | result["lifetime"])[quantity.replace("sd_", "std_")]


def test_the_published_transformer_curves(life, cases):
    found = cases("transformer-failure-model", "two-point", "residual-life", "life-curve-gamma")
    assert len(found) == 6
    for case in found:
        given = case["inputs"]
        if "grade" in given:
            result = life(PAPER | given["life_curve"], state=given["grade"], horizon_years=35)
        elif case["id"].startswith("two-point"):
            result = life({"family": "gamma", **given}, horizon_years=35)
        else:
            result = life(PAPER | given)
            for name in ("shape", "scale_years", "std_years"):
                result[name] = [sojourn[name] for sojourn in result["sojourns"]]
        for each in case["results"]:
            figure = transformer_figure(result, each["quantity"])
            for expected in filter(None, [each["published"], each["recomputed"]]):
                assert figure == pytest.approx(expected, **each["tolerance"]), each["quantity"]


def test_the_worked_herz_fits(life, cases):
    found = [case for case in cases("cohort-survival", "herz-fit") if "ages" in case["inputs"]]
    assert len(found) == 6
    for case in found:
        given = case["inputs"]
        lifetime = herz(given["t100"], given["t50"], given["t10"])
        new = life(lifetime, horizon_years=200)
        figures = {
            "a": new["lifetime"]["a"],
            "b": new["lifetime"]["b_per_year"],
            "c": new["lifetime"]["c_years"],
            "mean_life": new["mean_years"],
            "survival": [1 - new["cumulative_probability"][age - 1] for age in given["ages"]],
            "hazard": [new["hazard_per_year"][age - 1] for age in given["ages"]],
            "residual_life": [life(lifetime, age_years=age)["mean_years"] for age in given["ages"]],
        }
        for name, expected in case["recomputed"].items():
            assert figures[name] == pytest.approx(expected, **case["tolerance"]), name
        assert not new["warnings"]


def test_a_herz_curve_with_a_long_tail_is_warned_of(life):
    result = life(herz(0, 20, 80))
    assert result["lifetime"]["a"] == pytest.approx(-0.421779536)
    assert result["lifetime"]["b_per_year"] == pytest.approx(0.0228148962)
    assert codes(result) == ["falling_hazard"]
    assert life(result["lifetime"]) == result


def test_years_survived_condition_an_estimate(life):
    result = life({"family": "gamma", "shape": 2.5, "scale_years": 6}, years_survived=9)
    curve = stats.gamma(2.5, scale=6)
    survival = curve.sf(9 + np.arange(21))
    assert result["annual_probability"] == pytest.approx(-np.diff(survival) / survival[0])
    assert result["conditional_probability"] == pytest.approx(1 - survival[1:] / survival[:-1])
    mean = curve.expect(lambda t: t - 9, lb=9, conditional=True)
    variance = curve.expect(lambda t: (t - 9 - mean) ** 2, lb=9, conditional=True)
    assert (result["mean_years"], result["std_years"]) == pytest.approx((mean, variance**0.5))


def test_a_bad_grade_makes_a_pole_older(life):
    graded = life(POLE, age_years=23, grade=4, years_survived=3)
    edge = 73.83 * (-math.log(0.79)) ** (1 / 4.65)
    older = life(POLE, age_years=edge - 5 + 3)
    assert graded["annual_probability"] == pytest.approx(older["annual_probability"])
    assert [used["kind"] for used in graded["parameters"]] == ["grade-bands"]


def test_states_take_a_grade_or_an_age(life):
    worst = life(PAPER, grade=5, age_years=40)
    assert worst["annual_probability"] == life(PAPER, state="4-")["annual_probability"]
    assert codes(worst) == ["grade_5", "age_not_used"]
    survival = 1 - np.array(life(PAPER, horizon_years=70)["cumulative_probability"])
    aged = life(PAPER, age_years=50)
    assert aged["cumulative_probability"] == pytest.approx(1 - survival[50:] / survival[49])
    assert codes(life(PAPER, age_years=1000)) == ["outlived_model"]


def test_crossing_curves_are_warned_of(life):
    other = {"name": "better", "lifetime": gamma(23, 6)}
    result = life(gamma(15, 5), name="worse", compare_with=[other])
    assert result["annual_probability"][0] == pytest.approx(0.00242, abs=5e-6)
    assert result["compared"][0]["annual_probability"][0] == pytest.approx(0.00393, abs=5e-6)
    (warning,) = result["warnings"]
    assert warning["code"] == "curves_cross"
    assert (warning["values"]["longer_lived"], warning["values"]["first_year"]) == ("better", 1)
    later = [{"lifetime": PAPER, "grade": grade} for grade in (2, 3, 4)]
    assert not life(PAPER, grade=1, compare_with=later, horizon_years=100)["warnings"]


@pytest.mark.parametrize(
    ("lifetime", "more", "words"),
    [
        (gamma(10, 12), {}, "p10_years (12) must be below mean_years (10)"),
        (gamma(10, 9.9999), {}, "p10_years (9.9999) must be from"),
        (gamma(10, 3) | {"shape": 2}, {}, "give either"),
        ({"family": "herz"}, {}, "t100_years"),
        (herz(0, 10, 95), {}, "less than 9 times"),
        (herz(0, 10, 90), {}, "less than 9 times"),
        (herz(30, 30, 60), {}, "are 30, 30 and 60, but the ages must rise"),
        (herz(10, 60, 50), {}, "the ages must rise"),
        (herz(0, 50, 50.01), {}, "steeply"),
        (PAPER | {"p10_years": [15, 10, 10, 2]}, {}, "state 3: p10_years"),
        (PAPER | {"mean_years": [20, 20, 10]}, {}, "mean_years"),
        (PAPER, {"state": "5"}, "state"),
        (PAPER, {"state": "2", "grade": 2}, "not both"),
        (POLE, {"state": "2"}, "needs a states lifetime"),
        (POLE, {"grade": 2}, "needs age_years"),
        (POLE, {"age_years": 9, "years_survived": 2}, "not both"),
        (POLE, {"grade": 2, "age_years": 9, "years_survived": 10}, "must not exceed"),
        (POLE | {"shape": 50}, {"age_years": 900}, "age_years: nothing lasts"),
        (POLE, {"horizon_years": 201}, "horizon_years"),
    ],
)
def test_impossible_figures_are_refused_by_name(api, lifetime, more, words):
    assert words in problem(api.post(RESIDUAL, json={"lifetime": lifetime, **more}), 422)["detail"]


def test_the_published_fit_to_moments(api):
    result = ok(api.post(EXPERT, json={"mean_years": 245.3465517, "std_years": 304.315351}))
    assert result["lifetime"]["shape"] == pytest.approx(0.792451306)
    assert result["lifetime"]["scale_years"] == pytest.approx(215.0656113)
    assert codes(result) == ["falling_hazard"]


def test_estimates_are_pooled(api, life):
    body = estimates((40, 60, 80), (50, 70, 90))
    std = math.sqrt(2 * (25**2 + 15**2 + 5**2) / 6)
    result = ok(api.post(EXPERT, json=body))
    assert result["lifetime"]["shape"] == pytest.approx((std / 65) ** -1.08)
    assert life(result["lifetime"])["mean_years"] == pytest.approx(65)
    assert codes(result) == ["expert_estimate"]
    exact = life(ok(api.post(EXPERT, json=body | {"family": "gamma"}))["lifetime"])
    assert (exact["mean_years"], exact["std_years"]) == pytest.approx((65, std))
    apart = ok(api.post(EXPERT, json=estimates((20, 30, 40), (50, 70, 90))))
    assert "experts_disagree" in codes(apart)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (estimates((60, 50, 80)), "normal_years must lie"),
        (estimates((50, 50, 50)), "too narrow"),
        (estimates((49.5, 50, 50.5)), "too narrow"),
        ({"mean_years": 20, "std_years": 900}, "too wide"),
        ({"mean_years": 20}, "give either"),
        (estimates((40, 60, 80)) | {"std_years": 5}, "give either"),
    ],
)
def test_unusable_estimates_are_refused(api, body, words):
    assert words in problem(api.post(EXPERT, json=body), 422)["detail"]
