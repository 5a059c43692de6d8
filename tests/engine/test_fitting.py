"""Fits against outside results, identities and independent calculations."""

import numpy as np
import pytest
from scipy import optimize, stats

from gridlife.engine.fitting import (
    BadRecordsError,
    Prior,
    Records,
    fit,
    kaplan_meier,
    log_likelihood,
)
from gridlife.engine.lifetimes import Gamma, Herz, Weibull

FAMILIES = ("weibull", "gamma", "herz")
ACIDS = ("pHCl", "pH2SO4", "HNO3")


def rte(shared_data, name, covariates=()):
    """The example data of RTE's ReLife."""
    table = np.genfromtxt(shared_data / "lifetimes" / f"{name}.csv", delimiter=",", names=True)
    values = np.column_stack([table[column] for column in covariates]) if covariates else None
    columns = table["time"], table["event"], table["entry"]
    return Records.of(*columns, covariates=values, covariate_names=covariates)


def sample(size=200, seed=1, **more):
    life = 60 * np.random.default_rng(seed).weibull(3, size)
    return Records.of(np.minimum(life, 65), life < 65, **more)


def estimates(intervals):
    return [interval.estimate for interval in intervals.values()]


def codes(result):
    return {caution.code for caution in result.cautions}


@pytest.mark.parametrize(
    ("name", "parameters", "likelihood", "survival"),
    [
        ("power_transformer", [3.465974, 81.44319], -1698.2428, [0.91065, 0.72480, 0.31749]),
        ("insulator_string", [1.678481, 107.44474], -12703.8557, [0.82009, 0.68986, 0.54922]),
    ],
)
def test_published_fits(shared_data, name, parameters, likelihood, survival):
    records = rte(shared_data, name)
    result = fit(records, "weibull")
    assert estimates(result.parameters) == pytest.approx(parameters, rel=1e-5)
    assert result.log_likelihood == pytest.approx(likelihood, abs=1e-4)
    assert result.aic == pytest.approx(4 - 2 * likelihood, abs=1e-3)
    curve = kaplan_meier(records).at(np.array([40.0, 60, 80]))
    assert curve.estimate == pytest.approx(survival, abs=1e-5)


def test_published_proportional_hazards(shared_data):
    result = fit(rte(shared_data, "insulator_string", ACIDS), "weibull")
    assert estimates(result.parameters) == pytest.approx([2.1743, 50.704], rel=1e-4)
    assert estimates(result.coefficients) == pytest.approx([4.4107, -2.9914, 3.8459], rel=1e-4)
    assert result.log_likelihood == pytest.approx(-12108.461, abs=1e-3)
    age = np.array([30.0])
    with_acid, without = (result.lifetime_for(x).log_survival(age) for x in ([1, 0, 0], [0, 0, 0]))
    assert np.log(with_acid / without) == pytest.approx(4.4107, rel=1e-4)
    assert result.covariance_for([0, 0, 0]) == pytest.approx(result.covariance[:2, :2])


@pytest.mark.slow
def test_errors_and_bands_agree_with_lifelines(shared_data):
    lifelines = pytest.importorskip("lifelines")
    records = rte(shared_data, "power_transformer")
    given = {"durations": records.lower, "event_observed": records.failed, "entry": records.entry}
    errors = lifelines.WeibullFitter().fit(**given).summary["se(coef)"]
    ours = fit(records, "weibull").parameters
    assert ours["shape"].standard_error == pytest.approx(errors["rho_"], rel=1e-4)
    assert ours["scale"].standard_error == pytest.approx(errors["lambda_"], rel=1e-4)
    limits = lifelines.KaplanMeierFitter(alpha=0.1).fit(**given).confidence_interval_
    curve = kaplan_meier(records)
    # The last unit at risk fails, and lifelines then claims certainty that none lives longer.
    expected = limits.loc[curve.age[:-1]].values
    assert np.column_stack([curve.low, curve.high])[:-1] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("family", "law"), [("weibull", stats.weibull_min), ("gamma", stats.gamma)]
)
def test_every_kind_of_record_against_a_plain_likelihood(family, law):
    entry = np.array([0, 0, 5, 10, 20, 0, 30, 12, 0.0])
    lower = np.array([0, 14, 22, 30, 41, 50, 30, 60, 33.0])
    upper = np.array([20, 14, 28, np.inf, 41, np.inf, 45, 70, 33])
    weight = np.array([1, 2, 1, 4, 1, 3, 2, 1, 1.0])

    def cost(logs):
        life = law(np.exp(logs[0]), scale=np.exp(logs[1]))
        chance = np.where(lower == upper, life.pdf(lower), life.sf(lower) - life.sf(upper))
        return -weight @ np.log(chance / life.sf(entry))

    best = optimize.minimize(cost, [1, 3], method="Nelder-Mead", tol=1e-9)
    result = fit(Records(entry, lower, upper, weight), family)
    assert result.working == pytest.approx(best.x, abs=1e-5)
    assert result.log_likelihood == pytest.approx(-best.fun)
    for move in 1e-3 * np.array([[1, 0], [0, 1], [1, 1]]):
        bend = cost(best.x + move) + cost(best.x - move) - 2 * best.fun
        assert move @ np.linalg.solve(result.covariance, move) == pytest.approx(bend, rel=1e-4)


def test_a_register_in_whole_years():
    installed = [1950, 1950, 1955, 1960, 1960, 1965, 1970, 1970, 1975, 1958, 1940, 2020]
    retired = [2005, None, 2010, 2008, None, 2019, 2012, None, None, 2001, 1999, None]
    metres = [100, 200, 50, 150, 100, 300, 80, 120, 60, 90, 500, 500]
    records = Records.yearly(installed, retired, (2000, 2015))
    curve = kaplan_meier(records)
    assert (curve.from_age, curve.age.tolist()) == (25, [43, 44, 49, 56])
    assert curve.survival == pytest.approx([0.833333333, 0.666666667, 0.5, 0.25])
    assert (curve.quantile(0.5), curve.quantile(0.9)) == (49, None)
    assert curve.thin.all()
    by_length = kaplan_meier(Records.yearly(installed, retired, (2000, 2015), quantity=metres))
    assert by_length.survival == pytest.approx([0.904761905, 0.797619048, 0.598214286, 0.398809524])
    assert log_likelihood(records, Herz(30.1596595, 0.0867678214, 15)) == pytest.approx(-20.310162)


def test_kaplan_meier_flags_what_it_cannot_know():
    curve = kaplan_meier(Records.of([5, 10, 40], [True, False, True], [0, 0, 30]))
    assert curve.gaps == ((10, 30),)
    assert curve.survival.tolist() == [0.5, 0]
    assert curve.low[-1] == 0 < curve.high[-1]
    assert kaplan_meier(Records.of([5], [False])).at(np.array([3.0])).estimate == 1
    assert kaplan_meier(Records(np.zeros(1), np.array([10.0]), np.array([20.0]))).approximate


@pytest.mark.parametrize("family", FAMILIES)
def test_counts_are_repeated_rows_and_quantities_are_not(family):
    once = sample()
    plain = fit(once, family)
    repeated = fit(Records.of(np.tile(once.lower, 3), np.tile(once.failed, 3)), family)
    counted = fit(sample(weight=np.full(200, 3)), family)
    assert counted.covariance == pytest.approx(repeated.covariance, rel=1e-3)
    assert counted.log_likelihood == pytest.approx(3 * plain.log_likelihood)
    lengths = np.random.default_rng(2).lognormal(size=200)
    km, metres = (fit(sample(quantity=lengths * unit), family) for unit in (1, 1000))
    assert metres.covariance == pytest.approx(km.covariance, rel=1e-3)
    assert metres.working == pytest.approx(fit(sample(weight=lengths), family).working, abs=1e-4)
    assert np.all(np.diag(metres.covariance) > np.diag(plain.covariance))


def test_the_resistance_time():
    records = sample()
    first = records.upper.min()
    free, fixed = fit(records, "herz"), fit(records, "herz", herz_c=0)
    assert free.parameters["c"].low < free.parameters["c"].estimate == first
    assert free.log_likelihood > fixed.log_likelihood
    assert [free.aic + 2 * free.log_likelihood, fixed.aic + 2 * fixed.log_likelihood] == [6, 4]
    assert free.survival(np.array([first - 0.1])).low < 1
    assert fit(records, "herz", herz_c=first + 1).code == "failure_before_resistance_time"


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("records", "code"),
    [
        (Records.of([], []), "no_exposure"),
        (Records.of([10, 20], [1, 1], [10, 20]), "no_exposure"),
        (Records.of([10, 20], [0, 0]), "no_failures"),
        (Records.of([10, 20, 30], [0, 1, 0], quantity=[9, 9, 9]), "single_failure"),
        (Records.of([30, 30, 30, 12], [1, 1, 1, 0]), "all_times_equal"),
        (Records.yearly([1990, 1990], [2010, 2011], (2000, 2015)), "all_times_equal"),
    ],
)
def test_records_that_fit_no_family(family, records, code):
    assert fit(records, family).code == code


def test_a_shape_that_runs_to_zero_under_truncation():
    records = Records.of([10.1, 10.2, 10.5, 11, 80, 90, 100], [1, 1, 1, 1, 0, 0, 0], [10] * 7)
    assert fit(records, "weibull").code == "shape_at_boundary"
    assert fit(records, "gamma").code == "shape_at_boundary"


@pytest.mark.parametrize("family", FAMILIES)
def test_one_inspection_of_one_cohort_is_a_ridge(family):
    # Any curve with S(50) / S(40) = 0.8 fits; the unit of age 70 was never watched.
    entry, lower, upper = np.array([[40, 40, 70], [40, 50, 70], [50, np.inf, np.inf]])
    result = fit(Records(entry, lower, upper, np.array([20.0, 80, 1])), family, herz_c=0)
    assert result.code in {"flat_likelihood", "shape_at_boundary"}


def test_covariates_without_a_finite_effect():
    failed, noise = sample().failed, np.random.default_rng(3).normal(size=200)

    def attempt(*columns):
        names = ("coast", "salt")[: len(columns)]
        return fit(sample(covariates=np.column_stack(columns), covariate_names=names), "weibull")

    assert attempt(failed).code == "separation"
    assert attempt(failed + noise, noise).code == "separation"
    assert attempt(np.ones(200)).code == "collinear_covariates"
    assert attempt(noise, 2 * noise + 1).reason.startswith("salt")
    in_km, in_metres = (attempt(unit * (noise + 5)).coefficients["coast"] for unit in (1, 1000))
    assert in_km.high == pytest.approx(1000 * in_metres.high)


@pytest.mark.parametrize(
    ("family", "expert"),
    [("weibull", Weibull(4, 70)), ("gamma", Gamma(9, 7)), ("herz", Herz(30, 0.08, 15))],
)
def test_a_prior_alone_gives_the_expert_back(family, expert):
    result = fit(Records.of([0.01], [False]), family, prior=Prior(expert, median_factor=1.5))
    assert vars(result.lifetime) == pytest.approx(vars(expert), rel=1e-4)
    median = result.quantiles(np.array([0.5]))
    assert median.high / median.estimate == pytest.approx(1.5, rel=1e-3)
    assert result.aic is None


def test_records_outweigh_a_prior_as_they_grow():
    prior = Prior(Weibull(3, 25), median_factor=1.3)
    few = fit(Records.of([40, 45], [True, False], weight=[1, 5]), "weibull", prior=prior)
    many = fit(sample(20_000), "weibull", prior=prior)
    assert 25 < few.lifetime.scale < 60
    assert many.lifetime.scale == pytest.approx(60, rel=0.01)
    assert "few_failures" in codes(few)
    assert codes(many) == {"prior_conflict"}


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"age": [5, -1]}, "negative_age"),
        ({"age": [5, np.nan]}, "missing_age"),
        ({"age": [5, 0]}, "failure_at_age_zero"),
        ({"entry": [0, 7]}, "entry_after_exit"),
        ({"weight": [1, 0]}, "bad_weight"),
    ],
)
def test_impossible_records_are_named(given, code):
    with pytest.raises(BadRecordsError) as refusal:
        Records.of(**{"age": [5, 6], "failed": [True, True]} | given)
    assert (refusal.value.code, refusal.value.rows) == (code, [1])
