from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from gridlife.engine.portfolio import (
    Conflict,
    Limits,
    Problem,
    Shortfall,
    by_priority,
    deferrals,
    optimise,
    search,
)
from tests.engine.portfolio_cases import exhaustive, grid, obeys, small


def listed(options, budget, **rules):
    """From (candidate, year, cost, benefit), with an hour for each krone."""
    candidate, year, cost, benefit = np.array(options, dtype=float).T
    candidate, year = candidate.astype(int), year.astype(int)
    money = np.eye(len(budget))[year] * cost[:, None]
    rules = {name: np.array(rule) for name, rule in rules.items()}
    limits = Limits(np.array(budget, dtype=float))
    return Problem(candidate.max() + 1, candidate, year, benefit, money, money, limits, **rules)


def raised(problem, shortfalls):
    limits = {name: np.copy(v) for name, v in vars(problem.limits).items() if v is not None}
    for s in shortfalls:
        if s.district is None:
            limits[s.resource][s.year] += s.missing
        else:
            limits[f"district_{s.resource}"][s.district, s.year] += s.missing
    return replace(problem, limits=Limits(**limits))


def check_against_exhaustive(problem):
    best, found = exhaustive(problem), optimise(problem, gap=0).solution
    if best is None:
        assert found.status == "infeasible"
        assert found.conflicts or exhaustive(raised(problem, found.shortfalls)) is not None
        return "conflict" if found.conflicts else "shortfall"
    assert (found.status, found.plan.benefit, found.gap) == ("optimal", best, 0)
    assert obeys(problem, found.plan.choice)
    rule = by_priority(problem, np.arange(problem.candidates), fallback=found.plan)
    assert obeys(problem, rule.choice)
    unlimited = exhaustive(replace(problem, limits=Limits()))
    assert sum(d.loss for d in deferrals(problem, found.plan)) == unlimited - best
    return "plan"


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "noise"), [(1.0, 0), (1e6, 1), (1e11, 1)])
def test_equals_exhaustive_search(unit, noise):
    seen = {check_against_exhaustive(small(seed, unit, noise)) for seed in range(60)}
    assert seen == {"plan", "shortfall", "conflict"}


@pytest.mark.slow
def test_the_method_for_large_problems_equals_exhaustive_search(monkeypatch):
    monkeypatch.setattr(search, "SMALL", 0)
    for seed in range(100, 120):
        check_against_exhaustive(small(seed))


@pytest.mark.parametrize("cost", [1e6, 1e9, 1e12])
def test_one_krone_too_much_is_too_much(cost):
    alike = [(c, 0, cost, 100 + c) for c in range(30)]
    assert optimise(listed(alike, [10 * cost])).solution.plan.benefit == sum(range(120, 130))
    found = optimise(listed(alike, [10 * cost - 1])).solution
    assert (found.status, found.plan.benefit) == ("optimal", sum(range(121, 130)))


def test_decimal_amounts_that_add_up_to_the_limit_fit():
    plan = optimise(listed([(0, 0, 0.1, 1), (1, 0, 0.2, 1)], [0.3])).solution.plan
    assert (plan.benefit, plan.money.tolist()) == (2, [0.3])


def test_no_options_is_an_empty_plan():
    none = np.zeros(0, dtype=int)
    problem = Problem(0, none, none, np.zeros(0), np.zeros((0, 2)), np.zeros((0, 2)), Limits())
    found = optimise(problem).solution
    assert (found.status, found.plan.benefit) == ("optimal", 0)
    assert deferrals(problem, found.plan) == []
    assert by_priority(problem, none, fallback=found.plan).benefit == 0


def test_a_shortfall_names_the_limit_the_district_and_the_year():
    problem = listed([(0, 1, 6, -1), (1, 1, 7, -1)], [50, 50], deadline=[1, 1], district=[1, 1])
    limits = replace(problem.limits, district_hours=np.array([[1.0, 1], [20, 10]]))
    problem = replace(problem, limits=limits)
    found = optimise(problem).solution
    assert (found.status, found.shortfalls) == ("infeasible", (Shortfall("hours", 1, 1, 10, 3),))
    hurried = optimise(problem, time_limit_s=0).solution
    assert (hurried.status, hurried.timed_out) == ("unknown", True)


@pytest.mark.parametrize(
    ("rules", "conflict"),
    [
        ({"deadline": [-1, 0]}, Conflict("no_option", (1,))),
        ({"locked": [0, -1], "excluded": [True, False]}, Conflict("locked_option", (0,))),
        ({"deadline": [0, -1], "groups": [[0, 1]]}, Conflict("no_common_year", (0, 1))),
    ],
)
def test_rules_that_contradict_each_other_are_named(rules, conflict):
    found = optimise(listed([(0, 0, 1, 1), (1, 1, 1, 1)], [9, 9], **rules)).solution
    assert (found.status, found.conflicts) == ("infeasible", (conflict,))


THREE = [(0, 0, 6, 10), (0, 1, 6, 9), (1, 0, 7, 20), (1, 1, 7, 12), (2, 0, 8, 3), (2, 1, 8, 2)]


def test_deferrals_give_the_loss_and_the_limit_in_the_way():
    problem = listed(THREE, [10, 10])
    left_out, moved = deferrals(problem, optimise(problem).solution.plan)
    assert (left_out.candidate, left_out.best, left_out.chosen, left_out.loss) == (2, 4, -1, 3)
    assert (moved.candidate, moved.best, moved.chosen, moved.loss) == (0, 0, 1, 1)
    assert moved.blocked_by == (Shortfall("money", None, 0, 10, 3),)


def test_a_rule_takes_the_earliest_year_in_its_order_after_mandatory_work():
    def choice(allowed=None, **rules):
        problem = listed(THREE, [10, 10], **rules)
        best = optimise(problem).solution.plan
        return by_priority(problem, np.array([2, 0, 1]), allowed, fallback=best).choice.tolist()

    assert choice() == [1, -1, 4]
    assert choice(deadline=[-1, 1, -1]) == [-1, 2, 5]
    assert choice(np.arange(6) < 4) == [0, 3, -1]


@pytest.mark.slow
def test_each_point_of_the_curve_equals_exhaustive_search():
    for seed in range(12):
        problem = small(seed)
        for point in optimise(problem, budget_factors=[2, 0, 0.5, 1]).curve:
            best = exhaustive(replace(problem, limits=problem.limits.with_budget(point.factor)))
            assert (point.solution.plan and point.solution.plan.benefit) == best
            assert (point.solution.status == "infeasible") == (best is None)


@pytest.mark.slow
def test_a_larger_plan_keeps_its_limits_and_comes_out_the_same_twice():
    problem = grid(lines=150, years=4, districts=2)
    outcome = optimise(problem, gap=0.03, budget_factors=[0, 1, 1.5], time_limit_s=600)
    nothing, *points = outcome.curve
    assert nothing.solution.status == "infeasible"
    assert points[0].solution is outcome.solution
    for point in points:
        scaled = replace(problem, limits=problem.limits.with_budget(point.factor))
        assert obeys(scaled, point.solution.plan.choice)
    assert all(a.solution.plan.benefit <= b.solution.plan.benefit for a, b in pairwise(points))
    again = optimise(problem, gap=0.03, budget_factors=[0, 1, 1.5], time_limit_s=600).solution
    assert (again.status, again.timed_out) == ("optimal", False)
    assert (again.plan.choice == outcome.solution.plan.choice).all()


@pytest.mark.slow
def test_the_first_plan_of_a_whole_grid_places_jobs_that_fill_a_year_well():
    problem = grid(seed=3)
    first = search.Search(search.Model(problem), gap=0.005)
    first.begin(search.Clock(600))
    assert first.solution().status == "optimal"
    assert obeys(problem, first.solution().plan.choice)


def test_without_time_there_is_still_a_plan_and_an_honest_gap():
    problem = grid(lines=150, years=4, districts=2)
    found = optimise(problem, time_limit_s=0).solution
    assert (found.status, found.timed_out) == ("feasible", True)
    assert obeys(problem, found.plan.choice)
    assert found.gap == pytest.approx(1 - found.plan.benefit / found.bound)


def test_the_callback_cancels():
    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        optimise(listed(THREE, [10, 10]), progress=cancel)
