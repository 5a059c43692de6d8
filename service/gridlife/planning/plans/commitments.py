"""The work that a new portfolio must plan around."""

from typing import Literal
from uuid import UUID

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Component, Line
from gridlife.kit import clock
from gridlife.kit.schemas import Schema
from gridlife.kit.tables import fetch
from gridlife.maintenance.plan_items.tables import LIVE, PlanItem
from gridlife.maintenance.work_orders.tables import OPEN, WorkOrder
from gridlife.planning.plans.tables import Plan
from gridlife.renewal.decisions.tables import Decision


class PlanCommitment(Schema):
    """Work that is settled. It uses the limits of its year, and no other work is planned on its
    line, component or candidate. Only `signed` work may move, up to `deadline_year`."""

    id: UUID
    """Of the plan item, or of the work order of a decision that has no item."""
    reason: Literal["done", "ordered", "locked", "signed", "kept"]
    """Work is `ordered` once it has a work order, even one that no contractor has yet. Any other
    item is `kept`, which settles it only for a portfolio that has no candidate for it."""
    candidate_id: str | None
    line_id: UUID | None
    component_id: UUID | None
    decision_id: UUID | None
    district: str | None
    name: str
    alternative: str | None
    """Its name in the portfolio or the decision."""
    year: int
    """Before the portfolio's first year if the work is under way or overdue."""
    deadline_year: int | None
    cost: float
    hours: float
    benefit: float | None
    currency: str | None
    """A work order states none."""


def commitments(session: Session, plan_id: UUID | None, first_year: int) -> list[PlanCommitment]:
    """The plan's live items, and the open work of all signed decisions.

    Work done before `first_year` is left out, as the register shows it. An unknown plan is a 422
    on `plan_id`. A portfolio gives each one's `id` back as `plan_item_id`, with the same cost and
    hours, which adoption compares with the plan.
    """
    own = PlanItem.decision_id.is_not(None) & (PlanItem.status != "done")
    if plan_id is not None:
        own |= PlanItem.plan_id == fetch(session, Plan, plan_id, field="plan_id").id
    items = session.execute(
        select(PlanItem, Line.district, Decision.alternative)
        .outerjoin(Line, Line.id == PlanItem.line_id)
        .outerjoin(Decision, Decision.id == PlanItem.decision_id)
        .where(own, PlanItem.status.in_(LIVE))
        .where((PlanItem.status != "done") | (PlanItem.year >= first_year))
        .order_by(PlanItem.id)
    )
    orders = session.execute(
        select(WorkOrder, Line.district, Decision.id, Decision.alternative)
        .join(Decision, Decision.work_order_id == WorkOrder.id)
        .join(Line, Line.id == WorkOrder.line_id)
        .where(WorkOrder.status.in_(OPEN), ~exists().where(PlanItem.work_order_id == WorkOrder.id))
        .order_by(WorkOrder.id)
    )
    found = [_of_item(*row) for row in items] + [_of_order(*row) for row in orders]
    gone = on_retired(session, plan_id) if plan_id else set()
    return [each for each in found if each.reason != "kept" or each.id not in gone]


def on_retired(session: Session, plan_id: UUID) -> set[UUID]:
    """The plan's items whose line or component is retired, so that there is nothing to keep."""
    return set(
        session.scalars(
            select(PlanItem.id)
            .outerjoin(Line, Line.id == PlanItem.line_id)
            .outerjoin(Component, Component.id == PlanItem.component_id)
            .where(PlanItem.plan_id == plan_id)
            .where(Line.retired_at.is_not(None) | Component.retired_at.is_not(None))
        )
    )


def _of_item(item: PlanItem, district: str | None, decided: str | None) -> PlanCommitment:
    unlocked = "signed" if item.decision_id else "kept"
    waiting = "ordered" if item.work_order_id else "locked" if item.locked else unlocked
    return PlanCommitment(
        id=item.id,
        reason=waiting if item.status == "planned" else item.status,
        candidate_id=item.candidate_id,
        line_id=item.line_id,
        component_id=item.component_id,
        decision_id=item.decision_id,
        district=item.district if item.plan_id else district,
        name=item.name,
        alternative=decided or item.alternative,
        year=item.year,
        deadline_year=item.deadline_on.year if item.deadline_on else None,
        cost=item.cost,
        hours=item.hours or 0,
        benefit=None if item.stale_estimates else item.benefit,
        currency=item.currency,
    )


def _of_order(
    order: WorkOrder, district: str | None, decision_id: UUID, alternative: str
) -> PlanCommitment:
    return PlanCommitment(
        id=order.id,
        reason="ordered",
        candidate_id=None,
        line_id=order.line_id,
        component_id=None,
        decision_id=decision_id,
        district=district,
        name=order.title,
        alternative=alternative,
        year=(order.due_on or clock.local_date(order.created_at)).year,
        deadline_year=None,
        cost=order.estimated_cost or 0,
        hours=order.estimated_hours or 0,
        benefit=None,
        currency=None,
    )
