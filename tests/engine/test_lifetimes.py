"""Lifetimes, the update by grade and expected failures, against published figures and SciPy."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import integrate, stats

from gridlife.engine.grading import Condition, spreadsheet_stretch
from gridlife.engine.lifetimes import Lifetime, Weibull
from gridlife.engine.renewal import expected_failures
from gridlife.lifetimes.models.parameters import DEFAULT_BANDS

BANDS = DEFAULT_BANDS.build()
COPPER = Weibull(5.76, 74.28)
GRADES = np.arange(1, 6)


@dataclass(frozen=True)
class Erlang(Lifetime):
    """A family that the engine has never heard of."""

    stages: int
    scale: float
    wears_out = True

    def log_survival(self, age):
        return stats.gamma.logsf(age, self.stages, scale=self.scale)

    def age_at(self, log_survival):
        return stats.gamma.isf(np.exp(log_survival), self.stages, scale=self.scale)

    def log_hazard(self, age):
        return stats.gamma.logpdf(age, self.stages, scale=self.scale) - self.log_survival(age)

    def stretched(self, factor):
        return Erlang(self.stages, self.scale * factor)

    @property
    def mean(self):
        return self.stages * self.scale


def condition(age, grade, age_when_graded=None):
    graded = age if age_when_graded is None else age_when_graded
    age, grade, graded = np.broadcast_arrays(np.atleast_1d(age), grade, graded)
    return Condition(age.astype(float), grade, graded.astype(float))


def test_weibull_agrees_with_scipy():
    reference = stats.weibull_min(5.76, scale=74.28)
    ages = np.array([0, 1, 40, 74.28, 150])
    assert COPPER.log_survival(ages) == pytest.approx(reference.logsf(ages))
    assert COPPER.quantile(np.array([0.1, 0.5])) == pytest.approx(reference.ppf([0.1, 0.5]))
    assert COPPER.mean == pytest.approx(reference.mean())


def test_spreadsheet_update_gives_the_published_scales():
    scales = COPPER.scale * spreadsheet_stretch(condition(61, GRADES), BANDS, COPPER.age_at)
    assert scales == pytest.approx([146.73, 110.55, 85.64, 80.37, 73.75], abs=0.06)


def test_standard_update_gives_the_derived_scales_and_ages():
    aged = COPPER.remaining(condition(61, GRADES), BANDS)
    scales = [146.69, 110.53, 85.63, 74.28, 74.28]
    assert COPPER.scale * aged.stretch == pytest.approx(scales, abs=0.06)
    assert aged.age == pytest.approx([61, 61, 61, 61, 61.48], abs=0.006)


def test_a_component_goes_on_ageing_after_its_survey():
    aged = COPPER.remaining(condition(68, np.array([3, 5]), age_when_graded=61), BANDS)
    assert COPPER.scale * aged.stretch == pytest.approx([85.63, 74.28], abs=0.006)
    assert aged.age == pytest.approx([68, 68.48], abs=0.006)


@pytest.mark.parametrize("lifetime", [COPPER, Erlang(6, 11.0)])
def test_update_follows_the_rule_in_terms_of_survival(lifetime):
    """The rule as the method states it, one component at a time, gaps between bands included."""
    for age in np.arange(0.0, 110, 0.7):
        survival = np.exp(lifetime.log_survival(age + 5))
        expected = next(grade for grade in GRADES if BANDS.lower[grade - 1] <= survival)
        aged = lifetime.remaining(condition(age, np.arange(6)), BANDS)
        for grade in range(6):
            stretch, effective_age = 1, age
            if 0 < grade < expected:
                stretch = (age + 5) / lifetime.age_at(np.log(BANDS.lower[grade - 1]))
            elif grade > expected:
                effective_age = lifetime.age_at(np.log(BANDS.upper[grade - 1])) - 5
            assert abs(aged.stretch[grade] - stretch) + abs(aged.age[grade] - effective_age) < 1e-9


def test_a_worse_grade_never_lengthens_the_remaining_life():
    rng = np.random.default_rng(1)
    years = np.geomspace(0.01, 200, 30)
    for _ in range(500):
        lifetime = Weibull(np.exp(rng.uniform(np.log(0.3), np.log(12))), rng.uniform(10, 120))
        age = rng.choice([0, 150, rng.uniform(0, 150), rng.uniform(0, 60)])
        graded = condition(age, GRADES, age * rng.choice([1, rng.random()]))
        survival = np.exp(lifetime.remaining(graded, BANDS).log_survival(years))
        assert (np.diff(survival, axis=0) <= 1e-12).all(), (lifetime, graded)


def test_remaining_life_is_conditional_on_survival():
    reference = stats.weibull_min(5.76, scale=74.28)
    remaining = COPPER.remaining(condition(np.array([0, 61, 150]), 0), BANDS)
    for row, age in enumerate([0, 61, 150]):
        log_survival = reference.logsf(age + 2) - reference.logsf(age)
        assert remaining.log_survival(np.array([2.0]))[row, 0] == pytest.approx(log_survival)
        assert remaining.quantile(row, -np.expm1(log_survival)) == pytest.approx(2)


@pytest.mark.parametrize("scale", [1, 7, 80])
def test_a_constant_hazard_gives_the_same_failures_every_year(scale):
    lifetime = Weibull(1, scale)
    failures = expected_failures(lifetime.remaining(condition(30, 0), BANDS), lifetime, 40)
    assert failures[0] == pytest.approx(np.full(40, 1 / scale), rel=2e-4)


def test_failures_of_another_family_follow_its_known_renewal_function():
    lifetime, years = Erlang(2, 8.0), np.arange(1, 61)
    failures = expected_failures(lifetime.remaining(condition(0, 0), BANDS), lifetime, 60)
    assert failures[0].cumsum() == pytest.approx(years / 16 + np.expm1(-years / 4) / 4, abs=2e-5)


def test_an_old_component_and_its_successor_agree_with_quadrature():
    reference = stats.weibull_min(5.76, scale=74.28)
    first = 1 - reference.sf(91) / reference.sf(61)
    second, _ = integrate.quad(lambda t: reference.pdf(61 + t) * reference.cdf(30 - t), 0, 30)
    failures = expected_failures(COPPER.remaining(condition(61, 0), BANDS), COPPER, 30)
    assert failures.sum() == pytest.approx(first + second / reference.sf(61), abs=1e-6)
