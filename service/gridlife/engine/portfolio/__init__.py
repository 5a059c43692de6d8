"""The choice of work with the greatest benefit under yearly limits on money and hours."""

from gridlife.engine.portfolio.budgets import optimise
from gridlife.engine.portfolio.deferral import deferrals
from gridlife.engine.portfolio.greedy import by_priority
from gridlife.engine.portfolio.problem import (
    NOTHING,
    Conflict,
    CurvePoint,
    Deferral,
    Limits,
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
