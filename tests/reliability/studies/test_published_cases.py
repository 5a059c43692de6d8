"""Worked cases of Grönkvist (2014), and the arithmetic around them."""

import pytest

from gridlife.engine.money import Discounting
from gridlife.engine.network.indices import system_indices
from gridlife.engine.reliability_studies import Outlay, appraise, count_interval, gain, misfit
from gridlife.reliability.fault_rates.parameters import SHIPPED
from gridlife.reliability.studies.calibration.run import scaled


def printed(rates):
    times, repair, base = (
        rates.switching_minutes,
        rates.repair_minutes,
        rates.rates_per_100_per_year,
    )
    return [
        *(times.remote, times.manual, times.mixed, repair.cable, repair.other, repair.transformer),
        *(each.mean_minutes for _, each in rates.long_faults),
        *(100 * each.share for _, each in rates.long_faults),
        *(base.bare_weather, base.bare_other, base.covered_other, base.cable_digging),
        *(base.cable_other, base.substation_other, base.switch_other),
    ]


def test_halland_is_calibrated_as_published():
    rate = 1 / misfit([(1.459997, 1.54), (66433.97, 70074.33)])
    time = 1 / misfit([(2.405167, 1.765667), (144.31, 105.94)])
    assert (rate, time) == pytest.approx((1.054797, 0.7341141), abs=1e-6)
    assert printed(scaled(SHIPPED["halland"], rate, time)) == pytest.approx(
        [3.67, 44.05, 33.04, 106.82, 95.37, 110.12, 300, 480, 879.15, 5.48, 1.93, 3.82,
         10.71, 13.52, 0.83, 0.4, 3.91, 0.39, 2.5], abs=0.0051)  # fmt: skip


def test_north_varmland_is_calibrated_as_published():
    time = 1 / misfit([(2.234461, 1.887606), (134.0677, 113.2563)])
    assert time == pytest.approx(0.8447698, abs=1e-6)
    assert printed(scaled(SHIPPED["north-varmland"], 1, time)) == pytest.approx(
        [4.22, 50.69, 38.01, 96.9, 101.68, 126.72, 320.35, 487.21, 957.14, 5.02, 1.99, 2.93,
         7.42, 6.02, 0.55, 0.39, 1.34, 0.26, 0.68], abs=0.0051)  # fmt: skip


def test_scaled_long_faults_stay_in_their_classes_and_within_the_whole():
    rates = scaled(SHIPPED["vendor"], 1, 4)
    assert [each.mean_minutes for _, each in rates.long_faults] == [479.99, 719.99, 3120]
    assert [each.share for _, each in rates.long_faults] == pytest.approx([0.75, 0.2, 0.05])
    assert rates.manual_reclosing_share == 0.2


@pytest.mark.parametrize(
    ("after", "cost", "saving", "gains", "payback", "npv"),
    [
        ((55.36, 45.53), 4_750_000, 40_400, (0.746218, 0.6249279), 117.5743, -3_950_372),
        ((90.99, 62.29), 750_000, 35_000, (0.5828826, 0.4868605), 21.42857, -57_252.91),
        ((45.91, 33.0), 3_640_000, 41_000, (0.7895388, 0.7281489), 88.78049, -2_828_496),
    ],
)
def test_the_options_for_line_157b(after, cost, saving, gains, payback, npv):
    worth = appraise(Discounting(0.04, 0, 40), [Outlay(cost)], [], saving, 0)
    assert tuple(map(gain, (218.14, 121.39), after)) == pytest.approx(gains, abs=1e-6)
    assert worth.payback_years == pytest.approx(payback, abs=0.001)
    assert worth.net == pytest.approx(npv, abs=1)


@pytest.mark.parametrize(
    ("customer_hours", "customer_interruptions", "saidi", "saifi"),
    [
        pytest.param(218.14, 121.39, 3.07, 1.71, id="before"),
        pytest.param(55.36, 45.53, 0.78, 0.64, id="cable"),
        pytest.param(90.99, 62.29, 1.28, 0.88, id="wider corridor"),
        pytest.param(45.91, 33.0, 0.65, 0.46, id="covered conductor"),
    ],
)
def test_the_indices_of_line_157b_follow_from_its_totals(
    customer_hours, customer_interruptions, saidi, saifi
):
    found = system_indices(71, customer_interruptions, customer_hours, momentaries=0, ens_mwh=0)
    assert (found.saidi_hours, found.saifi) == pytest.approx((saidi, saifi), abs=0.005)


def test_what_wears_out_is_bought_again_and_its_rest_is_credited():
    assert Outlay(300, 15).present_value(Discounting(0, 0, 40)) == pytest.approx(300 * 40 / 15)
    assert Outlay(300, 20).present_value(Discounting(0.04, 0, 40)) == pytest.approx(
        300 + 300 / 1.04**20
    )
    assert Outlay(300, 20, year=41).present_value(Discounting(0.04, 0, 40)) == 0


@pytest.mark.parametrize("mean", [0.001, 0.4, 10, 1234.5, 3e6])
def test_the_range_of_a_count_is_the_poisson_interval(mean):
    from scipy.stats import poisson

    assert count_interval(mean, 0.95) == poisson.interval(0.95, mean)
