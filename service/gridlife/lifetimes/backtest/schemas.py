"""The back-test's request, frozen inputs and result."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.schemas import (
    Code,
    Day,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
    Year,
)
from gridlife.lifetimes.failure_rates.schemas import (
    Confidence,
    Count,
    LineIds,
    LogPeriod,
    RateInterval,
    together,
)
from gridlife.lifetimes.models.schemas import LifetimeModels


class BacktestComponents(Schema):
    """Like components that stood for the same time. A set, or a span of conductor, is one."""

    kind: Code
    material: Code | None = None
    installed_year: Year | None = None
    installed_on: Day | None = None
    """Where more than the year is known; a year alone means 1 January."""
    retired_on: Day | None = None
    count: Annotated[int, Field(ge=1, le=10**8)] = 1

    @property
    def installed(self) -> date | None:
        by_year = date(self.installed_year, 1, 1) if self.installed_year else None
        return self.installed_on or by_year


class BacktestFaults(Schema):
    """Logged wear faults."""

    kind: Code
    material: Code | None = None
    year: Year
    count: Count = 1


class BacktestParameters(Schema):
    lifetime_models: ParameterChoice | None = None


class BacktestRequest(LogPeriod):
    """Uses the register and the stored log, unless `components` and `wear_faults` are given."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"from_date": "2001-01-01", "to_date": "2014-12-31"}]}
    )

    line_ids: LineIds | None = None
    """The whole register if absent."""
    kinds: Annotated[list[Code], Field(min_length=1, max_length=500)] | None = None
    """Every kind that has a model if absent."""
    components: (
        Annotated[list[BacktestComponents], Field(min_length=1, max_length=200_000)] | None
    ) = None
    wear_faults: Annotated[list[BacktestFaults], Field(max_length=200_000)] | None = None
    lifetime_models: LifetimeModels | None = None
    """In place of a stored set."""
    parameters: BacktestParameters = BacktestParameters()
    confidence: Confidence = 0.9

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        together(self, "components", "wear_faults")
        if self.components and self.line_ids:
            raise ValueError("line_ids selects from the register: leave it out with components")
        if self.lifetime_models and self.parameters.lifetime_models:
            raise ValueError("give lifetime_models or parameters.lifetime_models, not both")
        if self.to_date.year - self.from_date.year >= 200:
            raise ValueError("the period may be at most 200 years")
        for number, row in enumerate(self.components or ()):
            if row.installed and row.installed_year not in (None, row.installed.year):
                raise ValueError(f"components[{number}]: installed_on is not in installed_year")
            if row.installed and row.retired_on and row.retired_on < row.installed:
                raise ValueError(f"components[{number}] was retired before it was installed")
        for number, faults in enumerate(self.wear_faults or ()):
            if not self.from_date.year <= faults.year <= self.to_date.year:
                raise ValueError(f"wear_faults[{number}]: {faults.year} is outside the period")
        return self


class BacktestInputs(LogPeriod):
    components: list[BacktestComponents]
    wear_faults: list[BacktestFaults]
    lifetime_models: LifetimeModels
    parameters: list[ParameterVersion]
    line_count: int | None
    kinds: list[str] | None = None
    confidence: float
    warnings: list[Notice]


class BacktestYear(Schema):
    year: int
    component_years: float
    predicted_wear_outs: float
    predicted_faults: float
    logged_faults: int


class OutageShareEstimate(Schema):
    """Logged wear faults over predicted wear-outs."""

    status: Literal["estimated", "upper_bound", "above_one", "too_little_data"]
    """`upper_bound`: no fault was logged. `above_one`: clearly more faults than wear-outs."""
    ratio: float | None
    """It may exceed 1. Null where next to no wear-outs are predicted."""
    interval: RateInterval | None
    value: float | None
    """The share by this evidence alone: the ratio but at most 1, or with `upper_bound` the
    interval's top. What is published is in the result's `shares`."""


class _Compared(Schema):
    component_years: float
    predicted_wear_outs: float
    predicted_faults: float
    """Wear-outs times the tested `outage_share`."""
    logged_faults: int
    agreement: Literal["within_factor_3", "model_too_high", "model_too_low", "undecided"]
    """`undecided`: they differ by more than a factor of three, but chance could explain it."""
    outage_share: OutageShareEstimate
    years: list[BacktestYear]


class MaterialBacktest(_Compared):
    """Where the kind is pooled, `agreement` and `outage_share` are the kind's."""

    material: str
    tested_outage_share: float


class KindBacktest(_Compared):
    kind: str
    pooled: bool
    """Some faults name no material, so the kind is judged as a whole."""
    faults_without_material: int
    share_predicted: float
    """The share of the kind's component-years that has both a model and an age."""
    materials: list[MaterialBacktest]


class BacktestShare(Schema):
    """A model's share as it is published: where faults are few, it leans on the others'."""

    kind: str
    material: str
    outage_share: float
    inherited: float
    """From 0 to 1: how much of it rests on its kind, the grid or the prior, not on its own log."""
    has_own_estimate: bool
    """False where it was not tested, or had `too_little_data`."""
    explains_log: bool
    """False where it is 1 and the log still holds clearly more faults."""


class BacktestResult(Schema):
    from_date: date
    to_date: date
    confidence: float
    kinds: list[KindBacktest]
    shares: list[BacktestShare] = []
    """What a publication stores, also for materials and kinds that are not in the grid."""
    predicted_faults_with_shares: float | None = None
    """In all, with `shares` in place of those tested. Null where there are none."""
    parameters: list[ParameterVersion]
    warnings: Warnings
