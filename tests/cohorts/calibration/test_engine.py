import numpy as np
import pytest
from scipy import stats

from gridlife.engine import calibration
from gridlife.engine.lifetimes import Herz
from tests.cohorts.calibration import naive


def rate_in(year):
    return 1.5 if year < 10 else 4.0


def selection(ages, quantities, upper=65, lower=10):
    rates = np.array([rate_in(year) / 100 for year in range(100)])
    rates = rates[: calibration.years_needed(rates)]
    return calibration.Selection(ages, quantities, rates, upper, lower)


def test_centre_and_spread_of_the_worked_case():
    listed = [10, 12, 15, 20, 20, 20, 25, 30, 30, 35, 40, 40, 45, 50, 55, 60, 70, 80, 91, 100]
    ages, counts = np.unique(listed, return_counts=True)
    found = calibration.centre_and_spread(ages[None] * 1.0, counts.cumsum()[None], 65, 10)
    assert [value[0] for value in found] == [60, 30, 0]


@pytest.mark.parametrize(("upper", "lower"), [(65, 10), (50, 5), (100, 0), (21, 20), (100, 60)])
def test_draws_are_the_naive_ones_where_assets_of_an_age_are_alike(upper, lower):
    ages = np.random.default_rng(upper).integers(0, 90, 150)
    quantities = 10.0 + ages % 7 * 40
    found = calibration.simulate(selection(ages, quantities, upper, lower), 5, range(3))
    for row in range(3):
        random = np.random.default_rng([5, row])
        drawn = naive.retire_all(ages, quantities, rate_in, upper, lower, random)
        year, age, size = map(np.array, zip(*drawn, strict=True))
        for table, by in ((found.quantity_by_age, age), (found.quantity_by_year, year)):
            assert table[row].tolist() == np.bincount(by, size, table.shape[1]).tolist()
        reaching = calibration.share_reaching(found.quantity_by_age[row])
        assert calibration.three_ages(reaching, found.count_by_age[row]) == (
            min(each for each in age if (age == each).sum() > 1),
            naive.age_reached_by(0.5, drawn),
            naive.age_reached_by(0.1, drawn),
        )


def test_unlike_assets_are_retired_as_the_naive_form_retires_them():
    random = np.random.default_rng(3)
    ages, quantities = random.integers(2, 8, 40) * 10, random.lognormal(4, 1, 40)
    found = calibration.simulate(selection(ages, quantities), 1, range(300))
    slow = [naive.retire_all(ages, quantities, rate_in, 65, 10, random) for _ in range(300)]
    assert found.quantity_by_age.sum(axis=1) == pytest.approx(quantities.sum())
    assert (found.count_by_age.sum(axis=1) == 40).all()
    pairs = [
        (
            found.quantity_by_age @ np.arange(found.quantity_by_age.shape[1]),
            [sum(age * size for _, age, size in drawn) for drawn in slow],
        ),
        (
            found.count_by_year[:, :15].sum(axis=1),
            [sum(year < 15 for year, _, _ in drawn) for drawn in slow],
        ),
    ]
    for ours, theirs in pairs:
        assert stats.ttest_ind(ours, theirs).pvalue > 0.01


def test_a_replication_does_not_depend_on_its_neighbours():
    random = np.random.default_rng(4)
    chosen = selection(random.integers(0, 60, 200), random.uniform(1, 300, 200))
    together, alone = (calibration.simulate(chosen, 9, numbers) for numbers in (range(6), [4]))
    assert together.quantity_by_age[4].tolist() == alone.quantity_by_age[0].tolist()
    assert together.quantity_by_age[3].tolist() != alone.quantity_by_age[0].tolist()


def test_least_squares_of_the_worked_case():
    shares = np.array([1.0, 0.93, 0.8, 0.58, 0.36, 0.17, 0.08, 0.02])
    fit = calibration.least_squares_herz(np.arange(20.0, 100, 10), shares, 20)
    found = (fit.curve.a, fit.curve.b, fit.r_squared)
    assert found == pytest.approx((20.1321523, 0.092305246, 0.999713951), rel=1e-4)


@pytest.mark.parametrize("ages", [(5, 100, 175), (0, 60, 63), (35, 900, 1700)])
def test_least_squares_recovers_a_herz_curve(ages):
    curve, age = Herz.from_ages(*ages), np.arange(1.2 * ages[2])
    fit = calibration.least_squares_herz(age, np.exp(curve.log_survival(age)), curve.c)
    assert (fit.curve.a, fit.curve.b) == pytest.approx((curve.a, curve.b), rel=1e-5)


def test_least_squares_keeps_a_from_going_negative():
    age = np.arange(200.0)
    shares = np.exp(Herz(-0.7, 0.01, 0).log_survival(age))
    assert calibration.least_squares_herz(age, shares, 0).curve.a == pytest.approx(0, abs=1e-6)
