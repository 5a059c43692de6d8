"""Cases worked out by hand. Switching takes 0.1, 0.75 or 1 h, and repair 4 h."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from gridlife.engine.network import switching
from gridlife.engine.network.model import Modes, Operation
from gridlife.engine.network.years import simulate
from tests.engine.network_cases import Grid, rbts_bus_2

TIMES = Operation(0.1, 0.75, 1.0)


def backed_up(tie=inf, **limits):
    """S - A - B - C, tied to D, which T feeds. Loads are 1, 2, 3 and 4 MW; the first line fails."""
    grid = Grid("S", "T").branch("SA", "S", "A", "BM", 1).branch("AB", "A", "B", "M-")
    grid.branch("BC", "B", "C", "M-").branch("TD", "T", "D", "B-").tie("C", "D", "M", tie)
    for mw, node in enumerate("ABCD", 1):
        grid.load(node, mw=float(mw))
    grid.limits = limits
    return grid.build()


@pytest.mark.parametrize(
    ("limits", "hours"),
    [
        ({"tie": 6}, [1, 1, 1, 0]),
        ({"tie": 5.9}, [4, 1, 1, 0]),
        ({"tie": 4.9}, [4, 4, 1, 0]),  # A would fit, but lies beyond B
        ({"tie": 2.9}, [4, 4, 4, 0]),
        ({"T": 9}, [4, 1, 1, 0]),  # D already takes 4 MW
        ({"TD": 7}, [4, 4, 1, 0]),
        ({"TD": 3}, [4, 4, 4, 0]),  # overloaded before the fault: D stays on, nothing is added
        ({"BC": 2}, [4, 1, 1, 0]),  # backwards it carries B and A, not C
    ],
)
def test_zones_are_added_outward_from_the_tie_while_they_fit(limits, hours):
    assert backed_up(**limits).indices(TIMES).load_hours == pytest.approx(hours)


def test_a_source_is_relieved_of_the_load_that_it_then_takes_back():
    grid = Grid("S").branch("1", "S", "A", "BM", 1).branch("2", "S", "B", "B-").tie("A", "B")
    grid.limits = {"S": 2}
    assert grid.load("A").load("B").build().indices(TIMES).load_hours == pytest.approx([1, 0])


def test_a_second_tie_takes_what_the_first_cannot():
    grid = Grid("S", "T").branch("1", "S", "A", "BM", 1).branch("2", "A", "B", "M-")
    grid.tie("B", "T", "M", 1).tie("A", "T", "M", 1).load("A").load("B")
    assert grid.build().indices(TIMES).load_hours == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("head", "fuse", "momentary", "hours"),
    [
        ("A", "F", [2, 2], [0, 3 * 1.5]),
        ("A", "S", [5, 5], [0, 0]),
        ("B", "S", [0, 0], [2 * 0.1, 2 * 0.1 + 3 * 1.5]),  # no recloser to save the fuse
    ],
)
def test_temporary_faults(head, fuse, momentary, hours):
    grid = Grid("S").branch("main", "S", "A", head + "-").branch("spur", "A", "B", fuse + "-")
    grid.fault(["main"], 2, 1.5, temporary=True).fault(["spur"], 3, 1.5, temporary=True)
    result = grid.load("A", 30).load("B", 10).build().indices(TIMES)
    assert result.load_momentary_rate == pytest.approx(momentary)
    assert result.load_hours == pytest.approx(hours)
    assert result.system.maifi == pytest.approx(momentary[0])


def test_only_the_nearest_recloser_operates():
    grid = Grid("S").branch("1", "S", "A", "A-").branch("2", "A", "B", "A-")
    grid.fault(["2"], 4, 1, temporary=True).load("A").load("B")
    assert grid.build().indices(TIMES).load_momentary_rate == pytest.approx([0, 4])


def parallel(devices="BB"):
    grid = Grid("S").branch("1", "S", "A", devices, 0.5, 10).branch("2", "S", "A", devices, 0.2, 30)
    return grid.load("A")


def test_parallel_lines_give_the_second_order_cut_set_and_their_common_mode():
    overlap = 0.5 * 0.2 * (10 + 30) / 8760
    result = parallel().fault(["1", "2"], 0.01, 8).build().indices(TIMES)
    assert result.load_rate == pytest.approx([overlap + 0.01])
    assert result.load_hours == pytest.approx([overlap * 10 * 30 / 40 + 0.01 * 8])


@pytest.mark.parametrize(("devices", "real"), [("BB", True), ("BM", False), ("--", False)])
def test_a_loop_without_a_breaker_inside_is_flagged_and_calculated(devices, real):
    grid = parallel(devices).build()
    (loop,) = grid.cuts(TIMES).outcomes.zones.loops()
    assert loop.has_breaker is real
    assert grid.indices(TIMES).system.saifi == pytest.approx(0.5 * 0.2 * 40 / 8760 if real else 0.7)


def test_an_island_is_flagged_and_left_out_of_the_indices():
    grid = Grid("S").branch("1", "S", "A", "B-", 1).branch("2", "X", "Y", "--", 5)
    grid.load("A", 10).load("Y", 90).build()
    assert grid.cuts(TIMES).outcomes.supplied.tolist() == [True, False]
    system = grid.indices(TIMES).system
    assert (system.customers, system.saifi, system.saidi_hours, system.ens_mwh) == (10, 1, 4, 4)
    assert system.asai == pytest.approx(1 - 4 / 8760)


def test_a_feeder_begins_at_the_first_breaker():
    grid = backed_up()
    zones = grid.cuts(TIMES).outcomes.zones
    a, b, c, d = zones.feeder[zones.of_load]
    assert a == b == c != d
    assert zones.feeder[zones.of_vertex[grid.at("S")]] == -1


def test_a_mode_without_a_rate_still_has_a_consequence():
    grid = backed_up()
    grid.modes = replace(grid.modes, rate=np.zeros(1))
    cuts = grid.cuts(TIMES)
    assert cuts.per_failure(cuts.summed(grid.mw) * cuts.hours) == pytest.approx([6])


def test_no_faults_and_no_customers_give_no_ratios():
    grid = parallel().build()
    grid.sites, grid.modes = [], Modes(np.zeros(0, int), np.zeros(0), np.zeros(0))
    system = grid.indices(TIMES).system
    assert (system.saifi, system.caidi_hours) == (0, None)
    assert simulate(grid.cuts(TIMES), grid.customers, grid.mw, years=3, seed=1)["saifi"].mean == 0
    grid.customers = np.zeros(1)
    assert grid.indices(TIMES).system.saifi is None


def test_a_site_that_is_often_down_is_named():
    assert parallel().fault(["1"], 1, 100).build().cuts(TIMES).often_down.tolist() == [2]


@pytest.mark.parametrize("limit", ["MAX_PAIRS", "MAX_MEMBERS"])
def test_a_network_beyond_the_limits_is_refused(monkeypatch, limit):
    monkeypatch.setattr(switching, limit, 1)
    with pytest.raises(switching.NetworkTooLargeError):
        parallel().build().cuts(TIMES)


def test_the_size_of_the_batches_changes_no_result(monkeypatch):
    whole = parallel().build().indices(TIMES)
    monkeypatch.setattr(switching, "BATCH_ZONES", 1)
    assert parallel().build().indices(TIMES).load_hours.tolist() == whole.load_hours.tolist()


def test_switching_times_must_be_in_order():
    with pytest.raises(ValueError, match="remote <= mixed <= manual"):
        Operation(1, 0.5, 2)


def test_rbts_bus_2_gives_the_published_indices():
    system = rbts_bus_2().indices(Operation(1, 1, 1)).system
    found = (system.saifi, system.saidi_hours, system.ens_mwh)
    assert found == pytest.approx((0.24821, 3.61259, 37.74568), abs=1e-5)


def test_a_closed_ring_keeps_carrying_its_own_load_during_a_transfer():
    """With line 1 out, A is fed round the ring, so line 3 has 2 MW before C is tied to B."""
    for limit, hours in ((3, 1), (2.9, 4)):
        grid = Grid("S").branch("1", "S", "X", "B-", 1).branch("XA", "X", "A", "B-")
        grid.branch("2", "A", "B", "BB").branch("3", "S", "B", "BB").branch("4", "X", "C", "M-")
        grid.tie("C", "B").load("A").load("B").load("C").limits = {"3": limit}
        cuts = grid.build().cuts(TIMES)
        assert cuts.by_load(cuts.hours) == pytest.approx([0, 0, hours])
