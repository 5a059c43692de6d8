"""The requests and results of life curves and failure probabilities."""

from datetime import date
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.economics import Horizon
from gridlife.kit.schemas import (
    Code,
    Day,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
    with_example,
)
from gridlife.lifetimes.models.families import StatesLifetime
from gridlife.lifetimes.models.residual_schemas import GammaTime
from gridlife.transformers.life.curves import AppliedAdjustment
from gridlife.transformers.life.evidence import UnitEvidence
from gridlife.transformers.life.outlook import Basis
from gridlife.transformers.life.parameters import TemperatureRule
from gridlife.transformers.life.schemas import LifeFactors, ModelName, ModelState

_Version = Annotated[int, Field(ge=1, le=2**31 - 1)]


class CurveChoice(Schema):
    parameters: ParameterChoice = ParameterChoice()
    """A set of the kind `transformer-life`."""
    life_curve: StatesLifetime | None = None
    """In place of the set's."""
    temperature_rule: TemperatureRule | None = None
    """In place of the set's."""


class LifeCurveRequest(CurveChoice):
    model_config = with_example(factors={"hot_spot_c": 80, "no_surge_arrester": True})

    factors: LifeFactors = LifeFactors()


class TransformerLifeRequest(UnitEvidence, CurveChoice):
    model_config = with_example(
        models={
            "insulation_ageing": {"grade": "2+"},
            "local_breakdown": {"grade": "1"},
            "core_currents": {"grade": "4", "estimate": {"mean_years": 8, "p10_years": 3.5}},
        }
    )

    as_of: Day | None = None
    """Year 1 starts here. Today if absent."""
    horizon_years: Horizon = 30


class TransformerLifeQuery(Schema):
    as_of: Day | None = None
    """Later samples, events and estimates are ignored. Today if absent."""
    horizon_years: Horizon = 30
    parameters: Code = "default"
    parameters_version: _Version | None = None
    thresholds: Code = "default"
    thresholds_version: _Version | None = None


class TransformerCurve(Schema):
    """The life curve of insulation ageing for one unit."""

    factors: LifeFactors
    base: StatesLifetime
    adjustments: list[AppliedAdjustment]
    """In the order applied."""
    mean_years: list[float]
    """In each of the grades 1 to 4, after the adjustments."""
    p10_years: list[float]
    sojourns: list[GammaTime]
    total_mean_years: float


class LifeCurveResult(TransformerCurve):
    parameters: list[ParameterVersion]
    warnings: Warnings


class FailureCurve(Schema):
    """The time from `as_of` until failure. Lists run from year 1 to the horizon."""

    mean_years: float
    std_years: float
    p10_years: float
    annual_probability: list[float]
    """Of failing in each year, as seen from `as_of`. Not a hazard: it falls in later years."""
    cumulative_probability: list[float]


class ModelOutlook(Schema):
    needs_assessment: bool
    grade: str | None
    basis: Basis
    """What its life comes from. With `none` it adds no probability."""
    state: ModelState | None
    since: date | None
    """The day that `state` is for."""
    years_survived: float
    life: FailureCurve | None


class TransformerLife(Schema):
    """When a transformer may fail, by each failure model and by the first of them."""

    status: Literal["assessed", "needs_assessment"]
    warnings: Warnings
    """What makes an assessment needed comes first."""
    transformer_id: UUID | None
    as_of: date
    combined: FailureCurve | None
    """Null while the unit needs an assessment."""
    incomplete: FailureCurve | None
    """Then this combines what is known. It may be far too safe."""
    assumptions: list[Notice]
    models: dict[ModelName, ModelOutlook]
    life_curve: TransformerCurve | None
    """Null if the adjustments leave no life."""
    parameters: list[ParameterVersion]
