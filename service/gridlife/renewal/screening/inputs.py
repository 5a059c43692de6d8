"""What a screening job keeps. Components that are alike are counted, not listed."""

from datetime import date

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.renewal.screening.request import RankBy, ScreeningEconomics
from gridlife.renewal.screening.result import (
    ScreeningLineFacts,
    ScreeningOffer,
    ScreeningSkippedLine,
)


class ScreeningState(Schema):
    """A lifetime model and a condition, which components on many lines may share."""

    model: int
    """An index into `lifetime_models.models`."""
    age_years: float
    grade: int | None
    age_when_graded_years: float


class ScreeningWork(ScreeningOffer):
    """A priced alternative, and what it does to the components that have a lifetime model."""

    removed: list[int]
    """How many it replaces of each of the line's `states`."""
    new_models: list[int]
    """Indices into `lifetime_models.models`."""
    new_counts: list[int]


class ScreeningOutageCosts(Schema):
    """What one outage on a line is expected to cost, repairs aside."""

    wear_interruptions: float
    random_interruptions: float
    safety: float
    environment: float


class ScreeningLineInputs(ScreeningLineFacts):
    states: list[int]
    """Indices into the job's `states`."""
    counts: list[int]
    """The number of components in each."""
    random_failures_per_year: float
    per_outage: ScreeningOutageCosts
    alternatives: list[ScreeningWork]
    rests_on: list[Notice]


class ScreeningInputs(Schema):
    """The frozen inputs of a grid screening."""

    as_of: date
    first_year: int
    plan_years: int
    rank_by: RankBy
    economics: ScreeningEconomics
    lifetime_models: LifetimeModels
    grade_bands: GradeBands
    states: list[ScreeningState]
    lines: list[ScreeningLineInputs]
    skipped: list[ScreeningSkippedLine]
    parameters: list[ParameterVersion]
    warnings: list[Notice]
