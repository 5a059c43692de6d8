from datetime import date
from typing import Annotated
from uuid import UUID

from pydantic import Field

from gridlife.assets.condition.schemas import GradingQuery, Result, Version
from gridlife.kit.paging import Page, PageQuery
from gridlife.kit.schemas import Code, Name, Schema


class CandidateReason(Schema):
    """A rule that a line meets."""

    rule: str
    """The rule's name in the parameter set."""
    type: str
    """`mean_grade`, `worst_stretch`, `grade_count`, `age`, `unwanted_components`,
    `overdue_survey` or `wear_faults`. Later versions may add more."""
    message: str
    value: float | None
    """What the line has: a grade, a count, years or days. Null for a line never surveyed."""
    threshold: float
    """The least that meets the rule."""
    values: dict[str, str | int | float] = {}
    """The other figures and names in the message."""


class CandidateQuery(GradingQuery, PageQuery):
    triggers: Code = "default"
    """The name of an `assessment-triggers` parameter set."""
    triggers_version: Version | None = None
    """The latest if absent."""
    intervals: Code = "default"
    """The name of the `inspection-intervals` that say when a survey is due."""
    rule: Code | None = None
    """Only lines that meet the rule of this name. Their other reasons are shown too."""
    min_reasons: Annotated[int, Field(ge=1, le=50)] = 1
    assessment_open: bool | None = None
    line_id: UUID | None = None
    external_id: Name | None = None
    district: Name | None = None
    municipality: Name | None = None
    """A line is in its own municipality and in those of its pylons. It is judged whole."""
    substation: Name | None = None
    feeder: Name | None = None
    owner: Name | None = None


class AssessmentCandidate(Schema):
    line_id: UUID
    external_id: str | None
    name: str | None
    district: str | None
    municipality: str | None
    length_km: float | None
    pylons: int
    ungraded_pylons: int
    mean_grade: float | None
    worst_grade: int | None
    reasons: list[CandidateReason]
    open_assessment_id: UUID | None
    """An assessment of the line that is open now, whatever `as_of` is."""


class AssessmentCandidates(Result, Page[AssessmentCandidate]):
    as_of: date
    total: int
    """Candidates on all pages together."""
    lines_checked: int
    """The lines in service that fit the filters on the register."""
    lines_by_rule: dict[str, int]
    """How many of `total` meet each rule."""
