"""A cost-benefit problem as the engine takes it. Prices are today's; outages are in hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from gridlife.engine.arrays import Floats, Ints, Value
from gridlife.engine.dated_work import Change, Payments, Work
from gridlife.engine.dated_work import Input as Input
from gridlife.engine.distributions import Distribution
from gridlife.engine.grading import Bands, Condition
from gridlife.engine.lifetimes import Lifetime, Remaining, spreadsheet_remaining
from gridlife.engine.money import Discounting
from gridlife.engine.outage_costs import OutageCost
from gridlife.engine.outages import Duration, FixedDuration
from gridlife.engine.upkeep.line import Upkeep
from gridlife.engine.upkeep.plans import Plan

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


@dataclass(frozen=True)
class FailureType:
    """Outages with consequences of their own. What is None is as for the ordinary ones."""

    random_share: float
    duration: FixedDuration | None
    interruption: Input | None
    """The whole interruption cost of one."""
    repair: Input | None
    """Labour and material for one."""
    outage_cost: OutageCost | None


class Consequence(NamedTuple):
    """What prices one type of outage in one option."""

    figure: Mapping[Figure, Value]
    tariff: OutageCost | None
    per_event: Value = 0.0
    """Interruption cost."""


@dataclass(frozen=True)
class Option:
    """One alternative."""

    inputs: Mapping[Figure, Input]
    economic_life: float | None
    inspection_interval: int
    survey_interval: int
    outage_cost: OutageCost | None = None
    """By a tariff, on top of the costs per hour. All options have the same places."""
    works: Sequence[Work] = ()
    changes: Sequence[Change] = ()
    """In the order in which they are made."""
    series: Floats | None = None
    """Given outages by year: a row for the ordinary ones, then one for each failure type."""
    plan: Plan | None = None
    """Its surveys and its work on components, in a case that has `upkeep`."""
    bought_again: Sequence[int] = ()
    """As of a `Work`, for the plain investment."""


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
    start: int = 0
    """The year in which they are put in, and in which `condition` holds."""
    ends: tuple[int, ...] = ()
    """For each of `options`, the last year in which they or their successors can fail. Empty if
    that is the horizon in all."""
    type_shares: tuple[float, ...] = ()
    """Of their outages, for each failure type."""

    def last_year(self, horizon: int) -> int:
        return max(self.ends, default=horizon)

    def options_by_end(self, horizon: int) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for option, end in zip(
            self.options, self.ends or (horizon,) * len(self.options), strict=True
        ):
            found.setdefault(end, []).append(option)
        return found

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
    reference: int = 0
    """The option that savings are measured from."""
    failure_types: Sequence[FailureType] = ()
    upkeep: Upkeep | None = None
    """By the condition method, in place of `stocks`."""

    @cached_property
    def plans(self) -> list[Plan]:
        return [option.plan for option in self.options if option.plan]

    @cached_property
    def payments(self) -> list[Payments]:
        upkeep = self.upkeep
        return [
            Payments(
                o.works, self.discounting, upkeep.shares_paid(o.plan) if upkeep and o.plan else {}
            )
            for o in self.options
        ]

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

    def consequence(
        self, option: Option, own: FailureType | None, values: Mapping[Input, Value]
    ) -> Consequence:
        """Of an outage of the type `own`, or of an ordinary one."""
        figure = {name: values[source] for name, source in option.inputs.items()}
        if own is None:
            return Consequence(figure, option.outage_cost)
        if own.repair:
            figure["repair_cost_per_hour"] = 0.0
            figure["material_cost_per_failure"] = values[own.repair]
        if own.interruption:
            figure["interruption_cost_per_hour"] = figure["upstream_cost_per_hour"] = 0.0
            return Consequence(figure, None, values[own.interruption])
        return Consequence(figure, own.outage_cost or option.outage_cost)

    def by_year(self, option: Option, figure: Figure, values: Mapping[Input, Value]) -> Floats:
        """A figure that is never drawn, as the option's work changes it."""
        yearly = np.full(self.discounting.horizon, values[option.inputs[figure]])
        for change in option.changes:
            if figure in change.figures:
                yearly[change.year :] = values[change.figures[figure]]
        return yearly

    def random_failures(self, option: Option, values: Mapping[Input, Value]) -> Floats:
        """In each year. Under upkeep they follow the conductors."""
        rates = self.by_year(option, "random_failures_per_year", values)
        return rates * self.upkeep.exposure(option.plan) if self.upkeep and option.plan else rates

    def losses(self, option: Option, values: Mapping[Input, Value]) -> Floats:
        """For each year; with drawn values, a row for each iteration."""
        energy = self.by_year(option, "energy_loss_kwh", values)
        price = values[option.inputs["energy_price_per_kwh"]]
        growth = np.power(1 + self.load_growth, self.discounting.years)
        return np.asarray(np.multiply.outer(price, energy) * growth)

    def inspections(self, option: Option, values: Mapping[Input, Value]) -> Floats:
        """Surveys, and inspections in the years without one. Shaped as `losses`."""
        surveyed = self._due(option, "survey_interval_years", option.survey_interval)
        if option.plan:
            surveyed = option.plan.surveys.astype(np.float64)
        inspected = self._due(option, "inspection_interval_years", option.inspection_interval)
        inspected *= 1 - surveyed
        per_km: Floats = np.multiply.outer(
            values[option.inputs["survey_cost_per_km"]], surveyed
        ) + np.multiply.outer(values[option.inputs["inspection_cost_per_km"]], inspected)
        return per_km * self.length_km

    def net_investment(self, option: Option, values: Mapping[Input, Value]) -> Value:
        """Of the plain investment, which is made today."""
        weight = float(self.discounting.investment_weight(option.economic_life))
        return values[option.inputs["investment"]] * weight

    def investment_weight(self, option: Option) -> float:
        """What 1 of the plain investment costs in all."""
        again = self.discounting.weight(np.array(option.bought_again, dtype=np.float64))
        return float(self.discounting.investment_weight(option.economic_life) + again.sum())

    def _due(self, option: Option, name: str, first: int) -> Floats:
        due = np.zeros(self.discounting.horizon)
        later = [(c.year, c.intervals[name]) for c in option.changes if name in c.intervals]
        for year, interval in [(0, first), *later]:
            due[year:] = 0
            if interval:
                due[year + interval - 1 :: interval] = 1
        return due
