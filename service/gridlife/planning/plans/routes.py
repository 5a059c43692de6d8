from typing import Annotated
from uuid import UUID

from fastapi import Query, Response
from sqlalchemy import select

from gridlife.kit import clock
from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.responses import download, file_content
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import CurrentCaller, Db, IfMatch, Routes
from gridlife.kit.schemas import Day, Name, Schema
from gridlife.kit.tables import change, fetch, fetch_to_change, refuse_nulls
from gridlife.kit.workbook import MEDIA_TYPE as XLSX
from gridlife.kit.workbook import write_workbook
from gridlife.maintenance.plan_items import store
from gridlife.maintenance.plan_items.schemas import PlanItem, PlanItemChange
from gridlife.planning.plans import adoption, editing, ordering, schemas, tables, usage
from gridlife.planning.plans.progress import progress
from gridlife.planning.plans.schemas import ChangedPlanItem, Plan, PlanAdoption, PlanSummary
from gridlife.planning.plans.sheets import sheets

routes = Routes("Plans")
item_routes = Routes("Plan items")


class PlanQuery(PageQuery):
    external_id: Name | None = None


class PlanProgressQuery(Schema):
    district: Name | None = None
    """Only its items, against its limits."""
    as_of: Day | None = None
    """The day for judging what is overdue; today if absent. Statuses are always today's."""


@routes.create("/plans", PLANNERS)
def create_plan(body: schemas.NewPlan, db: Db, who: CurrentCaller) -> Plan:
    """Adopt a finished portfolio as a new plan, with its limits and its selected work."""
    return adoption.create(db, body, who.name)


@routes.get("/plans", READERS)
def list_plans(query: Annotated[PlanQuery, Query()], db: Db) -> Page[PlanSummary]:
    """The stored plans, oldest first."""
    plans = select(tables.Plan).where(*equal_to(tables.Plan, query, "external_id"))
    return page(db, plans, query, PlanSummary, tables.Plan.id)


@routes.get("/plans/{id}", READERS)
def get_plan(id: UUID, db: Db) -> Plan:
    """A plan, with its use of every limit and its overloads."""
    return usage.to_schema(db, fetch(db, tables.Plan, id))


@routes.patch("/plans/{id}", PLANNERS)
def update_plan(id: UUID, body: schemas.PlanChange, db: Db, if_match: IfMatch = None) -> Plan:
    """Rename a plan or change its limits. No item moves."""
    refuse_nulls(body, but={"external_id"})
    return usage.to_schema(db, change(db, fetch_to_change(db, tables.Plan, id, if_match), body))


@routes.create("/plans/{id}/adoptions", PLANNERS)
def adopt_portfolio(
    id: UUID, body: schemas.NewPlanAdoption, db: Db, who: CurrentCaller, if_match: IfMatch = None
) -> Plan:
    """Adopt a new portfolio into the plan: committed items stay, and the rest are replaced."""
    plan = fetch_to_change(db, tables.Plan, id, if_match)
    return adoption.renew(db, plan, body.job_id, who.name)


@routes.get("/plans/{id}/adoptions", READERS)
def list_plan_adoptions(
    id: UUID, query: Annotated[PageQuery, Query()], db: Db
) -> Page[PlanAdoption]:
    """The portfolios that the plan has adopted, oldest first."""
    rows = select(tables.Adoption).filter_by(plan_id=fetch(db, tables.Plan, id).id)
    return page(db, rows, query, PlanAdoption, tables.Adoption.id)


@routes.create("/plans/{id}/items", PLANNERS)
def add_plan_item(id: UUID, body: schemas.NewPlanItem, db: Db) -> ChangedPlanItem:
    """Add work to the plan, and see what it overloads."""
    return editing.create(db, fetch(db, tables.Plan, id, lock=True), body)


@routes.create("/plans/{id}/work-orders", PLANNERS, status_code=200)
def order_plan_year(id: UUID, body: schemas.PlanYearOrder, db: Db) -> schemas.PlanOrders:
    """Give each of a year's items a work order, unless it has one."""
    return ordering.order_year(db, fetch(db, tables.Plan, id, lock=True), body)


@routes.get("/plans/{id}/progress", READERS)
def get_plan_progress(
    id: UUID, query: Annotated[PlanProgressQuery, Query()], db: Db
) -> schemas.PlanProgress:
    """Planned against ordered and done in each year, and what is overdue."""
    return progress(db, fetch(db, tables.Plan, id), query.as_of or clock.today(), query.district)


@routes.get("/plans/{id}/plan.xlsx", READERS, **file_content(XLSX))
def get_plan_workbook(id: UUID, db: Db) -> Response:
    """The plan as it stands, as a spreadsheet."""
    book = write_workbook(sheets(db, fetch(db, tables.Plan, id)))
    return download(book, f"plan-{id}.xlsx", XLSX)


@item_routes.patch("/plan-items/{id}", PLANNERS)
def update_plan_item(
    id: UUID, body: PlanItemChange, db: Db, if_match: IfMatch = None
) -> ChangedPlanItem:
    """Move an item within its deadline, lock it or revise it, and see what it overloads."""
    return editing.amend(db, editing.hold(db, id, if_match), body)


@item_routes.post("/plan-items/{id}/cancel", PLANNERS)
def cancel_plan_item(
    id: UUID, body: schemas.PlanItemCancellation, db: Db, if_match: IfMatch = None
) -> ChangedPlanItem:
    """Give up an item that is not signed and has no work order. It stays on record."""
    return editing.cancel(db, editing.hold(db, id, if_match), body)


@item_routes.create("/plan-items/{id}/work-order", PLANNERS, status_code=200)
def order_plan_item(
    id: UUID, body: schemas.PlanOrderTerms, db: Db, if_match: IfMatch = None
) -> schemas.PlanOrder:
    """Give one item a work order, unless it has one. It need not be in a plan."""
    return ordering.order_item(db, editing.hold(db, id, if_match), body)


@item_routes.post("/plan-items/{id}/complete", PLANNERS)
def complete_plan_item(id: UUID, db: Db, if_match: IfMatch = None) -> PlanItem:
    """Mark an item that has no work order as done. This does not update the register."""
    return PlanItem.model_validate(store.complete(db, editing.hold(db, id, if_match)))
