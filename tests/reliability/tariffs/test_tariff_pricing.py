"""The shipped rates at every limit, and the expectations that analyses use."""

import math
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate

from gridlife.engine.outages import Duration
from gridlife.reliability.tariffs.pricing import freeze
from gridlife.reliability.tariffs.schemas import TariffTerms
from gridlife.reliability.tariffs.shipped import TARIFFS

# (limit in hours, kroner per kW just below it, on it), from the regulation's formulas.
M = 1 / 60
LIMITS = {
    ("no-2017", "agriculture"): [
        (M, 5.6 + 16.1 * M, 5.6 + 16.1 * M),
        (1, 21.7, 21.4),
        (4, 73.9, 74.2),
        (8, 138.6, 138.6),
    ],
    ("no-2017", "household"): [
        (M, 8.8, 9.045),
        (2, 38.2, 38.4),
        (6, 126, 126),
        (12, 204, 204),
        (24, 445.2, 445.5),
        (72, 1083.9, 1081.5),
        (82, 1214.5, 1214.5),
    ],
    ("no-2017", "industry"): [
        (M, 38.2, 38.2 + 95.2 * M),
        (1, 133.4, 132.6),
        (4, 410.1, 410.3),
        (8, 660.3, 660.9),
        (18, 1070.9, 1070.9),
    ],
    ("no-2017", "commercial"): [
        (M, 18, 31.5 + 189.2 * M),
        (1, 220.7, 220.3),
        (4, 527.5, 527.2),
        (8, 1162.4, 1162.2),
        (18, 2313.2, 2313.2),
    ],
    ("no-2017", "public"): [
        (M, 7.9, 69.52),
        (1, 194.6, 194.5),
        (4, 288.7, 288.9),
        (8, 521.7, 521.5),
        (18, 719.5, 719.5),
    ],
    ("no-2017", "electric_process_industry"): [
        (1, 58.2, 58.2),
        (4, 67.5, 114.7),
        (8, 127.1, 127.1),
    ],
    ("no-2012", "agriculture"): [(1, 19.3, 19), (4, 65.8, 66), (8, 123.2, 123.2)],
    ("no-2012", "household"): [(1, 10.9, 10.9), (4, 40.3, 40.3), (8, 79.5, 79.5)],
    ("no-2012", "industry"): [
        (M, 34, 34 + 84.7 * M),
        (1, 118.7, 118),
        (4, 364.9, 365),
        (8, 587.4, 588),
        (18, 953, 953),
    ],
    ("no-2012", "commercial"): [
        (M, 16, 30.805),
        (1, 196.3, 196),
        (4, 469.3, 469),
        (8, 1034.2, 1034),
        (18, 2058, 2058),
    ],
    ("no-2012", "public"): [
        (M, 7, 60 + 113.2 * M),
        (1, 173.2, 173),
        (4, 256.7, 257),
        (8, 464.2, 464),
        (18, 640, 640),
    ],
    ("no-2012", "electric_process_industry"): [
        (1, 51.8, 51.8),
        (4, 60.2, 102.2),
        (8, 113.4, 113.4),
    ],
}


def tariff(name="no-2017", timing="reference", **terms):
    return freeze(name, TARIFFS.shipped[name], TariffTerms(**terms), timing).build()


@pytest.mark.parametrize(("name", "group"), LIMITS)
def test_both_sides_of_each_limit(name, group):
    hours, below, on = np.array(LIMITS[name, group]).T
    assert tariff(name).cost_per_kw(group, hours - 1e-7) == pytest.approx(below, abs=1e-4)
    assert tariff(name).cost_per_kw(group, hours) == pytest.approx(on)


def test_rounding_does_not_move_a_duration_across_a_limit():
    assert tariff().cost_per_kw("electric_process_industry", np.nextafter(4, 0)) == pytest.approx(
        114.7
    )
    assert tariff().compensation_per_customer("household", np.nextafter(12, 13)) == 0


@pytest.mark.parametrize("up_to", [math.inf, 0, 0.5, 4, 30])
@pytest.mark.parametrize(("shape", "scale"), [(0.7, 3), (1.5, 10), (4, 40)])
def test_weibull_expectations_meet_numerical_integration(shape, scale, up_to):
    curves = [
        tariff().curve({"household": 0.6, "commercial": 0.3, "electric_process_industry": 0.1}),
        tariff(annual_network_tariff=1000).compensation_curve("household"),
        tariff("se-2014", annual_network_tariff=5000).compensation_curve("any"),
    ]
    limits = [0, M, 0.5, 1, 2, 4, 6, 8, 12, 24, 24.5, 30, *range(48, 313, 24), math.inf]
    for curve in curves:

        def weighted(t, curve=curve):
            x = (t / scale) ** shape
            return float(curve(min(t, up_to))) * shape * x / t * math.exp(-x)

        integral = sum(integrate.quad(weighted, a, b)[0] for a, b in pairwise(limits))
        assert curve.expected(Duration(shape, scale), up_to) == pytest.approx(
            integral, rel=1e-6, abs=1e-6
        )


def test_a_mix_is_the_weighted_sum():
    assert tariff().cost_per_kw({"household": 30, "industry": 10}, [1, 4]) == pytest.approx(
        [30 * 23.5 + 10 * 132.6, 30 * 82.2 + 10 * 410.3]
    )


def test_the_year_average_for_faults_in_february_only():
    # February has no holidays, so a week's mean applies.
    february = tariff(timing="year_average", month_weights=[0, 7] + [0] * 10)
    days, hours = (5 + 0.13 + 0.14) / 7, (6 * 0.12 + 12 + 6 * 0.14) / 24
    assert february.cost_per_kw("industry", 1) == pytest.approx(132.6 * days * hours)


@pytest.mark.parametrize("hours", [0.5, 9])
def test_the_year_average_meets_faults_priced_one_by_one(hours):
    """Every fifth hour of a year; the year's own holidays differ a little from the mean."""
    averaged, first = tariff(timing="year_average"), datetime(2025, 1, 1, tzinfo=UTC)
    shares = [
        averaged.calendar.shares(first + timedelta(hours=n), hours) for n in range(0, 8760, 5)
    ]
    for group in ("household", "industry", "public"):
        mean = np.mean([math.prod(averaged.factors_at(group, each)) for each in shares])
        assert averaged.timing_factor(group) == pytest.approx(mean, rel=0.01)
