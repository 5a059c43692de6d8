from datetime import date
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import Name, Record, Schema, Year, with_example
from gridlife.maintenance.work_orders.schemas import MOST_TASKS, Cost, Hours, NewTask

Status = Literal["planned", "ordered", "done", "cancelled"]
Tasks = Annotated[list[NewTask], Field(min_length=1, max_length=MOST_TASKS)]


class PlanItem(Record):
    """Work for a given year, on a line, on a component or on something outside the register."""

    external_id: str | None
    plan_id: UUID | None
    """Null for a decision's item that no plan has taken in."""
    line_id: UUID | None
    component_id: UUID | None
    district: str | None
    """Whose limits it counts against, beside the whole grid's."""
    name: str
    year: int
    deadline_on: date | None
    """The last day by which it is to be done. `year` is never later."""
    cost: float
    """As the portfolio, the decision or the planner priced it."""
    currency: str
    hours: float | None
    benefit: float | None
    """The present value saved against doing nothing, as the portfolio `job_id` discounted it."""
    estimated_for_year: int | None
    """The year that the portfolio's figures are for."""
    stale_estimates: bool
    """It stands in another year than that, or its cost or hours were revised without its
    benefit."""
    locked: bool
    """It cannot be moved, and a new portfolio plans around it."""
    group: str | None
    """A plan's items of the same group are done in the same year, or not at all."""
    status: Status
    """That of its work order, once it has one."""
    cancellation_reason: str | None
    work_order_id: UUID | None
    decision_id: UUID | None
    """The signed decision that called for it, if one did."""
    job_id: UUID | None
    """The portfolio that chose it."""
    candidate_id: str | None
    alternative: str | None
    """The name of the portfolio's option."""
    replaced_by_job_id: UUID | None
    """The later portfolio whose adoption cancelled it."""


class PlanItemChange(Schema):
    """The deadline cannot be changed: only a later decision or portfolio can move it."""

    model_config = with_example(year=2029, hours=640)

    external_id: Name | None = None
    name: Name | None = None
    year: Year | None = None
    """Its group moves with it."""
    cost: Cost | None = None
    hours: Hours | None = None
    locked: bool | None = None
    group: Name | None = None
    """Null takes it out of its group."""
    tasks: Tasks | None = None
    """For its work order, in place of those that its alternative gives."""
    plan_id: UUID | None = None
    """Takes a decision's item into a plan, or with null out of one."""
