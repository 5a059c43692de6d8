"""What a screening job keeps. Components that are alike are counted, not listed."""

from datetime import date

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.condition_models.stock import Stock
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeModels
from gridlife.renewal.assumptions.schemas import FigureSource, Source
from gridlife.renewal.screening.request import RankBy, ScreenedEconomics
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

    min_grades: dict[str, int] = {}
    """With `condition`: by kind, the grade from which it takes a component. 0 takes all."""
    removed: list[int] = []
    """How many it replaces of each of the line's `states`."""
    new_models: list[int] = []
    """Indices into `lifetime_models.models`."""
    new_counts: list[int] = []


class ScreeningOutageCosts(Schema):
    """What one outage on a line is expected to cost, repairs aside."""

    wear_interruptions: float
    random_interruptions: float
    safety: float
    environment: float
    hours: tuple[float, float] | None = None
    """The mean length of a wear outage and of a random one. Null for the lifetime models'."""


class ScreeningLineInputs(ScreeningLineFacts):
    states: list[int] = []
    """Indices into the job's `states`."""
    counts: list[int] = []
    """The number of components in each."""
    random_failures_per_year: float | None
    """Null where the condition models tell it."""
    survey_interval_years: int = 0
    survey_interval_source: Source = "example"
    per_outage: ScreeningOutageCosts
    alternatives: list[ScreeningWork]
    rests_on: list[Notice]


class ScreeningPartPrices(Schema):
    """For one component of a `StockPart`."""

    in_kind: float
    """What upkeep pays."""
    successor: str | None
    planned: float
    planned_hours: float


class ScreeningStock(Schema):
    """What the condition method needs. The stock's lines are the screened ones, in their order."""

    stock: Stock
    models: ConditionModels
    prices: list[ScreeningPartPrices]
    survey_cost_per_km: float
    """Beyond the inspection that a survey takes the place of."""


class ScreeningInputs(Schema):
    """The frozen inputs of a grid screening."""

    as_of: date
    first_year: int
    plan_years: int
    rank_by: RankBy
    economics: ScreenedEconomics
    condition: ScreeningStock | None = None
    """For that method. The next three are for `standard`."""
    lifetime_models: LifetimeModels | None = None
    grade_bands: GradeBands | None = None
    states: list[ScreeningState] = []
    sources: list[FigureSource] = []
    lines: list[ScreeningLineInputs]
    skipped: list[ScreeningSkippedLine]
    parameters: list[ParameterVersion]
    warnings: list[Notice]
