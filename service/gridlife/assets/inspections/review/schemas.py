from datetime import datetime
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.assets.inspections.schemas import Observation
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Moment, Record, Schema, Text

Resolution = Literal["keep_first", "take_as_new", "take_as_correction"]


class HeldReview(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "observation_ids": ["5b0c6a52-6f0e-4c55-9d0e-0d5c1f0a7e11"],
                    "decision": "accept",
                    "observed_at": "2026-06-02T09:30:00+02:00",
                }
            ]
        }
    )

    observation_ids: Annotated[list[UUID], Field(min_length=1, max_length=1000)]
    decision: Literal["accept", "discard"]
    pylon_id: UUID | None = None
    """Where they belong. Without it or `component_id`, the names sent are looked up again."""
    component_id: UUID | None = None
    observed_at: Moment | None = None
    """The true time of them all."""
    clock_skew_seconds: Annotated[float, Field(ge=-3.2e11, le=3.2e11)] | None = None
    """How far the device's clock was ahead; it is taken off each time as sent. 0 confirms them."""
    remark: Text | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        times = (self.observed_at, self.clock_skew_seconds)
        if None not in times:
            raise ValueError("give observed_at or clock_skew_seconds, not both")
        if self.decision == "discard" and {self.pylon_id, self.component_id, *times} != {None}:
            raise ValueError("give no place or time when discarding")
        return self


class HeldReviewResult(Schema):
    observations: list[Observation]


class ObservationConflict(Record):
    """Other content that came under the id of a stored observation."""

    observation_id: UUID
    """The first, which stands."""
    submitted: dict[str, Any]
    """The other, as it was sent."""
    inspector: str | None
    resolution: Resolution | None
    """Null until it is reviewed."""
    new_observation_id: UUID | None
    """The id that the other was stored under, if it was taken."""
    reviewed_by: str | None
    reviewed_at: datetime | None
    review_remark: str | None


class ConflictQuery(PageQuery):
    observation_id: UUID | None = None
    resolved: bool | None = None


class ConflictReview(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"resolution": "take_as_new"}]})

    resolution: Resolution
    """`take_as_new` keeps both; `take_as_correction` lets the other supersede the first."""
    remark: Text | None = None
