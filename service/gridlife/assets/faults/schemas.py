from datetime import datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.assets.faults.causes import CauseClass
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import (
    Code,
    Day,
    Moment,
    Name,
    ParameterChoice,
    ParameterVersion,
    Record,
    Schema,
    Text,
    Warnings,
)

MOST = {
    "duration_minutes": 10_000_000,
    "cost": 10**12,
    "customers_interrupted": 100_000_000,
    "customer_minutes": 10**13,
    "energy_not_supplied_kwh": 10**11,
    "voltage_kv": 2_000,
}


class _Fields(Schema):
    external_id: Name | None = None
    component_id: UUID | None = None
    """If another stood in its place at the time, the fault is tied to that one."""
    pylon_id: UUID | None = None
    """With `kind`, it names the component if the pylon had just one such."""
    line_id: UUID | None = None
    feeder: Name | None = None
    """As in the lines' `feeder`. Enough alone, where nothing nearer is known."""
    kind: Code | None = None
    material: Code | None = None
    cause: Name | None = None
    """Any text, such as a FASIT name."""
    duration_minutes: Annotated[float, Field(ge=0, le=MOST["duration_minutes"])] | None = None
    cost: Annotated[float, Field(ge=0, le=MOST["cost"])] | None = None
    customers_interrupted: Annotated[int, Field(ge=0, le=MOST["customers_interrupted"])] | None = (
        None
    )
    customer_minutes: Annotated[float, Field(ge=0, le=MOST["customer_minutes"])] | None = None
    """The sum over the customers, where supply came back in steps."""
    energy_not_supplied_kwh: (
        Annotated[float, Field(ge=0, le=MOST["energy_not_supplied_kwh"])] | None
    ) = None
    voltage_kv: Annotated[float, Field(gt=0, le=MOST["voltage_kv"])] | None = None
    area: Name | None = None
    description: Text | None = None


class NewFault(_Fields):
    """Needs a component, a pylon, a line or a feeder."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "occurred_at": "2024-01-22T03:15:00+01:00",
                    "feeder": "22-KV1",
                    "kind": "insulator",
                    "cause": "SPREKK/BRUDD",
                    "duration_minutes": 185,
                    "customers_interrupted": 240,
                }
            ]
        }
    )

    occurred_at: Moment
    cause_class: CauseClass | None = None
    """Overrules the class that the latest `default` set of `fault-causes` gives the cause."""
    planned: bool = False
    """A planned outage is kept, but is no fault to rates, fits and triggers."""


class FaultChange(_Fields):
    model_config = ConfigDict(json_schema_extra={"examples": [{"cause": "KORROSJON"}]})

    occurred_at: Moment | None = None
    cause_class: CauseClass | None = None
    """Null, or a new `cause` without it, lets the cause decide again."""
    planned: bool | None = None


class Fault(_Fields, Record):
    occurred_at: datetime
    cause_class: CauseClass
    cause_class_stated: bool
    """The class was given, and does not follow from the cause."""
    planned: bool
    voided_at: datetime | None
    void_reason: str | None


class SavedFault(Fault):
    warnings: Warnings = []


class FaultVoiding(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"reason": "Entered twice."}]})

    reason: Annotated[Text, Field(pattern=r"\S")]


class FaultFilter(Schema):
    from_date: Day | None = None
    to_date: Day | None = None
    """Both days count."""
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    feeder: Name | None = None
    """The fault's own, or else its line's."""
    area: Name | None = None
    """The fault's own, or else its line's `district`."""
    kind: Code | None = None
    material: Code | None = None
    cause_class: CauseClass | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_date and self.to_date and self.from_date > self.to_date:
            raise ValueError("from_date is after to_date")
        return self


class FaultQuery(FaultFilter, PageQuery):
    external_id: Name | None = None
    planned: bool | None = None
    status: Literal["valid", "voided", "all"] = "valid"


class Reclassification(FaultFilter):
    """The filters choose the faults; all if there is none."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"dry_run": True}]})

    causes: ParameterChoice = ParameterChoice()
    dry_run: bool = False


class ClassChange(Schema):
    cause: str | None
    from_class: CauseClass
    to_class: CauseClass
    faults: int


class Reclassified(Schema):
    changed: int
    changes: list[ClassChange]
    dry_run: bool
    parameters: list[ParameterVersion]
    warnings: Warnings
