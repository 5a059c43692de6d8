"""What a ranking's job keeps: each unit's grades and estimates, and its priced failure."""

from datetime import date
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.transformer_comparison.consequences import Model
from gridlife.transformer_comparison.pricing import TransformerCostPerFailure
from gridlife.transformer_fleet.parameters import TransformerFleetParameters
from gridlife.transformer_fleet.request import FleetTerms
from gridlife.transformer_life.evidence import UnitEvidence
from gridlife.transformer_life.parameters import TransformerLifeParameters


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
