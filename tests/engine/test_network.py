"""The network calculation against the naive form, and the identities that it must keep."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gridlife.engine.network import switching
from gridlife.engine.network.indices import indices
from gridlife.engine.network.interruptions import interruptions
from gridlife.engine.network.model import Operation
from gridlife.engine.network.years import simulate
from tests.engine.network_cases import Grid, random_grid
from tests.engine.network_naive import Naive

UNSURE = Operation(fuse_success=0.9, transfer_probability=0.6)
OPERATIONS = [Operation(), UNSURE, Operation(remote_hours=0.05, fuse_success=0.5)]


def assert_agrees(grid, operation, overlaps=True):
    rate, hours, brief = Naive(grid.topology, operation).tables(grid.sites, grid.modes, overlaps)
    result = grid.indices(operation)
    for found, expected in (
        (result.load_rate, rate.sum(0)),
        (result.load_hours, hours.sum(0)),
        (result.load_momentary_rate, brief.sum(0)),
        (result.caused.customer_interruptions, rate @ grid.customers),
        (result.caused.customer_hours, hours @ grid.customers),
        (result.caused.ens_mwh, hours @ grid.mw),
        (result.caused.customer_momentaries, brief @ grid.customers),
    ):
        assert_allclose(found, expected, rtol=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("loops", [0, 1, 3])
@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_the_naive_form(seed, loops):
    assert_agrees(random_grid(seed, loops=loops), OPERATIONS[seed % 3])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_limited_back_up_agrees_with_the_naive_form(seed):
    assert_agrees(random_grid(seed, limited=True, nodes=16), OPERATIONS[seed % 3], overlaps=False)


def test_small_batches_give_the_same_answer(monkeypatch):
    monkeypatch.setattr(switching, "BATCH", 7)
    assert_agrees(random_grid(4, loops=3), UNSURE)


@pytest.mark.parametrize("seed", range(5))
def test_caused_and_experienced_totals_are_equal(seed):
    grid = random_grid(seed, loops=seed, nodes=40)
    cuts = grid.cuts(UNSURE)
    result, zones = indices(cuts, grid.customers, grid.mw), cuts.outcomes.zones
    by_zone = result.caused.grouped(cuts.outcomes.site_zone[grid.modes.site], zones.count)
    for name, amounts in vars(result.experienced).items():
        assert getattr(by_zone, name).sum() == pytest.approx(amounts.sum(), rel=1e-12)


def test_a_cost_that_is_not_linear_is_priced_for_each_duration():
    grid = random_grid(2, loops=2)
    expected = np.zeros(len(grid.mw))
    for _, rate, repair, hours in Naive(grid.topology, UNSURE).events(grid.sites, grid.modes):
        for load, vertex in enumerate(grid.topology.load_vertex):
            expected[load] += rate * min(hours.get(vertex, 0), repair) ** 2
    cuts = grid.cuts(UNSURE)
    assert_allclose(cuts.by_load(cuts.hours**2), expected)


def test_outcomes_serve_other_rates_and_times_without_a_new_search():
    grid = random_grid(7, loops=3)
    before = grid.cuts(Operation())
    modes = grid.modes
    grid.modes = replace(modes, rate=modes.rate[::-1], repair_hours=modes.repair_hours * 3)
    slower = Operation(0.2, 1.5, 3, transfer_probability=0.5)
    after = interruptions(before.outcomes, grid.modes, slower)
    assert after.effects is before.effects
    expected = Naive(grid.topology, slower).tables(grid.sites, grid.modes)[1].sum(0)
    assert_allclose(indices(after, grid.customers, grid.mw).load_hours, expected)


@pytest.mark.parametrize(("seed", "scale"), [(1, 1), (2, 1), (3, 60)])
def test_the_simulated_mean_meets_the_analytic(seed, scale):
    grid = random_grid(seed, loops=seed - 1)
    grid.modes = replace(grid.modes, rate=grid.modes.rate * scale)
    cuts, system = grid.cuts(UNSURE), grid.indices(UNSURE).system
    spreads = simulate(cuts, grid.customers, grid.mw, years=10_000, seed=seed)
    for name in ("saifi", "saidi_hours", "maifi", "ens_mwh"):
        assert abs(spreads[name].mean - getattr(system, name)) <= 4 * spreads[name].standard_error


def test_ten_faults_a_year_scatter_by_32_percent_and_hit_their_loads_together():
    grid = Grid("S").branch("1", "S", "A", "B-").branch("2", "A", "B", "M-", 10)
    cuts = grid.load("A").load("B").build().cuts(Operation())
    first, again, other = (
        simulate(cuts, grid.customers, grid.mw, years=40_000, seed=seed)["saifi"]
        for seed in (1, 1, 2)
    )
    assert first.standard_deviation / first.mean == pytest.approx(10**-0.5, rel=0.02)
    assert first.percentile(50) == 10
    assert np.array_equal(first.values, again.values)
    assert not np.array_equal(first.values, other.values)
