from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.inspections import tables
from gridlife.inspections.condition import LineCondition, line_condition
from gridlife.inspections.intake import take_in
from gridlife.inspections.schemas import (
    BatchResult,
    Observation,
    ObservationBatch,
    ObservationQuery,
)
from gridlife.inspections.uncounted import on_line
from gridlife.kit import clock
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import FIELD_WORKERS, READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.schemas import Day, Schema
from gridlife.kit.tables import fetch
from gridlife.register.tables import Line

routes = Routes("Inspections")


class ConditionQuery(Schema):
    as_of: Day | None = None
    """The condition as it was at the end of this day; today if absent."""


@routes.create("/observations", FIELD_WORKERS, status_code=200, itemised=True)
def upload_observations(body: ObservationBatch, db: Db) -> BatchResult:
    """Store observations. Each item gets its own result, and sending one again is harmless."""
    return BatchResult(results=take_in(db, body.observations))


@routes.get("/observations", READERS)
def list_observations(query: Annotated[ObservationQuery, Query()], db: Db) -> Page[Observation]:
    """Observations, in the order they were made."""
    table = tables.Observation
    rows = select(table).where(
        *equal_to(table, query, "pylon_id", "component_id", "checkpoint", "status")
    )
    if query.line_id is not None:
        rows = rows.where(on_line(query.line_id))
    return page(db, rows, query, Observation, table.observed_at, table.id)


@routes.get("/observations/{id}", READERS)
def get_observation(id: UUID, db: Db) -> Observation:
    """One observation."""
    return Observation.model_validate(fetch(db, tables.Observation, id))


@routes.get("/lines/{id}/condition", READERS)
def get_line_condition(
    id: UUID, query: Annotated[ConditionQuery, Query()], db: Db
) -> LineCondition:
    """The line's grade, from the latest observation of each component."""
    return line_condition(db, fetch(db, Line, id).id, query.as_of or clock.today())
