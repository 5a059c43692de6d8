"""A plan's items against its limits."""

from collections.abc import Iterable, Sequence
from typing import Literal
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit.schemas import Notice
from gridlife.maintenance.plan_items.tables import LIVE, PlanItem
from gridlife.maintenance.work_orders.tables import OPEN, WorkOrder
from gridlife.planning.plans import schemas
from gridlife.planning.plans.notices import notice
from gridlife.planning.plans.schemas import PlanOverload, PlanUse
from gridlife.planning.plans.tables import Plan
from gridlife.planning.portfolio.request import PortfolioLimit
from gridlife.renewal.decisions.tables import Decision


def live_items(session: Session, plan_id: UUID) -> Sequence[PlanItem]:
    items = select(PlanItem).where(PlanItem.plan_id == plan_id, PlanItem.status.in_(LIVE))
    return session.scalars(items.order_by(PlanItem.year, PlanItem.id)).all()


def limits_of(plan: Plan) -> list[PortfolioLimit]:
    return [PortfolioLimit(**each) for each in plan.limits]


def exceeds(used: float, limit: float) -> bool:
    """By more than the rounding of a sum."""
    return used > limit * (1 + 1e-12) + 1e-6


def use_of(plan: Plan, items: Iterable[PlanItem]) -> list[PlanUse]:
    rows: dict[tuple[int, str | None], PlanUse] = {}

    def at(year: int, district: str | None) -> PlanUse:
        if (year, district) not in rows:
            rows[year, district] = PlanUse(year=year, district=district)
        return rows[year, district]

    for limit in limits_of(plan):
        at(limit.year, None)
        row = at(limit.year, limit.district)
        row.budget, row.hours_limit = limit.budget, limit.hours
    for item in items:
        for district in {None, item.district}:
            row = at(item.year, district)
            row.count += 1
            row.cost += item.cost
            row.hours += item.hours or 0
    return sorted(rows.values(), key=lambda row: (row.year, row.district or ""))


def overloads_in(use: Iterable[PlanUse]) -> list[PlanOverload]:
    found = []
    for row in use:
        loads: dict[Literal["budget", "hours"], tuple[float, float | None]] = {
            "budget": (row.cost, row.budget),
            "hours": (row.hours, row.hours_limit),
        }
        found += [
            PlanOverload(
                year=row.year,
                district=row.district,
                resource=resource,
                limit=limit,
                used=used,
                excess=used - limit,
            )
            for resource, (used, limit) in loads.items()
            if limit is not None and exceeds(used, limit)
        ]
    return found


def decided_elsewhere(session: Session, plan_id: UUID) -> set[UUID]:
    """The lines on which a signed decision has open work that is not in the plan."""
    items = select(PlanItem.decision_id).where(
        PlanItem.status.in_(OPEN), PlanItem.plan_id.is_distinct_from(plan_id)
    )
    taken_in = select(PlanItem.id).where(PlanItem.work_order_id == WorkOrder.id).exists()
    orders = select(WorkOrder.id).where(WorkOrder.status.in_(OPEN), ~taken_in)
    elsewhere = Decision.id.in_(items) | Decision.work_order_id.in_(orders)
    return set(session.scalars(select(Decision.line_id).where(elsewhere)))


def to_schema(session: Session, plan: Plan, warnings: Sequence[Notice] = ()) -> schemas.Plan:
    items = live_items(session, plan.id)
    use = use_of(plan, items)
    overloads = overloads_in(use)
    limits = limits_of(plan)
    decided = decided_elsewhere(session, plan.id)
    waiting = [item for item in items if item.status in OPEN]
    timed = {limit.year for limit in limits if limit.hours is not None}
    counts = {
        "overloaded": len(overloads),
        "stale_estimates": sum(item.stale_estimates for item in waiting),
        "hours_unknown": sum(item.hours is None and item.year in timed for item in items),
        "decision_outside_plan": sum(
            item.line_id in decided and not item.decision_id for item in waiting
        ),
    }
    unlimited = {item.year for item in waiting} - {limit.year for limit in limits}
    return schemas.Plan(
        **dict(schemas.PlanSummary.model_validate(plan)),
        limits=limits,
        use=use,
        overloads=overloads,
        warnings=[
            *warnings,
            *(notice(code, count=count) for code, count in counts.items() if count),
            *(notice("no_limit", year=year) for year in sorted(unlimited)),
        ],
    )
