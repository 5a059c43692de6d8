"""The company's set, and the figures that a line stores."""

import csv

import pytest

from gridlife.kit.locale import Locale
from gridlife.renewal.assumptions import notices, resolving
from gridlife.renewal.assumptions.schemas import CompanyAssumptions
from tests.support.assessments import graded_line
from tests.support.grid import all_items, make_line
from tests.support.http import finish, ok, problem, unique

SETS = "/v1/parameters/assumptions"


def said(figures, currency="NOK"):
    resolved = resolving.Resolved(figures, {}, None, currency)
    return {each.code: each for each in notices.of_figures(resolved, figures.sources())}


def test_what_a_planner_leaves_of_the_shipped_set_is_still_called_an_example(api):
    content = ok(api.get(f"{SETS}/default", params={"version": 1}))["content"]
    content["economics"]["discount_rate"] = 0.06
    stored = ok(api.post(SETS, json={"name": unique("own"), "content": content}), 201)["content"]
    figures = resolving.assumed(CompanyAssumptions(**stored))
    assert figures.found["discount_rate"] == (0.06, "assumptions")
    assert figures.found["repair_cost_per_hour"] == (2500, "example")
    told = said(figures)["example_figures"]
    assert "repair_cost_per_hour" in told.message
    assert "discount_rate" not in told.message
    assert "_" not in notices.NOTICES.worded(Locale("nb"), told.code, told.values)
    assert said(resolving.assumed(CompanyAssumptions(**stored | {"examples": False}))) == {}


def test_examples_in_kroner_are_not_passed_off_as_euros():
    figures = resolving.assumed(CompanyAssumptions(economics={"currency": "EUR"}))
    assert said(figures, "EUR")["figures_in_other_currency"].severity == "critical"


def test_one_figure_cannot_have_two_values(api):
    content = {"operation": {"switching_minutes": 30}, "consequences": {"switching_minutes": 30}}
    ok(api.post(SETS, json={"name": unique("same"), "content": content}), 201)
    content["consequences"]["switching_minutes"] = 45
    refused = problem(api.post(SETS, json={"name": unique("two"), "content": content}), 422)
    assert "consequences.switching_minutes" in refused["detail"]


def load(api, text):
    job = finish(api, ok(api.post("/v1/imports/register", content=text.encode()), 202))
    return ok(api.get(f"/v1/jobs/{job['id']}/result"))


@pytest.mark.slow
def test_a_file_of_costs_touches_nothing_else_and_the_export_has_them(api):
    line = make_line(api, length_km=2, district="North", survey_interval_years=4)
    url, name = f"/v1/lines/{line['id']}", line["external_id"]
    result = load(api, f"line,interruption_cost_per_hour\n{name},142808.0\n")
    assert (result["lines"]["updated"], result["attribute_columns"]) == (1, [])
    changed = {key for key, value in ok(api.get(url)).items() if value != line[key]}
    assert changed == {"interruption_cost_per_hour", "version", "updated_at"}

    load(api, f"Linje;Avbruddsvarighet (minutter);Kontrollintervall (år)\n{name};92,5;0\n")
    exported = api.get("/v1/exports/register.csv", params={"line_id": line["id"]}).content
    [row] = csv.DictReader(exported.decode("utf-8-sig").splitlines())
    assert [float(each) for each in list(row.values())[-3:]] == [142_808, 92.5, 0]
    [error] = load(api, f"line,survey_interval_years\n{name},2.5\n")["errors"]
    assert error["column"] == "survey_interval_years"

    rows = [{"line": name, "interruption_cost_per_hour": None}]
    ok(api.post("/v1/register/upsert", json={"rows": rows}))
    assert ok(api.get(url))["interruption_cost_per_hour"] is None


@pytest.mark.parametrize(("years", "due"), [(2, ["2022-06-01"]), (0, []), (None, ["2025-06-01"])])
def test_a_survey_is_due_by_the_lines_own_interval(api, years, due):
    line, _ = graded_line(api, (2,), "2020-06-01T10:00:00Z", survey_interval_years=years)
    found = all_items(api, "/v1/due-lines", kind="survey", as_of="2026-01-01", line_id=line["id"])
    assert [each["due_on"] for each in found] == due
