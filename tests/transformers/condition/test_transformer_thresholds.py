"""Each shipped limit, on it and just to either side. The limits are typed from the tables."""

import pytest

from gridlife.kit.schemas import ParameterVersion
from gridlife.transformers.condition.calculations import (
    GasDiagnosisRequest,
    OilQualityRequest,
    diagnose,
    judge_oil,
)
from gridlife.transformers.condition.thresholds import THRESHOLDS

LIMITS = THRESHOLDS.shipped["default"], ParameterVersion(kind="k", name="default", version=1)
ACID, IFT = "acidity_mg_koh_per_g", "interfacial_tension_mn_per_m"
CASE_2 = {"h2": 4, "ch4": 5, "c2h6": 2, "c2h4": 140, "c2h2": 2, "co": 268, "co2": 5218}


def gas(ppm, **more):
    return diagnose(GasDiagnosisRequest(ppm=ppm, **more), *LIMITS)


def oil(**tests):
    return judge_oil(OilQualityRequest(oil=tests), *LIMITS)


def rise(before, after, to="2024-01-01", **more):
    """By default over four years, which are 1461 days."""
    return gas(after, sampled_on=to, previous={"sampled_on": "2020-01-01", "ppm": before}, **more)


def around(limit):
    return limit * (1 - 1e-6), limit, limit * (1 + 1e-6)


def by_name(values):
    return {each.parameter: each for each in values}


def codes(notices):
    return {each.code for each in notices}


@pytest.mark.parametrize(
    ("name", "grades"),
    [
        (ACID, {0.03: "112", 0.07: "233", 0.1: "344"}),
        (IFT, {32: "211", 25: "322", 21: "433", 18: "544"}),
        ("breakdown_kv", {60: "221", 50: "332", 40: "443"}),
        ("water_at_60c_ppm", {20: "122", 30: "233", 40: "344"}),
        ("water_ppm", {20: "122", 30: "233", 40: "344"}),
    ],
)
def test_oil_grades(name, grades):
    for limit, expected in grades.items():
        found = [oil(**{name: value}) for value in around(limit)]
        assert "".join(str(each.grade) for each in found) == expected
        assert max(found, key=lambda each: each.grade).indicators[0].limit == limit


@pytest.mark.parametrize(
    ("name", "limit", "others", "code", "given"),
    [
        (ACID, 0.07, {}, "acidity_acceptable", "100"),
        (ACID, 0.07, {}, "acidity_monitor", "011"),
        (ACID, 0.1, {}, "acidity_regenerate", "011"),
        (ACID, 0.2, {}, "acidity_regenerate_at_once", "001"),
        (ACID, 0.4, {}, "acidity_assess", "001"),
        (IFT, 21, {ACID: 0.07}, "oxidation_regenerate", "110"),
        (IFT, 21, {ACID: 0.07}, "oxidation_acceptable", "001"),
        (IFT, 21, {ACID: 0.7}, "oxidation_change_oil", "100"),
        ("inhibitor_percent", 0.09, {}, "inhibitor_top_up", "110"),
        ("inhibitor_percent", 0.05, {}, "inhibitor_depleted", "100"),
        ("inhibitor_percent", 0.05, {ACID: 0.05}, "inhibitor_best_time", "011"),
        ("inhibitor_percent", 0.1, {ACID: 0.05}, "inhibitor_best_time", "110"),
        (ACID, 0.1, {"inhibitor_percent": 0.07}, "inhibitor_best_time", "100"),
        ("colour", 3.5, {}, "colour_dark", "001"),
    ],
)
def test_oil_advice(name, limit, others, code, given):
    found = [code in codes(oil(**{name: value}, **others).advice) for value in around(limit)]
    assert found == [each == "1" for each in given]


def test_oil_that_cannot_be_settled():
    assert "oxidation_undetermined" in codes(oil(**{ACID: 0, IFT: 40}).advice)
    assert "oxidation_acceptable" in codes(oil(**{ACID: "<0.01", IFT: 40}).advice)
    assert codes(oil(**{ACID: "<0.08"}).advice) == {"advice_undetermined"}
    assert "spent_oil_not_failure" in codes(oil(**{IFT: 17}).warnings)
    assert oil(breakdown_kv=">60").indicators[0].grade_at_worst == 1
    assert oil(colour=2).grade is None


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("h2", (100, 700, 1800)),
        ("ch4", (120, 400, 1000)),
        ("c2h2", (1, 9, 35)),
        ("c2h4", (50, 100, 200)),
        ("c2h6", (65, 100, 150)),
        ("co", (350, 570, 1400)),
        ("co2", (2500, 4000, 10000)),
        ("tdcg", (720, 1920, 4630)),
    ],
)
def test_gas_levels(name, limits):
    for grade, limit in enumerate(limits, 1):
        found = [gas({name.replace("tdcg", "h2"): value}).levels for value in around(limit)]
        assert [by_name(each.indicators)[name].grade for each in found] == [grade, grade, grade + 1]


def test_the_action_follows_the_grade():
    actions = [gas({"c2h2": value}).levels.action for value in (1, 9, 35, 36)]
    assert actions == ["none", "resample", "establish_trend", "failure_risk"]


@pytest.mark.parametrize(
    ("name", "shared", "levels", "rates"),
    [
        ("h2", False, (50, 150), (35, 132)),
        ("ch4", False, (30, 130), (10, 120)),
        ("c2h4", False, (60, 280), (32, 146)),
        ("c2h6", False, (20, 90), (5, 90)),
        ("co", False, (400, 600), (260, 1060)),
        ("co2", False, (3800, 14000), (1700, 10000)),
        ("c2h2", False, (2, 20), (0, 4)),
        ("c2h2", True, (60, 280), (21, 37)),
    ],
)
def test_typical_values(name, shared, levels, rates):
    def near(pair):
        return [limit + step for limit in pair for step in (-0.01, 0, 0.01)]

    expected = ["below", "within", "within", "within", "within", "above"]
    unit = {"tap_changer_gas_exchange": shared}
    assert [gas({name: x}, **unit).typical_levels[0].position for x in near(levels)] == expected
    found = [rise({name: 1}, {name: 1 + 4 * x}, **unit).rates[0] for x in near(rates)]
    assert [each.ppm_per_year.position for each in found] == expected


@pytest.mark.parametrize(
    ("name", "grades"),
    [
        ("c2h4", {50: "112", 100: "223", 200: "334"}),
        ("c2h2", {1: "122", 9: "222"}),
        ("co", {570: "113", 1400: "334"}),
        ("tdcg", {720: "112", 1920: "223"}),
    ],
)
def test_core_levels(name, grades):
    for limit, expected in grades.items():
        found = [gas({name.replace("tdcg", "h2"): value}).core for value in around(limit)]
        assert "".join(str(by_name(each.indicators)[name].grade) for each in found) == expected


@pytest.mark.parametrize(("name", "limit"), [("c2h4", 2), ("c2h2", 0.1), ("co", 50)])
def test_core_rates(name, limit):
    # 10 m³ of oil over 10 days: one ppm is one ml/day.
    found = [rise({name: 0}, {name: x}, "2020-01-11", oil_mass_kg=8900) for x in around(limit)]
    assert [each.core.grade for each in found] == [1, 1, 4]
    assert [each.abnormal for each in found[2:]] == [[name]]
    assert "short_interval" in codes(found[0].warnings)


def test_core_signs_beyond_the_table():
    assert [gas({"c2h2": value}).core.needs_review for value in around(9)] == [False, False, True]
    assert gas({"c2h4": 1}, oil_hotter_than_load_explains=True).core.grade == 3
    assert gas({"c2h4": 201}, oil_hotter_than_load_explains=True).core.grade == 4
    assert gas({"c2h4": 1}, burnt_laminations_seen=True).core.grade == 5
    assert "very_hot_fault" in codes(rise({"c2h2": "<1"}, CASE_2).warnings)
    assert "very_hot_fault" not in codes(rise({"c2h2": "<3"}, CASE_2).warnings)


def with_ratios(a, b, c, **more):
    ppm = {"c2h2": a * c * 100, "c2h4": c * 100, "c2h6": 100, "ch4": b * 1000, "h2": 1000}
    return gas(ppm, **more)


INSIDE = {
    "PD": (5, 0.01, 0.1),
    "D1": (3, 0.3, 1.5),
    "D2": (0.8, 0.7, 3),
    "T1": (5, 2, 0.5),
    "T2": (0.05, 2, 2),
    "T3": (0.05, 2, 5),
    "core": (0.05, 2, 5),
}


@pytest.mark.parametrize(
    ("fault", "edges"),
    [
        ("PD", [(1, 0.1, "100"), (2, 0.2, "100")]),
        ("D1", [(0, 1, "001"), (1, 0.1, "011"), (1, 0.5, "110"), (2, 1, "001")]),
        ("D2", [(0, 0.6, "011"), (0, 2.5, "110"), (1, 0.1, "011"), (1, 1, "110"), (2, 2, "001")]),
        ("T1", [(1, 1, "001"), (2, 1, "100")]),
        ("T2", [(0, 0.1, "100"), (1, 1, "001"), (2, 1, "011"), (2, 4, "110")]),
        ("T3", [(0, 0.2, "100"), (1, 1, "001"), (2, 4, "001")]),
        ("core", [(0, 0.1, "100"), (1, 1, "001"), (2, 4, "001")]),
    ],
)
def test_ratio_limits(fault, edges):
    for which, limit, expected in edges:
        for value, matches in zip(around(limit), expected, strict=True):
            found = with_ratios(*(value if i == which else x for i, x in enumerate(INSIDE[fault])))
            said = found.core.ratios_corroborate if fault == "core" else fault in found.fault_types
            assert said == (matches == "1"), (which, value)


@pytest.mark.parametrize(("equipment", "limit"), [("current_transformer", 0.2), ("bushing", 0.07)])
def test_partial_discharge_in_other_equipment(equipment, limit):
    found = [with_ratios(5, x, 0.1, equipment=equipment).fault_types for x in around(limit)]
    assert found == [["PD"], ["undetermined"], ["undetermined"]]


def test_overlap_no_match_and_normal_gas():
    assert with_ratios(2, 0.3, 3).fault_types == ["D1", "D2"]
    assert with_ratios(0.3, 2, 5).fault_types == ["undetermined"]
    quiet = CASE_2 | {"c2h4": 40, "c2h2": 0, "co2": 2000}
    assert gas(quiet).fault_types == []
    assert rise({"c2h4": 1}, quiet, "2020-02-01").fault_types == ["T3"]
    assert "only_carbon_oxides" in codes(gas(quiet | {"co2": 3000}).warnings)


def test_zero_below_detection_and_not_reported_differ():
    found = [gas(CASE_2 | {"c2h6": value}) for value in (0, "<1", "<50", None)]
    ratios = [each.ratios[2] for each in found]
    assert [(each.reason, each.value, each.at_least) for each in ratios] == [
        ("zero_denominator", None, None),
        ("below_detection", None, 140),
        ("below_detection", None, 2.8),
        ("not_reported", None, None),
    ]
    undetermined = ["undetermined"]
    assert [each.fault_types for each in found] == [undetermined, ["T3"], *[undetermined] * 2]
    assert found[2].possible_fault_types == ["T2", "T3"]
    totals = [(x.tdcg_ppm.value, x.tdcg_ppm.at_least, x.tdcg_ppm.at_most) for x in found]
    assert totals == [(419, None, None), (None, 419, 420), (None, 419, 469), (None, 419, None)]
    assert found[3].levels.missing == ["c2h6"]


def test_a_ratio_that_the_pattern_ignores_may_be_undetermined():
    assert gas({"h2": 900, "ch4": 20, "c2h2": 0, "c2h4": 0, "c2h6": 5}).fault_types == ["PD"]


def test_a_detection_limit_that_spans_grades_is_said():
    assert by_name(gas({"c2h2": "<1"}).core.indicators)["c2h2"].grade_at_worst == 1
    found = gas({"c2h2": "<10"})
    acetylene = found.levels.indicators[0]
    assert (acetylene.value, acetylene.grade, acetylene.grade_at_worst) == (None, 1, 3)
    assert "grade_open" in codes(found.warnings)
    rate = rise({"c2h2": "<2"}, {"c2h2": 10}).rates[0].ppm_per_year
    assert (rate.value, rate.at_least, rate.at_most) == (None, 2, 2.5)


def test_key_gases_are_ranked_against_their_limits():
    found = gas({"h2": 300, "c2h2": 30, "c2h4": 60, "co2": 5000}).key_gases
    assert [each.indicates for each in found] == [
        *("arcing", "partial_discharge", "overheated_paper", "overheated_oil")
    ]
