"""The result of `analyses/transformer-comparison`. Amounts are present values unless noted."""

from typing import Literal
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema, Warnings
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.pricing import PricedTransformerConsequences

Judgement = Literal["state_today", "grade_after_measure", "consequence_effect", "expert_estimate"]


class TransformerExpectedCost(Schema):
    measures: float
    """Net of residual value."""
    planned_outages: float
    repair: float
    outage: float
    total: float


class TransformerMeasureCost(Schema):
    name: str
    year: int
    """The calendar year at whose start it is done."""
    offset_years: int
    cost: float
    """In today's prices."""
    probability_carried_out: float
    """That no failure has come before it."""
    present_value: float
    planned_outage: float


class TransformerSegment(Schema):
    """The years from one change of state to the next, both included."""

    first_year: int
    last_year: int
    failure_probability: float


class TransformerSpread(Schema):
    mean: float
    std: float
    standard_error: float
    """Of the mean."""
    p5: float
    p50: float
    p95: float


class SimulatedTransformerAlternative(Schema):
    """With the unit repaired or replaced after each failure, and run on to the horizon."""

    rank: int
    """By mean cost."""
    expected: TransformerExpectedCost
    total: TransformerSpread
    net_benefit: TransformerSpread
    """The reference's cost less this one's, run by run."""
    probability_of_loss: float
    """That it costs more than the reference."""
    probability_cheapest: float
    """The share of runs in which it is the cheapest; ties are shared."""
    failure_probability: float
    """Of at least one failure within the horizon."""
    cumulative_probability: list[float]
    """The same by the end of each year."""
    mean_failures: float
    mean_failures_by_model: dict[Model, float]


class ComparedTransformerAlternative(Schema):
    """All but `simulated` is the deterministic form."""

    name: str
    rank: int
    """1 is the cheapest. Equal totals share a rank."""
    expected: TransformerExpectedCost
    net_benefit: float
    """The reference's total less this one's."""
    measures: list[TransformerMeasureCost]
    failure_probability: float
    """The sum over the segments, as the study gives it. It can exceed 1."""
    failure_probability_by_model: dict[Model, float]
    segments: list[TransformerSegment]
    annual_probability: list[float]
    """From `first_year` on. Unconditional within a segment: not a hazard."""
    simulated: SimulatedTransformerAlternative | None
    """Null with `iterations` 0."""


class TransformerRerun(Schema):
    """The deterministic comparison with one judgement changed."""

    judgement: Judgement
    change: Notice
    """What was changed."""
    totals: list[float]
    """In the order of `alternatives`."""
    failure_probabilities: list[float]
    ranking: list[str]
    """The cheapest first."""
    cheapest: str
    cheapest_changed: bool
    ranking_changed: bool
    regret: float
    """How much more the main comparison's cheapest alternative costs here than the cheapest."""


class ComparedTransformerModel(Schema):
    """Where a failure model starts from."""

    model: Model
    grade: str | None
    """Such as `3`, `2+` or `new`; null for an expert's two numbers."""
    mean_years: float
    p10_years: float
    source: Literal["request", "stored"]


class TransformerComparisonResult(Schema):
    name: str | None
    transformer_id: UUID | None
    currency: str
    first_year: int
    horizon_years: int
    discount_rate: float
    inflation: float
    reference: str
    cheapest: str
    """By the deterministic form."""
    models: list[ComparedTransformerModel]
    """Those that are counted."""
    consequences: PricedTransformerConsequences
    alternatives: list[ComparedTransformerAlternative]
    """In the order given."""
    reruns: list[TransformerRerun]
    iterations: int
    seed: int
    parameters: list[ParameterVersion]
    warnings: Warnings
