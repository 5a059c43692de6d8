"""The choice of work with the greatest benefit under yearly limits on money and hours."""

from collections.abc import Sequence

from gridlife.engine.portfolio.problem import (
    NOTHING,
    Conflict,
    CurvePoint,
    Deferral,
    Indices,
    Limits,
    Mask,
    Outcome,
    Plan,
    Problem,
    Progress,
    Shortfall,
    Solution,
)

__all__ = [
    "NOTHING",
    "Conflict",
    "CurvePoint",
    "Deferral",
    "Limits",
    "Outcome",
    "Plan",
    "Problem",
    "Progress",
    "Shortfall",
    "Solution",
    "by_priority",
    "deferrals",
    "optimise",
]


def optimise(
    problem: Problem,
    *,
    time_limit_s: float = 30.0,
    gap: float = 0.001,
    budget_factors: Sequence[float] = (),
    progress: Progress | None = None,
) -> Outcome:
    """The best plan, and the best at each scaled budget, all within the one time limit."""
    raise NotImplementedError


def deferrals(problem: Problem, plan: Plan) -> list[Deferral]:
    """What did not get its best option, the greatest loss first."""
    raise NotImplementedError


def by_priority(
    problem: Problem, order: Indices, allowed: Mask | None = None, *, fallback: Plan
) -> Plan:
    """A simple rule's plan: mandatory work first, then the candidates of `order` (those not in it
    are left alone), each in the earliest year where one of its `allowed` options fits, whatever
    its benefit. `fallback` is the optimiser's plan, whose mandatory work is used if the rule cannot place it."""
    raise NotImplementedError
