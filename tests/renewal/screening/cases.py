"""Small stored grids, and the two analyses that must agree on them."""

import pytest

from tests.support.grid import make_component, make_line, make_pylon, observation, upload
from tests.support.http import ok, run_analysis

FIVE, FOUR, RENEW = "replace grade 5", "replace grade 4 and worse", "renew"
AS_OF = "2021-06-01"
ECONOMICS = {
    "horizon_years": 25,
    "discount_rate": 0.05,
    "inflation": 0.015,
    "repair_cost_per_hour": 2500,
    "material_cost_per_failure": 8000,
}
PER_HOUR = {
    "interruption_cost_per_hour": 30_000,
    "upstream_cost_per_hour": 70_000,
    "switching_minutes": 40,
}


def body(*lines, **fields):
    ids = [line["id"] for line in lines]
    return {"line_ids": ids or None, "as_of": AS_OF, "economics": ECONOMICS} | fields


def screen(api, *lines, **fields):
    return run_analysis(api, "grid-screening", body(*lines, **fields))


def graded(api, line, grade, kind="pole", **fields):
    """A new pylon with one component of that grade."""
    pylon = make_pylon(api, line)
    make_component(api, pylon, kind=kind, **fields)
    if grade:
        assert upload(api, observation(pylon, grade, checkpoint=kind)) == ["created"]
    return pylon


def poles(api, grades, **fields):
    line = make_line(api, **{"length_km": 0.2} | fields)
    for grade in grades:
        graded(api, line, grade)
    return line


def codes(notices):
    return {each["code"]: each["values"] for each in notices}


def proposals(api, line, as_of=AS_OF):
    path = f"/v1/lines/{line['id']}/proposed-alternatives"
    return ok(api.get(path, params={"as_of": as_of}))["proposals"]


def cost_benefit(api, line, alternatives, operation, **fields):
    """The line's own analysis, with none of the costs that a screening leaves out."""
    unpriced = ("energy_price_per_kwh", "inspection_cost_per_km", "survey_cost_per_km")
    never = ("energy_loss_kwh", "inspection_interval_years", "survey_interval_years")
    request = {
        "line_id": line["id"],
        "as_of": AS_OF,
        "iterations": 10,
        "economics": ECONOMICS | dict.fromkeys(unpriced, 0),
        "operation": operation | dict.fromkeys(never, 0),
        "alternatives": alternatives,
    }
    return run_analysis(api, "cost-benefit", request | fields)


def assert_same(screened, analysis):
    """The risk, and the benefit of acting at once, to the screening's rounding."""
    baseline, *others = (each["expected"] for each in analysis["alternatives"])
    assert screened["risk_present_value"] == pytest.approx(baseline["total"], abs=0.01)
    parts = screened["risk_parts"]
    assert parts["interruptions"] == pytest.approx(baseline["interruptions"], abs=0.01)
    assert parts["repairs"] == pytest.approx(baseline["operations"], abs=0.01)
    savings = [baseline["total"] - each["total"] for each in others]
    assert [a["benefits"][0] for a in screened["alternatives"]] == pytest.approx(savings, abs=0.01)
