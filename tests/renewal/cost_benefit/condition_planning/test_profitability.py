"""The study's profits and sensitivities, from its failure series and against its references."""

import pytest

from tests.renewal.cost_benefit.condition_planning.study import (
    analyse,
    annuity,
    dated,
    departure,
    of_method,
    target,
)

STUDIES = {"case1": 8, "case3": 3, "case4": 3}
"""With the number of alternatives in each."""


def profits(cases, study):
    return {n: case for n, case in of_method(cases, "profitability").items() if f"-{study}-" in n}


def actions_of(cases, name):
    """A renovation that is moved keeps the other actions of alternative 3b."""
    planned = name.replace("profit", "planned").removesuffix("-same-clock-rule")
    listed = cases[planned]["inputs"]["actions"]
    if "renovation" in name:
        return listed + cases["planned-case1-alt3b"]["inputs"]["actions"][1:]
    return listed


def weigh(api, cases, study, *, by_actions):
    """With the planned costs as dated actions, or as the present values that the study has."""
    found = profits(cases, study)
    assert len(found) == STUDIES[study]
    shared = next(iter(found.values()))["inputs"]
    reference = f"profit-{study}-ref"
    sides = {reference: shared["reference"]}
    sides |= {name: case["inputs"]["alternative"] for name, case in found.items()}
    alternatives = {
        name: {
            "actions": dated(actions_of(cases, name))
            if by_actions
            else [{"kind": "other", "cost": side["planned_pv_kkr"]}],
            "failure_series": [
                {"failure_type": f"type {n}", "failures_per_year": failures}
                for n, failures in enumerate(side["expected_failures"])
            ],
        }
        for name, side in sides.items()
    }
    types = [
        {
            "name": f"type {n}",
            "interruption_cost_per_event": each["interruption_kkr"],
            "repair_cost_per_event": each["repair_kkr"],
        }
        for n, each in enumerate(shared["failure_types"])
    ]
    return analyse(
        api,
        alternatives,
        reference=reference,
        failure_types=types,
        failure_series=alternatives[reference]["failure_series"],
        failure_scales=cases["sensitivity-failure-scale"]["inputs"]["scale_on_alternative_only"],
    )


@pytest.fixture(scope="module")
def as_printed(api, cases):
    return {study: weigh(api, cases, study, by_actions=False) for study in STUDIES}


@pytest.fixture(scope="module")
def from_actions(api, cases):
    return {study: weigh(api, cases, study, by_actions=True) for study in STUDIES}


@pytest.mark.parametrize("study", STUDIES)
def test_the_profits_from_the_printed_planned_costs(cases, as_printed, study):
    for name, case in profits(cases, study).items():
        found = as_printed[study][name]
        assert found["mean_saving"] == pytest.approx(target(case), **case["tolerance"]), name
        total, allowed = case["recomputed_total_pv"]["alternative"], 0.005
        if "segments" in case:  # Its total is from the series before rounding to four decimals.
            allowed += 0.00005 * sum(case["inputs"]["failure_types"][0].values()) * annuity(20)
        assert found["expected"]["total"] == pytest.approx(total, abs=allowed), name


@pytest.mark.parametrize("study", STUDIES)
def test_the_profits_from_dated_actions(cases, from_actions, study):
    reference_added, reference_rounding = departure(actions_of(cases, f"profit-{study}-ref"))
    for name, case in profits(cases, study).items():
        added, rounding = departure(actions_of(cases, name))
        if name == "profit-case1-alt6":  # Its printed profit carries a misprinted planned cost.
            added += cases["planned-case1-alt6"]["published"]
            added -= cases["planned-case1-alt6"]["recomputed"]
        found = from_actions[study][name]["mean_saving"] + reference_added - added
        allowed = rounding + reference_rounding + case["tolerance"]["abs"]
        assert found == pytest.approx(target(case), abs=allowed), name


def test_the_profit_at_other_failure_levels(cases, as_printed):
    case = cases["sensitivity-failure-scale"]
    found = as_printed["case1"][case["inputs"]["base_case"]]["break_even"]
    savings = [each["alternative_only"] for each in found["at_failure_scales"]]
    assert savings == pytest.approx(case["published"], **case["tolerance"])
    level = found["failures_alternative_only"]
    assert level["factor"] == pytest.approx(case["recomputed_break_even_scale"], abs=5e-5)
    assert level["pays_when"] == "below"


def test_the_break_even_price_of_the_cable(cases, from_actions):
    case, name = cases["break-even-cable-price"], "profit-case1-alt2"
    price, km = case["inputs"]["action_cost_kkr"], case["inputs"]["length_km"]
    prices = from_actions["case1"][name]["break_even"]["prices"]
    (per_km,) = [each["break_even_price"] / km for each in prices if each["action"] == 0]

    def excess(planned):
        return cases[planned]["recomputed_exact_convention"] - cases[planned]["recomputed"]

    profit = cases[name]["recomputed"] + excess("planned-case1-ref") - excess("planned-case1-alt2")
    weight = annuity(19) / annuity(25) / 1.045
    assert per_km == pytest.approx((price + profit / weight) / km, abs=0.01)

    cable, *others = actions_of(cases, name)
    added, rounding = departure(others)
    reference_added, reference_rounding = departure(actions_of(cases, "profit-case1-ref"))
    allowed = (rounding + reference_rounding) / weight / km
    allowed += per_km * departure([cable])[1] / (price * weight)
    as_in_study = per_km + (reference_added - added) / weight / km
    assert as_in_study == pytest.approx(case["recomputed"], abs=allowed)
