"""Every family against identities, SciPy, and a matrix exponential of the phases."""

import math

import numpy as np
import pytest
from scipy import integrate, linalg, special, stats

from gridlife.engine.grading import Condition
from gridlife.engine.lifetimes import Gamma, Herz, States, Weibull, mean_and_std
from gridlife.engine.lifetimes.gamma_sum import GammaSum
from gridlife.lifetimes.models.parameters import DEFAULT_BANDS
from gridlife.lifetimes.models.schemas import spec_of

BANDS = DEFAULT_BANDS.build()


def states(means, p10s):
    return States(tuple(map(Gamma.from_mean_and_p10, means, p10s)))


PAPER = states([20, 20, 10, 5], [15, 10, 5, 2])
FAMILIES = [
    Weibull(4.65, 73.83),
    Weibull(0.6, 40),
    Gamma(5.3, 11),
    Gamma(0.5, 60),
    Gamma(900, 0.06),
    Herz.from_ages(20, 45, 65),
    Herz.from_ages(0, 20, 80),
    Herz.from_ages(0, 50, 50.3),
    Herz(0, 0.05, 10),
    PAPER,
    states([30, 10, 5, 2], [1, 0.5, 4.9, 1]),
]


@pytest.mark.parametrize("lifetime", FAMILIES)
def test_the_interface_is_consistent(lifetime):
    logs = -np.geomspace(1e-6, 1e5, 45)
    ages = lifetime.age_at(logs)
    assert lifetime.log_survival(ages) == pytest.approx(logs, rel=1e-7)
    assert lifetime.stretched(1.3).log_survival(1.3 * ages) == pytest.approx(logs, rel=1e-7)
    assert spec_of(lifetime).build().log_survival(ages) == pytest.approx(logs, rel=1e-7)
    assert lifetime.cdf(np.array(0.0)) == 0

    ages = ages[10:]
    rise = lifetime.log_survival(ages * (1 - 1e-7)) - lifetime.log_survival(ages * (1 + 1e-7))
    assert lifetime.hazard(ages) == pytest.approx(rise / (2e-7 * ages), rel=1e-5)

    assert lifetime.mean_residual(np.array(0.0)) == pytest.approx(lifetime.mean, rel=1e-6)
    for log in [-0.1, -3, -2000]:
        edges = lifetime.age_at(log - np.array([0, 0.1, 1, 5, 40]))
        area, _ = integrate.quad(
            lambda age, log=log: np.exp(lifetime.log_survival(np.array(age)) - log),
            edges[0],
            edges[-1],
            points=edges[1:-1],
        )
        assert lifetime.mean_residual(edges[:1])[0] == pytest.approx(area, rel=1e-5)


def test_the_gamma_tail_is_an_erlangs_finite_sum():
    x = np.array([1e-3, 2, 50, 110, 130, 800, 1e6])
    exact = np.log1p(x + x**2 / 2 + x**3 / 6) - x
    assert Gamma(4, 2).log_survival(2 * x) == pytest.approx(exact, rel=1e-12, abs=1e-17)


@pytest.mark.parametrize("shapes", [(0.04, 0.2), (1, 1), (0.3, 7, 24.5), (3e4, 9e4)])
def test_gammas_of_one_scale_add_up_to_a_gamma(shapes):
    total, whole = GammaSum(tuple(Gamma(shape, 3) for shape in shapes)), Gamma(sum(shapes), 3)
    logs = -np.geomspace(1e-15, 1e4, 200)
    assert total.log_survival(whole.age_at(logs)) == pytest.approx(logs, rel=1e-6, abs=0)


def test_very_unequal_phases_have_their_closed_form():
    t = np.geomspace(1e-3, 1e5, 200)
    exact = -t / 50 + np.log1p(-1e-4 * np.expm1(t / 50 - t / 1e-4) / (50 - 1e-4))
    assert GammaSum((Gamma(1, 50), Gamma(1, 1e-4))).log_survival(t) == pytest.approx(exact, 1e-7)


def phase_means(lifetime, state):
    means = []
    for sojourn in lifetime.sojourns[int(state[0]) - 1 :]:
        m, n = sojourn.mean, math.ceil(sojourn.shape)
        a = ((n - 1) * m + math.sqrt((n - 1) * (n * m * m / sojourn.shape - m * m))) / (n * n - n)
        means += [a] * (n - 1) + [m - (n - 1) * a]
    spent = {"+": 0.17, "": 0.5, "-": 0.83}[state[1:]] * lifetime.sojourns[int(state[0]) - 1].mean
    # Equal phases must stay exactly equal: `expm` loses its digits on nearly equal rates.
    left = np.clip(np.cumsum(means) - spent + 1e-12, 0, means)
    return left[left > 0]


@pytest.mark.slow
@pytest.mark.parametrize("state", [f"{n}{sign}" for n in "1234" for sign in ("+", "", "-")])
@pytest.mark.parametrize("lifetime", [PAPER, states([8, 40, 3, 12], [1, 33, 0.4, 9])])
def test_states_agree_with_the_matrix_exponential(lifetime, state):
    rates = 1 / phase_means(lifetime, state)
    generator = np.diag(-rates) + np.diag(rates[:-1], 1)
    years = np.array([1.0, 5, 20, 60, 150])
    exact = [linalg.expm(generator * year)[0].sum() for year in years]
    survival = np.exp(lifetime.from_state(state).log_survival(years))
    assert survival == pytest.approx(exact, rel=1e-6, abs=0)


@pytest.mark.parametrize("shape", [0.7, 1, 900])
def test_shapes_without_phases_fall_back_to_plain_gammas(shape):
    lifetime = States((Gamma(2, 4), Gamma(3, 4), Gamma(shape, 4), Gamma(2.5, 4)))
    plain = stats.gamma(0.83 * shape + 2.5, scale=4)
    probabilities = np.array([0.001, 0.5, 0.999])
    assert lifetime.from_state("3+").cdf(plain.ppf(probabilities)) == pytest.approx(probabilities)


def test_states_start_from_the_grade_and_count_what_was_survived():
    grade = np.array([0, 1, 2, 3, 4, 5, 3, 0, 5])
    age = np.array([0.0, 30, 30, 30, 30, 30, 37, 60, 900])
    remaining = PAPER.remaining(Condition(age, grade, np.minimum(age, 30)), BANDS)
    means = [mean_and_std(remaining, row)[0] for row in range(6)]
    assert means == pytest.approx([55, 45, 25, 10, 2.5, 0.85])

    years = np.arange(1.0, 11)
    logs = remaining.log_survival(years)
    for row, start, lived in [(6, 3, 7.0), (7, 0, 60.0)]:
        longer = remaining[start : start + 1].log_survival(lived + np.arange(11.0))[0]
        assert logs[row] == pytest.approx(longer[1:] - longer[0])
    assert logs[8] == pytest.approx(-years / phase_means(PAPER, "4-").max())
    assert remaining.quantile(6, -special.expm1(logs[6])) == pytest.approx(years)
