"""What a comparison's job keeps: the request with all stored data and prices filled in."""

from typing import Literal
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.lifetimes.models.families import StatesLifetime
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.pricing import PricedTransformerConsequences
from gridlife.transformers.comparison.request import TransformerConsequenceChange
from gridlife.transformers.life.schemas import ModelState
from gridlife.transformers.report.record import TransformerRecord


class CountedTransformerModel(Schema):
    model: Model
    state: ModelState
    years_survived: float = 0
    """Since the state was given."""
    source: Literal["request", "stored"]
    new_unit: ModelState


class FrozenTransformerMeasure(Schema):
    name: str
    offset_years: int
    cost: float
    economic_life_years: float | None
    planned_outage_cost: float
    state_after: dict[Model, ModelState]
    """For a replacement, every counted model."""
    replaces_unit: bool
    renews_paper: bool
    consequences_after: TransformerConsequenceChange | None


class FrozenTransformerAlternative(Schema):
    name: str
    measures: list[FrozenTransformerMeasure]
    """By year."""


class TransformerComparisonInputs(Schema):
    name: str | None
    transformer_id: UUID | None
    record: TransformerRecord | None = None
    """With `transformer_id`: the unit's design, samples and grades, for the report."""
    models: list[CountedTransformerModel]
    life_curve: StatesLifetime
    """Of this unit, with its adjustments."""
    new_unit_curve: StatesLifetime
    paper_dp: float | None
    paper_grade: int | None
    """The band of `paper_dp`, 1 to 5."""
    consequences: PricedTransformerConsequences
    alternatives: list[FrozenTransformerAlternative]
    reference: str
    first_year: int
    horizon_years: int
    discount_rate: float
    inflation: float
    currency: str
    iterations: int
    seed: int
    reruns: bool
    parameters: list[ParameterVersion]
    warnings: list[Notice]
    """Those that arose from the request and the stored data."""
