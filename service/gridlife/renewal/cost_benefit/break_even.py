"""Break-even in price and in failure level. A saving is linear in both, so nothing is rerun."""

from collections.abc import Sequence

from gridlife.engine.money import Discounting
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


def rounding(*options: AlternativeResult) -> float:
    """The amount below which a difference between their costs is noise."""
    return 1e-10 * sum(option.mean_cost.total for option in options)


def break_even(
    plan: Alternative,
    option: AlternativeResult,
    reference: AlternativeResult,
    discounting: Discounting,
    scales: Sequence[float],
) -> BreakEven:
    saving, noise = option.mean_saving, rounding(option, reference)
    own = option.failure_cost or 0.0
    avoided = (reference.failure_cost or 0.0) - own
    paid = distribution_of(plan.investment).mean
    weight = float(discounting.investment_weight(plan.economic_life_years))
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
