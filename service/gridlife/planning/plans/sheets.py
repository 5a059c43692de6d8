"""The stored plan as a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component, Line
from gridlife.kit import clock
from gridlife.kit.workbook import Sheet
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.planning.plans import usage
from gridlife.planning.plans.progress import progress
from gridlife.planning.plans.schemas import PlanOverload, PlanTally, PlanUse
from gridlife.planning.plans.tables import Adoption, Plan

_ITEM = (
    *("year", "name", "status", "district", "cost", "currency", "hours", "benefit"),
    *("stale_estimates", "deadline_on", "locked", "group", "alternative", "candidate_id"),
    *("external_id", "id", "work_order_id", "decision_id", "job_id"),
)
_TALLIES = ("planned", "not_ordered", "ordered", "done", "overdue")
_PROGRESS = (
    *("year", "budget", "hours_limit"),
    *(f"{tally}.{name}" for tally in _TALLIES for name in PlanTally.model_fields),
    *("actual_cost", "actual_hours", "done_without_actual_cost", "forecast_cost", "forecast_hours"),
)


def sheets(session: Session, plan: Plan) -> Iterator[Sheet]:
    shown, followed = usage.to_schema(session, plan), progress(session, plan, clock.today(), None)
    items = session.execute(
        select(PlanItem, func.coalesce(Line.external_id, Component.external_id))
        .outerjoin(Line, Line.id == PlanItem.line_id)
        .outerjoin(Component, Component.id == PlanItem.component_id)
        .where(PlanItem.plan_id == plan.id)
        .order_by(PlanItem.year, PlanItem.id)
    ).all()

    def listing(name: str, cancelled: bool, fields: Sequence[str]) -> Sheet:
        read = attrgetter(*fields)
        rows = [
            (at, *read(item)) for item, at in items if (item.status == "cancelled") == cancelled
        ]
        return Sheet(name, ["asset", *fields], rows)

    yield listing("Items", False, _ITEM)
    yield _table("Use", list(PlanUse.model_fields), shown.use)
    yield _table("Overloads", list(PlanOverload.model_fields), shown.overloads)
    yield _table("Progress", _PROGRESS, followed.years)
    yield _table("Overdue", ("due_on", "reason", "item.name", "item.id"), followed.overdue)
    yield listing("Cancelled", True, (*_ITEM, "cancellation_reason", "replaced_by_job_id"))
    yield _table(
        "Adoptions",
        ("created_at", "adopted_by", "job_id", "created", "kept", "replaced"),
        session.scalars(select(Adoption).filter_by(plan_id=plan.id).order_by(Adoption.id)).all(),
    )
    yield _table("Warnings", ("code", "message"), shown.warnings + followed.warnings)
    about = (plan.name, plan.id, plan.currency, followed.as_of)
    yield Sheet("Plan", ("name", "id", "currency", "as_of"), [about])


def _table(name: str, fields: Sequence[str], rows: Iterable[object]) -> Sheet:
    columns = [field.replace(".", "_") for field in fields]
    return Sheet(name, columns, map(attrgetter(*fields), rows))
