"""Reading items. The routes that change one answer for its plan too, so they are with the plans."""

from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Name, Year
from gridlife.kit.tables import fetch
from gridlife.maintenance.plan_items import tables
from gridlife.maintenance.plan_items.schemas import PlanItem, Status

routes = Routes("Plan items")


class PlanItemQuery(PageQuery):
    plan_id: UUID | None = None
    line_id: UUID | None = None
    component_id: UUID | None = None
    decision_id: UUID | None = None
    work_order_id: UUID | None = None
    job_id: UUID | None = None
    external_id: Name | None = None
    district: Name | None = None
    group: Name | None = None
    year: Year | None = None
    status: Status | None = None


_FILTERS = [name for name in PlanItemQuery.model_fields if name not in PageQuery.model_fields]


@routes.get("/plan-items", READERS)
def list_plan_items(query: Annotated[PlanItemQuery, Query()], db: Db) -> Page[PlanItem]:
    """The work that is planned, by year."""
    table = tables.PlanItem
    wanted = equal_to(table, query, *_FILTERS)
    return page(db, select(table).where(*wanted), query, PlanItem, table.year, table.id)


@routes.get("/plan-items/{id}", READERS)
def get_plan_item(id: UUID, db: Db) -> PlanItem:
    """One plan item."""
    return PlanItem.model_validate(fetch(db, tables.PlanItem, id))
