from datetime import date, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.assets.register.schemas import Quantity
from gridlife.kit.schemas import Code, Day, Moment, Name, Notice, Record, Schema, Text, Warnings

MOST_TASKS = 20_000

Status = Literal["planned", "ordered", "done", "cancelled"]
TaskKind = Literal["replace", "repair", "remove", "other"]
RETIRING = ("replace", "remove")
"""The kinds that retire their component."""
TaskStatus = Literal["open", "done", "left", "cancelled"]
Cost = Annotated[float, Field(ge=0, le=1e12)]
Hours = Annotated[float, Field(ge=0, le=1e7)]

_AN_ID = "0198f3a2-7c1e-7b40-9a55-3d2f6c8e1b07"


class WorkOrderOrigin(Schema):
    """What gave rise to an order, such as a decision or an item of a plan."""

    kind: Code
    id: Name


class NewTask(Schema):
    """Where no place is given, it is that of the deviations, if they agree on one."""

    kind: TaskKind
    component_id: UUID | None = None
    """A replacement or a removal must have one."""
    pylon_id: UUID | None = None
    deviation_ids: Annotated[list[UUID], Field(max_length=100)] = []
    """The accepted deviations that it answers."""
    description: Text | None = None
    material: Code | None = None
    """Of the new component; that of the old one if absent."""
    quantity: Quantity | None = None
    """Of the new component; that of the old one if absent."""

    @model_validator(mode="after")
    def _says_what_to_do(self) -> Self:
        if self.kind != "replace" and (self.material or self.quantity):
            raise ValueError("only a replacement has a material or a quantity")
        if self.kind not in RETIRING and not (self.description or self.deviation_ids):
            raise ValueError("say what to do: give a description or deviation_ids")
        return self


class NewTasks(Schema):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"tasks": [{"kind": "repair", "deviation_ids": [_AN_ID]}]}]}
    )

    tasks: Annotated[list[NewTask], Field(min_length=1, max_length=MOST_TASKS)]


class Task(NewTask, Record):
    work_order_id: UUID
    status: TaskStatus
    """`left` was not done when its order ended."""
    done_at: datetime | None
    new_component_id: UUID | None
    remark: str | None


class _Terms(Schema):
    external_id: Name | None = None
    description: Text | None = None
    contractor: Name | None = None
    due_on: Day | None = None
    estimated_cost: Cost | None = None
    estimated_hours: Hours | None = None


class _Actuals(Schema):
    actual_cost: Cost | None = None
    """Of the whole order so far. It replaces the earlier figure."""
    actual_hours: Hours | None = None
    """Of the whole order so far. It replaces the earlier figure."""


class _Order(_Terms):
    title: Name
    line_id: UUID | None = None
    site: Name | None = None
    needs_disconnection: bool = False
    """The line will be dead, so its grade-4 components are raised as deviations for review."""
    origin: WorkOrderOrigin | None = None


class NewWorkOrder(_Order):
    """Work on one line, or at one site."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "title": "Replace the rotten pole",
                    "line_id": _AN_ID,
                    "estimated_cost": 45_000,
                    "tasks": [{"kind": "replace", "deviation_ids": [_AN_ID]}],
                }
            ]
        }
    )

    tasks: Annotated[list[NewTask], Field(max_length=MOST_TASKS)] = []

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.line_id is None) == (self.site is None):
            raise ValueError("give either line_id or site")
        return self


class WorkOrderChange(_Terms, _Actuals):
    model_config = ConfigDict(json_schema_extra={"examples": [{"due_on": "2027-09-30"}]})

    title: Name | None = None
    needs_disconnection: bool | None = None


class WorkOrder(_Order, _Actuals, Record):
    status: Status
    ordered_at: datetime | None
    done_at: datetime | None
    cancelled_at: datetime | None
    cancellation_reason: str | None
    task_count: int
    open_task_count: int
    done_task_count: int


class ChangedWorkOrder(WorkOrder):
    warnings: Warnings = []
    """About this change, or the order as it stands; they are not stored."""


class WorkOrderPlacement(Schema):
    """Each is needed unless the order has it already."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"contractor": "Line crew north", "due_on": "2027-09-30"}]}
    )

    contractor: Name | None = None
    due_on: Day | None = None


class DoneTask(Schema):
    """A task that was done. The new component is as the task says, but for what is given here."""

    id: UUID
    done_at: Moment | None = None
    remark: Text | None = None
    external_id: Name | None = None
    """Of the new component; that of the old one if absent."""
    material: Code | None = None
    quantity: Quantity | None = None
    replace_again: bool = False
    """The register has a newer component in this place, and the crew replaced that one too."""


class WorkOrderCompletion(_Actuals):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"actual_cost": 48_200, "actual_hours": 14}]}
    )

    tasks: Annotated[list[DoneTask], Field(max_length=MOST_TASKS)] | None = None
    """All open tasks if absent."""
    remaining: Literal["keep", "leave", "complete"] = "keep"
    """Open tasks that `tasks` does not name: `keep` them in the order, `leave` them undone and
    end the order, or `complete` them as planned."""
    done_at: Moment | None = None
    """For the tasks that give none. Now if absent."""
    next_survey_on: Day | None = None
    """Sets the line's next survey."""

    @model_validator(mode="after")
    def _named_if_left(self) -> Self:
        if self.tasks is None and self.remaining == "leave":
            raise ValueError("to leave the remaining tasks, name those that were done in `tasks`")
        return self


class WorkOrderCancellation(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"reason": "The line is renewed"}]})

    reason: Text | None = None


class RankedWorkOrder(Schema):
    rank: int
    """1 is the first to do, among those that the filters let through."""
    reasons: list[Notice]
    """What gives it this rank, the weightiest first."""
    work_order: WorkOrder


class OpenWork(Schema):
    """An open task, or an accepted deviation that no open task answers. It shows no costs."""

    status: Literal["planned", "ordered", "not_ordered"]
    distance_m: float
    """To its pylon or, having none, to the nearest point of its line."""
    line_id: UUID
    line_external_id: str | None
    pylon_id: UUID | None
    pylon_external_id: str | None
    latitude: float | None
    longitude: float | None
    component_id: UUID | None
    component_kind: str | None
    description: str | None
    deviation_ids: list[UUID]
    severity: str | None
    """The worst among its open deviations."""
    task_id: UUID | None = None
    task_kind: TaskKind | None = None
    work_order_id: UUID | None = None
    title: str | None = None
    contractor: str | None = None
    due_on: date | None = None
    needs_disconnection: bool | None = None
