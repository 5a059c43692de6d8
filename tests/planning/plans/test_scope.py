"""A portfolio that covers only a part of the plan."""

import pytest

from tests.planning.plans.plans import Y, adopt, candidate, codes, items, patch, readopt, solve, use
from tests.planning.portfolio.test_screened import screen
from tests.support import ok, problem
from tests.support.assessments import graded_line
from tests.support.grid import make_line

GRID = {"year": Y, "budget": 1000}
NORTH, SOUTH = ({"year": Y, "district": name, "budget": 900} for name in ("North", "South"))
NORTHERN = [
    candidate("large", 700, 900, district="North"),
    candidate("small", 500, 800, district="North"),
    candidate("n", 300, -1, district="North"),
]


@pytest.fixture
def plan(api):
    both = [candidate("n", 300, 50, district="North"), candidate("s", 400, 50, district="South")]
    return adopt(api, solve(api, both, [GRID, NORTH, SOUTH]))


def test_another_districts_items_stay_and_take_of_the_grids_budget(api, plan):
    south = items(api, plan)["s"]
    job = solve(api, NORTHERN, [GRID, NORTH], plan_id=plan["id"])
    selected = ok(api.get(f"/v1/jobs/{job}/result"))["selected"]
    assert {each["id"]: each["mandatory"] for each in selected} == {"small": None, "s": "kept"}
    ok(patch(api, south, cost=600))
    problem(readopt(api, plan, job), 409, "portfolio_outdated")
    south = ok(patch(api, south, cost=400))
    renewed = ok(readopt(api, plan, job), 201)
    assert (use(renewed), renewed["limits"]) == ({Y: 900}, plan["limits"])
    after = items(api, plan)
    assert set(after) == {"small", "s"}
    assert after["s"] == {name: south[name] for name in after["s"]}


@pytest.mark.parametrize("locked", [False, True])
def test_a_districts_limit_alone_will_do_and_the_grids_overload_shows(api, plan, locked):
    ok(patch(api, items(api, plan)["s"], locked=locked))
    renewed = ok(readopt(api, plan, solve(api, NORTHERN, [NORTH], plan_id=plan["id"])), 201)
    assert [(each["district"], each["excess"]) for each in renewed["overloads"]] == [(None, 100)]


def test_items_that_were_not_planned_around_stay_with_a_warning(api, plan):
    renewed = ok(readopt(api, plan, solve(api, NORTHERN, [GRID])), 201)
    assert (use(renewed), codes(renewed)) == ({Y: 1100}, ["overloaded", "not_reconsidered"])


def test_a_shorter_portfolio_leaves_later_work_unless_it_brings_it_forward(api):
    later = [candidate(id, 400, 50, first=Y + 1) for id in "ab"]
    plan = adopt(api, solve(api, later))
    now = [candidate("a", 600, 90), candidate("b", 600, 80)]
    renewed = ok(readopt(api, plan, solve(api, now, [GRID], plan_id=plan["id"])), 201)
    assert (use(renewed), codes(renewed)) == ({Y: 600, Y + 1: 400}, ["not_reconsidered"])


def test_a_line_that_the_screening_skipped_keeps_its_item(api):
    bare = make_line(api)
    plan = adopt(api, solve(api, [candidate("x", 1000, 5, line_id=bare["id"])], [GRID]))
    screening, _ = screen(api, [graded_line(api, (2, 2, 2))[0], bare])
    job = solve(api, [], [GRID], screening_job_id=screening, plan_id=plan["id"])
    ok(readopt(api, plan, job), 201)
    assert set(items(api, plan)) == {"x"}


def test_locked_work_is_not_planned_twice_when_its_candidate_names_no_line(api):
    plan = adopt(api, solve(api, [candidate("x", 400, 5, line_id=make_line(api)["id"])], [GRID]))
    ok(patch(api, items(api, plan)["x"], locked=True))
    job = solve(api, [candidate("x", 400, 5)], [GRID], plan_id=plan["id"])
    assert use(ok(readopt(api, plan, job), 201)) == {Y: 400}


def test_an_item_on_a_retired_line_is_not_kept(api):
    line = make_line(api)
    plan = adopt(api, solve(api, [candidate("x", 1000, 5, line_id=line["id"])], [GRID]))
    ok(api.post(f"/v1/lines/{line['id']}/retire"))
    job = solve(api, [candidate("y", 900, 5)], [GRID], plan_id=plan["id"])
    assert use(ok(readopt(api, plan, job), 201)) == {Y: 900}
