import math

import numpy as np
import pytest
from scipy import linalg, optimize, stats

from gridlife.engine.sojourns import Pairs, fit, transition_chances
from tests.lifetimes.sojourns.synthetic import MEANS, draw


def pairs_of(*rows):
    first, second, years, count = np.array(rows, dtype=float).T
    return Pairs(first.astype(int), second.astype(int), years, count)


def by_expm(means, years):
    rates = np.append(1 / np.asarray(means), 0)
    return linalg.expm((np.diag(-rates) + np.diag(rates[:4], 1)) * years)


@pytest.mark.parametrize("means", [MEANS, [0.1, 1000, 0.1, 3]])
def test_chances_are_the_matrix_exponential(means):
    first, years = np.array([1, 2, 3, 4, 1]), np.array([1 / 365.25, 1, 10, 3653 / 365.25, 200])
    expected = [by_expm(means, t)[g - 1] for g, t in zip(first, years, strict=True)]
    found = transition_chances(np.array(means), first, years)
    np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-15)


def test_equal_means_give_poisson_steps():
    [found] = transition_chances(np.full(4, 8.0), np.array([1]), np.array([12.0]))
    np.testing.assert_allclose(found, [*stats.poisson.pmf(range(4), 1.5), stats.poisson.sf(3, 1.5)])


@pytest.mark.parametrize("gap", [1e-16, 1e-15, 1e-13, 1e-11, 1e-9])
@pytest.mark.parametrize("mean", [0.1, 8, 1000])
def test_nearly_equal_means_give_poisson_steps_too(mean, gap):
    years = np.array([1.0, 12, 200])
    found = transition_chances(mean * (1 + gap * np.array([0, 1, 3, 2])), np.ones(3, int), years)
    steps = stats.poisson(years[:, None] / mean)
    expected = np.hstack([steps.pmf(range(4)), steps.sf(3)])
    np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-300)
    np.testing.assert_allclose(found.sum(axis=1), 1, rtol=1e-10)


def test_one_grade_alone_is_a_binomial():
    found = fit(pairs_of((4, 4, 10, 70), (4, 5, 10, 30)))
    last = found.grades[3]
    assert last.mean == pytest.approx(-10 / math.log(0.7), rel=1e-5)
    for end in (last.low, last.high):
        drop = stats.binom.logpmf(70, 100, 0.7) - stats.binom.logpmf(70, 100, math.exp(-10 / end))
        assert 2 * drop == pytest.approx(stats.chi2.ppf(0.9, 1), rel=5e-3)
    assert [(grade.low, grade.high) for grade in found.grades[:3]] == [(None, None)] * 3
    assert found.total is None


def test_a_grade_that_none_or_all_leave_is_bounded_on_one_side():
    half = stats.chi2.ppf(0.9, 1) / 2
    stayed = fit(pairs_of((1, 1, 5, 20))).grades[0]
    assert (stayed.low, stayed.high) == (pytest.approx(100 / (half + 0.1), rel=5e-3), None)
    left = fit(pairs_of((4, 5, 5, 20))).grades[3]
    assert left.low is None
    assert left.high == pytest.approx(-5 / math.log(1 - math.exp(-half / 20)), rel=5e-3)


def test_the_optimum_is_that_of_an_independent_search():
    pairs = draw(np.random.default_rng(1), 300)

    def cost(log_means):
        tables = np.array([by_expm(np.exp(log_means), years) for years in range(11)])
        return -np.log(tables[pairs.years.astype(int), pairs.first - 1, pairs.second - 1]).sum()

    best = optimize.minimize(cost, np.log(MEANS), method="Nelder-Mead", options={"xatol": 1e-6})
    found = fit(pairs)
    assert [grade.mean for grade in found.grades] == pytest.approx(np.exp(best.x), rel=1e-4)
    assert found.log_likelihood == pytest.approx(-best.fun)


@pytest.mark.slow
def test_a_seeded_study_recovers_the_times_and_covers_them_nine_times_in_ten():
    rng, truth = np.random.default_rng(6), [*MEANS, MEANS.sum()]
    fits = [fit(draw(rng, 600)) for _ in range(20)]
    found = np.array([[(e.low, e.mean, e.high) for e in (*f.grades, f.total)] for f in fits])
    assert found[:, :, 1].mean(axis=0) == pytest.approx(truth, rel=0.06)
    covered = (found[:, :, 0] < truth) & (truth < found[:, :, 2])
    # Three standard errors of 100 intervals.
    assert covered.mean() == pytest.approx(0.9, abs=0.09)
