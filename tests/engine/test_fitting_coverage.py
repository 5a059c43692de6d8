"""A seeded study on synthetic registers: fits find the truth, and 90 % intervals cover it."""

from dataclasses import replace

import numpy as np
import pytest

from gridlife.engine.fitting import Records, fit, kaplan_meier
from gridlife.engine.lifetimes import Gamma, Herz, Weibull

pytestmark = pytest.mark.slow

RUNS = 200
COVERAGE = pytest.approx(0.9, abs=3 * np.sqrt(0.9 * 0.1 / RUNS))
AGE, TENTH = np.array([50.0]), np.array([0.1])


def register(rng, truth, *, yearly=False, effect=None, size=800):
    """Units of mixed ages, watched for 25 years. Those that failed earlier are unknown."""
    entry = np.maximum(rng.integers(-15, 60, size), 0.0)
    coast = rng.uniform(0, 2, size)
    life = truth.age_at(-rng.exponential(size=size) / np.exp((effect or 0) * coast))
    entry, coast, life = (column[life > entry] for column in (entry, coast, life))
    failed = life < entry + 25
    lower = np.where(failed, np.floor(life) if yearly else life, entry + 25)
    records = Records(entry, lower, np.where(failed, lower + yearly, np.inf))
    if effect is None:
        return records
    return replace(records, covariates=coast[:, None], covariate_names=("coast",))


def covers(interval, truth):
    return bool(np.all((interval.low <= truth) & (truth <= interval.high)))


@pytest.mark.parametrize(
    ("family", "truth", "yearly", "by_length"),
    [
        ("weibull", Weibull(3.5, 65), False, False),
        ("weibull", Weibull(3.5, 65), True, False),
        ("weibull", Weibull(3.5, 65), False, True),
        ("gamma", Gamma(8, 7.5), True, False),
        ("herz", Herz(30, 0.087, 15), True, False),
    ],
)
def test_recovery_and_coverage(family, truth, yearly, by_length):
    rng = np.random.default_rng(2024)
    first, second = list(vars(truth).values())[:2]
    survival = np.exp(truth.log_survival(AGE))
    found, hits = [], []
    for _ in range(RUNS):
        records = register(rng, truth, yearly=yearly)
        if by_length:
            records = replace(records, quantity=rng.lognormal(5, 0.7, len(records)))
        result = fit(records, family, herz_c=15)
        one, two = list(result.parameters.values())[:2]
        found.append([one.estimate, two.estimate])
        hits.append(
            [
                covers(one, first),
                covers(two, second),
                covers(result.quantiles(TENTH), truth.quantile(TENTH)),
                covers(result.mean(), truth.mean),
                covers(result.survival(AGE), survival),
                covers(kaplan_meier(records).at(AGE), survival),
            ]
        )
    assert np.median(found, axis=0) == pytest.approx([first, second], rel=0.05)
    assert np.mean(hits, axis=0).tolist() == [COVERAGE] * 6


def test_coverage_of_a_covariate():
    rng = np.random.default_rng(2024)
    fits = [fit(register(rng, Weibull(3, 60), effect=-0.7), "weibull") for _ in range(RUNS)]
    effects = [result.coefficients["coast"] for result in fits]
    assert np.mean([effect.estimate for effect in effects]) == pytest.approx(-0.7, abs=0.03)
    assert np.mean([covers(effect, -0.7) for effect in effects]) == COVERAGE
    assert np.mean([covers(result.parameters["scale"], 60) for result in fits]) == COVERAGE


def test_coverage_of_an_estimated_resistance_time():
    rng = np.random.default_rng(2024)
    fits = [fit(register(rng, Herz(10, 0.08, 15)), "herz") for _ in range(RUNS)]
    assert np.mean([covers(result.parameters["c"], 15) for result in fits]) == COVERAGE
    assert np.mean([covers(result.parameters["b"], 0.08) for result in fits]) == COVERAGE
