"""How often lines are to be walked."""

from calendar import monthrange
from datetime import date
from typing import Annotated

from pydantic import ConfigDict, Field

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Schema
from gridlife.maintenance.assignments.schemas import AssignmentKind

Months = Annotated[int, Field(ge=0, le=1200)]


class InspectionIntervals(Schema):
    """An interval of 0 means never."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"survey_months": 120, "inspection_months": 12}]}
    )

    survey_months: Months = 60
    inspection_months: Months = 12
    patrol_months: Months = 0
    min_covered_share: Annotated[float, Field(gt=0, le=1)] = 0.8
    """The share of a line's pylons that must be done for the line to count as walked."""

    def months(self, kind: AssignmentKind) -> int:
        return {
            "survey": self.survey_months,
            "inspection": self.inspection_months,
            "patrol": self.patrol_months,
        }[kind]


def months_after(day: date, months: int) -> date:
    """The same day of the month, or the last of a month that is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


INTERVALS = ParameterKind(
    name="inspection-intervals",
    summary="How often a line is to be surveyed, inspected and patrolled.",
    content=InspectionIntervals,
    shipped={"default": InspectionIntervals()},
)
