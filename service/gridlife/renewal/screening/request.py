"""The body of `POST /v1/analyses/grid-screening`."""

from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.assets.register.choice import MOST_LINES, LineChoice
from gridlife.kit.economics import Amount, DiscountRate, Growth, Horizon
from gridlife.kit.schemas import (
    Age,
    Currency,
    Day,
    Name,
    ParameterChoice,
    Probability,
    Schema,
    Year,
    with_example,
)
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.reliability.line_outages.schemas import LineOutageTerms
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.renewal.cost_benefit.request import Minutes, ParameterChoices
from gridlife.renewal.proposals.unit_costs import UnitCosts

RankBy = Literal["risk", "risk_per_km", "benefit"]


class ScreeningEconomics(Schema):
    """As in the cost-benefit analysis, less the costs that no standard alternative changes."""

    horizon_years: Horizon = 30
    """Counted from `first_year`."""
    discount_rate: DiscountRate
    """Nominal, as a fraction: 0.0656 is 6.56 %."""
    inflation: Growth = 0
    currency: Currency = "NOK"
    repair_cost_per_hour: Amount
    material_cost_per_failure: Amount


class ScreeningHarm(Schema):
    """What an outage may do to people or to the environment."""

    probability: Probability
    """Of the harm, given an outage."""
    value: Amount


class ScreeningConsequences(Schema):
    """What follows from an outage. The costs per hour serve where no network has the line."""

    interruption_cost_per_hour: Amount | None = None
    """For the customers who wait until the fault is repaired."""
    upstream_cost_per_hour: Amount | None = None
    """For the rest of the feeder, until it is switched back in."""
    switching_minutes: Minutes | None = None
    random_failures_per_100_km_year: Annotated[float, Field(ge=0, le=1000)] | None = None
    """From trees, lightning and the like. They add to the risk; no alternative changes them."""
    safety: ScreeningHarm | None = None
    environment: ScreeningHarm | None = None

    @model_validator(mode="after")
    def _upstream_complete(self) -> Self:
        if (self.upstream_cost_per_hour is None) != (self.switching_minutes is None):
            raise ValueError("give both upstream_cost_per_hour and switching_minutes, or neither")
        if self.upstream_cost_per_hour is not None and self.interruption_cost_per_hour is None:
            raise ValueError("upstream_cost_per_hour needs interruption_cost_per_hour")
        return self


class ScreeningLineConsequences(ScreeningConsequences):
    """One line's own figures. Those left out are the request's `consequences`."""

    line_id: UUID | None = None
    line_external_id: Name | None = None

    @model_validator(mode="after")
    def _named_once(self) -> Self:
        if (self.line_id is None) == (self.line_external_id is None):
            raise ValueError("give either line_id or line_external_id")
        return self


class ScreeningNetworks(LineOutageTerms):
    """How stored networks price the outages of the lines that their branches are linked to."""

    network_ids: Annotated[list[UUID], Field(max_length=200)] | None = None
    """A line takes the first that has it. If absent, all, the newest first; `[]` uses none."""
    tariff: TariffChoice | None = None
    """Needed where a network has one of the lines."""


class ScreeningParameters(ParameterChoices):
    """The stored parameter sets to use. Each is the latest `default` if absent."""

    unit_costs: ParameterChoice | None = None
    grade_weights: ParameterChoice | None = None


class ScreeningRequest(LineChoice):
    """Which stored lines to screen: those in service that fit every filter given."""

    model_config = with_example(
        district="North",
        plan_years=10,
        economics={
            "horizon_years": 30,
            "discount_rate": 0.045,
            "repair_cost_per_hour": 2500,
            "material_cost_per_failure": 8000,
        },
        consequences={"interruption_cost_per_hour": 20_000},
    )

    as_of: Day | None = None
    """The day whose components, ages and grades count. Today if absent."""
    first_year: Year | None = None
    """Present values are as at its start. The year after `as_of` if absent."""
    plan_years: Annotated[int, Field(ge=1, le=40)] = 10
    """How many start years to try. Work is done at the start of its year."""
    assumed_age_years: Age | None = None
    """The age of components that have no installed year."""
    rank_by: RankBy = "risk"
    """The present value of the risk, the same per km, or the best alternative's benefit."""
    economics: ScreeningEconomics
    consequences: ScreeningConsequences = ScreeningConsequences()
    """For every line that has nothing better."""
    line_consequences: list[ScreeningLineConsequences] = Field(default=[], max_length=MOST_LINES)
    networks: ScreeningNetworks = ScreeningNetworks()
    parameters: ScreeningParameters = ScreeningParameters()
    lifetime_models: LifetimeModels | None = None
    """In place of a stored set."""
    grade_bands: GradeBands | None = None
    """In place of a stored set."""
    unit_costs: UnitCosts | None = None
    """In place of a stored set."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.plan_years > self.economics.horizon_years:
            raise ValueError("plan_years cannot be above economics.horizon_years")
        for name in ("lifetime_models", "grade_bands", "unit_costs"):
            if getattr(self, name) is not None and getattr(self.parameters, name) is not None:
                raise ValueError(f"give either {name} or parameters.{name}")
        return self
