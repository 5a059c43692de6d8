"""When a survey is complete enough, and when a line is good enough to be left."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Schema


class AssessmentLimits(Schema):
    """The limits that an assessment's survey step and early end are held to."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"min_covered_share": 0.9, "max_mean_grade": 2.0}]}
    )

    min_covered_share: Annotated[float, Field(ge=0, le=1)] = 0.8
    """The share of the pylons, and of the components, that must have a recent grade."""
    max_grade_age_years: Annotated[float, Field(gt=0, le=100)] = 5
    """An older grade still counts in the condition, but not in the coverage."""
    max_mean_grade: Annotated[float, Field(ge=1, le=5)] = 2.5
    """The worst line grade with which an assessment may end early."""
    max_grade: Annotated[int, Field(ge=1, le=4)] = 3
    """The worst single grade with which it may end early. It can never be 5."""
    max_zone: Literal["green", "yellow"] = "green"
    """The worst risk zone with which it may end early."""


ASSESSMENT_LIMITS = ParameterKind(
    name="assessment-limits",
    summary="The coverage that an assessment's survey needs, and when it may end early.",
    content=AssessmentLimits,
    shipped={"default": AssessmentLimits()},
)
