from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, StrictBool, model_validator

from gridlife.kit.schemas import Name, Schema, Text, Warnings

RcmClass = Literal["A", "B", "C", "D", "E"]
SingleTask = Literal["service", "inspection", "operational_check", "overhaul", "replacement"]
Task = Literal[SingleTask, "combination"]
Years = Annotated[float, Field(ge=0.001, le=200)]


class RcmQuestions(Schema):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"evident": True, "safety": True, "operational": True}]}
    )

    evident: StrictBool
    """Operators notice the failure in their normal work."""
    safety: StrictBool
    """It is a direct danger or, if hidden, dangerous together with another event."""
    operational: StrictBool
    """It affects operation."""


class RcmClassification(Schema):
    model_config = ConfigDict(populate_by_name=True, serialize_by_alias=True)

    rcm_class: RcmClass = Field(alias="class")
    """Evident: A safety, B operational, C economic. Hidden: D safety, E not safety."""
    explanation: str
    task_menu: list[Task]
    """The tasks to judge, in order."""
    warnings: Warnings


class TaskJudgement(Schema):
    task: Task
    """`inspection` includes a function check; `operational_check` looks for a hidden failure."""
    applicable: StrictBool
    """It can be done, and prevents or finds the failure."""
    effective: StrictBool = False
    """It makes the risk acceptable (A and D), or costs less than the failures it prevents."""
    interval_years: Years | None = None
    """Needed for a task that may be chosen. An inspection without one gets half the P-F interval.
    A combination has the intervals of its parts."""
    combines: Annotated[list[SingleTask], Field(max_length=5)] = []
    """The parts of a combination, each judged applicable in a row of its own."""
    remark: Text | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.applicable and "effective" not in self.model_fields_set:
            raise ValueError(f"{self.task} is applicable, so say whether it is effective")
        if self.effective and not self.applicable:
            raise ValueError(f"{self.task} cannot be effective unless it is applicable")
        if self.task != "combination":
            if self.combines:
                raise ValueError("only a combination has `combines`")
        elif self.interval_years is not None:
            raise ValueError("give interval_years for each part, not for the combination")
        elif self.effective and len(set(self.combines)) < 2:
            raise ValueError("name at least two different tasks in `combines`")
        return self


class RcmJudgement(RcmQuestions):
    """One failure mode, and what each maintenance task can do about it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "failure_mode": "Pole loses strength from rot",
                    "evident": True,
                    "safety": False,
                    "operational": True,
                    "weibull_shape": 4.65,
                    "pf_interval_years": 10,
                    "tasks": [
                        {"task": "service", "applicable": False},
                        {"task": "inspection", "applicable": True, "effective": True},
                    ],
                }
            ]
        }
    )

    failure_mode: Name | None = None
    weibull_shape: Annotated[float, Field(gt=0, le=100)] | None = None
    """Of the time to this failure. The hazard rises with age only if it is above 1."""
    pf_interval_years: Years | None = None
    """From when the coming failure can first be detected until it happens."""
    tasks: Annotated[list[TaskJudgement], Field(max_length=6)] = []
    """In any order."""
    preferred_task: Task | None = None
    """For A and D: which to choose if several will do. The first on the menu if absent."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        judged = {row.task: row for row in self.tasks}
        if len(judged) < len(self.tasks):
            raise ValueError("judge each task once")
        wanted = [row.task for row in self.tasks if row.effective and row.task != "combination"]
        for task in wanted + [part for row in self.tasks if row.effective for part in row.combines]:
            row = judged.get(task)
            if row is None or not row.applicable:
                raise ValueError(f"the combination holds {task}, which is not judged applicable")
            if task == "inspection" and self.pf_interval_years is None:
                raise ValueError("give pf_interval_years, which an inspection must be held against")
            if task != "inspection" and row.interval_years is None:
                raise ValueError(f"give interval_years for {task}")
        return self


Verdict = Literal[
    "will_do",
    "not_judged",
    "not_needed",
    "not_applicable",
    "not_effective",
    "hazard_does_not_rise",
    "interval_too_long",
    "not_on_menu",
]


class TaskVerdict(Schema):
    task: Task
    verdict: Verdict
    explanation: str


class ScheduledTask(Schema):
    task: SingleTask
    interval_years: float


class RcmOutcome(Schema):
    model_config = ConfigDict(populate_by_name=True, serialize_by_alias=True)

    failure_mode: str | None
    rcm_class: RcmClass = Field(alias="class")
    outcome: Literal["task", "redesign_required", "run_to_failure", "incomplete"]
    """`incomplete` until the tasks in `unjudged` are judged."""
    task: Task | None
    interval_years: float | None
    """For a combination, the shortest of its parts'."""
    schedule: list[ScheduledTask]
    """The chosen task, or each part of the chosen combination."""
    explanation: str
    menu: list[TaskVerdict]
    """Why each task will or will not do, in the menu's order."""
    unjudged: list[Task]
    warnings: Warnings
