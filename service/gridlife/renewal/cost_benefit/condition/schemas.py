"""What the `condition` method adds to a job's inputs and to its result."""

from gridlife.kit.schemas import Schema
from gridlife.lifetimes.condition_models.schemas import (
    ConditionCalibration,
    ConditionModels,
    WeatherModel,
)
from gridlife.lifetimes.condition_models.stock import Stock
from gridlife.renewal.proposals.unit_costs import UnitCosts


class FrozenCondition(Schema):
    stock: Stock
    """Of the one line."""
    rows: list[int | None]
    """For each of the inputs' components, its group in the stock."""
    models: ConditionModels
    unit_costs: UnitCosts
    random_failures_stated: bool = False
    """If so, today's rate is taken as certain."""


class AlternativeUpkeep(Schema):
    """What ordinary upkeep will replace within the horizon, and pay. It is part of `operations`."""

    replacements: float
    present_value: float
    cost_per_year: float
    """The mean, in today's prices."""
    replacements_by_year: list[float]
    """From year 1."""
    cost_by_year: list[float]
    """In today's prices."""


class SurveyIntervalSaving(Schema):
    """One interval against the line's own."""

    interval_years: int
    saving: float


class SurveyAdvice(Schema):
    """How often to survey the line if it is left to upkeep, and whether to before deciding."""

    interval_years: int
    """As it is. 0 means never."""
    best_interval_years: int
    """Of 1 to 10 years, and the line's own."""
    best_interval_saving: float
    intervals: list[SurveyIntervalSaving]
    value_before_decision: float
    """What grading every component now is expected to save, by leading to a better choice among
    the alternatives that can be recommended. It is found by simulation."""
    probability_changes_choice: float
    cost: float
    """Of that survey."""


class LifeOnLine(Schema):
    """A material that stands on the line, or that an alternative puts in."""

    kind: str
    material: str | None
    usual_life_years: float
    """The mean time from new to grade 5, on an average line."""
    life_years: float
    """The same on this line, going by its grades."""


class ConditionBasis(Schema):
    """What the `condition` method took from its models."""

    valued_years: int
    """Costs are followed for so long. What lies past the horizon is in the residual values."""
    lives: list[LifeOnLine]
    weather: WeatherModel
    calibration: ConditionCalibration | None
    """Null for models that rest on estimates alone."""
