"""The study's failure probabilities and series, from curves per grade."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.renewal.cost_benefit.condition_planning.study import HORIZON, analyse, of_method
from tests.support.http import ok

# Means and 10th percentiles from as new to worst, which are the study's grades 5 to 1.
CURVES = {
    "crossarm": ([40, 30, 22, 13, 6], [12, 7, 5, 3, 2]),
    "conductor": ([50, 35, 23, 15, 8], [15, 8, 6, 5, 3]),
    "guy_or_tie": ([30, 21, 15, 10, 5], [8, 6, 4, 3, 1]),
}


@pytest.fixture(scope="module")
def annual(api):
    """The probability of a first failure in each year, by kind and the study's grade."""
    found = {}
    for kind, (means, p10s) in CURVES.items():
        lifetime = {"family": "grade_curves", "mean_years": means, "p10_years": p10s}
        best, *others = ({"lifetime": lifetime, "grade": grade} for grade in range(1, 6))
        body = best | {"compare_with": others, "horizon_years": 35}
        result = ok(api.post("/v1/calculations/residual-life", json=body))
        for grade, life in zip((5, 4, 3, 2, 1), [result, *result["compared"]], strict=True):
            found[kind, grade] = np.array(life["annual_probability"])
    return found


def series(annual, segments):
    """The study renews nothing that fails, and restarts clocks segment by segment."""
    failures = np.zeros(HORIZON)
    for segment in segments:
        years = np.arange(segment["first_year"], segment["last_year"] + 1)
        on_curve = years - years[0] + segment["curve_year_at_first_year"]
        for kind, counts in segment["counts_grade_1_to_3"].items():
            for grade, count in enumerate(counts, start=1):
                failures[years - 1] += count * annual[kind, grade][on_curve - 1]
    return failures


def test_the_printed_curves(cases, annual):
    found = of_method(cases, "two_point_gamma").values()
    assert len(found) == 11
    for case in found:
        kind, grade = case["id"].removeprefix("two-point-").split("-grade")
        printed = case["published"]["annual"]
        curve = annual[kind, int(grade)][: len(printed)]
        assert curve == pytest.approx(printed, **case["tolerance"]), case["id"]


def test_the_printed_failure_series(cases, annual):
    found = of_method(cases, "expected_failures")
    assert len(found) == 5
    for name, case in found.items():
        failures = series(annual, case["inputs"]["segments"])[-len(case["published"]) :]
        assert failures == pytest.approx(case["published"], **case["tolerance"]), name


@pytest.mark.parametrize("alternative", ["3a", "3b"])
def test_the_series_with_one_rule_for_all_clocks(cases, annual, alternative):
    case = cases[f"profit-case1-alt{alternative}-same-clock-rule"]
    (expected,) = case["inputs"]["alternative"]["expected_failures"]
    assert series(annual, case["segments"]) == pytest.approx(expected, abs=1e-4)


def renewing(means, p10s, grade):
    """The first and the later failures in each year, by quadrature. Grade 1 is as new."""

    def fitted(mean, p10):
        shape = optimize.brentq(lambda k: stats.gamma.cdf(p10, k, scale=mean / k) - 0.1, 0.5, 50)
        return shape, mean / shape

    shape, scale = fitted(means[grade - 1], p10s[grade - 1])
    first, years = stats.gamma(shape, scale=scale), np.arange(HORIZON + 1)
    shape, scale = fitted(means[0], p10s[0])

    def followers(share):
        lives = shape * np.arange(1, 12)[:, None]
        renewals = stats.gamma.cdf(years * (1 - share), lives, scale=scale).sum(axis=0)
        return renewals * first.pdf(years * share + 1e-300) * years

    later = integrate.quad_vec(followers, 0, 1, epsrel=1e-7)[0]
    return np.diff([first.cdf(years), later])


@pytest.mark.slow
def test_a_line_has_the_printed_failures_and_those_of_the_replacements(api, cases):
    """Case 1 left alone. What fails starts the curve of a new one, where the study drops it."""
    case = cases["failures-case1-alt3a"]
    segment = case["inputs"]["segments"][0]
    components, models, expected = [], [], np.zeros((2, HORIZON))
    for kind, (means, p10s) in CURVES.items():
        what = {"kind": kind.removesuffix("_or_tie"), "material": "study"}
        lifetime = {"family": "grade_curves", "mean_years": means, "p10_years": p10s}
        models.append(what | {"lifetime": lifetime})
        for grade, count in zip((5, 4, 3), segment["counts_grade_1_to_3"][kind], strict=True):
            if count:
                components.append(what | {"age_years": 40, "grade": grade, "count": count})
                expected += count * renewing(means, p10s, grade)
    result = analyse(
        api,
        {"look": {"actions": [{"kind": "inspection", "cost": 1}]}},
        line={"length_km": 35.174, "components": components},
        lifetime_models={"models": models},
    )
    failures = np.array([year["failures"] for year in result["baseline"]["cash_flow"][1:]])
    assert failures == pytest.approx(expected.sum(axis=0), rel=1e-4)
    printed = case["published"][: segment["last_year"]]
    assert (failures - expected[1])[: len(printed)] == pytest.approx(printed, **case["tolerance"])
