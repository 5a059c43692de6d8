"""Planned against ordered and done."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import Text, cast, select
from sqlalchemy.orm import Session

from gridlife.maintenance.plan_items import schemas as item_schemas
from gridlife.maintenance.plan_items.store import ORIGIN
from gridlife.maintenance.plan_items.tables import PlanItem
from gridlife.maintenance.work_orders.tables import WorkOrder
from gridlife.planning.plans import usage
from gridlife.planning.plans.notices import notice
from gridlife.planning.plans.schemas import PlanOverdue, PlanProgress, PlanProgressYear, PlanTally
from gridlife.planning.plans.tables import Plan
from gridlife.planning.portfolio.request import PortfolioLimit

Measure = Literal["cost", "hours"]


@dataclass
class _Work:
    item: PlanItem
    orders: list[WorkOrder]
    """Its present order, and those that were cancelled."""

    @property
    def order(self) -> WorkOrder | None:
        return next((each for each in self.orders if each.status != "cancelled"), None)

    def actual(self, measure: Measure) -> float:
        return float(sum(getattr(each, f"actual_{measure}") or 0 for each in self.orders))

    def forecast(self, measure: Measure) -> float:
        if self.item.status == "cancelled":
            return self.actual(measure)
        reported = getattr(self.order, f"actual_{measure}", None)
        if self.item.status == "done" and reported is not None:
            return self.actual(measure)
        estimate = getattr(self.order, f"estimated_{measure}", None)
        if estimate is None:
            estimate = getattr(self.item, measure) or 0
        return self.actual(measure) + max(float(estimate) - float(reported or 0), 0)

    def overdue(self, day: date) -> PlanOverdue | None:
        if self.item.status in ("done", "cancelled"):
            return None
        ordered = self.order if self.item.status == "ordered" else None
        for reason, due_on in (
            ("deadline_passed", self.item.deadline_on),
            ("order_overdue", ordered.due_on if ordered else None),
            ("year_passed", date(self.item.year, 12, 31)),
        ):
            if due_on and due_on < day:
                item = item_schemas.PlanItem.model_validate(self.item)
                return PlanOverdue(reason=reason, due_on=due_on, item=item)
        return None


def progress(session: Session, plan: Plan, as_of: date, district: str | None) -> PlanProgress:
    limits = {each.year: each for each in usage.limits_of(plan) if each.district == district}
    by_year: dict[int, list[_Work]] = defaultdict(list, {each["year"]: [] for each in plan.limits})
    for work in _works(session, plan, district):
        by_year[work.item.year].append(work)
    years = [_year(year, by_year[year], limits.get(year), as_of) for year in sorted(by_year)]
    late = [found for works in by_year.values() for work in works if (found := work.overdue(as_of))]
    return PlanProgress(
        as_of=as_of,
        currency=plan.currency,
        district=district,
        years=years,
        overdue=sorted(late, key=lambda each: (each.due_on, each.item.id)),
        warnings=[
            notice("forecast_over_limit", year=row.year, resource=name, forecast=used, limit=limit)
            for row in years
            for name, used, limit in (
                ("budget", row.forecast_cost, row.budget),
                ("hours", row.forecast_hours, row.hours_limit),
            )
            if limit is not None and usage.exceeds(used, limit)
        ],
    )


def _works(session: Session, plan: Plan, district: str | None) -> list[_Work]:
    """A cancelled item is among them only if it has had an order, which may have cost something."""
    mine = [PlanItem.plan_id == plan.id, *([PlanItem.district == district] if district else [])]
    made_from = (WorkOrder.origin_kind == ORIGIN) & (WorkOrder.origin_id == cast(PlanItem.id, Text))
    orders: dict[object, set[WorkOrder]] = defaultdict(set)
    for link in (made_from, WorkOrder.id == PlanItem.work_order_id):
        for id, order in session.execute(
            select(PlanItem.id, WorkOrder).join(WorkOrder, link).where(*mine)
        ):
            orders[id].add(order)
    return [
        _Work(item, sorted(orders[item.id], key=lambda order: order.id != item.work_order_id))
        for item in session.scalars(select(PlanItem).where(*mine).order_by(PlanItem.id))
        if item.status != "cancelled" or orders[item.id]
    ]


def _year(
    year: int, works: list[_Work], limit: PortfolioLimit | None, as_of: date
) -> PlanProgressYear:
    def having(*statuses: str) -> list[_Work]:
        return [work for work in works if work.item.status in statuses]

    return PlanProgressYear(
        year=year,
        budget=limit.budget if limit else None,
        hours_limit=limit.hours if limit else None,
        planned=_tally(having("planned", "ordered", "done")),
        not_ordered=_tally(having("planned")),
        ordered=_tally(having("ordered")),
        done=_tally(having("done")),
        overdue=_tally([work for work in works if work.overdue(as_of)]),
        actual_cost=sum(work.actual("cost") for work in works),
        actual_hours=sum(work.actual("hours") for work in works),
        done_without_actual_cost=sum(
            work.order is None or work.order.actual_cost is None for work in having("done")
        ),
        forecast_cost=sum(work.forecast("cost") for work in works),
        forecast_hours=sum(work.forecast("hours") for work in works),
    )


def _tally(works: Sequence[_Work]) -> PlanTally:
    return PlanTally(
        count=len(works),
        cost=sum(work.item.cost for work in works),
        hours=sum(work.item.hours or 0 for work in works),
    )
