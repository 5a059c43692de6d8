from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.schemas import Name, Year
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.plan_items import store, tables
from gridlife.plan_items.schemas import PlanItem, PlanItemChange, Status

routes = Routes("Plan items")


class PlanItemQuery(PageQuery):
    line_id: UUID | None = None
    decision_id: UUID | None = None
    external_id: Name | None = None
    year: Year | None = None
    status: Status | None = None


@routes.get("/plan-items", READERS)
def list_plan_items(query: Annotated[PlanItemQuery, Query()], db: Db) -> Page[PlanItem]:
    """The work that is planned, by year."""
    table = tables.PlanItem
    wanted = equal_to(table, query, "line_id", "decision_id", "external_id", "year", "status")
    return page(db, select(table).where(*wanted), query, PlanItem, table.year, table.id)


@routes.get("/plan-items/{id}", READERS)
def get_plan_item(id: UUID, db: Db) -> PlanItem:
    """One plan item."""
    return PlanItem.model_validate(fetch(db, tables.PlanItem, id))


@routes.patch("/plan-items/{id}", PLANNERS)
def update_plan_item(id: UUID, body: PlanItemChange, db: Db, if_match: IfMatch = None) -> PlanItem:
    """Move a planned item to another year within its deadline, or revise its estimates."""
    item = fetch_to_change(db, tables.PlanItem, id, if_match)
    return PlanItem.model_validate(store.amend(db, item, body))


@routes.post("/plan-items/{id}/complete", PLANNERS)
def complete_plan_item(id: UUID, db: Db, if_match: IfMatch = None) -> PlanItem:
    """Mark the item as done. The register is updated by a work order or an import, not by this."""
    item = fetch_to_change(db, tables.PlanItem, id, if_match)
    return PlanItem.model_validate(store.complete(db, item))
