from datetime import UTC, datetime
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BeforeValidator,
    ConfigDict,
    Field,
    SkipValidation,
    StrictBool,
    StrictInt,
    model_validator,
)

from gridlife.assets.inspections.measurements import Measurements, NewMeasurements
from gridlife.assets.register.geometry import Latitude, Longitude
from gridlife.kit.errors import Cause
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Name, Record, Schema, Text, Warnings, written_as_date

LARGEST_BATCH = 10_000

Status = Literal["accepted", "held", "discarded"]
TimeDoubt = Literal["future_time", "implausibly_old", "wrong_clock"]
Doubt = Literal[TimeDoubt, "corrects_another_sender"]
"""What only a review can settle, whatever the register comes to hold."""
HeldReason = Literal["unknown_pylon", "ambiguous_pylon", "unknown_component", Doubt]

FLAGS = ("unwanted_component", "unwanted_design", "climbing_ban", "danger_to_public")


def _storable(moment: datetime) -> datetime:
    if not 1800 <= moment.year <= 9000:
        raise ValueError("the year must be from 1800 to 9000")
    return moment.astimezone(UTC)


ClockReading = Annotated[AwareDatetime, BeforeValidator(written_as_date)]
"""Whatever a device's clock shows, however wrong."""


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
    observed_at: Annotated[ClockReading, AfterValidator(_storable)]
    """By the device's clock. A correction gives the time when the thing was seen."""
    unwanted_component: StrictBool = False
    """Of a type that is to be phased out, such as 16 mm² copper."""
    unwanted_design: StrictBool = False
    """It breaks a regulation, is wrongly mounted or is unmarked."""
    climbing_ban: StrictBool = False
    danger_to_public: StrictBool = False
    latitude: Latitude | None = None
    """Where the inspector stood, in WGS 84."""
    longitude: Longitude | None = None
    measurements: NewMeasurements | None = None
    corrects_id: UUID | None = None
    """The observation that this one takes the place of, whole. It need not have arrived."""
    withdraws: StrictBool = False
    """With `corrects_id` and no finding: that one was a mistake, and nothing takes its place."""
    checklist_version: Annotated[StrictInt, Field(ge=0, le=2**31 - 1)] | None = None
    """The checklist that the device showed. An older or unknown one loses nothing."""
    assignment_id: UUID | None = None

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.pylon_id or self.pylon_external_id or self.component_id):
            raise ValueError("give pylon_id, pylon_external_id or component_id")
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("give both latitude and longitude, or neither")
        return self


class ObservationBatch(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "observations": [
                        {
                            "id": "5b0c6a52-6f0e-4c55-9d0e-0d5c1f0a7e11",
                            "pylon_external_id": "117",
                            "checkpoint": "pole",
                            "grade": 4,
                            "observed_at": "2026-06-02T09:30:00+02:00",
                        }
                    ]
                }
            ]
        }
    )

    observations: Annotated[list[SkipValidation[NewObservation]], Field(max_length=LARGEST_BATCH)]
    sent_at: ClockReading | None = None
    """The device's clock now; set it anew for each attempt. If it is over five minutes off, the
    batch's times are set right by that much. If over a day, its new observations are held."""


class ObservationResult(Schema):
    id: str | None
    """Null if the item had no id."""
    status: Literal["created", "duplicate", "conflict", "held", "rejected"]
    """Only a `rejected` item is not stored."""
    code: str | None = None
    """Why it is rejected, in conflict or held. A `duplicate` has one while it is still held."""
    detail: str | None = None
    errors: list[Cause] = []
    warnings: Warnings = []


class ObservationResults(Schema):
    results: list[ObservationResult]
    """One for each item, in the same order."""
    clock_skew_seconds: float | None = None
    """How far `sent_at` is ahead of the server's clock; negative if behind."""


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
    """Who the sender says saw it."""
    sent_by: str | None
    """The name of the key or user that sent it."""
    sent_by_id: str | None
    observed_at: datetime
    """The time that counts. `submitted` has the device's own."""
    status: Status
    """Only an accepted observation counts, and only until it is superseded."""
    held_reason: HeldReason | None
    """Why it is, or once was, held."""
    unwanted_component: bool
    unwanted_design: bool
    climbing_ban: bool
    danger_to_public: bool
    latitude: float | None
    longitude: float | None
    measurements: Measurements | None
    corrects_id: UUID | None
    withdraws: bool
    superseded: bool
    """A correction has taken its place, or withdrawn it."""
    checklist_version: int | None
    assignment_id: UUID | None
    clock_skew_seconds: float | None
    """How far the device's clock was ahead when it first sent this."""
    reviewed_by: str | None
    reviewed_at: datetime | None
    review_remark: str | None
    submitted: dict[str, Any]
    """The item as it was sent."""


class ObservationFilter(Schema):
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    checkpoint: Code | None = None
    status: Status | None = None
    held_reason: HeldReason | None = None
    superseded: bool | None = None
    corrects_id: UUID | None = None
    assignment_id: UUID | None = None
    inspector: Name | None = None
    unwanted_component: bool | None = None
    unwanted_design: bool | None = None
    climbing_ban: bool | None = None
    danger_to_public: bool | None = None
    sent_by: Name | None = None
    urgent: bool | None = None
    """It has grade 5, a climbing ban or a danger to the public."""


class ObservationQuery(ObservationFilter, PageQuery):
    pass
