"""How long interruptions last, what that costs, and networks too large to calculate."""

import math

import pytest

from gridlife.engine.network import switching
from gridlife.kit.errors import Invalid
from gridlife.reliability.fault_rates.parameters import SHIPPED
from gridlife.reliability.line_outages.branch_faults import branch_faults
from gridlife.reliability.networks.schemas import NetworkContent
from tests.reliability.indices.test_analysis import (
    analyse,
    body,
    branch,
    feeder,
    load,
    publish,
    rated,
)
from tests.support.http import finish, ok


def test_manual_reclosing_takes_the_requests_time(api):
    content = {
        "rates_per_100_per_year": {"bare_other": 10},
        "repair_minutes": {"cable": 240, "other": 240, "transformer": 240},
        "manual_reclosing_share": 0.25,
    }
    result = analyse(
        api,
        feeder(branches=[branch("a", "S", "A", 10, "breaker")], loads=[load("A", 100)]),
        fault_rates=publish(api, "fault-rates", content),
        switching_minutes={"remote": 5, "mixed": 120, "manual": 180},
    )
    assert result["indices"]["saidi_hours"] == pytest.approx(0.75 * 4 + 0.25 * 3)


def test_a_ring_with_too_many_overlaps_fails_with_the_cause(api):
    ring = [rated(f"b{n}", f"n{n}", f"n{n + 1}", 0.1, "manual") for n in range(2400)]
    ring[0] |= {"from_node": "S", "from_device": "breaker"}
    ring[-1] |= {"to_node": "S", "to_device": "breaker"}
    request = body(feeder(branches=ring, loads=[load("n5", 10)]))
    job = finish(api, ok(api.post("/v1/analyses/network-reliability", json=request), 202))
    assert (job["status"], job["error"]["code"]) == ("failed", "network_too_large")
    assert "pairs of overlapping faults" in str(job["error"])


def test_cost_benefit_refuses_too_large_a_network(monkeypatch):
    monkeypatch.setattr(switching, "MAX_MEMBERS", 0)
    network, times = NetworkContent(**feeder()), SHIPPED["vendor"].switching_minutes
    with pytest.raises(Invalid, match="Too many zones") as refusal:
        branch_faults(network, ["trunk"], times, None, None, "network")
    assert refusal.value.code == "network_too_large"


@pytest.fixture(scope="module")
def terms(api):
    """50 per kWh, and 500 for each customer after 12 h."""
    content = {
        "groups": {"home": {"per_kwh": 50}},
        "compensation": {"home": {"steps": [{"from_hours": 12, "amount": 500}]}},
    }
    return {"tariff": publish(api, "tariffs", content), "default_group": "home"}


@pytest.mark.parametrize(
    ("hours", "choice", "beyond_12_hours"),
    [
        (11.9, {}, math.exp(-12 / 11.9)),
        (12.1, {}, math.exp(-12 / 12.1)),
        (12, {"repair_time_shape": 2}, math.exp(-math.pi / 4)),
        (11.9, {"repair_time_shape": "fixed"}, 0),
        (12.1, {"repair_time_shape": "fixed"}, 1),
    ],
)
def test_a_stated_repair_time_is_a_mean(api, terms, hours, choice, beyond_12_hours):
    line = rated("a", "S", "A", 10, "breaker", hours=hours)
    result = analyse(api, feeder(branches=[line], loads=[load("A", 100)]), **terms, **choice)
    assert result["indices"]["compensation"] == pytest.approx(100 * 500 * beyond_12_hours)
    assert result["indices"]["interruption_cost"] == pytest.approx(1000 * 50 * hours)
    assert result["indices"]["saidi_hours"] == pytest.approx(hours)


def test_switching_cuts_the_spread_short_and_simulated_years_agree(api, terms):
    result = analyse(api, feeder(), monte_carlo={"years": 20_000, "seed": 8}, **terms)
    near, far = result["experienced"]["load_points"]
    switched_hours = 2 * (1 - math.exp(-0.5 / 2))
    assert near["interruption_cost"] == pytest.approx(1000 * 50 * (4 + 2 * switched_hours))
    assert near["compensation"] == pytest.approx(100 * 500 * math.exp(-3))
    assert far["compensation"] == pytest.approx(20 * 500 * (math.exp(-3) + 2 * math.exp(-6)))
    for name in ("interruption_cost", "compensation"):
        drawn = result["monte_carlo"][name]
        assert abs(drawn["mean"] - result["indices"][name]) < 4 * drawn["standard_error"]
