import numpy as np
import pytest

from gridlife.engine.upkeep.faults import USUAL_WEATHER, fit_weather, hindcast, wear_levels
from gridlife.lifetimes.condition_models.parameters import USUAL_LEVEL, USUAL_WEAR_OUTAGES
from tests.engine.upkeep.cases import YEAR, records, today


def test_a_wear_level_is_poisson_gamma_and_the_kinds_keep_the_total():
    wear = np.array([4000.0, 5000, 1000])
    found = wear_levels(np.array([9.0, 0, 1]), 2, wear, prior=0.001)
    assert found.of_company == pytest.approx((12 + 2) / (10_000 + 2 / 0.001))
    assert found.means @ wear == pytest.approx(found.of_company * 10_000)
    assert found.means[0] > found.means[2] > found.means[1] > 0
    assert wear_levels(np.zeros(2), 0, np.zeros(2), prior=0.001).means == pytest.approx(0.001)


def test_the_shipped_level_gives_the_usual_outages_on_a_usual_line():
    now = today(records({"count": 4 * 12.5}))
    wear = hindcast(now, np.ones(1), np.zeros(1, dtype=int), np.array([YEAR]))
    assert USUAL_LEVEL * wear.sum() == pytest.approx(USUAL_WEAR_OUTAGES, rel=0.2)


def test_a_place_counts_once_in_the_hindcast_whether_or_not_its_past_is_on_record():
    def wear(*components):
        now = today(records(*components), spread=0.01)
        return hindcast(now, np.ones(len(components)), np.array([1960]), np.array([2010])).sum()

    new, old = {"installed": 2020}, {"installed": 1960, "retired": 2020}
    assert wear(new, old) == pytest.approx(wear({"installed": 1960}), rel=0.01)
    assert wear(new) == pytest.approx(wear({"built": 1960}), rel=0.01)


@pytest.mark.parametrize("ratio", [0.25, 1.0])
def test_the_weather_is_recovered(ratio):
    rng, lines, years = np.random.default_rng(2), 400, 20
    km, covered = rng.uniform(2, 8, (lines, 1)), np.arange(lines)[:, None] % 3 == 0
    storms = rng.gamma(4, 1 / 4, years)
    rates = 0.08 * rng.gamma(3, 1 / 3, (lines, 1)) * storms / storms.mean()
    faults = rng.poisson(rates * km * np.where(covered, ratio, 1)).astype(float)
    found = fit_weather(faults, km * ~covered * np.ones(years), km * covered * np.ones(years))
    assert abs(np.log(found.bare / 0.08)) < 2 * found.bare_uncertainty < 0.35
    assert abs(np.log(found.covered_ratio / ratio)) < 2 * found.ratio_uncertainty < 0.25
    assert found.exposure_shape == pytest.approx(3, rel=0.3)
    assert found.storm_variance == pytest.approx(np.var(storms / storms.mean()), rel=0.35)


def test_without_a_log_the_weather_is_the_prior_and_a_line_learns_from_its_own_faults():
    assert fit_weather(*np.zeros((3, 5, 0))) == USUAL_WEATHER
    found = USUAL_WEATHER.of_lines(
        np.array([0.0, 0, 900]), np.array([0.0, 100, 10_000]), np.zeros(3)
    )
    assert found.means[0] == pytest.approx(0.04)
    assert found.means[1] < 0.01
    assert found.means[2] == pytest.approx(0.09, rel=0.01)
