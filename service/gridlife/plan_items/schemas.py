from datetime import date
from typing import Literal
from uuid import UUID

from pydantic import ConfigDict

from gridlife.kit.schemas import Name, Record, Schema, Year
from gridlife.work_orders.schemas import Cost, Hours

Status = Literal["planned", "done", "cancelled"]


class PlanItem(Record):
    """Work on a line that is intended for a given year."""

    external_id: str | None
    line_id: UUID
    name: str
    year: int
    deadline_on: date | None
    """The last day by which it is to be done. `year` is never later."""
    cost: float
    """In the prices of the day when it was planned."""
    currency: str
    hours: float | None
    status: Status
    cancellation_reason: str | None
    decision_id: UUID | None
    """The signed decision that called for it, if one did."""


class PlanItemChange(Schema):
    """The deadline is part of the decision, so only a later decision can move it."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"year": 2029, "hours": 640}]})

    external_id: Name | None = None
    name: Name | None = None
    year: Year | None = None
    cost: Cost | None = None
    hours: Hours | None = None
