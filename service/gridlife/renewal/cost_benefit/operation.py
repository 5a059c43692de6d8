"""An analysis's prices and operating figures: as a request states them, and when filled in."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from gridlife.kit.economics import DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Currency, Probability, Schema
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.assumptions.schemas import AssumedEconomics, UnplannedCostFactor
from gridlife.renewal.cost_benefit.actions import Energy, FailureRate, Interval
from gridlife.renewal.cost_benefit.amounts import Money
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    CustomerMix,
    LineInNetwork,
    SwitchingEdit,
)

Minutes = Annotated[float, Field(ge=0, le=1_000_000)]

CostSource = Literal["per_hour", "customer_mix", "network"]
PER_HOUR = ("interruption_cost_per_hour", "upstream_cost_per_hour", "switching_minutes")
_FIELDS_BY_SOURCE: dict[CostSource, tuple[str, ...]] = {
    "per_hour": PER_HOUR,
    "customer_mix": ("customer_mix", "tariff", "switching_minutes"),
    "network": ("network", "tariff"),
}
CHANGES_BY_SOURCE: dict[CostSource, tuple[str, ...]] = {
    "per_hour": PER_HOUR,
    "customer_mix": ("customer_mix", "switching_minutes"),
    "network": ("network_edits",),
}


class Economics(Schema):
    """Rates and prices that hold for every alternative. Prices are today's."""

    horizon_years: Horizon
    discount_rate: DiscountRate
    """Nominal, as a fraction: 0.0656 is 6.56 %."""
    inflation: Growth = 0
    load_growth: Growth = 0
    """The yearly growth of the energy loss."""
    currency: Currency = "NOK"
    energy_price_per_kwh: Money
    repair_cost_per_hour: Money
    material_cost_per_failure: Money
    inspection_cost_per_km: Money
    survey_cost_per_km: Money
    disproportion_factor: Annotated[float, Field(gt=0, le=1000)] | None = None
    """Asks for the ALARP test: the most that a measure may cost per unit of risk it removes."""
    unplanned_cost_factor: UnplannedCostFactor | None = None
    """What upkeep pays to replace one component, as a multiple of its price in the unit costs."""


class StatedEconomics(AssumedEconomics):
    """The rates and prices that differ from `parameters/assumptions`. Prices are today's.

    The defaults shown hold only in a request that takes nothing from the assumptions.
    """

    inflation: Growth = 0
    load_growth: Growth = 0
    """The yearly growth of the energy loss."""
    currency: Currency = "NOK"
    material_cost_per_failure: Money | None = None
    """Without `method`, giving it chooses `standard`. With `condition`, it is paid for each outage
    on top of what upkeep pays."""

    @model_validator(mode="before")
    @classmethod
    def _or_whole(cls, given: Any) -> Any:
        return _as_given(given) if isinstance(given, Economics) else given

    @property
    def is_whole(self) -> bool:
        return _has_all(self, Economics)


class Harm(Schema):
    """What an outage may do to people or to the environment."""

    probability: Probability
    """Of the harm, given an outage."""
    value: Money


class _OfOutages(Schema):
    interruption_cost_per_hour: Money | None = None
    """For the customers who wait until the fault is repaired."""
    upstream_cost_per_hour: Money | None = None
    """For the rest of the feeder, until it is switched back in."""
    switching_minutes: Minutes | None = None
    """Needed unless a `network` tells who is switched back in when."""
    tariff: TariffChoice | None = None
    customer_mix: CustomerMix | None = None
    network: LineInNetwork | None = None
    random_failures_per_year: FailureRate = 0
    """On the whole line, from trees, lightning and the like. With `condition` it is today's rate,
    which a covered conductor lowers, and if absent it follows from the models and the fault log."""
    safety: Harm = Harm(probability=0, value=0)
    environment: Harm = Harm(probability=0, value=0)

    @property
    def cost_source(self) -> CostSource:
        return "network" if self.network else "customer_mix" if self.customer_mix else "per_hour"

    @property
    def _lacking(self) -> list[str]:
        return [name for name in _FIELDS_BY_SOURCE[self.cost_source] if getattr(self, name) is None]

    @model_validator(mode="after")
    def _one_cost_source(self) -> Self:
        needed = _FIELDS_BY_SOURCE[self.cost_source]
        for name in (*PER_HOUR, "tariff", "customer_mix"):
            if name not in needed and getattr(self, name) is not None:
                if self.cost_source != "per_hour":
                    raise ValueError(f"give either {name} or {self.cost_source}")
                if len(self._lacking) < len(needed):
                    raise ValueError("a tariff needs a customer_mix or a network to price")
        return self


class Operation(_OfOutages):
    """How the line is run today, and what its outages cost.

    That cost is per hour, or by a `tariff` with either a `customer_mix` or a `network`.
    """

    energy_loss_kwh: Energy
    """Per year."""
    inspection_interval_years: Interval
    """0 means never."""
    survey_interval_years: Interval
    """0 means never. A survey takes the place of that year's inspection."""

    @model_validator(mode="after")
    def _whole_cost_source(self) -> Self:
        if missing := self._lacking:
            raise ValidationError.from_exception_data(
                "Operation", [{"type": "missing", "loc": (name,), "input": {}} for name in missing]
            )
        return self


class StatedOperation(_OfOutages):
    """How the line is run today, where that differs from what is stored.

    Give the cost of an outage per hour, or by a `customer_mix` or a `network`. If none is given, it
    comes from a stored network that has the line, else the line, the fault log or the assumptions.
    """

    energy_loss_kwh: Energy | None = None
    """Per year."""
    inspection_interval_years: Interval | None = None
    """0 means never."""
    survey_interval_years: Interval | None = None
    """0 means never. A survey takes the place of that year's inspection."""

    @model_validator(mode="before")
    @classmethod
    def _or_whole(cls, given: Any) -> Any:
        return _as_given(given) if isinstance(given, Operation) else given

    @property
    def is_whole(self) -> bool:
        return _has_all(self, Operation) and not self._lacking


class OperationChanges(Schema):
    """The operating figures that an alternative changes. The others stay as they are."""

    energy_loss_kwh: Energy | None = None
    interruption_cost_per_hour: Money | None = None
    upstream_cost_per_hour: Money | None = None
    switching_minutes: Minutes | None = None
    customer_mix: CustomerMix | None = None
    """In place of the whole of `operation.customer_mix`."""
    network_edits: Annotated[list[SwitchingEdit], Field(min_length=1, max_length=50)] | None = None
    """New or upgraded switches and ties in `operation.network`, applied in order."""
    inspection_interval_years: Interval | None = None
    survey_interval_years: Interval | None = None
    random_failures_per_year: FailureRate | None = None
    safety: Harm | None = None
    environment: Harm | None = None


def _as_given(figures: Schema) -> dict[str, Any]:
    return {name: value for name, value in figures if name in figures.model_fields_set}


def _has_all(stated: Schema, whole: type[Schema]) -> bool:
    needed = (name for name, field in whole.model_fields.items() if field.is_required())
    return all(getattr(stated, name) is not None for name in needed)
