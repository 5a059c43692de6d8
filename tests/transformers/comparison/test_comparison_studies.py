"""The published figures of Furnes (2016), in thousands of kroner and in per cent."""

import pytest

from tests.support.http import ok
from tests.transformers.comparison.studies import (
    CORE,
    HYDRO,
    case_1,
    case_2,
    compare,
    expert,
    measure,
    plans,
    scenarios,
    totals,
    warned,
)


@pytest.fixture(scope="module")
def first(api):
    return compare(api, case_1(), reruns=True)


@pytest.fixture(scope="module")
def second(api):
    return compare(api, case_2(), reruns=True)


def term(result, name):
    return [each["expected"][name] / 1000 for each in result["alternatives"]]


def measures(result):
    return [m["present_value"] / 1000 for each in result["alternatives"] for m in each["measures"]]


def benefits(result):
    return [each["net_benefit"] / 1000 for each in result["alternatives"]]


def segments(result):
    return [100 * s["failure_probability"] for a in result["alternatives"] for s in a["segments"]]


def summed(result):
    return [100 * each["failure_probability"] for each in result["alternatives"]]


def rerun(result, code, **values):
    (found,) = [
        each
        for each in result["reruns"]
        if each["change"]["code"] == code and values.items() <= each["change"]["values"].items()
    ]
    return found


def test_the_cost_per_failure_of_case_1(first):
    per_failure = first["consequences"]["per_failure"]
    assert per_failure == pytest.approx({"repair": 1387.5e3, "outage": 1610.2e3, "total": 2997.7e3})


def test_the_present_values_of_case_1(first):
    close = {"abs": 2, "rel": 0.01}
    assert measures(first) == pytest.approx([150, 77, 131, 57, 99, 34, 131, 615, 2042], **close)
    assert term(first, "repair") == pytest.approx([15, 17, 165, 16, 8], **close)
    assert term(first, "outage") == pytest.approx([17, 20, 192, 19, 9], **close)
    assert term(first, "total") == pytest.approx([258, 224, 490, 781, 2059], **close)
    assert benefits(first) == pytest.approx([0, 34, -232, -522, -1801], abs=5)
    assert [each["rank"] for each in first["alternatives"]] == [2, 1, 3, 4, 5]
    assert first["cheapest"] == "A2"


def test_the_failure_probabilities_of_case_1(first):
    assert segments(first) == pytest.approx([1, 1, 1, 1, 0, 14, 1, 0, 1, 1, 0, 1, 0], abs=1)
    assert summed(first) == pytest.approx([3, 2, 16, 2, 1], abs=1)
    years = [(s["first_year"], s["last_year"]) for s in first["alternatives"][1]["segments"]]
    assert years == [(2017, 2019), (2020, 2034), (2035, 2046)]


def test_regeneration_to_2_minus_as_a_request_and_as_a_rerun(api, first):
    body = case_1("2-")
    early, late = body["alternatives"][0]["measures"]
    body["alternatives"].append({"name": "A6", "measures": [early, late | {"offset_years": 10}]})
    result = compare(api, body)
    assert segments(result)[:14] == pytest.approx(
        [30, 30, 1, 30, 12, 14, 30, 3, 1, 30, 0, 1, 0, 5], abs=1
    )
    assert summed(result)[:5] == pytest.approx([61, 44, 48, 31, 1], abs=1)

    again = rerun(first, "grade_after_measure", grades="2+ → 2-")
    assert again["totals"] == pytest.approx(totals(result)[:5])
    ordered = sorted(result["alternatives"][:5], key=lambda each: each["rank"])
    assert again["ranking"] == [each["name"] for each in ordered]
    assert again["ranking_changed"]


def test_the_present_values_of_case_2(second):
    published = [1000, 2670, 819, 1954, 819, 1283, 85, 1000, 2670, 85, 819, 1954]
    assert measures(second) == pytest.approx(published, abs=1)
    assert term(second, "repair") == pytest.approx([405, 689, 1043, 197, 335], abs=1)
    assert term(second, "outage") == pytest.approx([2438, 4150, 6282, 998, 1699], abs=1)
    assert term(second, "total") == pytest.approx([6513, 7612, 9427, 4950, 4892], abs=1)
    assert benefits(second) == pytest.approx([0, -1100, -2915, 1563, 1621], abs=1)
    assert second["cheapest"] == "A5"


def test_the_failure_probabilities_of_case_2_are_set_beside_the_cost(second):
    assert segments(second) == pytest.approx([10, 0, 6, 10, 0, 6, 22, 0, 10, 0, 6, 10, 0], abs=0.5)
    assert summed(second) == pytest.approx([10, 17, 28, 10, 17], abs=0.5)
    assert warned(second, "close_in_cost_not_in_risk") == [
        {"cheapest": "A5", "other": "A4", "percent": 1.2, "risk": 17, "other_risk": 10}
    ]


def test_a_monitor_without_effect_changes_the_choice_in_case_2(second):
    useless = rerun(second, "effect_share", percent=0)
    expected = [6513e3, 7612e3, 9427e3, 6513e3 + 85e3, 7612e3 + 85e3]
    assert useless["totals"] == pytest.approx(expected, abs=1e3)
    assert (useless["cheapest"], useless["cheapest_changed"]) == ("A1", True)
    assert useless["regret"] == pytest.approx(7612e3 + 85e3 - 6513e3, abs=2e3)
    halfway = [(a + b) / 2 for a, b in zip(useless["totals"], totals(second), strict=True)]
    assert rerun(second, "effect_share", percent=50)["totals"] == pytest.approx(halfway)
    assert "A1" in [each["other"] for each in warned(second, "cheapest_depends_on_judgement")]


def test_reruns_equal_requests_with_the_same_change(api, second):
    limited = compare(api, case_2(lasts_years=10))
    assert rerun(second, "effect_for_economic_life")["totals"] == pytest.approx(totals(limited))
    assert totals(limited)[4] > totals(second)[4]
    assert not warned(limited, "effect_beyond_economic_life")
    assert [each["years"] for each in warned(second, "effect_beyond_economic_life")] == [30, 30]

    shorter = compare(api, case_2(), states={CORE: expert(5.6, 2.45)})
    assert rerun(second, "life_today", percent=70)["totals"] == pytest.approx(totals(shorter))


def test_lost_production_and_an_investment_after_an_earlier_failure(api):
    outage = {"planned_outage": {"months": 3, "cost": 1000}}
    result = compare(
        api,
        {
            "states": {CORE: expert(20, 10)},
            "discount_rate": 0,
            "consequences": {
                "scenarios": scenarios([0.25] * 4, [0] * 4, outage_months=[3, 9, 12, 1]),
                "production": HYDRO,
            },
            "alternatives": plans([measure("Regeneration", 10, 150e3, 15, **outage)]),
        },
    )
    lost = [each["outage_cost"] / 1000 for each in result["consequences"]["scenarios"]]
    assert lost == pytest.approx([6716, 28425, 39280, (18146 + 440) / 12], abs=0.5)
    assert measures(result) == pytest.approx([135])
    assert term(result, "planned_outages") == pytest.approx([0.9 * 6717], abs=0.5)


def test_interruptions_are_priced_as_the_tariff_calculation_prices_them(api):
    load = {"reference_kw": 10_000, "mix": {"household": 0.6, "industry": 0.4}}

    def kile(minutes, **more):
        body = load | {"duration_minutes": minutes, "timing": "year_average"} | more
        return ok(api.post("/v1/calculations/interruption-cost", json=body))["cost"]

    durations = {1: 0.3, 60: 0.5, 240: 0.2}
    classes = [{"duration_minutes": m, "probability": p} for m, p in durations.items()]
    consequences = {
        "scenarios": scenarios([1], [0], outage_months=[6]),
        "interruption": load | {"durations": classes},
        "production": {"price_per_kwh": 0.2, "reservoirs": [{"inflow_gwh_per_year": 10}]},
    }
    work = measure("Inspection", 0, 0, None, planned_outage={"duration_minutes": 120})
    result = compare(api, case_1(), consequences=consequences, alternatives=plans([work]))
    expected = sum(p * kile(minutes) for minutes, p in durations.items()) + 1e6
    assert result["consequences"]["per_failure"]["outage"] == pytest.approx(expected)
    assert term(result, "planned_outages") == pytest.approx([kile(120, notified=True) / 1000])
    assert "tariffs" in [each["kind"] for each in result["parameters"]]
