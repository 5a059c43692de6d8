"""The best replacement age of one asset, and the terms that a fleet's shares with it."""

import math
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.economics import DiscountRate, Growth
from gridlife.kit.schemas import Age, Currency, Schema, Warnings
from gridlife.lifetimes.models.schemas import LifetimeSpec

Cost = Annotated[float, Field(ge=0.01, le=1e12)]
Reason = Literal["wear_out", "failure_not_dearer", "no_wear_out", "no_saving"]


class Rates(Schema):
    """How later costs are weighed."""

    discount_rate: DiscountRate = 0
    """Nominal, as a fraction. With 0, the long-run cost per year is minimised."""
    inflation: Growth = 0
    compounding: Literal["yearly", "continuous"] = "yearly"
    """A cost at time t weighs ((1 + inflation) / (1 + discount_rate)) ^ t, as in the other
    analyses, or with `continuous` exp((inflation − discount_rate) t)."""
    currency: Currency = "NOK"

    @model_validator(mode="after")
    def _finite_present_value(self) -> Self:
        if self.inflation > self.discount_rate:
            raise ValueError(
                "inflation cannot be above discount_rate: replacements without end would have no "
                "finite present value"
            )
        return self

    @property
    def continuous_rate(self) -> float:
        if self.compounding == "continuous":
            rate = self.discount_rate - self.inflation
        else:
            rate = math.log1p(self.discount_rate) - math.log1p(self.inflation)
        return rate if rate > 1e-12 else 0.0


class Costs(Schema):
    """What replacing one unit costs, in today's prices."""

    preventive_cost: Cost
    """Of a planned replacement."""
    failure_cost: Cost
    """All that a failure costs: the new unit, the emergency work and the interruption."""


class ReplacementAgeRequest(Rates, Costs):
    """One asset's lifetime and costs."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "lifetime": {"family": "weibull", "shape": 4.65, "scale_years": 73.83},
                    "preventive_cost": 20_000,
                    "failure_cost": 100_000,
                    "discount_rate": 0.04,
                }
            ]
        }
    )

    lifetime: LifetimeSpec
    age_years: Age | None = None
    """Today's age, to be told `years_left`."""


class ReplacementOptimum(Schema):
    """The cheapest policy for one unit. Annual costs are level, in today's prices."""

    policy: Literal["replace_at_age", "run_to_failure"]
    reason: Reason
    """`wear_out` where an age pays. Else a failure costs no more than a planned replacement,
    the hazard does not rise, or it rises too little or too late for these costs."""
    optimal_age_years: float | None
    """Null for running to failure."""
    annual_cost: float
    run_to_failure_annual_cost: float
    annual_saving: float
    """Over running to failure."""
    failure_probability: float
    """That a new unit fails before it is replaced."""


class ReplacementShortcut(Schema):
    """The rule of thumb for a Weibull curve, which ignores discounting."""

    age_years: float
    annual_cost: float
    """What replacing at that age really costs, at the request's rates."""


class ReplacementAge(ReplacementOptimum):
    """The best policy at the request's rates, with two others to compare."""

    years_left: float | None
    """Until the optimal age; 0 if it is past. Null without `age_years` or an optimal age."""
    undiscounted: ReplacementOptimum
    shortcut: ReplacementShortcut | None
    """Null but for a Weibull shape above 1 and a failure dearer than a planned replacement."""
    currency: str
    warnings: Warnings
