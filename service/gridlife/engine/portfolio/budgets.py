"""The best plan and the curve over scaled budgets, within one time limit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from gridlife.engine.portfolio.highs import Clock
from gridlife.engine.portfolio.model import Model
from gridlife.engine.portfolio.problem import CurvePoint, Outcome, Problem, Progress
from gridlife.engine.portfolio.search import Search

ROUNDS, PATIENCE = 2000, 25
CURVE_ROUNDS = 3


def optimise(
    problem: Problem,
    *,
    time_limit_s: float = 30.0,
    gap: float = 0.005,
    budget_factors: Sequence[float] = (),
    progress: Progress | None = None,
) -> Outcome:
    """The best plan, and the best at each scaled budget.

    The search for the plan goes on until it is proven within `gap` or time is up. The curve's
    other points get a fixed effort, and each states the gap that it reached.
    """
    clock = Clock(time_limit_s, progress)
    searches = {
        factor: Search(Model(replace(problem, limits=problem.limits.with_budget(factor))), gap)
        for factor in sorted({1.0, *budget_factors})
    }
    main = searches[1.0]
    others = [search for search in searches.values() if search is not main]

    def run(search: Search, step: Callable[[Clock], None], share: float) -> None:
        clock.allot(share)
        step(clock)
        search.timed_out |= clock.struck

    run(main, main.begin, 1.0)
    run(main, partial(main.improve, rounds=ROUNDS, patience=PATIENCE), 0.2 if others else 1.0)
    for done, search in enumerate(others):
        run(search, search.begin, min(1.0, 1.4 / (len(others) - done)))
    _share(list(searches.values()))
    if main.timed_out:
        run(main, partial(main.improve, rounds=ROUNDS, patience=PATIENCE), 1.0)
    for search in others:
        run(search, partial(search.improve, rounds=CURVE_ROUNDS, patience=CURVE_ROUNDS), 0.2)
    run(main, main.prove, 1.0)
    _share(list(searches.values()))
    solutions = {factor: search.solution() for factor, search in searches.items()}
    curve = tuple(CurvePoint(factor, solutions[factor]) for factor in sorted(set(budget_factors)))
    return Outcome(solutions[1.0], curve)


def _share(rising: list[Search]) -> None:
    """A plan holds for every larger budget, and a bound or a refusal for every smaller one."""
    for lower, higher in pairwise(rising):
        if higher.offer(lower.selection):
            higher.timed_out |= lower.timed_out
    for higher, lower in pairwise(reversed(rising)):
        lower.bound = min(lower.bound, higher.bound)
        lower.impossible |= higher.impossible and lower.selection is None
