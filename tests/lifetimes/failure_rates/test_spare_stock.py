"""Spare stock against the thesis's figures and against synthetic storms."""

import numpy as np
import pytest

from gridlife.engine.spares import Windows, negative_binomial_stock
from tests.support.http import ok, problem

PATH = "/v1/calculations/spare-stock"


@pytest.mark.parametrize(
    ("failures", "stock", "protection"),
    [(1656, 8, 0.958), (20, 1, 0.9986), (192, 2, 0.9836), (15, 0, 0.9597)],
)
def test_published_stocks(api, failures, stock, protection):
    result = ok(
        api.post(PATH, json={"failures": failures, "years_observed": 14, "lead_time_days": 14})
    )
    assert result["stock"] == stock
    assert result["poisson"]["protection"] == pytest.approx(protection, abs=5e-4)
    assert result["warnings"][0]["code"] == "storms_not_considered"


def test_storms_call_for_more_than_poisson(api):
    """Two storms of 20 faults in a year, one on its first day: 28 of 365 windows hold one."""
    times = ["2021-01-01T03:00:00+01:00", "2021-11-20T03:00:00+01:00"] * 20
    faults = {"from_date": "2021-01-01", "to_date": "2021-12-31", "occurred_at": times}
    result = ok(api.post(PATH, json={"faults": faults, "lead_time_days": 14}))
    assert result["failures_per_lead_time"] == pytest.approx(40 * 14 / 365)
    assert (result["stock"], result["method"]) == (20, "empirical")
    assert result["poisson"]["stock"] == 4
    assert result["poisson"]["protection_in_log"] == pytest.approx(1 - 28 / 365)
    assert result["negative_binomial"]["stock"] > 4
    assert {w["code"] for w in result["warnings"]} == {"poisson_too_low", "short_log"}

    faults["from_date"] = "2021-01-02"
    refused = problem(api.post(PATH, json={"faults": faults, "lead_time_days": 14}), 422)
    assert "occurred_at[0]" in refused["detail"]


def test_counts_per_window(api):
    result = ok(
        api.post(PATH, json={"failures_per_window": [0] * 18 + [3, 9], "lead_time_days": 7})
    )
    assert result["empirical"]["stock"] == 3
    assert result["windows"]["variance"] == pytest.approx((90 - 20 * 0.6**2) / 19)


def test_an_empty_log_is_no_evidence(api):
    faults = {"from_date": "2021-01-01", "to_date": "2021-12-31", "occurred_at": []}
    result = ok(api.post(PATH, json={"faults": faults, "lead_time_days": 14}))
    assert result["stock"] == 0
    assert "few_failures" in {w["code"] for w in result["warnings"]}


def test_negative_binomial_of_size_one_is_geometric():
    stock = negative_binomial_stock(mean=4, variance=20, level=0.95)
    assert (stock.units, stock.protection) == (13, pytest.approx(1 - 0.8**14))


def test_sliding_windows_match_a_count_for_every_day():
    days = np.random.default_rng(1).integers(0, 500, 300)
    counts = [int(np.sum((days - start) % 500 < 14)) for start in range(500)]
    assert Windows.sliding(days + 0.3, 500, 14).share == pytest.approx(np.bincount(counts) / 500)
