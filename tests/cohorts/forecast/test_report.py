"""The forecast's report and workbook."""

import io
import math

import openpyxl
import pytest

from gridlife.kit.report import Series
from gridlife.kit.report.columns import largest
from tests.support.http import finish, ok

MARKUP, FORMULA = "<b>{old}</b> & worn", "=1+1"
HERZ = {"family": "herz", "t100_years": 30, "t50_years": 60, "t10_years": 80}
# One in ten falls due each year, from its second on.
TENTH = {"family": "herz", "a": 0, "b_per_year": -math.log(0.9), "c_years": 1}
ONE = {
    "first_year": 2030,
    "horizon_years": 20,
    "cohorts": [
        {
            "name": "poles",
            "lifetime": TENTH,
            "unit_cost": 30_000,
            "stock": [{"installed_year": 2020, "quantity": 1200}],
        }
    ],
}
MANY = {
    "first_year": 2030,
    "horizon_years": 60,
    "repair_cost": 80_000,
    "cohorts": [
        {
            "name": {0: MARKUP, 1: FORMULA}.get(n, f"Synthetic cohort with a long name, no. {n}"),
            "unit": "km" if n % 3 else "piece",
            "lifetime": HERZ | {"t50_years": 50 + n, "t10_years": 75 + n},
            "compared_lifetime": HERZ,
            "unit_cost": 900_000 if n % 3 else 30_000,
            "crew_hours_per_unit": 20,
            "failures_per_unit_year": 0.1,
            "new_failures_per_unit_year": 0.01,
            "failure_growth": 0.015,
            "stock": [
                {"installed_year": 1950 + n + 3 * k, "quantity": (3 if n % 3 else 60) * (9 - k)}
                for k in range(9)
            ],
        }
        for n in range(30)
    ],
    "strategies": [
        {"kind": "follow_curves"},
        {"kind": "do_nothing"},
        {"kind": "capped", "budget_per_year": 30_000_000},
        {"kind": "capped", "budget_per_year": 45_000_000, "name": MARKUP},
    ],
    "target": {"backlog": 200, "unit": "km"},
    "smallest_budget": {},
}


def run(api, body):
    job = finish(api, ok(api.post("/v1/analyses/cohort-forecast", json=body), 202))
    assert job["status"] == "succeeded", job
    return f"/v1/jobs/{job['id']}"


def page(api, job, lang="en"):
    response = api.get(f"{job}/report", params={"lang": lang})
    assert response.status_code == 200, response.text
    return response.text.replace("\N{NO-BREAK SPACE}", " ")


def test_the_answer_comes_first_in_both_languages(api):
    job = run(api, ONE)
    english, norwegian = page(api, job), page(api, job, "nb")
    assert "2030\N{EN DASH}2039" in english
    assert "120 pieces a year on average, at 3,600,000 NOK a year" in english
    assert "må i snitt 120 stk. i året fornyes, til 3 600 000 kr i året" in norwegian
    assert "peaks" not in english, "a level need has no peak"
    assert "Ingen fornyelse" in norwegian
    for warning in ok(api.get(f"{job}/result"))["warnings"]:
        assert warning["message"][-25:] not in norwegian


@pytest.mark.slow
def test_thirty_cohorts_in_two_units(api):
    many = run(api, MANY)
    text = page(api, many)
    for part in ("Falls due", "Backlog", "Failure rate", "Age profile"):
        assert f"{part}: counted in pieces" in text
        assert f"{part}: lengths" in text
    assert "13 other cohorts" in text
    assert "At most 30,000,000 NOK a year" in text
    assert "The smallest level budget" in text
    assert "<b>" not in text
    assert "&lt;b&gt;{old}&lt;/b&gt; &amp; worn" in text
    assert "Høyst 30 000 000 kr i året" in page(api, many, "nb")


def test_one_year_in_which_nothing_falls_due(api):
    cohort = {"name": "new", "lifetime": HERZ, "stock": [{"installed_year": 2029, "quantity": 5}]}
    body = {"first_year": 2030, "horizon_years": 1, "cohorts": [cohort], "strategies": []}
    assert "Nothing falls due in 2030." in page(api, run(api, body))


def test_a_target_that_no_budget_holds(api):
    cohort = ONE["cohorts"][0] | {"failures_per_unit_year": 0.2, "new_failures_per_unit_year": 0.01}
    body = ONE | {
        "cohorts": [cohort],
        "target": {"failures_per_unit_year": 0.05},
        "smallest_budget": {},
    }
    text = page(api, run(api, body))
    assert "No budget stays within a failure rate of 0.05 per piece" in text
    assert "a failure rate of 0.2 per piece and year in the worst year" in text


def test_the_workbook_holds_every_yearly_series(api):
    many = run(api, MANY | {"cohorts": MANY["cohorts"][:3], "horizon_years": 8})
    result = ok(api.get(f"{many}/result"))
    book = openpyxl.load_workbook(
        io.BytesIO(api.get(f"{many}/result.xlsx").content), read_only=True
    )

    def column(sheet, name):
        header, *rows = book[sheet].values
        return [row[header.index(name)] for row in rows]

    def parts(runs, key):
        return [part for each in runs for part in each[key]]

    expected = {
        "Years": result["totals"],
        "Cohort years": result["cohorts"],
        "Band years": parts(result["bands"], "totals"),
        "Band cohort years": parts(result["bands"], "cohorts"),
        "Strategy years": parts(result["strategies"], "totals"),
        "Compared years": result["comparison"]["totals"],
        "Compared cohort years": result["comparison"]["cohorts"],
        "Smallest budget years": result["smallest_budget"]["outcome"]["totals"],
    }
    for sheet, series in expected.items():
        needs = [year["need"] for year in parts(series, "years")]
        assert column(sheet, "need") == pytest.approx(needs), sheet
    assert sum(column("Years", "cost")) == pytest.approx(sum(column("Years, all units", "cost")))
    [cell] = [row[0] for row in book["Cohorts"].rows if row[0].value == FORMULA]
    assert cell.data_type == "s"


def test_pooling_small_series_loses_nothing():
    series = [Series("a", [1, 0]), Series("b", [5, 5]), Series("c", [0, 2]), Series("d", [3, 3])]
    assert largest(series, 3, str) == [series[1], series[3], Series("2", [1, 2])]
