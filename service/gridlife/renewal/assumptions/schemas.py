"""The content of `parameters/assumptions`, and how a result names a figure's source."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gridlife.kit.economics import DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Currency, Probability, Schema, with_example
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.cost_benefit.amounts import Money

Source = Literal[
    "request", "network", "line", "fault_log", "surveys", "calibration", "assumptions", "example"
]
UnplannedCostFactor = Annotated[float, Field(ge=0.1, le=20)]
_Years = Annotated[int, Field(ge=0, le=200)]


class AssumedEconomics(Schema):
    """Rates and prices. Prices are today's."""

    horizon_years: Horizon | None = None
    discount_rate: DiscountRate | None = None
    """Nominal, as a fraction: 0.045 is 4.5 %."""
    inflation: Growth | None = None
    load_growth: Growth | None = None
    """The yearly growth of the energy loss."""
    currency: Currency | None = None
    energy_price_per_kwh: Money | None = None
    repair_cost_per_hour: Money | None = None
    material_cost_per_failure: Money | None = None
    """For the `standard` method only. It has no example."""
    inspection_cost_per_km: Money | None = None
    survey_cost_per_km: Money | None = None
    disproportion_factor: Annotated[float, Field(gt=0, le=1000)] | None = None
    """Asks for the ALARP test: the most that a measure may cost per unit of risk it removes."""
    unplanned_cost_factor: UnplannedCostFactor | None = None
    """What upkeep pays to replace one component, as a multiple of its price in the unit costs."""


class AssumedHarm(Schema):
    """What an outage may do to people or to the environment."""

    probability: Probability
    """Of the harm, given an outage."""
    value: Money


class _OfAnOutage(Schema):
    interruption_cost_per_hour: Money | None = None
    """For the customers who wait until the fault is repaired, where nothing better is known."""
    upstream_cost_per_hour: Money | None = None
    """For the rest of the feeder, until it is switched back in."""
    switching_minutes: Annotated[float, Field(ge=0, le=1_000_000)] | None = None
    safety: AssumedHarm | None = None
    environment: AssumedHarm | None = None


class AssumedOperation(_OfAnOutage):
    """How a line is run, unless the line or the request says otherwise."""

    energy_loss_kwh: Annotated[float, Field(ge=0, le=1e12)] | None = None
    """Per line and year."""
    inspection_interval_years: _Years | None = None
    """0 means never."""
    survey_interval_years: _Years | None = None
    """0 means never."""
    tariff: TariffChoice | None = None
    """Prices the outages of lines that are in a network."""


class AssumedConsequences(_OfAnOutage):
    """What follows from an outage. A figure that `operation` has too may be given in either."""

    random_failures_per_100_km_year: Annotated[float, Field(ge=0, le=1000)] | None = None
    """From trees, lightning and the like. It has no example."""


class CompanyAssumptions(Schema):
    """The figures that requests need not repeat. What is left out is the shipped example."""

    model_config = with_example(
        economics={"discount_rate": 0.05, "repair_cost_per_hour": 3200},
        operation={"survey_interval_years": 8, "interruption_cost_per_hour": 25_000},
    )

    examples: bool = False
    """If true, results call a figure an example for as long as it equals the shipped one."""
    economics: AssumedEconomics = AssumedEconomics()
    operation: AssumedOperation = AssumedOperation()
    consequences: AssumedConsequences = AssumedConsequences()

    @model_validator(mode="after")
    def _one_value_each(self) -> Self:
        for name in _OfAnOutage.model_fields:
            one, other = getattr(self.operation, name), getattr(self.consequences, name)
            if one is not None and other is not None and one != other:
                raise ValueError(
                    f"operation.{name} and consequences.{name} are the same figure, but differ; "
                    "give it in one of them"
                )
        return self

    def by_name(self) -> dict[str, Any]:
        """The figures that it gives."""
        parts = self.economics, self.operation, self.consequences
        return {name: value for part in parts for name, value in part if value is not None}


class FigureSource(Schema):
    """A figure that a result rests on, and where it came from."""

    name: str
    """As in a request. A harm has two: `safety.probability` and `safety.value`."""
    value: float | str | None
    """The mean of an uncertain amount. Null where it is no single figure."""
    source: Source
