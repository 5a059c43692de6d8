import itertools
import random

import pytest

from gridlife.engine.portfolio import CurvePoint, Solution
from gridlife.planning.portfolio.baselines import doubts
from tests.planning.portfolio.cases import budgets, candidate, ended, option, picks, solve, warned
from tests.support.grid import make_component, make_line, make_pylon
from tests.support.guides import DOCS, exchanges, play
from tests.support.http import ok

YEARS = (2030, 2031, 2032)


def test_the_guide_is_true(api):
    shown, values = exchanges((DOCS / "methods/portfolio.md").read_text()), {}
    assert shown
    for exchange in shown:
        play(api, exchange, values)


def random_request(seed):
    draw = random.Random(seed)
    candidates = [
        candidate(
            id,
            *(
                option(year, draw.randint(2, 9), draw.randint(-15, 60), name, draw.randint(1, 9))
                for name, year in [
                    ("mend", 2030),
                    ("renew", 2031),
                    ("mend", draw.choice(YEARS[1:])),
                ]
            ),
            district=draw.choice("NS"),
        )
        for id in "abcdef"
    ]
    limits = [
        {"year": y, "budget": draw.randint(9, 20), "hours": draw.randint(9, 20)} for y in YEARS
    ]
    limits += [{"year": y, "district": "N", "hours": draw.randint(6, 12)} for y in YEARS]
    return {
        "candidates": candidates,
        "limits": limits,
        "mandatory": [{"id": "a", "deadline_year": 2031, "names": ["mend"]}],
        "together": [{"ids": ["b", "c"]}],
        "locked": [{"id": "d", "name": "renew", "year": 2031}] * (seed % 2),
        "excluded": [{"id": "e", "year": 2030}],
        "budget_factors": [0.5, 2],
    }


def allowed(request, plan, factor=1):
    """`plan` has each candidate's option, or None."""
    a, b, c, d, e, _ = plan
    if not (a and a["name"] == "mend" and a["year"] <= 2031) or (e and e["year"] == 2030):
        return False
    if (b and b["year"]) != (c and c["year"]):
        return False
    if request["locked"] and not (d and d["name"] == "renew"):
        return False
    for limit in request["limits"]:
        here = [
            o
            for o, each in zip(plan, request["candidates"], strict=True)
            if o
            and o["year"] == limit["year"]
            and limit.get("district") in (None, each["district"])
        ]
        if sum(o["hours"] for o in here) > limit["hours"]:
            return False
        if sum(o["cost"] for o in here) > factor * limit.get("budget", 1e9):
            return False
    return True


def best_of_all(request, factor):
    plans = itertools.product(*([None, *c["options"]] for c in request["candidates"]))
    worths = (sum(o["benefit"] for o in p if o) for p in plans if allowed(request, p, factor))
    return max(worths, default=None)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_plan_and_its_curve_equal_exhaustive_search(api, seed):
    request = random_request(seed)
    job = ended(api, **request)
    if best_of_all(request, 1) is None:
        assert job["error"]["code"] == "mandatory_work_does_not_fit"
        return
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    chosen = picks(result)
    plan = [
        next((o for o in c["options"] if (o["name"], o["year"]) == chosen.get(c["id"])), None)
        for c in request["candidates"]
    ]
    assert allowed(request, plan)
    assert result["benefit"] == sum(o["benefit"] for o in plan if o) == best_of_all(request, 1)
    assert result["optimality_gap"] == 0
    curve = {point["budget_factor"]: point["benefit"] for point in result["budget_curve"]}
    assert curve == {factor: best_of_all(request, factor) for factor in (0.5, 1, 2)}


def test_what_did_not_fit_is_listed_with_its_cost_and_its_obstacle(api):
    result = solve(
        api,
        candidates=[
            candidate("first", option(2030, 10, 100)),
            candidate("later", option(2030, 10, 60), option(2031, 10, 55)),
            candidate("less", option(2031, 20, 40), option(2031, 2, 9, "mend")),
            candidate("out", option(2030, 1, 30, hours=8)),
            candidate("never pays", option(2030, 1, -1)),
        ],
        limits=budgets(12, 12, hours=5),
    )
    told = [
        (d["id"], d["outcome"], d["deferral_cost"], d["one_year_cost"], *b.values())
        for d in result["deferred"]
        for b in d["blocked_by"]
    ]
    assert told == [
        ("less", "other_option", 31, None, "budget", None, 2031, 12, 18),
        ("out", "left_out", 30, None, "hours", None, 2030, 5, 3),
        ("later", "postponed", 5, 5, "budget", None, 2030, 12, 8),
    ]
    assert result["benefit"] + result["deferral_cost"] == 100 + 60 + 40 + 30
    assert [(row["year"], row["cost"]) for row in result["use"]] == [(2030, 10), (2031, 12)]


def test_the_simple_rules_and_the_risk_curve(api):
    def line(id, cost, benefit, risk, **facts):
        work = option(2030, cost, benefit, risk_per_year=[1, 1])
        return candidate(id, work, risk_per_year=[risk, risk], **facts)

    result = solve(
        api,
        candidates=[
            line("old", 10, 20, 4, age_years=80, grade=2),
            line("worn", 6, 30, 6, age_years=50, grade=4.5),
            line("vital", 5, 50, 9, age_years=40, grade=3),
            line("long", 5, 40, 8, age_years=30, grade=2.5),
        ],
        limits=budgets(10, 0),
        budget_factors=[0, 0.5, 3],
    )
    gains = {each["rule"]: (each["benefit"], each["gain"]) for each in result["comparisons"]}
    assert gains == {"oldest_first": (20, 70), "worst_grade_first": (30, 60)}
    assert result["risk"] == [{"year": y, "without_plan": 27, "with_plan": 12} for y in YEARS[:2]]
    curve = [(p["budget"], p["benefit"], p["risk"]) for p in result["budget_curve"]]
    assert curve == [(0, 0, 54), (5, 50, 38), (10, 90, 24), (30, 140, 8)]


def test_mandatory_work_that_cannot_fit_names_the_limit_and_the_year(api):
    body = {
        "candidates": [
            candidate(id, *(option(y, 5, -2, hours=300) for y in YEARS), district="North")
            for id in "ab"
        ],
        "limits": [*budgets(0, 50, 50), {"year": 2031, "district": "North", "hours": 450}],
        "mandatory": [{"id": id, "deadline_year": 2031, "reason": "Road"} for id in "ab"],
        "excluded": [{"id": id, "year": 2030} for id in "ab"],
    }
    job = ended(api, **body)
    assert (job["status"], job["error"]["code"]) == ("failed", "mandatory_work_does_not_fit")
    [cause] = job["error"]["errors"]
    assert cause["field"] == "limits[3].hours"
    assert (
        cause["message"] == "In 2031 the crew of district 'North', 450 hours, is 150 hours short."
    )

    body["limits"][3]["hours"] += 150
    result = solve(api, **body)
    assert picks(result) == {"a": ("renew", 2031), "b": ("renew", 2031)}
    assert {(s["mandatory"], s["reason"]) for s in result["selected"]} == {("stated", "Road")}
    assert warned(result)["mandatory_work_does_not_pay"]["benefit"] == -4


def test_curve_points_that_the_clock_cut_short_are_named():
    found = {
        0.25: Solution("infeasible"),
        0.5: Solution("unknown"),
        1: Solution("feasible", gap=0.01),
        2: Solution("feasible", gap=0.25),
    }
    told = {x.code: x.values["names"] for x in doubts([CurvePoint(*p) for p in found.items()])}
    assert told == {"curve_points_rough": "2", "curve_points_unknown": "0.5"}


def test_overlapping_groups_are_one(api):
    both = [option(2030, 4, 10), option(2031, 4, 9)]
    result = solve(
        api,
        candidates=[
            candidate("a", *both),
            candidate("b", *both),
            candidate("c", option(2031, 1, -3)),
        ],
        limits=budgets(9, 9),
        together=[{"ids": ["a", "b"]}, {"ids": ["c", "b"]}],
    )
    assert picks(result) == dict.fromkeys("abc", ("renew", 2031))
    assert result["benefit"] == 15


@pytest.mark.parametrize("rules", [{}, {"excluded": [{"id": "a"}]}])
def test_a_plan_may_be_empty(api, rules):
    body = {"candidates": [candidate("a", option(2030, 1, -1), age_years=9)], "limits": budgets(5)}
    job = ended(api, **body, **rules)
    result = ok(api.get(f"/v1/jobs/{job['id']}/result"))
    assert (result["benefit"], result["optimality_gap"], result["selected"]) == (0, 0, [])
    assert api.get(f"/v1/jobs/{job['id']}/report").status_code == 200


def test_stored_assets_count_against_their_lines_district(api):
    line = make_line(api, district="North")
    pole = make_component(api, make_pylon(api, make_line(api, district="North")))
    result = solve(
        api,
        candidates=[
            candidate("line", option(2030, 5, 20), line_id=line["id"]),
            candidate("pole", option(2030, 5, 30), component_id=pole["id"]),
            {"id": "loose", "options": [{"name": "renew", "year": 2030, "cost": 5, "benefit": 1}]},
        ],
        limits=[*budgets(99, hours=9), *budgets(5, district="North"), *budgets(5, district="Nort")],
    )
    assert set(picks(result)) == {"pole", "loose"}
    assert {code: values["names"] for code, values in warned(result).items()} == {
        "hours_not_given": "loose",
        "district_without_candidates": "Nort",
        "candidates_without_district": "loose",
    }
