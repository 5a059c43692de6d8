"""The cost of an hour's outage, from the fault log."""

from uuid import uuid4

import numpy as np
import pytest

from gridlife.renewal.assumptions.logged_costs import LoggedCosts, Outage

LINE, OTHER, UNSEEN = uuid4(), uuid4(), uuid4()


def test_a_line_or_else_its_feeder_is_drawn_towards_the_company():
    costs = LoggedCosts(
        {LINE: [Outage(3000, 1), Outage(3000, 2), Outage(6000, 1)], "F1": [Outage(6000, 6)]}
    )
    assert costs.company == 18_000 / 10
    assert costs.of(LINE, "F1") == pytest.approx(3 / 4 * 3000 + 1 / 4 * 1800)
    assert costs.of(UNSEEN, "F1") == pytest.approx((1000 + 1800) / 2)
    assert costs.of(UNSEEN, None) == 1800


def test_slips_are_left_out_but_a_line_that_is_always_dear_is_not():
    usual = [Outage(1000, 1)] * 9
    slipped = LoggedCosts({LINE: [*usual, Outage(1e9, 1)], OTHER: [Outage(1000, 9000)]})
    assert (slipped.company, slipped.left_out) == (1000, 2)
    assert LoggedCosts({LINE: usual, OTHER: [Outage(5e5, 1)] * 3}).left_out == 0


@pytest.mark.parametrize("logged", [{}, {LINE: [Outage(0, 2)] * 5}])
def test_no_costs_or_only_zeros_give_no_figure(logged):
    assert LoggedCosts(logged).of(LINE, None) is None


@pytest.mark.parametrize(("among_lines", "among_faults"), [(1.0, 0.3), (0.05, 0.8)])
def test_shrinking_is_about_as_good_as_the_better_of_the_line_and_the_company(
    among_lines, among_faults
):
    rng = np.random.default_rng(1)
    true = 10_000 * rng.lognormal(0, among_lines, 300)
    seen = true[:, None] * rng.lognormal(-(among_faults**2) / 2, among_faults, (300, 3))
    costs = LoggedCosts({n: [Outage(cost, 1) for cost in row] for n, row in enumerate(seen)})
    shrunk = [costs.of(n, None) for n in range(300)]
    own, company, ours = (np.abs(x - true).mean() for x in (seen.mean(1), seen.mean(), shrunk))
    assert ours < 1.5 * min(own, company)
    assert ours < max(own, company) / 3
