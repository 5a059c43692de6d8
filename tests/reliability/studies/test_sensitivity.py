import pytest

from tests.reliability.studies.networks import feeder
from tests.support.http import run_analysis

NAME = "reliability-sensitivity"


def effects(result, parameter, figure):
    [row] = [row for row in result["sensitivities"] if row["parameter"] == parameter]
    return [effect[figure] for effect in row["effects"]]


@pytest.fixture(scope="module")
def sweden(api):
    network = feeder(from_device="manual", kind="cable")
    network["point_faults"] = [{"node": "B", "faults_per_year": 0.1, "repair_hours": 3}]
    return run_analysis(api, NAME, {"network": network, "fault_rates": {"name": "sweden"}})


@pytest.mark.parametrize("figure", ["saifi", "saidi_hours", "ens_mwh", "faults_per_year"])
def test_results_are_linear_in_each_rate_and_the_effects_add_up(sweden, figure):
    names = [row["parameter"] for row in sweden["sensitivities"] if row["group"] == "rate"]
    rows = [effects(sweden, name, figure) for name in names]
    assert "network.rates" in names
    assert sum(row[2] for row in rows) == pytest.approx(0.25)
    for row in rows:
        assert row == pytest.approx([step * row[2] for step in (-2, -1, 1, 2)])


def test_times_move_saifi_only_across_three_minutes(api, rates, sweden):
    others = [row for row in sweden["sensitivities"] if row["group"] in ("time", "share")]
    assert {effect["saifi"] for row in others for effect in row["effects"]} == {0}
    body = {"network": feeder(from_device="remote"), "fault_rates": rates}
    result = run_analysis(api, NAME, body)
    spared = 0.5 * 0.75 / 1.5
    assert effects(result, "switching_minutes.remote", "saifi") == pytest.approx([-spared, 0, 0, 0])


def test_the_long_fault_shares_weigh_as_in_the_thesis(api):
    """Grönkvist (2014), table 5.3.1, for faults that are all repaired in r_other."""
    result = run_analysis(api, NAME, {"network": feeder(), "fault_rates": {"name": "sweden"}})
    first, second, third = (
        effects(result, f"long_faults.{name}.share", "saidi_hours")[2]
        for name in ("from_5_to_8_hours", "from_8_to_12_hours", "over_12_hours")
    )
    assert (second / first, third / first) == pytest.approx((0.720533, 2.121745), abs=1e-5)


def test_the_largest_effect_comes_first_and_limits_are_shown(api, rates):
    """SAIDI is 2 h from the trunk, and 0.5 (0.25 * 2 + 0.75 * 0.5) from the spur."""
    body = {"network": feeder(from_device="manual"), "fault_rates": rates, "changes": [2, -0.5]}
    result = run_analysis(api, NAME, body)
    assert result["sensitivities"][0]["parameter"] == "repair_minutes.other"
    share = 2.25 / 2.4375
    assert effects(result, "repair_minutes.other", "saidi_hours") == pytest.approx(
        [-share / 2, 2 * share]
    )
    assert effects(result, "switching_minutes.mixed", "value") == [15, 60]
    assert effects(result, "switching_minutes.mixed", "limited") == [False, True]
    assert "rates_per_100_per_year.cable_other" in result["without_effect"]


def test_overlapping_faults_are_quadratic_in_the_rates(api):
    line = {"from_node": "S", "to_node": "A", "length_km": 1, "faults_per_km_year": 0.5,
            "repair_hours": 10, "from_device": "breaker", "to_device": "breaker"}  # fmt: skip
    network = {
        "sources": ["S"],
        "branches": [line | {"id": "one"}, line | {"id": "two"}],
        "loads": [{"node": "A", "customers": 10, "average_mw": 1}],
    }
    result = run_analysis(api, NAME, {"network": network})
    assert effects(result, "network.rates", "saifi") == pytest.approx(
        [-0.75, -0.4375, 0.5625, 1.25]
    )
