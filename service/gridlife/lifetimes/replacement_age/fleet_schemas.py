"""The request, frozen inputs and result of `POST /v1/analyses/replacement-age`."""

from datetime import date
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, field_validator, model_validator

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import (
    Age,
    Code,
    Day,
    Grade,
    Name,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
)
from gridlife.lifetimes.models.schemas import LifetimeSpec
from gridlife.lifetimes.replacement_age.schemas import Costs, Rates, ReplacementOptimum

MAX_ASSETS = 200_000
MAX_LIFETIMES = 1000
_MOST_SPELLINGS = 5 * MAX_LIFETIMES


def too_many_lifetimes() -> Invalid:
    return Invalid(
        f"a fleet may have {MAX_LIFETIMES:,} different lifetimes. Split it.",
        code="fleet_too_large",
        field="assets",
    )


class FleetReplacementAsset(Costs):
    """One unit, or several that are alike. Give `lifetime`, or a model's `kind` and `material`."""

    id: Name | None = None
    kind: Code | None = None
    material: Code | None = None
    lifetime: LifetimeSpec | None = None
    age_years: Age | None = None
    grade: Grade | None = None
    """Only grade 5 counts: it is a danger at any age."""
    count: Annotated[int, Field(ge=1, le=1_000_000)] = 1

    @model_validator(mode="after")
    def _has_a_lifetime(self) -> Self:
        if self.lifetime is None and (self.kind is None or self.material is None):
            raise ValueError("give lifetime, or the kind and material of a stored model")
        return self


class KindCosts(Costs):
    """The costs of the register's components of one kind."""

    kind: Code
    material: Code | None = None
    """If absent, every material that has no entry of its own."""


class FleetReplacementParameters(Schema):
    """The stored parameter set to use; the latest `default` if absent."""

    lifetime_models: ParameterChoice | None = None


class FleetReplacementRequest(Rates):
    """A fleet: inline as `assets`, or the register's components of the kinds in `costs`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "costs": [{"kind": "pole", "preventive_cost": 20_000, "failure_cost": 100_000}],
                    "discount_rate": 0.04,
                }
            ]
        }
    )

    assets: (
        Annotated[list[FleetReplacementAsset], Field(min_length=1, max_length=MAX_ASSETS)] | None
    ) = None
    costs: Annotated[list[KindCosts], Field(min_length=1, max_length=500)] | None = None
    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=1000)] | None = None
    """With `costs`: only these lines. The whole register if absent."""
    as_of: Day | None = None
    """With `costs`: the day whose components, ages and grades count. Today if absent."""
    parameters: FleetReplacementParameters = FleetReplacementParameters()

    @field_validator("assets", mode="before")
    @classmethod
    def _few_lifetimes(cls, given: Any) -> Any:
        """Checking a lifetime means solving for it, so a great many are refused unchecked."""
        if isinstance(given, list):
            spellings = {repr(row.get("lifetime")) for row in given if isinstance(row, dict)}
            if len(spellings) > _MOST_SPELLINGS:
                raise too_many_lifetimes()
        return given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.assets is None) == (self.costs is None):
            raise ValueError("give either assets, or costs for the register's components")
        if self.assets is not None and (self.line_ids or self.as_of):
            raise ValueError("line_ids and as_of go with costs; inline assets give their own ages")
        priced = [(entry.kind, entry.material) for entry in self.costs or []]
        if len(set(priced)) < len(priced):
            raise ValueError("costs has two entries for one kind and material; keep one")
        return self


class Unit(Schema):
    """A stored component or an inline row."""

    id: str | None = None
    external_id: str | None = None
    line_id: UUID | None = None
    kind: str | None
    material: str | None
    age_years: float | None
    grade: int | None
    count: int = 1
    preventive_cost: float
    failure_cost: float
    outage_share: float
    """From the stored model, else 1. The other wear-outs cost `preventive_cost`."""
    lifetime_index: int
    """Its place in `lifetimes`, from 0."""


class FleetInputs(Schema):
    """The frozen inputs of a replacement-age job."""

    rates: Rates
    as_of: date | None
    lifetimes: list[LifetimeSpec]
    assets: list[Unit]
    oldest_observed_years: dict[int, float] = {}
    """By place in `lifetimes`, for those fitted to records."""
    parameters: list[ParameterVersion]
    warnings: list[Notice]


class FleetReplacementAssetResult(ReplacementOptimum, Unit):
    """An asset and its best policy. Costs are for one unit."""

    status: Literal["dangerous", "due", "not_due", "run_to_failure", "age_unknown"]
    """`dangerous` is grade 5; `due` is at or past the optimal age."""
    years_left: float | None
    """0 where dangerous or due; null where there is no age to wait for, or none to count from."""


class FleetReplacementTotals(Schema):
    """Sums over all units. Annual costs are those of the policy from new."""

    count: int
    dangerous: int
    due: int
    not_due: int
    run_to_failure: int
    age_unknown: int
    cost_due: float
    """The preventive cost of the units that are dangerous or due."""
    annual_cost: float
    run_to_failure_annual_cost: float
    annual_saving: float


class FleetReplacementResult(Schema):
    """Each asset's best replacement age, and which are due."""

    rates: Rates
    as_of: date | None
    totals: FleetReplacementTotals
    assets: list[FleetReplacementAssetResult]
    """Inline assets in the request's order."""
    lifetimes: list[LifetimeSpec]
    parameters: list[ParameterVersion]
    warnings: Warnings
