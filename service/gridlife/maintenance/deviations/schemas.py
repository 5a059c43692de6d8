from datetime import datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, StrictBool, StringConstraints, model_validator

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import (
    Code,
    Moment,
    Name,
    ParameterVersion,
    Record,
    Schema,
    Warnings,
)

Status = Literal["raised", "accepted", "dismissed", "closed"]
Severity = Literal["low", "medium", "high", "critical"]
Trigger = Literal[
    "manual",
    "danger_to_public",
    "climbing_ban",
    "grade",
    "grade_when_disconnected",
    "unwanted_component",
    "unwanted_design",
    "failed_question",
]
Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000)]

_SOME_ID = "0198c0de-5a1e-7000-8000-000000000001"


class NewDeviation(Schema):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"pylon_id": _SOME_ID, "severity": "high", "description": "Tree on the line."}
            ]
        }
    )

    id: UUID | None = None
    """Chosen by the device, so that sending it again is harmless."""
    external_id: Name | None = None
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    observation_id: UUID | None = None
    """An observation that shows it, which may be uploaded later."""
    checkpoint: Code | None = None
    severity: Severity = "medium"
    description: Words
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    observed_at: Moment | None = None
    """Now if absent, or if the device's clock gave a time in the future."""
    reported_by: Name | None = None
    """The key's name if absent."""

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.line_id or self.pylon_id or self.component_id):
            raise ValueError("give line_id, pylon_id or component_id")
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("give both latitude and longitude, or neither")
        return self


class Deviation(Record):
    external_id: str | None
    line_id: UUID | None
    """Null for a component at a site."""
    pylon_id: UUID | None
    component_id: UUID | None
    observation_id: UUID | None
    """The latest observation that gives grounds for it."""
    checkpoint: str | None
    grade: int | None
    """That observation's grade: 1 is as new and 5 is worst."""
    trigger: Trigger
    severity: Severity
    description: str | None
    """From a trigger, the observation's remark."""
    latitude: float | None
    """Where it was reported from, if the device said."""
    longitude: float | None
    observed_at: datetime
    reported_by: str
    status: Status
    """`raised` and `accepted` are open."""
    withdrawn: bool
    """Dismissed by Gridlife, because its grounds fell away before anyone had reviewed it."""
    grounds_gone: bool
    """No observation calls for it any longer, so `grade` and `severity` tell only what was."""
    reason: str | None
    """Given with the latest change of status."""
    reviewed_by: str | None
    reviewed_at: datetime | None
    closed_at: datetime | None
    """When it was put right."""


class DeviationQuery(PageQuery):
    external_id: Name | None = None
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    observation_id: UUID | None = None
    checkpoint: Code | None = None
    trigger: Trigger | None = None
    severity: Severity | None = None
    status: Status | None = None
    open: bool | None = None
    """True for those that are raised or accepted, false for the rest."""
    withdrawn: bool | None = None


class DeviationAcceptance(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"severity": "high"}]})

    severity: Severity | None = None
    """Unchanged if absent."""
    reason: Words | None = None


class DeviationReason(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"reason": "Checked on site."}]})

    reason: Words


class DeviationClosing(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"reason": "Tree felled."}]})

    reason: Words | None = None
    closed_at: Moment | None = None
    """When it was put right; now if absent. What was observed before then raises no new one."""


class TriggerRun(Schema):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"line_ids": [_SOME_ID], "disconnected": True}]}
    )

    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=10_000)] | None = None
    """The whole register if absent."""
    disconnected: StrictBool = False
    """These lines are to be disconnected anyway."""
    dry_run: StrictBool = False
    """Count, and change nothing."""

    @model_validator(mode="after")
    def _named(self) -> Self:
        if self.disconnected and self.line_ids is None:
            raise ValueError("name the lines that are to be disconnected in line_ids")
        return self


class TriggerOutcome(Schema):
    raised: int
    withdrawn: int
    raised_by_trigger: dict[Trigger, int]
    raised_ids: list[UUID]
    """Empty in a dry run."""
    dry_run: bool
    parameters: ParameterVersion
    warnings: Warnings
