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
from gridlife.renewal.assumptions.schemas import UnplannedCostFactor
from gridlife.renewal.cost_benefit.request import Minutes, ParameterChoices
from gridlife.renewal.proposals.unit_costs import UnitCosts

ScreeningMethod = Literal["standard", "condition"]
RankBy = Literal["risk", "risk_per_km", "benefit"]

_OF_OTHER_METHOD = {
    "standard": ("condition_models", "unplanned_cost_factor", "survey_cost_per_km"),
    "condition": ("lifetime_models", "grade_bands"),
}


class ScreenedEconomics(Schema):
    """As in the cost-benefit analysis, less the costs that no standard alternative changes."""

    horizon_years: Horizon = 30
    """Counted from `first_year`."""
    discount_rate: DiscountRate
    """Nominal, as a fraction: 0.0656 is 6.56 %."""
    inflation: Growth = 0
    currency: Currency = "NOK"
    repair_cost_per_hour: Amount
    material_cost_per_failure: Amount


class ScreeningEconomics(Schema):
    """The figures that differ from `parameters/assumptions`.

    The defaults shown hold where `standard` is given all three figures that have none.
    """

    horizon_years: Horizon = 30
    """Counted from `first_year`."""
    discount_rate: DiscountRate | None = None
    """Nominal, as a fraction: 0.0656 is 6.56 %."""
    inflation: Growth = 0
    currency: Currency = "NOK"
    repair_cost_per_hour: Amount | None = None
    material_cost_per_failure: Amount | None = None
    """Without `method`, giving it chooses `standard`."""
    unplanned_cost_factor: UnplannedCostFactor | None = None
    """What upkeep pays to replace one component, as a multiple of its price in the unit costs."""
    survey_cost_per_km: Amount | None = None
    """For the best survey interval."""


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
    """From trees, lightning and the like. With `condition` it is today's rate, in place of the
    models', and a covered conductor lowers it. With `standard` no alternative does."""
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

    assumptions: ParameterChoice | None = None
    condition_models: ParameterChoice | None = None
    unit_costs: ParameterChoice | None = None
    grade_weights: ParameterChoice | None = None


class ScreeningRequest(LineChoice):
    """Which stored lines to screen: those in service that fit every filter given."""

    model_config = with_example(district="North", plan_years=10, economics={"discount_rate": 0.045})

    method: ScreeningMethod = "standard"
    """If absent, it is `standard` only where `economics.material_cost_per_failure` is given, and
    otherwise `condition`."""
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
    economics: ScreeningEconomics = ScreeningEconomics()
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

    @property
    def stands_alone(self) -> bool:
        """It has all that the `standard` method needs, and takes nothing from the assumptions."""
        given = self.economics
        needed = given.discount_rate, given.repair_cost_per_hour, given.material_cost_per_failure
        return self.method == "standard" and None not in needed and not self.parameters.assumptions

    @property
    def gives_plan_years(self) -> bool:
        """If not, the default gives way to a shorter horizon."""
        return "plan_years" in self.model_fields_set

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (
            "method" not in self.model_fields_set
            and self.economics.material_cost_per_failure is None
        ):
            self.method = "condition"
        both_given = self.gives_plan_years and "horizon_years" in self.economics.model_fields_set
        if (self.stands_alone or both_given) and self.plan_years > self.economics.horizon_years:
            raise ValueError("plan_years cannot be above economics.horizon_years")
        for name in _OF_OTHER_METHOD[self.method]:
            if any(
                getattr(part, name, None) is not None
                for part in (self, self.parameters, self.economics)
            ):
                raise ValueError(
                    f"{name} does not go with the method {self.method}; leave it out, or "
                    "give another method"
                )
        for name in ("lifetime_models", "grade_bands", "unit_costs"):
            if getattr(self, name) is not None and getattr(self.parameters, name) is not None:
                raise ValueError(f"give either {name} or parameters.{name}")
        return self
