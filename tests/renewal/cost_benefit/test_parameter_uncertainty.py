"""A fit's uncertainty in the simulation, against closed forms and a plain simulation."""

import numpy as np
import pytest

from gridlife.engine.lifetimes import Gamma, Herz, Weibull
from gridlife.engine.uncertain_lifetimes import likely_curves
from gridlife.lifetimes.models.uncertainty import ParameterUncertainty
from gridlife.renewal.cost_benefit import run
from tests.support.http import finish, ok, problem

SIGMA = 0.3
EXPONENTIAL = {"family": "weibull", "shape": 1, "scale_years": 50}
OF_SCALE = {"parameters": ["scale"], "log_covariance": [[SIGMA**2]]}


def model(material="salt", lifetime=EXPONENTIAL, uncertainty=OF_SCALE):
    pole = {"kind": "pole", "material": material, "outage_share": 0}
    return pole | {"lifetime": lifetime, "uncertainty": uncertainty}


@pytest.fixture
def counting(body):
    """200 poles over 10 years, where the total cost is the number of failures."""
    row = {"kind": "pole", "material": "salt", "age_years": 30, "count": 100}
    body["line"]["components"] = [row | {"id": "a"}, row | {"id": "b"}]
    free = ("energy_price_per_kwh", "inspection_cost_per_km", "survey_cost_per_km")
    body["economics"] |= dict.fromkeys((*free, "discount_rate", "inflation"), 0)
    body["economics"] |= {"horizon_years": 10, "material_cost_per_failure": 1}
    return body | {
        "lifetime_models": {"models": [model()]},
        "alternatives": [{"name": "half", "replace": [{"component_ids": ["a"]}]}],
        "parameter_uncertainty": True,
        "iterations": 20_000,
        "seed": 3,
    }


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.slow
def test_components_and_alternatives_share_one_draw(analyse, counting):
    """Given the rate, failures are Poisson; the rate is lognormal."""
    result = analyse(counting)
    baseline, half = result.alternatives
    mean = 200 * 10 / 50 * np.exp(SIGMA**2 / 2)
    assert result.parameter_uncertainty
    assert baseline.expected == baseline.mean_cost
    assert baseline.expected.total == pytest.approx(mean, rel=1e-3)
    variance = mean + mean**2 * np.expm1(SIGMA**2)
    for each in (baseline, half):
        assert each.total_cost.std == pytest.approx(variance**0.5, rel=0.025)
    # The rate cancels in the saving, which leaves the difference of two Poisson counts.
    assert half.saving.std == pytest.approx(mean**0.5, rel=0.02)


@pytest.mark.slow
def test_different_models_are_drawn_apart(analyse, counting):
    counting["lifetime_models"]["models"] += [model("steel", EXPONENTIAL | {"scale_years": 40})]
    counting["line"]["components"][1]["material"] = "steel"
    means = 1000 / np.array([50, 40]) * np.exp(SIGMA**2 / 2)
    variance = (means + means**2 * np.expm1(SIGMA**2)).sum()
    spread = analyse(counting).alternatives[0].total_cost
    assert spread.std == pytest.approx(variance**0.5, rel=0.025)


@pytest.mark.slow
def test_a_weibull_fit_against_a_plain_simulation(analyse, counting):
    covariance = [[0.04, -0.024], [-0.024, 0.018]]
    uncertainty = {"parameters": ["shape", "scale"], "log_covariance": covariance}
    lifetime = {"family": "weibull", "shape": 3, "scale_years": 90}
    counting["lifetime_models"]["models"] = [model("salt", lifetime, uncertainty)]
    result = analyse(counting)
    baseline = result.alternatives[0]

    # ln shape and ln H(t₀) are independent where ln(t₀ / scale) = −0.024 / 0.04.
    rng, runs_ = np.random.default_rng(1), 40_000
    shape = 3 * np.exp(rng.normal(0, 0.2, (runs_, 1)))
    log_hazard = rng.normal(3 * -0.6, 3 * (0.018 - 0.024**2 / 0.04) ** 0.5, (runs_, 1))
    scale = 90 * np.exp(-0.6 - log_hazard / shape)
    time = scale * ((30 / scale) ** shape + rng.exponential(size=(runs_, 200))) ** (1 / shape) - 30
    first, failures = time.copy(), np.zeros(runs_)
    while (time < 10).any():
        failures += (time < 10).sum(axis=1)
        time += scale * rng.exponential(size=time.shape) ** (1 / shape)

    spread = baseline.total_cost
    assert baseline.expected.total == pytest.approx(failures.mean(), rel=0.01)
    assert abs(spread.mean - baseline.mean_cost.total) < 4 * spread.standard_error
    assert spread.std == pytest.approx(failures.std(), rel=0.025)
    assert baseline.first_failure.probability_by_year[1] == pytest.approx(
        (first.min(axis=1) < 2).mean(), abs=0.007
    )
    assert result.worst_components[0].failure_probability_in_horizon == pytest.approx(
        (first < 10).mean(), rel=0.01
    )


@pytest.mark.parametrize(
    ("lifetime", "names", "logs"),
    [
        (Weibull(3, 70), ["scale", "shape"], lambda c: [c.scale, c.shape]),
        (Gamma(6, 9), ["shape", "scale"], lambda c: [c.shape, c.scale]),
        (Herz(-0.2, 0.05, 20), ["a", "b"], lambda c: [1 + c.a, c.b]),
    ],
)
def test_the_curves_have_a_small_covariance_as_given(lifetime, names, logs):
    covariance = 1e-6 * np.array([[4, -1], [-1, 2]])
    drawn = np.log([logs(curve) for curve in likely_curves(lifetime, names, covariance)])
    assert drawn.mean(axis=0) == pytest.approx(np.log(logs(lifetime)), abs=2e-5)
    assert np.cov(drawn.T, bias=True) == pytest.approx(covariance, rel=0.01)


@pytest.mark.parametrize(("name", "offset"), [("a", 0), ("one_plus_a", 1)])
def test_herz_takes_either_logarithm(name, offset):
    given = ParameterUncertainty(parameters=[name, "b"], log_covariance=[[1e-6, 0], [0, 1e-6]])
    drawn = np.log([offset + curve.a for curve in given.curves(Herz(2, 0.05, 20))])
    assert drawn.var() == pytest.approx(1e-6, rel=0.01)


def test_nothing_changes_unless_it_is_asked_for_and_known(analyse, counting):
    unasked = analyse(counting | {"parameter_uncertainty": False})
    counting["lifetime_models"]["models"] = [model(uncertainty=None)]
    unknown, plain = analyse(counting), analyse(counting | {"parameter_uncertainty": False})
    assert unasked.alternatives == unknown.alternatives == plain.alternatives
    assert not unasked.parameter_uncertainty
    assert not unknown.parameter_uncertainty
    assert codes(unasked) - codes(plain) == {"parameter_uncertainty_unused"}
    assert codes(unknown) - codes(plain) == {"lifetimes_taken_as_certain"}


@pytest.mark.slow
def test_the_split_changes_nothing(freeze, counting, monkeypatch):
    monkeypatch.setattr(run, "_PART_WORK", 1)
    inputs = freeze(counting)
    assert run.part_count(inputs) == 2
    parts = [run.run_part(inputs, part, lambda done: None) for part in (1, 0)]
    combined = run.combine(inputs, reversed(parts), lambda done: None)
    assert combined == run.run(inputs, lambda done: None)


@pytest.mark.slow
def test_the_job_and_its_report(api, counting):
    job = finish(api, ok(api.post("/v1/analyses/cost-benefit", json=counting), 202))
    path = f"/v1/jobs/{job['id']}"
    assert ok(api.get(f"{path}/result"))["parameter_uncertainty"]
    assert "Usikkerhet i tilpassede levetider" in api.get(f"{path}/report?lang=nb").text
    assert api.get(f"{path}/result.xlsx").status_code == 200


@pytest.mark.parametrize(
    ("names", "covariance", "cause"),
    [
        (["scale"], [[9]], "too uncertain"),
        (["shape", "scale"], [[1e6, 0], [0, 1e6]], "too uncertain"),
        (["scale"], [[-1]], "negative variance"),
        (["shape", "scale"], [[1, 2], [2, 1]], "correlation"),
        (["shape", "scale"], [[1, 0], [0.5, 1]], "symmetric"),
        (["shape", "scale"], [[1]], "2 rows"),
        (["b"], [[1]], "does not have"),
    ],
)
def test_a_bad_uncertainty_is_refused(api, counting, names, covariance, cause):
    bad = model(uncertainty={"parameters": names, "log_covariance": covariance})
    body = counting | {"lifetime_models": {"models": [bad]}}
    assert cause in problem(api.post("/v1/analyses/cost-benefit", json=body), 422)["detail"]


def test_the_spreadsheet_method_has_none(api, counting):
    response = api.post("/v1/analyses/cost-benefit", json=counting | {"method": "spreadsheet"})
    assert "standard method" in problem(response, 422)["detail"]
