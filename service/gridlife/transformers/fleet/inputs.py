"""What a ranking's job keeps: each unit's grades and estimates, and its priced failure."""

from datetime import date
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.pricing import TransformerCostPerFailure
from gridlife.transformers.fleet.parameters import TransformerFleetParameters
from gridlife.transformers.fleet.request import FleetTerms
from gridlife.transformers.life.evidence import UnitEvidence
from gridlife.transformers.life.parameters import TransformerLifeParameters


class FleetPrices(Schema):
    """Which many units may share."""

    per_failure: dict[Model, TransformerCostPerFailure]
    monitored: float | None
    """The cost per failure with a gas monitor."""
    measure_costs: dict[str, float]


class FleetUnit(Schema):
    transformer_id: UUID
    label: str
    site: str | None
    district: str | None
    rating_mva: float | None
    evidence: UnitEvidence
    last_sampled_on: date | None
    last_done_on: dict[str, date]
    """By kind of logged measure."""
    has_monitor: bool
    prices: int
    """An index into the job's `prices`."""
    rests_on: list[Notice]


class TransformerRankingInputs(FleetTerms):
    as_of: date
    first_year: int
    life: TransformerLifeParameters
    fleet: TransformerFleetParameters
    prices: list[FleetPrices]
    units: list[FleetUnit]
    parameters: list[ParameterVersion]
    warnings: list[Notice]
