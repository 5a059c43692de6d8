"""A cost-benefit problem as the engine takes it. Prices are today's; outages are in hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from gridlife.engine.arrays import Floats, Ints, Value
from gridlife.engine.distributions import Distribution
from gridlife.engine.grading import Bands, Condition
from gridlife.engine.lifetimes import Lifetime, Remaining, spreadsheet_remaining
from gridlife.engine.money import Discounting
from gridlife.engine.outage_costs import OutageCost
from gridlife.engine.outages import Duration

Figure = Literal[
    "investment",
    "energy_loss_kwh",
    "energy_price_per_kwh",
    "inspection_cost_per_km",
    "survey_cost_per_km",
    "random_failures_per_year",
    "material_cost_per_failure",
    "repair_cost_per_hour",
    "interruption_cost_per_hour",
    "upstream_cost_per_hour",
    "switching_minutes",
    "safety.probability",
    "safety.value",
    "environment.probability",
    "environment.value",
]
FIGURES: tuple[Figure, ...] = get_args(Figure)

Input = tuple[Figure, int]
"""A figure, and the index of the option that gave it. Options that share one share its draws."""


@dataclass(frozen=True)
class Option:
    """One alternative. Option 0 is the reference that savings are measured from."""

    inputs: Mapping[Figure, Input]
    economic_life: float | None
    inspection_interval: int
    survey_interval: int
    outage_cost: OutageCost | None = None
    """By a tariff, on top of the costs per hour. All options have the same places."""


@dataclass(frozen=True)
class Stock:
    """Components that have the same lifetime model and are present in the same options."""

    lifetime: Lifetime
    outage_share: float
    condition: Condition
    count: Ints
    options: tuple[int, ...]
    likely: tuple[Lifetime, ...] = ()
    """Equally likely curves, where `lifetime` is uncertain. Stocks with the same ones follow the
    same curve in an iteration, and so do the successors of their components."""

    @property
    def curves(self) -> tuple[Lifetime, ...]:
        return self.likely or (self.lifetime,)

    def stretched(self, factor: float) -> "Stock":
        likely = tuple(curve.stretched(factor) for curve in self.likely)
        return replace(self, lifetime=self.lifetime.stretched(factor), likely=likely)


@dataclass(frozen=True)
class Case:
    spreadsheet: bool
    """Whether to repeat the old tool's method in place of the standard one."""
    discounting: Discounting
    load_growth: float
    length_km: float
    bands: Bands
    wear_outage: Duration
    random_outage: Duration
    inputs: Mapping[Input, Distribution]
    options: Sequence[Option]
    stocks: Sequence[Stock]

    @cached_property
    def means(self) -> dict[Input, float]:
        return {name: distribution.mean for name, distribution in self.inputs.items()}

    def remaining(self, lifetime: Lifetime, condition: Condition) -> Remaining:
        if self.spreadsheet:
            return spreadsheet_remaining(lifetime, condition, self.bands)
        return lifetime.remaining(condition, self.bands)

    def successor(self, lifetime: Lifetime) -> Lifetime | None:
        """The lifetime of what replaces a failed component, if the method counts that."""
        return None if self.spreadsheet else lifetime

    def losses(self, option: Option, values: Mapping[Input, Value]) -> Floats:
        """For each year; with drawn values, a row for each iteration."""
        energy = values[option.inputs["energy_loss_kwh"]]
        price = values[option.inputs["energy_price_per_kwh"]]
        growth = np.power(1 + self.load_growth, self.discounting.years)
        return np.multiply.outer(energy * price, growth)

    def inspections(self, option: Option, values: Mapping[Input, Value]) -> Floats:
        """Surveys, and inspections in the years without one. Shaped as `losses`."""
        surveyed = self._due(option.survey_interval)
        inspected = self._due(option.inspection_interval) * (1 - surveyed)
        per_km: Floats = np.multiply.outer(
            values[option.inputs["survey_cost_per_km"]], surveyed
        ) + np.multiply.outer(values[option.inputs["inspection_cost_per_km"]], inspected)
        return per_km * self.length_km

    def net_investment(self, option: Option, values: Mapping[Input, Value]) -> Value:
        weight = float(self.discounting.investment_weight(option.economic_life))
        return values[option.inputs["investment"]] * weight

    def _due(self, interval: int) -> Floats:
        years = self.discounting.years
        return (years % interval == 0).astype(np.float64) if interval else np.zeros_like(years)
