"""Residual-life curves per grade, wherever a lifetime is accepted. SciPy gives the figures."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.lifetimes.models.test_families_in_cost_benefit import POLE, request
from tests.reliability.fault_rates.test_from_register import (
    WITHOUT_WEAR_PER_KM,
    faults_per_year,
    line_with_pole,
)
from tests.support.http import ok, problem, run_analysis, unique

RESIDUAL = "/v1/calculations/residual-life"
MEANS, P10S = [50, 35, 23, 15, 8], [15, 8, 6, 5, 3]
CURVES = {"family": "grade_curves", "mean_years": MEANS, "p10_years": P10S}


def gamma_of(mean, p10):
    shape = optimize.brentq(lambda k: stats.gamma.cdf(p10, k, scale=mean / k) - 0.1, 1, 10)
    return stats.gamma(shape, scale=mean / shape)


GRADE = dict(enumerate(map(gamma_of, MEANS, P10S), start=1))


def failed(grade, survived, years):
    return 1 - GRADE[grade].sf(survived + years) / GRADE[grade].sf(survived)


def failures(grade, survived, years):
    """The first failure, and those of its successors: n new lives are a gamma of n shapes."""
    shapes, scale = GRADE[1].args[0] * np.arange(1, 15), GRADE[1].kwds["scale"]

    def density(t):
        later = stats.gamma.cdf(years - t, shapes, scale=scale).sum()
        return GRADE[grade].pdf(survived + t) * (1 + later)

    return integrate.fixed_quad(np.vectorize(density), 0, years, n=40)[0] / GRADE[grade].sf(
        survived
    )


def crossings(result):
    names = ("better_grade", "worse_grade", "first_year", "last_year")
    found = [each["values"] for each in result["warnings"] if each["code"] == "grade_curves_cross"]
    return [tuple(values[name] for name in names) for values in found]


@pytest.mark.parametrize(
    ("known", "grade", "survived"),
    [
        *(({"grade": grade}, grade, 0) for grade in GRADE),
        ({"grade": 4, "years_survived": 11}, 4, 11),
        ({"grade": 1, "age_years": 70, "years_survived": 2}, 1, 2),
        ({"age_years": 70}, 1, 70),
        ({}, 1, 0),
    ],
)
def test_the_grade_picks_the_curve_and_the_inspection_starts_its_clock(api, known, grade, survived):
    result = ok(api.post(RESIDUAL, json={"lifetime": CURVES} | known))
    expected = failed(grade, survived, np.arange(1, 21))
    assert result["cumulative_probability"] == pytest.approx(expected)
    assert result["lifetime"] == CURVES
    assert result["parameters"] == []


def test_neighbouring_curves_that_cross_are_named_once(api):
    body = {"lifetime": CURVES, "grade": 2, "compare_with": [{"lifetime": CURVES, "grade": 5}]}
    assert crossings(ok(api.post(RESIDUAL, json=body))) == [(3, 4, 1, 2)]
    in_proportion = CURVES | {"p10_years": [mean / 4 for mean in MEANS]}
    assert not crossings(ok(api.post(RESIDUAL, json={"lifetime": in_proportion})))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"p10_years": [15, 8, 23, 5, 3]}, "grade 3: p10_years (23) must be below mean_years (23)"),
        ({"mean_years": MEANS[::-1], "p10_years": P10S[::-1]}, "from 1, as new, to 5"),
        ({"mean_years": MEANS[:4]}, "at least 5"),
        ({"p10_years": [15, 8, 6, 5, 0]}, "greater than 0"),
    ],
)
def test_impossible_curves_are_refused_by_name(api, changes, words):
    response = api.post(RESIDUAL, json={"lifetime": CURVES | changes})
    problem(response, 422)
    assert words in response.text


def test_in_a_cost_benefit_analysis_successors_and_new_components_are_of_grade_1(api):
    poles = [
        {"age_years": 40, "grade": 5, "age_when_graded_years": 37, "count": 3},
        {"age_years": 40, "grade": 2},
        {"age_years": 25},
    ]
    result = run_analysis(api, "cost-benefit", request(CURVES, poles, 30) | {"iterations": 100})
    kept = failures(2, 0, 30) + failures(1, 25, 30)
    expected = [kept + 3 * failures(5, 3, 30), kept + 3 * failures(1, 0, 30)]
    found = [each["failures"]["wear"] for each in result["alternatives"]]
    assert found == pytest.approx(expected, rel=1e-4)
    assert crossings(result) == [(3, 4, 1, 2)]


def test_in_a_cohort_forecast(api):
    stock = [
        {"installed_year": 1975, "quantity": 100, "grade": 4, "graded_year": 2017},
        {"installed_year": 1990, "quantity": 10},
    ]
    cohort = {"name": "poles", "lifetime": CURVES, "stock": stock}
    body = {"first_year": 2020, "horizon_years": 10, "cohorts": [cohort], "use_grades": True}
    result = run_analysis(api, "cohort-forecast", body)
    need = 100 * failed(4, 3, 1) + 10 * failed(1, 30, 1)
    assert result["years"][0]["need"] == pytest.approx(need)
    assert crossings(result) == [(3, 4, 1, 2)]


def test_in_the_wear_rates_of_a_network(api):
    name = unique("models")
    content = {"models": [POLE | {"material": "creosote", "lifetime": CURVES}]}
    ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": content}), 201)
    lines = [(line_with_pole(api, grade), 1) for grade in (5, None)]
    rates, _ = faults_per_year(api, lines, lifetime_models={"name": name})
    wear = [rate - WITHOUT_WEAR_PER_KM for rate in rates]
    assert wear == pytest.approx([failures(5, 0, 1), failures(1, 60, 1)], rel=1e-3)


def test_the_replacement_age_is_that_of_a_new_component(api):
    costs = {"preventive_cost": 1, "failure_cost": 20, "discount_rate": 0.04}
    as_new = {"family": "gamma", "mean_years": 50, "p10_years": 15}
    by_grade, plain = (
        ok(api.post("/v1/calculations/replacement-age", json=costs | {"lifetime": each}))
        for each in (CURVES, as_new)
    )
    assert by_grade["policy"] == "replace_at_age"
    assert by_grade["optimal_age_years"] == pytest.approx(plain["optimal_age_years"])
