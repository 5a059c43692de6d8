"""Replacement ages against published figures, relife's, and a search over plain sums."""

import io
import math

import numpy as np
import openpyxl
import pytest

from gridlife.engine.lifetimes import Gamma, Herz, States, Weibull
from gridlife.engine.replacement_age import AgeReplacement
from gridlife.lifetimes.models.parameters import DEFAULT_MODELS
from tests.support.assessments import graded_line
from tests.support.grid import make_component
from tests.support.http import finish, ok, problem, run_analysis, unique

POLE = {"family": "weibull", "shape": 4.65, "scale_years": 73.83}
TRANSFORMER = {"family": "weibull", "shape": 3.466, "scale_years": 81.443}
COSTS = {"preventive_cost": 20_000, "failure_cost": 100_000}
ONE, FLEET = "/v1/calculations/replacement-age", "/v1/analyses/replacement-age"


def calculate(api, lifetime=POLE, **fields):
    return ok(api.post(ONE, json={"lifetime": lifetime} | COSTS | fields))


@pytest.mark.slow
def test_the_thesis_pole(api):
    result = calculate(api, age_years=30)
    assert result["policy"] == "replace_at_age"
    assert result["optimal_age_years"] == pytest.approx(41.53, abs=0.005)
    assert result["annual_cost"] == pytest.approx(617.18, abs=0.005)
    assert result["years_left"] == pytest.approx(11.53, abs=0.005)
    assert result["shortcut"]["age_years"] == pytest.approx(39.54, abs=0.005)
    assert result["shortcut"]["annual_cost"] > result["annual_cost"]
    failing = 1 - math.exp(-((41.53 / 73.83) ** 4.65))
    assert result["failure_probability"] == pytest.approx(failing, rel=1e-3)


@pytest.mark.parametrize(
    ("failure", "rate", "age", "cost", "left_alone"),
    [
        (5, 0, 42.2155, 0.0336731, 0.0682684),
        (5, 0.04, 51.3167, 0.0144965, 0.0177647),
        (10, 0.04, 38.9016, 0.0219316, 0.0355294),
    ],
)
def test_relifes_figures(api, failure, rate, age, cost, left_alone):
    for rates in (
        {"discount_rate": rate, "compounding": "continuous"},
        {"discount_rate": 1.02 * math.exp(rate) - 1, "inflation": 0.02},
    ):
        result = calculate(api, TRANSFORMER, preventive_cost=1, failure_cost=failure, **rates)
        names = ("optimal_age_years", "annual_cost", "run_to_failure_annual_cost")
        assert [result[name] for name in names] == pytest.approx([age, cost, left_alone], rel=1e-5)
        if failure == 5:
            assert result["undiscounted"]["optimal_age_years"] == pytest.approx(42.2155, rel=1e-5)


@pytest.mark.parametrize("rate", [0, 0.05])
@pytest.mark.parametrize(
    "lifetime",
    [
        Weibull(1.3, 30),
        Weibull(25, 60),
        Gamma(4, 10),
        Herz(20, 0.1, 15),
        Herz(0, 0.1, 20),
        Herz(-0.5, 0.1, 20),
        States((Gamma(3, 6), Gamma(2, 5), Gamma(4, 1), Gamma(1.5, 1))),
    ],
    ids=repr,
)
def test_no_age_on_a_fine_grid_is_cheaper(lifetime, rate):
    ages = np.linspace(0, 500, 250_001)
    survival, middles = np.exp(lifetime.log_survival(ages)), ages[1:] - 0.001
    service = np.cumsum(np.exp(lifetime.log_survival(middles) - rate * middles)) * 0.002
    failed = np.cumsum(-np.diff(survival) * np.exp(-rate * middles))
    failure = np.array([0.5, 1.01, 1.5, 3, 10, 1000])
    costs = ((survival * np.exp(-rate * ages))[1:] + failure[:, None] * failed) / service
    best = AgeReplacement(lifetime, rate).optima(np.ones(6), failure)
    assert best.annual_cost == pytest.approx(costs.min(axis=1), rel=5e-6)
    assert best.run_to_failure_cost == pytest.approx(costs[:, -1], rel=5e-6)
    pays = costs.min(axis=1) < 0.999 * costs[:, -1]
    assert pays.any()
    assert best.age[pays] == pytest.approx(ages[1:][costs.argmin(axis=1)][pays], abs=0.005)


@pytest.mark.parametrize(
    ("lifetime", "failure", "mean", "reason"),
    [
        (POLE | {"shape": 1}, 1e12, 73.83, "no_wear_out"),
        (POLE | {"shape": 0.5}, 1e5, 2 * 73.83, "no_wear_out"),
        (POLE, 20_000, 73.83 * math.gamma(1 + 1 / 4.65), "failure_not_dearer"),
        # The hazard tends to 1 / scale, so an age pays only where Cp / (Cf − Cp) < shape − 1.
        ({"family": "gamma", "shape": 2, "scale_years": 20}, 39_000, 40, "no_saving"),
    ],
)
def test_running_to_failure(api, lifetime, failure, mean, reason):
    result = calculate(api, lifetime, failure_cost=failure, age_years=90)
    assert (result["policy"], result["reason"]) == ("run_to_failure", reason)
    assert result["optimal_age_years"] is result["years_left"] is result["shortcut"] is None
    assert result["annual_cost"] == pytest.approx(failure / mean)
    assert (result["annual_saving"], result["failure_probability"]) == (0, 1)


def test_a_small_saving_is_pointed_out(api):
    assert [w["code"] for w in calculate(api, failure_cost=24_000)["warnings"]] == ["small_saving"]


@pytest.mark.parametrize("rate", [0, 1e-9, 1])
@pytest.mark.parametrize(
    "lifetime",
    [
        POLE | {"shape": 0.3, "scale_years": 100_000},
        POLE | {"shape": 50, "scale_years": 100_000},
        POLE | {"shape": 50, "scale_years": 1},
        POLE | {"shape": 1.000001},
        {"family": "gamma", "mean_years": 50, "p10_years": 0.1},
        {"family": "gamma", "mean_years": 50, "p10_years": 47},
        {"family": "herz", "a": 1e300, "b_per_year": 10, "c_years": 300},
        {"family": "herz", "a": -0.99, "b_per_year": 0.001, "c_years": 5},
        {"family": "states", "mean_years": [20, 10, 5, 2], "p10_years": [1, 5, 3, 1]},
    ],
)
def test_extremes_have_an_answer(api, lifetime, rate):
    result = calculate(api, lifetime, discount_rate=rate, preventive_cost=0.01, failure_cost=1e12)
    assert 0 <= result["annual_cost"] <= result["run_to_failure_annual_cost"]


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        (ONE, COSTS | {"lifetime": POLE, "preventive_cost": 0}, "preventive_cost"),
        (ONE, COSTS | {"lifetime": POLE, "inflation": 0.02}, "above discount_rate"),
        (FLEET, {}, "either assets"),
        (FLEET, {"assets": [COSTS]}, "give lifetime"),
        (FLEET, {"assets": [COSTS | {"kind": "pole", "material": "oak"}]}, "oak"),
        (FLEET, {"costs": [COSTS | {"kind": "pole"}] * 2}, "two entries"),
        (
            FLEET,
            {"costs": [COSTS | {"kind": "pole"}], "as_of": "1800-01-01", "line_ids": []},
            "line_ids",
        ),
    ],
)
def test_bad_input_names_its_cause(api, path, body, cause):
    assert cause in problem(api.post(path, json=body), 422)["detail"]


def test_an_inline_fleet(api):
    assets = [
        COSTS | {"id": "<b>old</b>", "lifetime": POLE, "age_years": 50, "count": 3},
        COSTS | {"lifetime": POLE | {"shape": 1}, "age_years": 50},
        COSTS | {"kind": "pole", "material": "creosote", "age_years": 30},
        {"lifetime": TRANSFORMER, "preventive_cost": 1, "failure_cost": 5},
    ]
    job = finish(api, ok(api.post(FLEET, json={"assets": assets}), 202))
    path = f"/v1/jobs/{job['id']}"
    result = ok(api.get(f"{path}/result"))
    assert [(a["status"], a["optimal_age_years"]) for a in result["assets"]] == [
        ("due", pytest.approx(41.53, abs=0.005)),
        ("run_to_failure", None),
        ("not_due", pytest.approx(41.53, abs=0.005)),
        ("age_unknown", pytest.approx(42.2155, abs=0.001)),
    ]
    assert (result["totals"]["due"], result["totals"]["cost_due"]) == (3, 60_000)
    yearly = 4 * 617.18 + 100_000 / 73.83 + 0.034
    assert result["totals"]["annual_cost"] == pytest.approx(yearly, abs=0.02)
    for lang, words in (("en", "replacement: 3 of 6"), ("nb", "skiftes nå: 3 av 6")):
        page = api.get(f"{path}/report?lang={lang}").text
        assert words in page
        assert "&lt;b&gt;old" in page
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{path}/result.xlsx").content))
    assert book["Assets"].max_row == 5


def test_a_stored_fleet_with_an_outage_share(api):
    line, pylons = graded_line(api, grades=(2, 5, None), observed_at="1990-06-01T10:00:00Z")
    make_component(api, pylons[0], material="concrete")
    models, name = DEFAULT_MODELS.model_dump(), unique("half")
    for model in models["models"]:
        model["outage_share"] = 0.5
    ok(api.post("/v1/parameters/lifetime-models", json={"name": name, "content": models}))
    body = {
        # Half of the wear-outs at 180,000 and half at 20,000 make the thesis's 100,000.
        "costs": [{"kind": "pole", "preventive_cost": 20_000, "failure_cost": 180_000}],
        "line_ids": [line["id"]],
        "as_of": "2000-01-01",
        "parameters": {"lifetime_models": {"name": name}},
    }
    result = run_analysis(api, "replacement-age", body)
    assert {a["grade"]: (a["status"], a["years_left"]) for a in result["assets"]} == {
        2: ("not_due", pytest.approx(1.53, abs=0.005)),
        None: ("not_due", pytest.approx(1.53, abs=0.005)),
        5: ("dangerous", 0),
    }
    assert {"grade_5", "grades_not_used", "without_model"} < {w["code"] for w in result["warnings"]}
    assert result["parameters"] == [{"kind": "lifetime-models", "name": name, "version": 1}]
    problem(api.post(FLEET, json=body | {"as_of": "1900-01-01"}), 422, "empty_fleet")
