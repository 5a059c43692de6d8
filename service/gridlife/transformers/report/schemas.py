"""The request, frozen inputs and result of `analyses/transformer-report`."""

from datetime import date
from uuid import UUID

from gridlife.kit.economics import Horizon
from gridlife.kit.schemas import (
    Day,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
    with_example,
)
from gridlife.transformers.condition.schemas import TransformerCondition
from gridlife.transformers.life.parameters import TransformerLifeParameters
from gridlife.transformers.life.result import TransformerLife
from gridlife.transformers.register.units import TransformerUnit
from gridlife.transformers.report.record import TransformerRecord


class TransformerReportRequest(Schema):
    model_config = with_example(transformer_id="0198c1de-7a00-7000-8000-000000000001")

    transformer_id: UUID
    as_of: Day | None = None
    """Later samples, events, overrides and estimates are ignored. Today if absent."""
    horizon_years: Horizon = 30
    thresholds: ParameterChoice = ParameterChoice()
    life_parameters: ParameterChoice = ParameterChoice()


class TransformerReportInputs(Schema):
    record: TransformerRecord
    horizon_years: int
    life_parameters: TransformerLifeParameters
    parameters: list[ParameterVersion]


class TransformerReportResult(Schema):
    as_of: date
    unit: TransformerUnit
    condition: TransformerCondition
    life: TransformerLife
    parameters: list[ParameterVersion]
    warnings: Warnings
    """Those of the samples, the life and the condition together."""
