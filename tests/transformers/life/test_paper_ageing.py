"""Published figures are from Furnes (2016), Table 12 and Formula 4."""

import math

import pytest

from tests.support.http import ok, problem

URL = "/v1/calculations/paper-ageing"
WET = {"condition": "water_1.5"}


def rate(a, celsius):
    return a * math.exp(-128_000 / (8.3 * (celsius + 273)))


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(
    ("paper", "condition", "years", "tolerance"),
    [
        ("kraft", "water_1.5", [6.4, 19.2, 34.1, 42.6], 0.05),
        ("kraft", "water_0.5", [19.2], 0.05),
        ("thermally_upgraded", "water_1.5", [12.5, 37.6, 66.8, 83.5], 0.06),
        ("thermally_upgraded", "water_3.5", [6.2, 18.5, 32.8, 41.0], 0.06),
    ],
)
def test_published_years_in_each_band(api, paper, condition, years, tolerance):
    result = ok(api.post(URL, json={"paper": paper, "condition": condition, "hot_spot_c": 70}))
    bands = [band["years"] for band in result["bands"]]
    assert bands[: len(years)] == pytest.approx(years, abs=tolerance)
    assert result["remaining_years"] == pytest.approx(sum(bands))
    assert (result["dp"], result["grade"], result["warnings"]) == (1000, 1, [])


def test_the_misprinted_activation_energy_is_warned_of(api):
    constants = {"a_per_hour": 3e4, "ea_kj_per_mol": 128}
    result = ok(api.post(URL, json={"constants": constants, "hot_spot_c": 70}))
    assert result["bands"][0]["years"] == pytest.approx(31_967_565, abs=1)
    assert codes(result) == ["implausible_life"]


def test_a_history_adds_up_in_one_over_dp(api):
    history = [
        {"years": 20, "hot_spot_c": 70, "condition": "water_0.5"},
        {"hours": 2000, "hot_spot_c": 110},
    ]
    first = 1 / 1000 + rate(5e10, 70) * 20 * 8760
    second = first + rate(1.5e11, 110) * 2000
    result = ok(api.post(URL, json={**WET, "history": history, "hot_spot_c": 75}))
    assert result["history"]["dp_after_period"] == pytest.approx([1 / first, 1 / second])
    assert result["grade"] == 3
    left = (1 / 200 - second) / rate(1.5e11, 75) / 8760
    assert result["remaining_years"] == pytest.approx(left)
    assert sum(band["years_left"] for band in result["bands"]) == pytest.approx(left)

    as_before = ok(api.post(URL, json={**WET, "history": history}))
    share = (second - 0.001) / 0.004
    assert as_before["remaining_years"] == pytest.approx((20 + 2000 / 8760) * (1 - share) / share)


def test_paper_past_its_end_says_when(api):
    result = ok(api.post(URL, json={**WET, "history": [{"years": 60, "hot_spot_c": 70}] * 2}))
    assert result["history"]["end_reached_after_years"] == pytest.approx(102.3, abs=0.05)
    assert (result["grade"], result["remaining_years"]) == (5, 0)
    assert codes(result) == ["paper_worn_out"]


def test_both_sides_of_each_dp_limit(api):
    for grade, limit in enumerate((800, 500, 300, 200), start=1):
        for dp, expected in ((limit, grade), (limit - 0.1, grade + 1)):
            body = {**WET, "hot_spot_c": 70, "dp_start": dp, "dp_end": 150}
            assert ok(api.post(URL, json=body))["grade"] == expected


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({**WET, "hot_spot_c": 70, "dp_start": 200}, "dp_start"),
        ({**WET, "hot_spot_c": 343}, "hot_spot_c"),
        ({"hot_spot_c": 70}, "condition"),
        (WET, "history"),
        ({"history": [{"hot_spot_c": 70, "years": 1, "hours": 1}]}, "hours or years"),
        (
            {"paper": "thermally_upgraded", "condition": "dry_with_oxygen", "hot_spot_c": 70},
            "unknown paper condition",
        ),
    ],
)
def test_refusals_name_their_cause(api, body, named):
    assert named in problem(api.post(URL, json=body), 422)["detail"]
