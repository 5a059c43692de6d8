from datetime import date, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, StrictBool, StringConstraints, model_validator

from gridlife.kit.schemas import Day, Name, Notice, Record, Schema, Text, Warnings, Year
from gridlife.maintenance.work_orders.schemas import Cost, Hours
from gridlife.renewal.assessments.basis import Basis

FollowUp = Literal["work_order", "plan_item", "next_survey"]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=10_000)]


class WorkOrderTerms(Schema):
    """For the work order that a decision creates."""

    title: Name | None = None
    """The line's and the alternative's names if absent."""
    description: Text | None = None
    contractor: Name | None = None
    due_on: Day | None = None
    needs_disconnection: bool = False
    estimated_cost: Cost | None = None
    """The alternative's investment if absent."""
    estimated_hours: Hours | None = None


class PlanItemTerms(Schema):
    """For the plan item that a decision creates."""

    name: Name | None = None
    """The line's and the alternative's names if absent."""
    year: Year | None = None
    """Next year if absent, or the deadline's year if that is sooner."""
    deadline_on: Day | None = None
    """At most five years from signing, which it is if absent."""
    cost: Cost | None = None
    """The alternative's investment if absent."""
    hours: Hours | None = None


class DecisionSigning(Schema):
    """An empty body takes the recommendation, with its usual follow-up."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {},
                {
                    "alternative": "renew",
                    "reason": "The road is to be widened, and the line must move with it.",
                    "plan_item": {"year": 2029},
                },
            ]
        }
    )

    alternative: Name | None = None
    """The recommended one if absent. `baseline` is to do nothing."""
    reason: Reason | None = None
    """Needed to choose anything but the recommendation."""
    acknowledge_outdated: StrictBool = False
    """Sign though the assessment is outdated. What was outdated is recorded."""
    work_order: WorkOrderTerms | None = None
    """Do the work now. The default, but for a renewal that can wait."""
    plan_item: PlanItemTerms | None = None
    """Do the work within five years. The default for renewing a line that has no grade 5 and
    no red safety risk."""
    next_survey_on: Day | None = None
    """For `baseline`, one survey interval after the last survey if absent. With work, the date
    is set only if given."""
    earlier_follow_up: Literal["keep", "cancel"] | None = None
    """Needed where earlier decisions on the line have work orders or plan items still open."""

    @model_validator(mode="after")
    def _one_follow_up(self) -> Self:
        if self.work_order is not None and self.plan_item is not None:
            raise ValueError("give either work_order or plan_item")
        return self


class EarlierFollowUp(Schema):
    """What became of work that an earlier decision had left open."""

    kind: Literal["work_order", "plan_item"]
    id: UUID
    name: str
    decision_id: UUID
    action: Literal["kept", "cancelled"]


class LaterWork(Schema):
    """The plan item for one later year of the alternative's dated work, as signed."""

    plan_item_id: UUID
    name: str
    after_years: int
    """From the year of the assessment's `as_of`."""
    year: int
    cost: float
    """The mean, in the prices of the assessment."""


class DecisionSummary(Record):
    """A decision without its basis. All but `superseded_by_id` stays as it was signed."""

    assessment_id: UUID
    line_id: UUID
    job_id: UUID | None
    """The cost-benefit job. Null where the assessment ended before the cost step."""
    alternative: str
    """The chosen one. `baseline` is to do nothing."""
    recommended_alternative: str | None
    """Null where none had an acceptable risk."""
    follows_recommendation: bool
    reason: str | None
    signed_by: str
    """The name of the approver's key or user."""
    signed_by_id: str
    signed_at: datetime
    acknowledged_outdated: list[Notice]
    """What was outdated at signing, as the approver acknowledged. Empty if nothing was."""
    follow_up: FollowUp
    work_order_id: UUID | None
    plan_item_id: UUID | None
    planned_year: int | None
    """Of the plan item, as signed."""
    due_on: date | None
    """The work order's due date or the plan item's deadline, as signed."""
    later_work: list[LaterWork] = []
    """In order of time. Where nothing is done now, the first of them is `plan_item_id` too."""
    next_survey_on: date | None
    supersedes_id: UUID | None
    """The line's decision before this one."""
    earlier_follow_up: list[EarlierFollowUp]
    superseded_by_id: UUID | None
    """Null while this is the line's decision in force."""
    basis_sha256: str
    """Of the bytes that `GET /v1/decisions/{id}/basis` gives."""
    warnings: Warnings
    """As given at signing."""


class Decision(DecisionSummary):
    """A signed decision, with all that it rests on."""

    basis: Basis
