"""The fast samplers give the distributions that the slow, obvious ones give."""

import numpy as np
import pytest
from scipy import integrate, stats

from gridlife.engine import distributions, failure_draws
from gridlife.engine.grading import Condition
from gridlife.engine.lifetimes import Weibull
from gridlife.engine.outages import Duration
from gridlife.lifetimes.models.parameters import DEFAULT_BANDS


@pytest.mark.parametrize(
    ("ours", "reference"),
    [
        (distributions.Uniform(2, 10), stats.uniform(2, 8)),
        (distributions.Triangular(2, 4, 10), stats.triang(0.25, 2, 8)),
        (distributions.Triangular(2, 2, 10), stats.triang(0, 2, 8)),
        (distributions.Pert(2, 4, 10), stats.beta(2, 4, 2, 8)),
        (distributions.PositiveNormal(3, 4), stats.truncnorm(-0.75, np.inf, 3, 4)),
    ],
)
def test_input_distributions(ours, reference):
    probabilities = np.array([0.1, 0.5, 0.9])
    assert ours.mean == pytest.approx(reference.mean())
    assert ours.quantile(probabilities) == pytest.approx(reference.ppf(probabilities))
    assert stats.kstest(ours.draw(np.random.default_rng(1), 20_000), reference.cdf).pvalue > 0.001


def test_outage_durations():
    duration = Duration(0.792451306, 215.0656113)
    reference = stats.weibull_min(duration.shape, scale=duration.scale)
    assert duration.mean == pytest.approx(245.35, rel=1e-3)
    assert duration.mean_up_to(60) == pytest.approx(integrate.quad(reference.sf, 0, 60)[0])
    draws = duration.draw(np.random.default_rng(1), 200_001)
    assert stats.kstest(draws, reference.cdf).pvalue > 0.001


def drawn_counts(lifetime, age, count, iterations, horizon):
    """Failures by iteration and year."""
    ages = np.array([float(age)])
    remaining = lifetime.remaining(Condition(ages, np.array([0]), ages), DEFAULT_BANDS.build())
    counts = np.zeros((iterations, horizon + 1), dtype=int)
    for iteration, year in failure_draws.wear_failures(
        np.random.default_rng(3), remaining, np.array([count]), lifetime, iterations, horizon
    ):
        np.add.at(counts, (iteration, year), 1)
    return counts[:, :horizon]


@pytest.mark.parametrize(("shape", "scale", "age"), [(4.65, 40, 35), (2, 8, 3), (0.7, 15, 0)])
def test_failures_match_drawing_every_lifetime(shape, scale, age):
    iterations, count, horizon = 40_000, 3, 20
    rng = np.random.default_rng(4)
    exposure = (age / scale) ** shape + rng.exponential(size=(iterations, count))
    time = scale * exposure ** (1 / shape) - age
    naive = np.zeros((iterations, horizon), dtype=int)
    while (inside := time < horizon).any():
        np.add.at(naive, (np.nonzero(inside)[0], time[inside].astype(int)), 1)
        time += scale * rng.weibull(shape, time.shape)

    fast = drawn_counts(Weibull(shape, scale), age, count, iterations, horizon)
    errors = np.sqrt((fast.var(axis=0) + naive.var(axis=0)) / iterations)
    assert (np.abs(fast.mean(axis=0) - naive.mean(axis=0)) < 4 * errors).all()
    assert stats.ks_2samp(fast.sum(axis=1), naive.sum(axis=1), method="asymp").pvalue > 0.001


def test_a_probability_finer_than_the_table_is_not_rounded():
    counts = drawn_counts(Weibull(1, 400_000), age=0, count=20_000, iterations=5000, horizon=2)
    assert counts.sum(axis=0) == pytest.approx([250, 250], abs=4 * 250**0.5)


def test_an_outage_of_nearly_fixed_length_is_cut_at_any_limit():
    duration = Duration(50, 0.001)
    assert duration.mean_up_to(1e4) == duration.mean
    assert duration.mean_up_to(1e-12) == 1e-12
