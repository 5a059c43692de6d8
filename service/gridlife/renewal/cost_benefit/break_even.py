"""Break-even in price and in failure level. A saving is linear in both, so nothing is rerun."""

from collections.abc import Sequence

from gridlife.engine.timing import crossing
from gridlife.renewal.cost_benefit.amounts import distribution_of
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.result import AlternativeResult
from gridlife.renewal.cost_benefit.timing_schemas import (
    BreakEven,
    BreakEvenActionPrice,
    BreakEvenFailureLevel,
    BreakEvenPrice,
    BreakEvenScaledSaving,
)

ROUNDING = 1e-10
"""A difference between two costs is noise below this share of their sum."""


def break_even(
    plan: Alternative,
    option: AlternativeResult,
    reference: AlternativeResult,
    weight: float,
    failure_costs: tuple[float, float],
    scales: Sequence[float],
) -> BreakEven:
    """`weight` is what 1 of the plain investment costs. `failure_costs` are its own and the
    reference's, over all the years that are valued."""
    saving = option.mean_saving
    noise = ROUNDING * (abs(option.mean_cost.total) + abs(reference.mean_cost.total))
    own, avoided = failure_costs[0], failure_costs[1] - failure_costs[0]
    paid = distribution_of(plan.investment).mean
    priced = [
        (None, None, paid, paid * weight),
        *((n, done.name, done.cost, done.present_value) for n, done in enumerate(option.actions)),
    ]
    prices = [
        BreakEvenActionPrice(action=n, name=name, **dict(_price(price, value, saving, noise)))
        for n, name, price, value in priced
        if price
    ]
    total, value = sum(p.price for p in prices), sum(p.present_value for p in prices)
    return BreakEven(
        price=_price(total, value, saving, noise),
        prices=prices,
        failures_alternative_only=_level(saving, -own, noise),
        failures_both_sides=_level(saving, avoided, noise),
        at_failure_scales=[
            BreakEvenScaledSaving(
                scale=scale,
                alternative_only=saving - (scale - 1) * own,
                both_sides=saving + (scale - 1) * avoided,
            )
            for scale in scales
        ],
    )


def _price(price: float, present_value: float, saving: float, noise: float) -> BreakEvenPrice:
    found = crossing(saving + present_value, -present_value, noise)
    return BreakEvenPrice(
        status="found"
        if found.factor is not None
        else "no_cost"
        if found.status == "no_effect"
        else "no_price_pays",
        price=price,
        present_value=present_value,
        factor=found.factor,
        break_even_price=None if found.factor is None else found.factor * price,
    )


def _level(saving: float, slope: float, noise: float) -> BreakEvenFailureLevel:
    """`slope` is what the failures, as they are, add to the saving."""
    found = crossing(saving - slope, slope, noise)
    return BreakEvenFailureLevel(
        status=found.status, factor=found.factor, pays_when=found.pays_when
    )
