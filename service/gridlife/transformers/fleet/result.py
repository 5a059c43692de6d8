"""The ranked fleet. Yearly risks are in today's prices; benefits are present values."""

from datetime import date
from typing import Literal
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema, Warnings

RankBy = Literal["risk", "near_term_risk", "benefit"]


class TransformerFleetGrades(Schema):
    """From 1, as new, to 5. Null where the samples give none."""

    insulation_ageing: str | None
    local_breakdown: str | None
    core_currents: str | None


class FleetUnitFacts(Schema):
    """What is known of a unit before anything is computed."""

    transformer_id: UUID
    label: str
    site: str | None
    district: str | None
    rating_mva: float | None
    age_years: float | None
    grades: TransformerFleetGrades
    worst_grade: int | None
    last_sampled_on: date | None
    needs_assessment: bool
    """As the unit's own outlook says: a sample or an expert's estimate is wanting, so its risk
    and its benefits may be far too low."""
    assess_first: bool
    """It needs an assessment for more than a missing sample, and ranks ahead of all others."""


class FleetOffer(Schema):
    """A standard measure, priced for one unit."""

    name: str
    cost: float
    crew_hours: float
    economic_life_years: float
    replaces_unit: bool


class TransformerFleetMeasure(FleetOffer):
    benefits: list[float]
    """For each of `start_years`: the present value saved against doing nothing, net of the cost."""
    best_year: int
    best_benefit: float


class RankedTransformer(FleetUnitFacts):
    rank: int
    rank_by_figures: int
    """Its place by `rank_by` alone, whether or not it is to be assessed first."""
    failure_probability: list[float]
    """That it first fails in each of `years`, if nothing is done."""
    near_term_probability: float
    """That it fails within `near_term_years`."""
    repair_cost_per_failure: float
    outage_cost_per_failure: float
    risk_present_value: float
    """Probability times cost per failure, over the horizon."""
    near_term_risk: float
    """The same over `near_term_years`."""
    measures: list[TransformerFleetMeasure]
    best_measure: str | None
    """The one with the greatest benefit, if any pays."""
    best_year: int | None
    best_benefit: float | None
    reasons: list[Notice]
    rests_on: list[Notice]
    """The defaults and the gaps in the data that make this rank less sure."""


class TransformerFleetTotals(Schema):
    transformers: int
    needing_assessment: int
    failures: list[float]
    """Expected in each of `years`, if nothing is done."""
    risk_cost: list[float]
    risk_present_value: float
    units_that_pay: int
    best_benefit: float
    """Of every unit's best measure in its best year."""
    best_cost: float
    best_crew_hours: float


class TransformerRanking(Schema):
    as_of: date
    first_year: int
    currency: str
    rank_by: RankBy
    near_term_years: int
    years: list[int]
    start_years: list[int]
    totals: TransformerFleetTotals
    transformers: list[RankedTransformer]
    """By rank."""
    parameters: list[ParameterVersion]
    warnings: Warnings
