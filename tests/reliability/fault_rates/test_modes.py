import pytest

from gridlife.reliability.fault_rates.modes import Modes
from gridlife.reliability.fault_rates.parameters import SHIPPED
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from tests.support.http import ok, problem, run_analysis, unique

PATH = "/v1/parameters/fault-rates"


def one_branch(api, content, **branch):
    """The indices of one customer behind one branch."""
    name = unique("rates")
    ok(api.post(PATH, json={"name": name, "content": content}), 201)
    network = {
        "sources": ["S"],
        "branches": [{"id": "a", "from_node": "S", "to_node": "A"} | branch],
        "loads": [{"node": "A", "customers": 1, "average_mw": 1}],
    }
    body = {"network": network, "fault_rates": {"name": name}}
    return run_analysis(api, "network-reliability", body)["indices"]


def test_factors_multiply_their_own_causes(api):
    content = {
        "rates_per_100_per_year": {"bare_weather": 6, "bare_other": 1},
        "factors": {"condition": [1, 1, 1, 1.2, 2], "construction": {"reliable": 0.8}},
        "repair_minutes": {"cable": 240, "other": 120},
    }
    levels = {"environment": "dense_forest", "condition": 3, "construction": "reliable"}
    indices = one_branch(api, content, kind="bare_overhead", length_km=12.6, **levels)
    assert indices["saifi"] == pytest.approx(1.25496, abs=1e-6)


def test_the_default_set_gives_the_published_mean_repair_time(api):
    content = ok(api.get(f"{PATH}/default"))["content"]
    assert content == ok(api.get(f"{PATH}/sweden"))["content"]
    indices = one_branch(api, content, kind="bare_overhead", length_km=100)
    assert indices["saifi"] == pytest.approx(8.77 + 7.02)
    assert indices["caidi_hours"] * 60 == pytest.approx(176.2879, abs=0.001)


def test_the_long_classes_weigh_as_in_the_published_sensitivities():
    short, *long = Modes(SHIPPED["sweden"]).classes("bare_overhead")
    q1, q2, q3 = (share * (hours - short.hours) for share, hours in long)
    assert [q2 / q1, q3 / q1] == pytest.approx([0.7232, 2.1266], abs=0.006)


def test_line_157b():
    modes = Modes(SHIPPED["north-varmland"])
    both = modes.branch("bare_overhead", 12.6) + modes.branch("cable", 11.2)
    assert sum(mode.faults_per_year for mode in both) == pytest.approx(1.8872)


def test_the_vendor_has_long_faults_in_weather_only_and_no_reclosing_of_substations():
    modes = Modes(SHIPPED["vendor"])
    weather, other = modes.branch("bare_overhead", 1)
    assert weather.repair_hours == pytest.approx(0.8 * (1.2 + 1.8 + 0.72 + 0.26) + 0.2)
    assert other.repair_hours == pytest.approx(0.8 * 2 + 0.2)
    assert {mode.repair_hours for mode in modes.substation()} == {2.5}
    assert {mode.classes for mode in modes.branch("cable", 1, repair_hours=7)} == {((1, 7),)}


def test_wear_from_the_register_replaces_the_wear_share_and_the_condition_factor():
    content = SHIPPED["sweden"].model_dump() | {"wear_share": 0.4}
    rates = FaultRateSet(**content | {"factors": {"condition": [3] * 5}})
    modes = Modes(rates).branch("bare_overhead", 100, condition=4, wear_per_year=0.25)
    assert {mode.cause: mode.faults_per_year for mode in modes} == pytest.approx(
        {"weather": 8.77, "other": 7.02 * 0.6, "wear": 0.25}
    )


@pytest.mark.parametrize(
    "change",
    [
        {"switching_minutes": {"remote": 50}},
        {"rates_per_100_per_year": {"bare_other": -1}},
        {"long_faults": {"from_5_to_8_hours": {"share": 0.1, "mean_minutes": 480}}},
        {
            "long_faults": {
                "from_5_to_8_hours": {"share": 0.6, "mean_minutes": 400},
                "over_12_hours": {"share": 0.6, "mean_minutes": 800},
            }
        },
    ],
)
def test_an_impossible_set_is_refused(api, change):
    content = SHIPPED["sweden"].model_dump() | change
    refusal = problem(api.post(PATH, json={"name": unique("rates"), "content": content}), 422)
    assert next(iter(change)) in str(refusal)
