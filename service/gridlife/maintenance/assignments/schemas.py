from datetime import date, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, SkipValidation, StrictBool, model_validator

from gridlife.kit.errors import Cause
from gridlife.kit.paging import Page, PageQuery
from gridlife.kit.schemas import (
    Code,
    Day,
    Moment,
    Name,
    ParameterVersion,
    Record,
    Schema,
    Text,
    Warnings,
    with_example,
)

AssignmentKind = Literal["patrol", "inspection", "survey"]
AssignmentStatus = Literal["open", "completed", "cancelled"]
PylonStatus = Literal["pending", "started", "done", "skipped"]
DueReason = Literal["interval", "set_date", "new_line", "no_record"]
LineIds = Annotated[list[UUID], Field(min_length=1, max_length=500)]

_ID = "0198c5f2-7b1e-7c3a-9d40-5e2f6a8b1c07"


class NewAssignment(Schema):
    model_config = with_example(
        kind="survey", line_ids=[_ID], inspector="tablet-07", due_on="2027-09-30"
    )

    external_id: Name | None = None
    kind: AssignmentKind
    line_ids: LineIds
    """In the order they are to be walked."""
    inspector: Name
    """The name of the API key or the user that does the work."""
    due_on: Day
    instructions: Text | None = None


class AssignmentChange(Schema):
    model_config = with_example(due_on="2027-10-31")

    external_id: Name | None = None
    line_ids: LineIds | None = None
    inspector: Name | None = None
    due_on: Day | None = None
    instructions: Text | None = None


class Assignment(Record):
    external_id: str | None
    kind: AssignmentKind
    line_ids: list[UUID]
    inspector: str
    due_on: date
    instructions: str | None
    status: AssignmentStatus
    completed_at: datetime | None
    cancelled_at: datetime | None
    closed_by: str | None
    """The name of the key that completed or cancelled it."""
    closing_remark: str | None


class AssignmentQuery(PageQuery):
    external_id: Name | None = None
    kind: AssignmentKind | None = None
    status: AssignmentStatus | None = None
    inspector: Name | None = None
    line_id: UUID | None = None
    overdue: bool | None = None
    """Open, and past its due date."""


class AssignmentCompletion(Schema):
    model_config = with_example(acknowledge_missing=True, remark="Snow above pylon 40.")

    acknowledge_missing: StrictBool = False
    """Complete it though some pylons are neither done nor skipped."""
    completed_at: Moment | None = None
    """When the work ended. Now, if absent or in the future."""
    remark: Text | None = None


class AssignmentCancellation(Schema):
    model_config = with_example(remark="The line is to be rebuilt.")

    remark: Text | None = None


class NewVisit(Schema):
    pylon_id: UUID
    outcome: Literal["visited", "skipped"] = "visited"
    reason: Text | None = None
    """Needed for a skipped pylon."""
    marked_at: Moment
    """Of several marks on one pylon the latest stands, in whatever order they arrive."""

    @model_validator(mode="after")
    def _explained(self) -> Self:
        if self.outcome == "skipped" and not (self.reason or "").strip():
            raise ValueError("give the reason for skipping the pylon")
        return self


class VisitBatch(Schema):
    model_config = with_example(
        visits=[{"pylon_id": _ID, "marked_at": "2026-06-01T10:00:00+02:00"}]
    )

    visits: Annotated[list[SkipValidation[NewVisit]], Field(max_length=10_000)]


class VisitResult(Schema):
    status: Literal["recorded", "rejected"]
    code: str | None = None
    detail: str | None = None
    errors: list[Cause] = []


class VisitResults(Schema):
    results: list[VisitResult]
    """One for each item, in the same order."""


class PylonProgress(Schema):
    pylon_id: UUID
    pylon_external_id: str | None
    line_id: UUID
    status: PylonStatus
    """`started` occurs in surveys only: the pylon was reached, but grades are missing."""
    observations: int
    missing_checkpoints: list[str]
    """What a survey still needs a grade for."""
    skip_reason: str | None


class ProgressCounts(Schema):
    total: int
    done: int
    skipped: int
    started: int
    pending: int


class LineProgress(ProgressCounts):
    line_id: UUID


class AssignmentProgress(ProgressCounts):
    """Counts of pylons."""

    lines: list[LineProgress]
    pylons: list[PylonProgress]
    """Line by line, in order along each."""
    warnings: Warnings


class NewNextSurvey(Schema):
    model_config = with_example(due_on="2028-06-30", reason="Early rot in several poles.")

    due_on: Day | None
    """Null returns the line to the interval."""
    reason: Text | None = None


class NextSurvey(Schema):
    line_id: UUID
    due_on: date | None
    reason: str | None
    set_at: datetime


class DueLine(Schema):
    line_id: UUID
    line_external_id: str | None
    line_name: str | None
    pylons: int
    kind: AssignmentKind
    reason: DueReason
    explanation: str
    due_on: date | None
    """Null where there is no record to count from."""
    days_overdue: int | None
    """Negative while the date lies ahead."""
    last_done_on: date | None
    last_done_source: Literal["assignment", "observations"] | None
    assignment_id: UUID | None
    """The open assignment, of this kind or a more thorough one, that is due first."""
    assignment_due_on: date | None


class DueQuery(PageQuery):
    kind: AssignmentKind | None = None
    line_id: UUID | None = None
    as_of: Day | None = None
    """Today if absent. Work done after this day is left out."""
    within_days: Annotated[int, Field(ge=0, le=36_600)] = 0
    """Also list what falls due within this many days."""
    assigned: bool | None = None
    intervals: Code = "default"
    """The name of a set of `inspection-intervals`."""


class DueLines(Page[DueLine]):
    as_of: date
    total: int
    """On all pages together."""
    parameters: list[ParameterVersion]
    warnings: Warnings
