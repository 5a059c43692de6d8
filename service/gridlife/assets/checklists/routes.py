from typing import Annotated

from fastapi import Path, Query

from gridlife.assets.checklists import store
from gridlife.assets.checklists.schemas import Checklist, ChecklistSummary, NewChecklist
from gridlife.core.parameters.tables import ParameterSet
from gridlife.kit.paging import Page, PageQuery, page
from gridlife.kit.roles import EVERYONE, PLANNERS
from gridlife.kit.routing import Db, Routes

routes = Routes("Checklists")


@routes.create("/checklists", PLANNERS)
def publish_checklist(body: NewChecklist, db: Db) -> Checklist:
    """Store the next version of the checklist, which becomes the current one."""
    return store.publish(db, body)


@routes.get("/checklists", EVERYONE)
def list_checklists(query: Annotated[PageQuery, Query()], db: Db) -> Page[ChecklistSummary]:
    """Every version of the checklist, oldest first."""
    return page(db, store.stored(), query, ChecklistSummary, ParameterSet.version)


@routes.get("/checklists/current", EVERYONE)
def get_current_checklist(db: Db) -> Checklist:
    """The latest checklist, with its guidance in English and Norwegian."""
    return store.current(db)


@routes.get("/checklists/{version}", EVERYONE)
def get_checklist(version: Annotated[int, Path(ge=1, lt=2**31)], db: Db) -> Checklist:
    """The checklist as it was published under this version."""
    return store.load(db, version)
