"""A stored unit's condition, and experts' overrides of it."""

from datetime import date, datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field, StringConstraints

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Day, ParameterVersion, Schema, Warnings, with_example
from gridlife.transformers.condition.findings import GasFindings, OilQuality

GradedModel = Literal["insulation_ageing", "local_breakdown", "core_currents"]
AssessedGrade = Literal["1+", "1", "1-", "2+", "2", "2-", "3+", "3", "3-", "4+", "4", "4-", "5"]


class NewGradeOverride(Schema):
    model_config = with_example(
        model="insulation_ageing", grade="3+", reason="Acidity has been flat for three years."
    )

    model: GradedModel
    grade: AssessedGrade | None
    """`+` is the better end of a grade and `-` the worse. Null withdraws the override."""
    reason: Annotated[
        str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000)
    ]
    assessed_on: Day | None = None
    """Today if absent."""


class GradeOverride(Schema):
    id: UUID
    transformer_id: UUID
    model: GradedModel
    grade: AssessedGrade | None
    reason: str
    assessed_on: date
    computed_grade: int | None
    """What the samples gave when it was made, by the default thresholds."""
    latest_sampled_on: date | None
    """The newest sample behind that grade. Any sample taken later is new to the expert."""
    created_by: str
    created_at: datetime


class GradeOverrideQuery(PageQuery):
    model: GradedModel | None = None


class ModelGrade(Schema):
    """The grade of one failure model."""

    grade: str | None
    """The one that counts, such as `3` or `2+`. Null with neither samples nor an override."""
    basis: Literal["samples", "override", "none"]
    computed_grade: int | None
    """What the samples give."""
    sampled_on: date | None
    """The newest sample behind `computed_grade`."""
    explanation: str
    needs_assessment: bool
    """The samples alone cannot settle it: spent oil, or acetylene beyond the core criteria."""
    override: GradeOverride | None
    override_status: Literal["in_force", "in_force_despite_newer_sample", "superseded"] | None


class TransformerCondition(Schema):
    transformer_id: UUID
    as_of: date
    models: dict[GradedModel, ModelGrade]
    """Always all three."""
    oil: OilQuality | None
    gas: GasFindings | None
    samples_used: int
    excluded_sample_ids: list[UUID]
    warnings: Warnings
    parameters: list[ParameterVersion] = []


class TransformerConditionQuery(Schema):
    as_of: Day | None = None
    """Later samples, measures and overrides are ignored. Today if absent."""
    thresholds: Code = "default"
    thresholds_version: Annotated[int, Field(ge=1, le=2**31 - 1)] | None = None
