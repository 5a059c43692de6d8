"""The engine's optima, as the API gives them."""

import math

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.replacement_age import AgeReplacement, shortcut_age
from gridlife.lifetimes.replacement_age.notices import SMALL_SAVING, notice
from gridlife.lifetimes.replacement_age.schemas import (
    Reason,
    ReplacementAge,
    ReplacementAgeRequest,
    ReplacementOptimum,
    ReplacementShortcut,
)


def optima(
    lifetime: Lifetime, rate: float, preventive: Floats, failure: Floats
) -> list[ReplacementOptimum]:
    policy = AgeReplacement(lifetime, rate)
    best = policy.optima(preventive, failure)
    finite = np.isfinite(best.age)
    failing = np.where(finite, lifetime.cdf(np.where(finite, best.age, 0.0)), 1.0)

    def reason(age: float, dearer: bool) -> Reason:
        if math.isfinite(age):
            return "wear_out"
        if not dearer:
            return "failure_not_dearer"
        return "no_saving" if policy.wears else "no_wear_out"

    columns = (best.age, best.annual_cost, best.run_to_failure_cost, failing, failure > preventive)
    return [
        ReplacementOptimum(
            policy="replace_at_age" if math.isfinite(age) else "run_to_failure",
            reason=reason(age, dearer),
            optimal_age_years=age if math.isfinite(age) else None,
            annual_cost=cost,
            run_to_failure_annual_cost=left_alone,
            annual_saving=left_alone - cost,
            failure_probability=probability,
        )
        for age, cost, left_alone, probability, dearer in zip(
            *(column.tolist() for column in columns), strict=True
        )
    ]


def years_left(best: ReplacementOptimum, age: float | None) -> float | None:
    if age is None or best.optimal_age_years is None:
        return None
    return max(best.optimal_age_years - age, 0.0)


def saves_little(best: ReplacementOptimum) -> bool:
    return 0 < best.annual_saving < SMALL_SAVING * best.run_to_failure_annual_cost


def for_one_asset(request: ReplacementAgeRequest) -> ReplacementAge:
    lifetime, rate = request.lifetime.build(), request.continuous_rate
    costs = np.array([request.preventive_cost]), np.array([request.failure_cost])
    [best] = optima(lifetime, rate, *costs)
    shortcut = None
    if np.isfinite(age := shortcut_age(lifetime, *costs)).all():
        cost = AgeReplacement(lifetime, rate).annual_cost(age, *costs)
        shortcut = ReplacementShortcut(age_years=age[0], annual_cost=cost[0])
    return ReplacementAge(
        **dict(best),
        years_left=years_left(best, request.age_years),
        undiscounted=optima(lifetime, 0.0, *costs)[0] if rate else best,
        shortcut=shortcut,
        currency=request.currency,
        warnings=[notice("small_saving")] if saves_little(best) else [],
    )
