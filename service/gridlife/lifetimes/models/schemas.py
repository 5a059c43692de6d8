"""Lifetimes, outage durations and grade bands as the API writes them."""

from itertools import pairwise
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.engine import grading, outages
from gridlife.kit.schemas import Code, Grade, Probability, Schema
from gridlife.lifetimes.models.families import (
    AnyLifetime,
    GammaLifetime,
    GradeCurvesLifetime,
    HerzLifetime,
    LifetimeSpec,
    StatesLifetime,
    WeibullLifetime,
    spec_of,
)
from gridlife.lifetimes.models.uncertainty import ParameterUncertainty

__all__ = [
    "AnyLifetime",
    "GammaLifetime",
    "GradeBand",
    "GradeBands",
    "GradeCurvesLifetime",
    "HerzLifetime",
    "LifetimeModel",
    "LifetimeModels",
    "LifetimeSpec",
    "OutageDuration",
    "Probability",
    "StatesLifetime",
    "WeibullLifetime",
    "spec_of",
]


class OutageDuration(Schema):
    """The Weibull distribution of the time from a fault until it is repaired."""

    shape: Annotated[float, Field(ge=0.2, le=50)]
    scale_minutes: Annotated[float, Field(ge=0.01, le=1_000_000)]

    def build(self) -> outages.Duration:
        return outages.Duration(self.shape, self.scale_minutes / 60)


class LifetimeModel(Schema):
    """How components of one kind and material wear out."""

    kind: Code
    material: Code
    lifetime: LifetimeSpec
    basis: Literal["expert", "fitted"] = "expert"
    """Whether the curve is an expert estimate or was fitted to failures."""
    outage_share: Probability = 1
    """The share of wear-outs that cause an outage. The rest cost only the material."""
    outage_share_calibrated: bool = False
    """Whether `outage_share` was estimated from a fault log."""
    outage_share_inherited: bool = False
    """Whether a back-test took it from other materials. The next one may then do so again."""
    uncertainty: ParameterUncertainty | None = None
    """Of a fitted curve. A cost-benefit analysis uses it where `parameter_uncertainty` is set."""
    failures_are: Literal["outages", "wear_outs"] | None = None
    """What a fitted curve counted as failures. `outages` leaves out the wear-outs found in time."""
    oldest_observed_years: Annotated[float, Field(ge=0, le=1_000_000)] | None = None
    """The oldest age in a fitted curve's records. Past it the curve is not evidence."""
    fit_job_id: UUID | None = None
    """The job that fitted the curve."""

    @model_validator(mode="after")
    def _uncertainty_of_this_family(self) -> Self:
        if self.uncertainty is not None:
            self.uncertainty.check_against(self.lifetime.build())
        return self


class LifetimeModels(Schema):
    """A lifetime for each kind and material, and how long outages last."""

    models: Annotated[list[LifetimeModel], Field(min_length=1, max_length=500)]
    wear_outage: OutageDuration = OutageDuration(shape=0.792451306, scale_minutes=215.0656113)
    random_outage: OutageDuration = OutageDuration(shape=0.560205642, scale_minutes=243.3095448)

    @model_validator(mode="after")
    def _one_model_each(self) -> Self:
        seen = set()
        for model in self.models:
            if (model.kind, model.material) in seen:
                raise ValueError(f"{model.kind} of {model.material} has two models; keep one")
            seen.add((model.kind, model.material))
        return self


class GradeBand(Schema):
    """The probabilities of survival that a grade stands for."""

    grade: Grade
    min_survival: Probability
    max_survival: Probability


class GradeBands(Schema):
    """What each grade says about a component's place on its survival curve."""

    bands: Annotated[list[GradeBand], Field(max_length=5)]
    """Grades 1 to 5, in that order."""
    window_years: Annotated[float, Field(ge=0.1, le=50)] = 5
    """How far ahead of the survey a grade looks."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if [band.grade for band in self.bands] != [1, 2, 3, 4, 5]:
            raise ValueError("give one band for each of the grades 1 to 5, in that order")
        for band in self.bands:
            if band.max_survival - band.min_survival < 1e-6:
                raise ValueError(f"grade {band.grade}: min_survival must be below max_survival")
        for better, worse in pairwise(self.bands):
            if worse.max_survival > better.min_survival:
                raise ValueError(f"grade {worse.grade} must lie below grade {better.grade}")
        if self.bands[0].max_survival != 1 or self.bands[-1].min_survival != 0:
            raise ValueError("grade 1 must reach up to 1 and grade 5 down to 0")
        return self

    def build(self) -> grading.Bands:
        return grading.Bands(
            lower=tuple(band.min_survival for band in self.bands),
            upper=tuple(band.max_survival for band in self.bands),
            window=self.window_years,
        )
