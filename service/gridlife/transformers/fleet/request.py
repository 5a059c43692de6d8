"""The body of `POST /v1/analyses/transformer-ranking`."""

from typing import Annotated, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.kit.economics import DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Currency, Day, Name, ParameterChoice, Schema, Year, with_example
from gridlife.reliability.tariffs.schemas import TariffChoice
from gridlife.transformers.fleet.result import RankBy
from gridlife.transformers.register.units import TransformerRole

MOST_UNITS = 10_000


class FleetTerms(Schema):
    """To be planned with a grid screening, a ranking must have its first year and economics."""

    plan_years: Annotated[int, Field(ge=1, le=40)] = 10
    """How many start years to try. Work is done at the start of its year."""
    horizon_years: Horizon = 30
    discount_rate: DiscountRate = 0.045
    """As a fraction. Nominal if `inflation` is given."""
    inflation: Growth = 0
    currency: Currency = "NOK"
    rank_by: RankBy = "risk"
    """The present value of the risk, the same over `near_term_years`, or the best benefit."""
    near_term_years: Annotated[int, Field(ge=1, le=200)] = 5
    """The horizon, if that is shorter."""


class TransformerRankingRequest(FleetTerms):
    """Which stored transformers to rank: those in service that fit every filter given."""

    model_config = with_example(district="North", plan_years=10, discount_rate=0.045)

    transformer_ids: Annotated[list[UUID], Field(min_length=1, max_length=MOST_UNITS)] | None = None
    site: Name | None = None
    district: Name | None = None
    role: TransformerRole | None = None
    as_of: Day | None = None
    """The day whose samples and estimates count. Today if absent."""
    first_year: Year | None = None
    """Present values are as at its start, and the units are taken to last until then. The year
    after `as_of` if absent."""
    tariff: TariffChoice = TariffChoice()
    thresholds: ParameterChoice = ParameterChoice()
    life_parameters: ParameterChoice = ParameterChoice()
    fleet_parameters: ParameterChoice = ParameterChoice()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.plan_years > self.horizon_years:
            raise ValueError("plan_years cannot be above horizon_years")
        return self
