from datetime import date
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, field_validator, model_validator

from gridlife.kit.schemas import Day, Name, Record, Schema, Warnings, Year, with_example
from gridlife.maintenance.plan_items.schemas import PlanItem, Tasks
from gridlife.maintenance.work_orders.schemas import Cost, Hours
from gridlife.planning.portfolio.request import PortfolioLimit
from gridlife.renewal.decisions.schemas import Reason

_AN_ID = "0198f3a2-7c1e-7b40-9a55-3d2f6c8e1b07"


class NewPlanAdoption(Schema):
    model_config = with_example(job_id=_AN_ID)

    job_id: UUID
    """A finished `analyses/portfolio`."""


class NewPlan(NewPlanAdoption):
    model_config = with_example(name="Renewal plan", job_id=_AN_ID)

    name: Name
    external_id: Name | None = None


class PlanChange(Schema):
    model_config = with_example(limits=[{"year": 2027, "budget": 12e6, "hours": 9000}])

    name: Name | None = None
    external_id: Name | None = None
    limits: Annotated[list[PortfolioLimit], Field(min_length=1, max_length=2_000)] | None = None
    """All of them: they replace the plan's."""

    @field_validator("limits")
    @classmethod
    def _each_once(cls, limits: list[PortfolioLimit] | None) -> list[PortfolioLimit] | None:
        seen = set()
        for limit in limits or []:
            if (limit.year, limit.district) in seen:
                raise ValueError(f"{limit.year} has two for {limit.district or 'the whole grid'}")
            seen.add((limit.year, limit.district))
        return limits


class PlanUse(Schema):
    """What the items take in one year, in the whole grid (no `district`) or in one district."""

    year: int
    district: str | None
    count: int = 0
    cost: float = 0
    budget: float | None = None
    hours: float = 0
    hours_limit: float | None = None


class PlanOverload(Schema):
    year: int
    district: str | None
    resource: Literal["budget", "hours"]
    limit: float
    used: float
    excess: float


class PlanSummary(Record):
    external_id: str | None
    name: str
    currency: str
    job_id: UUID
    """The portfolio that was adopted last."""


class Plan(PlanSummary):
    """Its items are listed by `GET /v1/plan-items?plan_id=`."""

    limits: list[PortfolioLimit]
    use: list[PlanUse]
    """Of the items that are not cancelled, at their estimates."""
    overloads: list[PlanOverload]
    warnings: Warnings


class PlanAdoption(Record):
    """One portfolio's adoption, with counts of items."""

    plan_id: UUID
    job_id: UUID
    adopted_by: str
    created: int
    kept: int
    """Those that stayed or were chosen again, and decisions' work that was taken in."""
    replaced: int


class NewPlanItem(Schema):
    """Work on a line, on a component or on neither."""

    model_config = with_example(name="Move the line for the new road", year=2028, cost=750_000)

    external_id: Name | None = None
    name: Name
    line_id: UUID | None = None
    component_id: UUID | None = None
    district: Name | None = None
    """That of its line if absent."""
    year: Year
    deadline_on: Day | None = None
    cost: Cost
    """In the plan's currency."""
    hours: Hours | None = None
    benefit: Annotated[float, Field(ge=-1e13, le=1e13)] | None = None
    locked: bool = True
    """Unless it is locked, a later portfolio that weighs its asset may replace or cancel it."""
    group: Name | None = None
    tasks: Tasks | None = None
    """For its work order. One task with the item's name if absent."""

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if self.line_id and self.component_id:
            raise ValueError("give line_id or component_id, not both")
        return self


class PlanItemCancellation(Schema):
    model_config = with_example(reason="The line is to be sold.")

    reason: Reason
    whole_group: bool = False
    """Needed if the item has a group, which is cancelled with it."""


class ChangedPlanItem(PlanItem):
    also_changed: list[PlanItem] = []
    """The rest of its group."""
    overloads: list[PlanOverload] = []
    """All that its plan has after the change."""
    warnings: Warnings = []


class PlanOrderTerms(Schema):
    model_config = with_example(contractor="Line crew north")

    contractor: Name | None = None
    """If given, the work is ordered at once. Otherwise the work orders are left `planned`."""
    due_on: Day | None = None
    """The end of the item's year if absent, and never after its deadline."""
    site: Name | None = None
    """For the work orders of items that have neither a line nor a component."""


class PlanYearOrder(PlanOrderTerms):
    model_config = with_example(year=2027, contractor="Line crew north")

    year: Year
    district: Name | None = None
    """Only this district's items."""


class PlanOrder(Schema):
    item_id: UUID
    name: str
    outcome: Literal["created", "existing", "skipped"]
    work_order_id: UUID | None
    warnings: Warnings = []
    """For a skipped item, the reason."""


class PlanOrders(Schema):
    created: int
    existing: int
    skipped: int
    items: list[PlanOrder]
    warnings: Warnings


class PlanTally(Schema):
    """Items at their estimates."""

    count: int
    cost: float
    hours: float


class PlanProgressYear(Schema):
    """Work counts in the year that it is planned for, whenever it is done or paid."""

    year: int
    budget: float | None
    hours_limit: float | None
    planned: PlanTally
    """All the year's work: `not_ordered`, `ordered` and `done` together."""
    not_ordered: PlanTally
    ordered: PlanTally
    done: PlanTally
    overdue: PlanTally
    actual_cost: float
    """What the work orders have reported so far, the cancelled ones too."""
    actual_hours: float
    done_without_actual_cost: int
    forecast_cost: float
    """The actual cost of what has ended, and the latest estimate of the rest."""
    forecast_hours: float


class PlanOverdue(Schema):
    reason: Literal["deadline_passed", "order_overdue", "year_passed"]
    due_on: date
    item: PlanItem


class PlanProgress(Schema):
    as_of: date
    currency: str
    district: str | None
    years: list[PlanProgressYear]
    overdue: list[PlanOverdue]
    warnings: Warnings
