"""The truths that benchmarks/advice.py scores against, checked against the process itself."""

from itertools import islice

import numpy as np
import pytest

from benchmarks.advice_truth import FIRST_YEAR, PLAN_YEARS, perfect_plan, truth_of
from gridlife.server.examples.hidden_wear import World
from gridlife.server.examples.synthetic_grid import lines
from gridlife.server.examples.synthetic_history import History

pytestmark = pytest.mark.slow


def test_the_exact_figures_are_the_means_of_drawn_futures(monkeypatch):
    # Savings are skewed, and the mean of a few is far from normal.
    monkeypatch.setattr("benchmarks.advice_truth.DRAWS", 600)
    world = World(all_on_record=True, outages=dict.fromkeys(World().outages, 20))
    history = History(islice(lines(2000), 30), world, seed=1)
    true = truth_of(history, 1e6, range(8))["lines"].values()
    errors = [
        (np.mean(drawn) - line["benefits"][name][0]) / np.std(drawn) * len(drawn) ** 0.5
        for line in true
        for name, drawn in line.get("realised", {}).items()
    ]
    assert len(errors) > 10
    assert np.abs(errors).max() < 4

    random = np.random.default_rng(2)
    years = [
        history.places.live(world, random, year, history.surveyed(year))
        for year in range(FIRST_YEAR, FIRST_YEAR + PLAN_YEARS)
    ]
    failed = sum(len(year.failed) for year in years)
    replaced = failed + sum(len(year.replaced) for year in years)
    for name, count in (("wear_outages", failed), ("replacements", replaced)):
        expected = PLAN_YEARS * sum(line[name] for line in true)
        assert count == pytest.approx(expected, abs=3 * expected**0.5)


def test_the_perfect_plan_puts_off_what_loses_least_by_waiting():
    def line(*benefits):
        return {"costs": {"renew": 6}, "benefits": {"renew": list(benefits)}}

    assert perfect_plan([line(10, 9), line(8, 2), line(-1, -1)], budget=10) == pytest.approx(17)
