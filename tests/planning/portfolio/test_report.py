"""The report and the workbook of a plan that is small enough to solve by hand.

Each year has 1,000,000 and 800 hours. North and South do not fit in one year, and South loses more
by waiting (200,000 against 40,000), so it goes first. Old then fits nowhere.
"""

import pytest

from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.planning.portfolio.notices import NOTICES, about, notice
from tests.support.reports import (
    MARKUP,
    Reported,
    formulas,
    records,
    rows,
    section,
    text,
)

YEARS = (2027, 2028)


def candidate(id, cost, hours, benefits, risk, risk_after, name="renew", **more):
    options = [
        {"name": name, "year": year, "cost": cost, "hours": hours, "benefit": benefit}
        | {"risk_per_year": [*risk[:n], *[risk_after] * (2 - n)]}
        for n, (year, benefit) in enumerate(zip(YEARS, benefits, strict=True))
    ]
    return {"id": id, "risk_per_year": risk, "options": options} | more


def request(**changes):
    return {
        "candidates": [
            candidate("North", 9e5, 600, (4e5, 3.6e5), [1e5, 1.1e5], 1e4, age_years=40, grade=3),
            candidate("South", 4e5, 300, (3e5, 1e5), [5e4, 6e4], 2e4, age_years=30, grade=4),
            candidate("Old", 8e5, 500, (5e4, 4e4), [8e3, 9e3], 1e3, age_years=70, grade=2),
            candidate("duty", 1e5, 50, (-2e4, -1e4), [2e3, 2e3], 0, MARKUP)
            | {"label": MARKUP, "district": MARKUP},
        ],
        "mandatory": [{"id": "duty", "deadline_year": 2027, "reason": MARKUP}],
        "limits": [
            *({"year": year, "budget": 1e6, "hours": 800} for year in YEARS),
            {"year": 2027, "district": MARKUP, "hours": 200},
        ],
        "budget_factors": [0.05, 0.5, 1, 2],
    } | changes


def crowded():
    """130 jobs that fit, and 20 that do not."""
    option = {"name": "renew", "year": 2027, "cost": 1000}
    return {
        "candidates": [
            {"id": f"L{n}", "options": [option | {"benefit": n}]} for n in range(1, 151)
        ],
        "limits": [{"year": 2027, "budget": 130_000}],
        "budget_factors": [],
    }


@pytest.fixture(scope="module")
def plan(api):
    return Reported(api, "portfolio", request())


@pytest.fixture(scope="module")
def page(plan):
    return plan.page()


def test_the_answer_comes_first(page):
    assert (
        "The plan holds 3 jobs costing 1,400,000 NOK in 2027\N{EN DASH}2028. With the work paid "
        "for, it is worth 640,000 NOK more than doing nothing. No other plan within the limits "
        "gives more."
    ) in text(page)
    assert "70% of the budget. 100,000 NOK is mandatory work." in text(page)


def test_spending_and_hours_stand_beside_their_limits(page):
    limits = section(page, "Spending and hours against the limits")
    assert rows(limits) == [
        ["2027", "2", "500,000", "1,000,000", "50%", "350", "800", "43%"],
        ["2028", "1", "900,000", "1,000,000", "90%", "600", "800", "75%"],
        ["Total", "3", "1,400,000", "2,000,000", "70%", "950", "1,600", "59%"],
    ]
    assert len(limits.findall(".//figure")) == 2
    named, others = rows(section(page, "By district"))
    none = ["\N{EN DASH}"] * 2  # One year's limit is no limit on the sum of both.
    assert named == [MARKUP, "100,000", *none, "50", *none]
    assert others == ["Other or no district", "1,300,000", *none, "900", *none]


def test_risk_is_told_with_and_without_the_plan(page):
    told = text(section(page, "Risk over time"))
    assert "167,000 NOK with the plan and 341,000 NOK without it" in told
    assert "Risk in 2028 39,000 NOK" in text(page)


def test_the_budget_curve_has_a_row_for_each_budget(page):
    curve = section(page, "What another budget would give")
    assert rows(curve) == [
        ["5%", "100,000", *["\N{EN DASH}"] * 4],
        ["50%", "1,000,000", "500,000", "2", "280,000", "267,000"],
        ["100%", "2,000,000", "1,400,000", "3", "640,000", "167,000"],
        ["200%", "4,000,000", "1,400,000", "3", "640,000", "167,000"],  # The hours bind.
    ]
    assert "With 50% less money, the net benefit falls by 360,000 NOK." in text(curve)
    assert "With 100% more money, no better plan was found." in text(curve)


def test_the_gain_over_simple_rules_is_told(page):
    told = text(section(page, "Gain over simple rules"))
    assert "The plan gives 250,000 NOK more than “Oldest first”." in told
    assert "“Worst grade first” gives as much as the plan." in told


def test_the_work_is_listed_by_year(page):
    assert rows(section(page, "The work, year by year")) == [
        ["2027", "2 jobs", "500,000", "350", "280,000"],
        ["South", "Renew", "400,000", "300", "300,000"],
        [
            *(f"{MARKUP} {MARKUP}", f"{MARKUP} Mandatory, by 2027: {MARKUP}"),
            *("100,000", "50", "\N{MINUS SIGN}20,000"),
        ],
        ["2028", "1 job", "900,000", "600", "360,000"],
        ["North", "Renew", "900,000", "600", "360,000"],
    ]


def test_what_did_not_fit_has_its_loss_and_its_obstacle(page):
    assert rows(section(page, "What did not fit")) == [
        ["Old", "Renew 2027", "Left out", "800,000", "50,000", "10,000"],
        ["To fit in 2027 it needs another 300,000 NOK and 50 hours."],
        ["North", "Renew 2027", "Postponed Renew, 2028", "900,000", "40,000", "40,000"],
        ["To fit in 2027 it needs another 400,000 NOK and 150 hours."],
    ]


def test_the_norwegian_page_has_the_same_figures_and_no_english(plan):
    page = plan.page("nb")
    total = rows(section(page, "Pengebruk og timer mot rammene"))[-1]
    assert total == ["Sum", "3", "1 400 000", "2 000 000", "70 %", "950", "1 600", "59 %"]
    assert "verdt 640 000 kr mer" in text(page)
    assert not {"the", "and", "of", "with", "NOK", "Renew"} & set(text(page).split())
    assert page.find(".//img") is None
    assert MARKUP in text(page)


def test_the_workbook_equals_the_result(plan):
    book, result = plan.workbook(), plan.result
    for title, field in {
        "Selected": "selected",
        "Use of limits": "use",
        "Risk": "risk",
        "Budget curve": "budget_curve",
        "Simple rules": "comparisons",
    }.items():
        assert records(book[title]) == result[field] != []
    deferred = [{k: v for k, v in work.items() if k != "blocked_by"} for work in result["deferred"]]
    assert records(book["Deferred"]) == deferred
    assert records(book["Blocked by"]) == [
        {"id": work["id"], "label": None} | limit
        for work in result["deferred"]
        for limit in work["blocked_by"]
    ]
    summary = {row["name"]: row["value"] for row in records(book["Summary"])}
    assert (summary["benefit"], summary["deferral_cost"]) == (640_000, 90_000)
    chosen = {(row["id"], row["year"]) for row in records(book["Options"]) if row["selected"]}
    assert chosen == {("South", 2027), ("duty", 2027), ("North", 2028)}
    assert formulas(book) == []


def test_a_long_list_is_cut_but_still_adds_up(api):
    plan = Reported(api, "portfolio", crowded())
    page = plan.page()
    year, *named, rest = rows(section(page, "The work, year by year"))
    assert year == ["2027", "130 jobs", "130,000", f"{sum(range(21, 151)):,}"]
    assert sum(int(row[-1].replace(",", "")) for row in [*named, rest]) == sum(range(21, 151))
    assert rows(section(page, "What did not fit"))[0] == ["Left out", "20", "20,000", "210"]
    assert len(records(plan.workbook()["Selected"])) == 130


@pytest.mark.parametrize(
    ("benefit", "budget", "english", "norwegian"),
    [
        (-1, 10, "no work pays", "ingen tiltak lønner seg"),
        (1, 0, "none of the work that pays fits", "ingen av de lønnsomme tiltakene passer"),
    ],
)
def test_an_empty_plan_says_why(api, benefit, budget, english, norwegian):
    option = {"name": "renew", "year": 2027, "cost": 5, "benefit": benefit}
    body = {"candidates": [{"id": "a", "options": [option]}]}
    plan = Reported(api, "portfolio", body | {"limits": [{"year": 2027, "budget": budget}]})
    assert f"The plan is empty: {english}" in text(plan.page())
    assert f"Planen er tom: {norwegian}" in text(plan.page("nb"))
    assert records(plan.workbook()["Selected"]) == []


def test_warnings_show_gaps_and_budgets_as_the_page_does():
    stopped = notice("time_limit_reached", gap_percent=0.921)
    assert "within 0.93% of" in render(Locale("en"), stopped, NOTICES)
    [unknown] = about("curve_points_unknown", ["0.25", "1.5"])
    assert " ".join(render(Locale("nb"), unknown, NOTICES).split()).endswith("25 %, 150 %.")


@pytest.mark.slow
@pytest.mark.parametrize(("count", "gap"), [(500, 0), (501, 0.005)])
def test_the_workbook_tells_the_default_gap_and_of_unknown_risk(api, count, gap):
    option = {"name": "renew", "year": 2027, "cost": 1, "benefit": 1}
    many = [{"id": f"L{n}", "options": [option]} for n in range(count)]
    many[0] |= {"risk_per_year": [2], "options": [option | {"risk_per_year": [1]}]}
    found = Reported(api, "portfolio", crowded() | {"candidates": many})
    assert ("gap_tolerance", gap) in [row[:2] for row in found.workbook()["Summary"].values]
    [told] = found.result["warnings"]
    assert told["message"].endswith(f"1 of the {count} candidates; that of the rest is unknown.")
