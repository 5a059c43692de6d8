"""Every family through a cost-benefit job."""

import pytest

from gridlife.server.examples import skrastadvarden
from tests.support.http import finish, ok, run_analysis

FAMILIES = {
    "Weibull: shape 3": {"family": "weibull", "shape": 3, "scale_years": 40},
    "mean 35 years": {"family": "gamma", "mean_years": 35, "p10_years": 8},
    "20 / 45 / 65": {"family": "herz", "t100_years": 20, "t50_years": 45, "t10_years": 65},
    "0 / 20 / 80": {"family": "herz", "t100_years": 0, "t50_years": 20, "t10_years": 80},
    "20 / 20 / 10 / 5": {
        "family": "states",
        "mean_years": [20, 20, 10, 5],
        "p10_years": [15, 10, 5, 2],
    },
    "50 / 35 / 23 / 15 / 8": {
        "family": "grade_curves",
        "mean_years": [50, 35, 23, 15, 8],
        "p10_years": [15, 8, 6, 5, 3],
    },
}
POLE = {"kind": "pole", "material": "salt"}


def request(lifetime, components, horizon, method="standard"):
    body = skrastadvarden.request()
    body["economics"]["horizon_years"] = horizon
    renewal = {"name": "renew", "investment": 1e5, "economic_life_years": 40}
    return body | {
        "method": method,
        "iterations": 20_000,
        "seed": 6,
        "lifetime_models": {"models": [POLE | {"lifetime": lifetime}]},
        "line": {"length_km": 2, "components": [POLE | each for each in components]},
        "alternatives": [renewal | {"replace": [{"kind": "pole", "min_grade": 3}]}],
    }


@pytest.mark.slow
@pytest.mark.parametrize("method", ["standard", "spreadsheet"])
@pytest.mark.parametrize("words", FAMILIES)
def test_the_simulation_meets_the_exact_expectation(api, words, method):
    components = [
        {"age_years": age, "grade": grade, "age_when_graded_years": max(age - 4, 0), "count": 2}
        for age in (0, 30, 150)
        for grade in range(1, 6)
    ] + [{"age_years": 45}]
    body = request(FAMILIES[words], components, 70, method)
    job = finish(api, ok(api.post("/v1/analyses/cost-benefit", json=body), 202))
    path = f"/v1/jobs/{job['id']}"
    result = ok(api.get(f"{path}/result"))
    for each in result["alternatives"]:
        total, saving = each["total_cost"], each["saving"]
        assert abs(total["mean"] - each["mean_cost"]["total"]) <= 4 * total["standard_error"]
        assert abs(saving["mean"] - each["mean_saving"]) <= 4 * saving["standard_error"]
    warned = {warning["code"] for warning in result["warnings"]}
    assert ("falling_hazard" in warned) == (words == "0 / 20 / 80")
    by_grade = FAMILIES[words]["family"] == "grade_curves" and method == "standard"
    assert ("grade_curves_cross" in warned) == by_grade
    if method == "standard":
        assert words in api.get(f"{path}/report").text
        assert "Kurve" in api.get(f"{path}/report?lang=nb").text
        assert api.get(f"{path}/result.xlsx").is_success


@pytest.mark.parametrize("words", FAMILIES)
def test_it_gives_a_component_the_same_risk_as_residual_life(api, words):
    pole = {"age_years": 33, "grade": 3}
    body = request(FAMILIES[words], [pole | {"age_when_graded_years": 30}], 10)
    (worst,) = run_analysis(api, "cost-benefit", body)["worst_components"]
    alone = pole | {"lifetime": FAMILIES[words], "years_survived": 3}
    curve = ok(api.post("/v1/calculations/residual-life", json=alone))["cumulative_probability"]
    assert worst["failure_probability_in_horizon"] == pytest.approx(curve[9])
