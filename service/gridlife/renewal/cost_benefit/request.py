"""The body of `POST /v1/analyses/cost-benefit`."""

from contextlib import suppress
from copy import deepcopy
from itertools import product
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import Field, ValidationError, field_validator, model_validator

from gridlife.kit.economics import DiscountRate, Growth, Horizon
from gridlife.kit.schemas import (
    Age,
    Code,
    Currency,
    Day,
    Grade,
    Name,
    ParameterChoice,
    Probability,
    Schema,
    with_example,
)
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.cost_benefit.actions import (
    CostBenefitAction,
    Energy,
    FailureRate,
    Interval,
    ReplacementRule,
)
from gridlife.renewal.cost_benefit.amounts import Money
from gridlife.renewal.cost_benefit.example import EXAMPLE
from gridlife.renewal.cost_benefit.failure_types import (
    CostBenefitFailureType,
    SeriesList,
    check_types,
)
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    CustomerMix,
    LineInNetwork,
    SwitchingEdit,
)
from gridlife.renewal.cost_benefit.timing_schemas import FailureScales, TimingRequest

BASELINE = "baseline"
"""The name of doing nothing, which every result lists first."""

Method = Literal["standard", "spreadsheet"]
Minutes = Annotated[float, Field(ge=0, le=1_000_000)]

CostSource = Literal["per_hour", "customer_mix", "network"]
_PER_HOUR = ("interruption_cost_per_hour", "upstream_cost_per_hour", "switching_minutes")
_FIELDS_BY_SOURCE: dict[CostSource, tuple[str, ...]] = {
    "per_hour": _PER_HOUR,
    "customer_mix": ("customer_mix", "tariff", "switching_minutes"),
    "network": ("network", "tariff"),
}
CHANGES_BY_SOURCE: dict[CostSource, tuple[str, ...]] = {
    "per_hour": _PER_HOUR,
    "customer_mix": ("customer_mix", "switching_minutes"),
    "network": ("network_edits",),
}


class ComponentRow(Schema):
    """One component, or several that are alike and fail independently."""

    id: Name | None = None
    """Your name for the row, by which an alternative can replace it."""
    pylon: Name | None = None
    """Where it sits, for the list of worst components."""
    kind: Code
    material: Code | None = None
    age_years: Age
    grade: Grade | None = None
    age_when_graded_years: Age | None = None
    """Today's age if absent."""
    count: Annotated[int, Field(ge=1, le=1_000_000)] = 1

    @model_validator(mode="after")
    def _graded_in_the_past(self) -> Self:
        if (self.age_when_graded_years or 0) > self.age_years:
            raise ValueError("age_when_graded_years cannot be above age_years")
        return self


class InlineLine(Schema):
    """A line that is not taken from the register."""

    name: Name | None = None
    length_km: Annotated[float, Field(ge=0.001, le=1_000_000)]
    components: Annotated[list[ComponentRow], Field(max_length=20_000)]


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


class Harm(Schema):
    """What an outage may do to people or to the environment."""

    probability: Probability
    """Of the harm, given an outage."""
    value: Money


class Operation(Schema):
    """How the line is run today, and what its outages cost.

    Give that cost per hour, or a `tariff` with either a `customer_mix` or a `network`.
    """

    energy_loss_kwh: Energy
    """Per year."""
    interruption_cost_per_hour: Money | None = None
    """For the customers who wait until the fault is repaired."""
    upstream_cost_per_hour: Money | None = None
    """For the rest of the feeder, until it is switched back in."""
    switching_minutes: Minutes | None = None
    """Needed unless a `network` tells who is switched back in when."""
    tariff: TariffChoice | None = None
    customer_mix: CustomerMix | None = None
    network: LineInNetwork | None = None
    inspection_interval_years: Interval
    """0 means never."""
    survey_interval_years: Interval
    """0 means never. A survey takes the place of that year's inspection."""
    random_failures_per_year: FailureRate = 0
    """On the whole line, from trees, lightning and the like."""
    safety: Harm = Harm(probability=0, value=0)
    environment: Harm = Harm(probability=0, value=0)

    @property
    def cost_source(self) -> CostSource:
        return "network" if self.network else "customer_mix" if self.customer_mix else "per_hour"

    @model_validator(mode="after")
    def _one_cost_source(self) -> Self:
        needed = _FIELDS_BY_SOURCE[self.cost_source]
        for name in (*_PER_HOUR, "tariff", "customer_mix"):
            if name not in needed and getattr(self, name) is not None:
                if self.cost_source == "per_hour":
                    raise ValueError("a tariff needs a customer_mix or a network to price")
                raise ValueError(f"give either {name} or {self.cost_source}")
        if missing := [name for name in needed if getattr(self, name) is None]:
            raise ValidationError.from_exception_data(
                "Operation", [{"type": "missing", "loc": (name,), "input": {}} for name in missing]
            )
        return self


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


class Alternative(Schema):
    """Something that could be done in place of doing nothing: today, or by dated `actions`."""

    name: Name
    investment: Money = 0
    economic_life_years: Annotated[float, Field(ge=1, le=200)] | None = None
    """Needed with an investment: what outlasts the horizon is credited as residual value."""
    replace: list[ReplacementRule] = Field(default=[], max_length=200)
    """Where several entries match a component, the first decides."""
    operation: OperationChanges = OperationChanges()
    actions: list[CostBenefitAction] = Field(default=[], max_length=50)
    """Dated and recurring work, on top of the above. Within a year it is done in this order."""
    failure_series: SeriesList | None = None
    """In place of all of the request's `failure_series`."""

    @model_validator(mode="after")
    def _life_of_investment(self) -> Self:
        if self.investment != 0 and self.economic_life_years is None:
            raise ValueError("an investment needs economic_life_years")
        return self


class ParameterChoices(Schema):
    """The stored parameter sets to use. Each is the latest `default` if absent."""

    lifetime_models: ParameterChoice | None = None
    grade_bands: ParameterChoice | None = None


class CostBenefitRequest(Schema):
    """A line, stored or inline, and the alternatives to weigh against leaving it."""

    model_config = with_example(**EXAMPLE)

    method: Method = "standard"
    """`spreadsheet` repeats the old tool's faults, and is only for reconciling with it."""
    line: InlineLine | None = None
    line_id: UUID | None = None
    as_of: Day | None = None
    """With `line_id`: the day whose components, ages and grades count. Today if absent."""
    assumed_age_years: Age | None = None
    """With `line_id`: the age of components that have no installed year."""
    economics: Economics
    operation: Operation
    alternatives: list[Alternative] = Field(default=[], max_length=100)
    reference: Name = BASELINE
    """The alternative that savings, rates of return and the ALARP test are measured from."""
    failure_types: list[CostBenefitFailureType] = Field(default=[], max_length=20)
    failure_series: SeriesList = []
    """The baseline's, and that of every alternative without its own."""
    timing: TimingRequest | None = None
    """Asks for the saving by start year; `{}` will do."""
    failure_scales: FailureScales = []
    """Factors on the failures, for `break_even.at_failure_scales`."""
    iterations: Annotated[int, Field(ge=1, le=2_000_000)] = 10_000
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    """Drawn if absent; the result shows it."""
    parameter_uncertainty: bool = False
    """Whether each iteration draws the curves of the lifetime models that have an `uncertainty`.
    The means are then taken over those curves too."""
    parameters: ParameterChoices = ParameterChoices()
    lifetime_models: LifetimeModels | None = None
    """In place of a stored set."""
    grade_bands: GradeBands | None = None
    """In place of a stored set."""

    @model_validator(mode="before")
    @classmethod
    def _harms_field_by_field(cls, given: Any) -> Any:
        """An alternative that changes only a harm's probability or value keeps the other."""
        with suppress(AttributeError, KeyError, TypeError):  # Left for validation to name.
            given = given | {"alternatives": deepcopy(given["alternatives"])}
            for alternative, harm in product(given["alternatives"], ("safety", "environment")):
                if changed := alternative.get("operation", {}).get(harm):
                    alternative["operation"][harm] = given["operation"].get(harm, {}) | changed
        return given

    @field_validator("alternatives")
    @classmethod
    def _distinct_names(cls, alternatives: list[Alternative]) -> list[Alternative]:
        taken = {BASELINE}
        for alternative in alternatives:
            if alternative.name in taken:
                raise ValueError(
                    f"the name {alternative.name!r} is taken; each alternative needs its own, "
                    f"and {BASELINE!r} stands for doing nothing"
                )
            taken.add(alternative.name)
        return alternatives

    @field_validator("failure_types")
    @classmethod
    def _shares_fit(cls, types: list[CostBenefitFailureType]) -> list[CostBenefitFailureType]:
        check_types(types)
        return types

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        if (self.line is None) == (self.line_id is None):
            raise ValueError("give either line or line_id")
        if self.parameter_uncertainty and self.method == "spreadsheet":
            raise ValueError("parameter_uncertainty needs the standard method")
        for name in ("as_of", "assumed_age_years"):
            if self.line is not None and getattr(self, name) is not None:
                raise ValueError(f"{name} goes with line_id; an inline line gives its own ages")
        for name in ParameterChoices.model_fields:
            if getattr(self, name) is not None and getattr(self.parameters, name) is not None:
                raise ValueError(f"give either {name} or parameters.{name}")
        return self
