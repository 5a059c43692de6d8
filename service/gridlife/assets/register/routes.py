from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy.orm import Session

from gridlife.assets.register import assets, grades, tables
from gridlife.assets.register.filters import ComponentQuery, LineQuery, PylonQuery
from gridlife.assets.register.lists import listed
from gridlife.assets.register.schemas import (
    ComponentChange,
    GradedComponent,
    Line,
    LineChange,
    NewComponent,
    NewLine,
    NewPylon,
    Pylon,
    PylonChange,
    Replacement,
    Retirement,
)
from gridlife.assets.register.statistics import (
    RegisterStatistics,
    StatisticsQuery,
    register_statistics,
)
from gridlife.kit.database import read_one_snapshot
from gridlife.kit.paging import Page
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change

routes = Routes("Register")


def _retire(
    db: Session, table: type[tables.Asset], id: UUID, body: Retirement | None, if_match: str | None
) -> tables.Asset:
    asset, body = fetch_to_change(db, table, id, if_match), body or Retirement()
    assets.retire(db, asset, body.retired_at, body.reason)
    return asset


def _graded(db: Session, row: tables.Asset) -> GradedComponent:
    component = GradedComponent.model_validate(row)
    grades.show(db, [component])
    return component


@routes.create("/lines", EDITORS)
def create_line(body: NewLine, db: Db) -> Line:
    """Add a line."""
    return Line.model_validate(assets.create_line(db, body))


@routes.get("/lines", READERS)
def list_lines(query: Annotated[LineQuery, Query()], db: Db) -> Page[Line]:
    """Lines, in the order they were added."""
    return listed(db, tables.Line, query, Line)


@routes.get("/lines/{id}", READERS)
def get_line(id: UUID, db: Db) -> Line:
    """One line, retired or not."""
    return Line.model_validate(fetch(db, tables.Line, id))


@routes.patch("/lines/{id}", EDITORS)
def update_line(id: UUID, body: LineChange, db: Db, if_match: IfMatch = None) -> Line:
    """Change the fields that are sent; null clears one."""
    line = fetch_to_change(db, tables.Line, id, if_match)
    return Line.model_validate(assets.update_line(db, line, body))


@routes.post("/lines/{id}/retire", EDITORS)
def retire_line(id: UUID, db: Db, body: Retirement | None = None, if_match: IfMatch = None) -> Line:
    """Take a line out of service, with its pylons and components."""
    return Line.model_validate(_retire(db, tables.Line, id, body, if_match))


@routes.create("/pylons", EDITORS)
def create_pylon(body: NewPylon, db: Db) -> Pylon:
    """Add a pylon to a line."""
    return Pylon.model_validate(assets.create_pylon(db, body))


@routes.get("/pylons", READERS)
def list_pylons(query: Annotated[PylonQuery, Query()], db: Db) -> Page[Pylon]:
    """Pylons, in the order they were added."""
    return listed(db, tables.Pylon, query, Pylon)


@routes.get("/pylons/{id}", READERS)
def get_pylon(id: UUID, db: Db) -> Pylon:
    """One pylon, retired or not."""
    return Pylon.model_validate(fetch(db, tables.Pylon, id))


@routes.patch("/pylons/{id}", EDITORS)
def update_pylon(id: UUID, body: PylonChange, db: Db, if_match: IfMatch = None) -> Pylon:
    """Change the fields that are sent; null clears one."""
    pylon = fetch_to_change(db, tables.Pylon, id, if_match)
    return Pylon.model_validate(assets.update_pylon(db, pylon, body))


@routes.post("/pylons/{id}/retire", EDITORS)
def retire_pylon(
    id: UUID, db: Db, body: Retirement | None = None, if_match: IfMatch = None
) -> Pylon:
    """Take a pylon out of service, with its components."""
    return Pylon.model_validate(_retire(db, tables.Pylon, id, body, if_match))


@routes.create("/components", EDITORS)
def create_component(body: NewComponent, db: Db) -> GradedComponent:
    """Add a component. A set, such as three insulators, is one component."""
    return _graded(db, assets.create_component(db, body))


@routes.get("/components", READERS)
def list_components(query: Annotated[ComponentQuery, Query()], db: Db) -> Page[GradedComponent]:
    """Components with their current grades, in the order they were added."""
    found = listed(db, tables.Component, query, GradedComponent)
    grades.show(db, found.items)
    return found


@routes.get("/components/{id}", READERS)
def get_component(id: UUID, db: Db) -> GradedComponent:
    """One component, retired or not, with its current grade."""
    return _graded(db, fetch(db, tables.Component, id))


@routes.patch("/components/{id}", EDITORS)
def update_component(
    id: UUID, body: ComponentChange, db: Db, if_match: IfMatch = None
) -> GradedComponent:
    """Correct what is known of a component. A new part in its place is a replacement."""
    component = fetch_to_change(db, tables.Component, id, if_match)
    return _graded(db, assets.update_component(db, component, body))


@routes.post("/components/{id}/retire", EDITORS)
def retire_component(
    id: UUID, db: Db, body: Retirement | None = None, if_match: IfMatch = None
) -> GradedComponent:
    """Take a component out of service, with nothing in its place."""
    return _graded(db, _retire(db, tables.Component, id, body, if_match))


@routes.create("/components/{id}/replace", EDITORS)
def replace_component(
    id: UUID, db: Db, body: Replacement | None = None, if_match: IfMatch = None
) -> GradedComponent:
    """Retire a component and start a new, ungraded one in its place. Returns the new one."""
    return _graded(db, assets.replace(db, id, body or Replacement(), if_match))


@routes.get("/register/statistics", READERS)
def get_register_statistics(
    query: Annotated[StatisticsQuery, Query()], db: Db
) -> RegisterStatistics:
    """Counts and km of what is in service, by build period, municipality and material."""
    read_one_snapshot(db)
    return register_statistics(db, query)
