"""How long interruptions last, what that costs, and networks too large to calculate."""

import pytest

from gridlife.cost_benefit.interruptions.branch_faults import branch_faults
from gridlife.engine.network import switching
from gridlife.fault_rates.parameters import SHIPPED
from gridlife.kit.errors import Invalid
from gridlife.networks.schemas import NetworkContent
from tests.reliability.test_analysis import analyse, body, branch, feeder, load, publish, rated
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
        branch_faults(network, ["trunk"], times, None, None)
    assert refusal.value.code == "network_too_large"
