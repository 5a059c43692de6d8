"""The study's factors, prices and planned costs, from dated and recurring actions."""

import pytest

from tests.renewal.cost_benefit.condition_planning.study import (
    analyse,
    dated,
    departure,
    of_method,
    target,
)


@pytest.fixture(scope="module")
def planned(api, cases):
    found = of_method(cases, "planned_cost_pv")
    assert len(found) == 16
    return analyse(api, {n: {"actions": dated(c["inputs"]["actions"])} for n, c in found.items()})


def test_the_factors_and_the_prices_from_unit_rates(api, cases):
    years, one = range(1, 26), {"kind": "other", "cost": 1}
    rates, reduced = cases["action-costs-from-unit-rates"], cases["reduced-inspection-case3"]
    given = reduced["inputs"]
    left = (given["section_km"] - given["rebuilt_km"], given["kkr_per_km"])
    actions = {
        "alpha": [one | {"year": year} for year in years],
        "lambda": [one | {"year": 1, "every_years": 1, "until_year": year} for year in years],
        # One year's use of an investment, which is its yearly charge, paid in year 25.
        "epsilon": [one | {"year": 24, "economic_life_years": life} for life in years],
        "prices": [
            {"kind": "other", "length_km": km, "cost_per_km": rate}
            for km, rate in [*rates["inputs"]["length_km_times_kkr_per_km"], left]
        ],
    }
    result = analyse(api, {name: {"actions": each} for name, each in actions.items()}, horizon=25)
    found = {name: [a["present_value"] for a in result[name]["actions"]] for name in actions}
    found["epsilon"] = [value / found["alpha"][-1] for value in found["epsilon"]]

    case = cases["factors-annuity"]
    assert found["lambda"] == pytest.approx(case["published"], **case["tolerance"])
    case = cases["factors-recovery-and-discount"]
    for name, printed in case["published"].items():
        assert found[name] == pytest.approx(printed, **case["tolerance"])
    assert found["prices"][:-1] == pytest.approx(rates["published"], **rates["tolerance"])
    assert found["prices"][-1] == pytest.approx(reduced["recomputed"], abs=0.005)


def test_the_planned_costs(cases, planned):
    for name, case in of_method(cases, "planned_cost_pv").items():
        total = planned[name]["expected"]["total"]
        assert total == pytest.approx(case["recomputed_exact_convention"], abs=0.001), name
        added, rounding = departure(case["inputs"]["actions"])
        allowed = rounding + case["tolerance"]["abs"]
        assert total + added == pytest.approx(target(case), abs=allowed), name


@pytest.mark.parametrize("study", ["case3", "case4"])
def test_the_differences_in_planned_cost(cases, planned, study):
    case = cases[f"planned-differences-{study}"]
    for alternative, expected in case["recomputed"].items():
        pair = f"planned-{study}-alt{alternative}", f"planned-{study}-ref"
        ours, reference = (planned[name]["mean_saving"] for name in pair)
        allowed = sum(departure(cases[name]["inputs"]["actions"])[1] for name in pair)
        assert ours - reference == pytest.approx(expected, abs=allowed + case["tolerance"]["abs"])
