from datetime import datetime
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import Field, SkipValidation, StrictBool, StrictInt, model_validator

from gridlife.kit.errors import Cause
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Moment, Name, Record, Schema, Text

LARGEST_BATCH = 10_000

Status = Literal["accepted", "held"]
HeldReason = Literal["unknown_pylon", "ambiguous_pylon", "unknown_component", "future_time"]


class NewObservation(Schema):
    """One checkpoint at one pylon or component, at one time."""

    id: UUID
    """Chosen by the device, so that sending it again is harmless."""
    pylon_id: UUID | None = None
    pylon_external_id: Name | None = None
    line_external_id: Name | None = None
    """Needed with `pylon_external_id` where several lines have a pylon of that id."""
    component_id: UUID | None = None
    """Without it, a grade holds for each of the pylon's components of the checkpoint's kind."""
    checkpoint: Code
    grade: StrictInt | None = None
    scale: Code = "1-is-new"
    """The grade scale that `grade` is given in."""
    answer: StrictBool | None = None
    """For a checkpoint that is a question."""
    remark: Text | None = None
    inspector: Name | None = None
    """The key's name if absent."""
    observed_at: Moment

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.pylon_id or self.pylon_external_id or self.component_id):
            raise ValueError("give pylon_id, pylon_external_id or component_id")
        return self


class ObservationBatch(Schema):
    observations: Annotated[list[SkipValidation[NewObservation]], Field(max_length=LARGEST_BATCH)]


class ItemResult(Schema):
    id: str | None
    """Null if the item had no id."""
    status: Literal["created", "duplicate", "conflict", "held", "rejected"]
    """Only a `rejected` item is not stored."""
    code: str | None = None
    detail: str | None = None
    errors: list[Cause] = []


class BatchResult(Schema):
    results: list[ItemResult]
    """One for each item, in the same order."""


class Observation(Record):
    pylon_id: UUID | None
    component_id: UUID | None
    checkpoint: str
    grade: int | None
    """1 is as new and 5 is worst, whatever scale it was given in."""
    given_grade: int | None
    scale: str | None
    answer: bool | None
    remark: str | None
    inspector: str
    observed_at: datetime
    status: Status
    """A held observation is stored but not counted."""
    held_reason: HeldReason | None
    submitted: dict[str, Any]
    """The item as it was sent."""


class ObservationQuery(PageQuery):
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    checkpoint: Code | None = None
    status: Status | None = None
