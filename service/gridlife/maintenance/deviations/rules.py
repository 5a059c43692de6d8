"""The settings that say which findings raise a deviation."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Grade, Schema
from gridlife.maintenance.deviations.schemas import Severity


class GradeTrigger(Schema):
    from_grade: Annotated[Grade, Field(ge=2)]
    """This grade or a worse one; 5 is worst."""
    severity: Severity


class FindingTrigger(Schema):
    severity: Severity


class DeviationTriggers(Schema):
    """A trigger that is null is off. One that is left out is as shipped."""

    danger_to_public: FindingTrigger | None = FindingTrigger(severity="critical")
    climbing_ban: FindingTrigger | None = FindingTrigger(severity="critical")
    grade: GradeTrigger | None = GradeTrigger(from_grade=5, severity="high")
    """Raises at once."""
    grade_when_disconnected: GradeTrigger | None = GradeTrigger(from_grade=4, severity="medium")
    """Raises when the line is to be disconnected anyway, for grades that `grade` leaves."""
    unwanted_component: FindingTrigger | None = None
    unwanted_design: FindingTrigger | None = None
    failed_question: FindingTrigger | None = None
    """The latest answer to a yes/no question is no."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        at_once, later = self.grade, self.grade_when_disconnected
        if at_once and later and later.from_grade >= at_once.from_grade:
            raise ValueError(
                "grade_when_disconnected would never raise anything: give it a lower from_grade "
                "than `grade` has, or set it to null"
            )
        return self


DEVIATION_TRIGGERS = ParameterKind(
    name="deviation-triggers",
    summary="Which findings raise a deviation, and how severe it is.",
    content=DeviationTriggers,
    shipped={"default": DeviationTriggers()},
)
