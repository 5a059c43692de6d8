"""Ranks, reasons, gaps and refusals."""

import math
import uuid

import pytest

from tests.renewal.screening.cases import (
    ECONOMICS,
    FIVE,
    PER_HOUR,
    RENEW,
    body,
    codes,
    graded,
    poles,
    screen,
)
from tests.support.grid import make_line
from tests.support.http import problem, unique

PATH = "/v1/analyses/grid-screening"


@pytest.fixture(scope="module")
def grid(api):
    district = unique("district")
    lines = {
        "good": poles(api, [1, 1], district=district, length_km=0.01, voltage_kv=11),
        "bad": poles(api, [5, 4], district=district, length_km=50, voltage_kv=22),
        "unseen": make_line(api, district=district),
        "empty": make_line(api, district=district),
        "ageless": make_line(api, district=district),
    }
    for _ in range(2):
        graded(api, lines["unseen"], None, installed_year=1975)
    graded(api, lines["ageless"], 5, installed_year=None)
    return lines


def screened(api, grid, **fields):
    """The result, and its ranked lines by their names here, in order."""
    result = screen(api, district=grid["good"]["district"], **fields)
    names = {line["id"]: name for name, line in grid.items()}
    return result, {names[line["line_id"]]: line for line in result["lines"]}


def test_lines_are_ranked_with_reasons_and_gaps(api, grid):
    result, lines = screened(api, grid, consequences=PER_HOUR)
    assert [(name, line["rank"]) for name, line in lines.items()] == [
        ("bad", 1),
        ("unseen", 2),
        ("good", 3),
    ]
    why = codes(lines["bad"]["reasons"])
    assert why["has_grade_5"] == {"count": 1}
    assert why["poor_grades"] == {"count": 2, "percent": 100}
    assert why["main_kind"] == {"kind": "pole", "percent": 100}
    assert lines["bad"]["alternatives"][0]["removes_grade_5"]
    assert lines["good"]["best_alternative"] is None
    assert "nothing_pays" in codes(lines["good"]["reasons"])
    assert set(codes(lines["bad"]["rests_on"])) == {"common_interruption_cost"}
    gaps = codes(lines["unseen"]["rests_on"])
    assert (gaps["ungraded"], gaps["risk_by_age_alone"]) == ({"count": 2}, {"percent": 100})
    assert gaps["not_priced"]["alternative"] == RENEW
    skipped = {each["reason"]["code"]: each["grade_5_count"] for each in result["skipped"]}
    assert skipped == {"nothing_modelled": 0, "age_unknown": 1}
    summed = [each["values"] for each in result["warnings"] if each["code"] == "lines_rest_on"]
    counts = {each["gap"]: each["lines"] for each in summed}
    assert (counts["ungraded"], counts["common_interruption_cost"]) == (1, 3)
    assert {"lines_skipped", "example_prices", "expert_lifetimes"} <= set(codes(result["warnings"]))
    assert codes(result["warnings"])["random_failures_left_out"] == {"count": 3}
    by_year = zip(*(line["risk_cost"] for line in lines.values()), strict=True)
    assert result["totals"]["risk_cost"] == pytest.approx(list(map(sum, by_year)), abs=0.02)


def test_other_measures_and_filters(api, grid):
    assert list(screened(api, grid, rank_by="risk_per_km")[1]) == ["good", "bad", "unseen"]
    assert list(screened(api, grid, min_voltage_kv=12)[1]) == ["bad"]
    _, lines = screened(api, grid, rank_by="benefit", assumed_age_years=30, consequences=PER_HOUR)
    best = [
        max((each["best_benefit"] for each in line["alternatives"]), default=-math.inf)
        for line in lines.values()
    ]
    assert len(best) == 4
    assert best == sorted(best, reverse=True)


def test_a_lines_own_cost_comes_before_the_example(api, grid):
    own = {"line_external_id": grid["good"]["external_id"], "interruption_cost_per_hour": 1e8}
    _, lines = screened(api, grid, line_consequences=[own])
    assert [line["consequence_source"] for line in lines.values()] == ["line", "default", "default"]
    assert "costly_outages" in codes(lines["good"]["reasons"])
    assert "example_interruption_cost" in codes(lines["bad"]["rests_on"])


def test_a_constant_hazard_by_hand(api, grid):
    """Two poles with a mean life of 20 years fail 0.1 times a year, and new ones no less."""
    lifetime = {"family": "weibull", "shape": 1, "scale_years": 20}
    models = {
        "models": [
            {"kind": "pole", "material": "creosote", "lifetime": lifetime, "outage_share": 0.5}
        ],
        "wear_outage": {"shape": 1, "scale_minutes": 120},
    }
    line = poles(api, [None, None])
    consequences = {"interruption_cost_per_hour": 1000}
    (found,) = screen(api, line, lifetime_models=models, consequences=consequences)["lines"]
    yearly = 0.1 * 8000 + 0.05 * 2 * (1000 + 2500)
    assert found["failures"] == pytest.approx([0.1] * 25, rel=1e-4)
    assert found["risk_cost"] == pytest.approx([yearly] * 25, rel=1e-4)
    (renewal,) = found["alternatives"]
    charged = [
        renewal["cost"] * (1.015 / 1.05) ** year * (1 - 1.05 ** (year - 25)) / (1 - 1.05**-35)
        for year in range(10)
    ]
    assert renewal["benefits"] == pytest.approx([-each for each in charged], rel=1e-5)


def test_yearly_risk_after_work_adds_up_to_its_benefit(api, grid):
    """A portfolio draws the risk over time from these series."""
    economics = ECONOMICS | {"discount_rate": 0, "inflation": 0, "horizon_years": 60}
    (line,) = screen(api, grid["bad"], economics=economics)["lines"]
    work = line["alternatives"][0]
    assert work["name"] == FIVE
    saved = sum(work["risk_removed"][3:]) - sum(work["risk_added"][:57])
    assert work["benefits"][3] == pytest.approx(saved - work["cost"], abs=0.6)


def test_a_screening_that_ranks_nothing_still_answers(api, grid):
    result = screen(api, grid["empty"])
    assert (result["lines"], len(result["skipped"])) == ([], 1)
    assert result["totals"]["risk_cost"] == [0] * 25


def test_refusals_name_their_cause(api, grid):
    line, nobody = grid["bad"], str(uuid.uuid4())
    twice = [{"line_id": line["id"]}, {"line_external_id": line["external_id"]}]
    for fields, field in (
        ({"line_ids": [nobody]}, "line_ids"),
        ({"first_year": 2020}, "first_year"),
        ({"first_year": 2032}, "first_year"),
        ({"economics": ECONOMICS | {"currency": "EUR"}}, "economics.currency"),
        ({"line_consequences": [{"line_id": nobody}]}, "line_consequences[0]"),
        ({"line_consequences": twice}, "line_consequences[1]"),
        ({"networks": {"network_ids": [nobody]}}, "networks.network_ids"),
        ({"parameters": {"unit_costs": {"name": "nowhere"}}}, "parameters.unit_costs"),
    ):
        refused = problem(api.post(PATH, json=body(line, **fields)), 422)
        assert refused["errors"][0]["field"].startswith(field)
    problem(api.post(PATH, json=body(line, district="nowhere")), 422, "no_lines")
