"""The plan beside others: those of other budgets, and those of the simple rules."""

from collections.abc import Sequence
from math import fsum
from typing import Any, Literal

import numpy as np

from gridlife.engine.portfolio import CurvePoint, Plan, by_priority
from gridlife.kit.schemas import Notice
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.model import Model
from gridlife.planning.portfolio.notices import about, notice
from gridlife.planning.portfolio.result import PortfolioComparison, PortfolioCurvePoint

ROUGH_GAP = 0.02
RULES: dict[Literal["oldest_first", "worst_grade_first"], str] = {
    "oldest_first": "age_years",
    "worst_grade_first": "grade",
}


def total_budget(inputs: PortfolioInputs) -> float | None:
    """A year without a budget for the whole grid counts its districts'. None if one has neither."""
    total = 0.0
    for year in inputs.years:
        given = {x.district: x.budget for x in inputs.limits if x.year == year}
        budgets = (
            [given[None]]
            if given.get(None) is not None
            else [budget for district, budget in given.items() if district]
        )
        if not budgets or None in budgets:
            return None
        total += fsum(budget or 0 for budget in budgets)
    return total


def _outcome(model: Model, plan: Plan | None) -> dict[str, Any]:
    if plan is None:
        return {"feasible": False}
    chosen = model.chosen(plan)
    risk = model.risk(chosen)
    return {
        "feasible": True,
        "benefit": fsum(option.benefit for _, option in chosen),
        "cost": fsum(option.cost for _, option in chosen),
        "count": len(chosen),
        "risk": None if risk is None else float(risk.sum()),
        "final_year_risk": None if risk is None else float(risk[-1]),
    }


def curve(model: Model, points: Sequence[CurvePoint], budget: float) -> list[PortfolioCurvePoint]:
    return [
        PortfolioCurvePoint(
            budget_factor=point.factor,
            budget=point.factor * budget,
            optimality_gap=point.solution.gap,
            **_outcome(model, point.solution.plan),
        )
        for point in points
        if point.solution.status != "unknown"
    ]


def doubts(points: Sequence[CurvePoint]) -> list[Notice]:
    """A point far from its bound makes more money look useless."""
    rough = [f"{p.factor:g}" for p in points if (p.solution.gap or 0) > ROUGH_GAP]
    lost = [f"{p.factor:g}" for p in points if p.solution.status == "unknown"]
    return about("curve_points_rough", rough) + about("curve_points_unknown", lost)


def comparisons(
    model: Model, plan: Plan, benefit: float
) -> tuple[list[PortfolioComparison], list[Notice]]:
    """A rule only sets the order, and is spared work that does not pay. So the gain is that of
    choosing and timing well, not that of beating a rule at its worst."""
    problem, candidates = model.problem, model.inputs.candidates
    grouped = {id for group in model.inputs.together for id in group}
    bound = np.array([bool(c.mandatory) or c.id in grouped for c in candidates], dtype=np.bool_)
    allowed = (problem.benefit > 0) | bound[problem.candidate]
    found, warnings = [], []
    for rule, name in RULES.items():
        keys = np.array([getattr(each, name) for each in candidates], dtype=np.float64)
        if np.isnan(keys).all():
            continue
        free = zip(candidates, np.isnan(keys), strict=True)
        if unknown := sum(1 for c, lacks in free if lacks and c.options and not c.mandatory):
            warnings.append(notice("comparison_partly_known", field=name, rule=rule, count=unknown))
        order = np.argsort(-keys, kind="stable")
        outcome = _outcome(model, by_priority(problem, order, allowed, fallback=plan))
        found.append(PortfolioComparison(rule=rule, gain=benefit - outcome["benefit"], **outcome))
    return found, warnings
