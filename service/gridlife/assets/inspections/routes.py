from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.inspections import tables
from gridlife.assets.inspections.device_clock import DeviceClock
from gridlife.assets.inspections.intake import take_in
from gridlife.assets.inspections.schemas import (
    Observation,
    ObservationBatch,
    ObservationQuery,
    ObservationResults,
)
from gridlife.assets.inspections.uncounted import matching
from gridlife.kit.paging import Page, page
from gridlife.kit.roles import EDITORS, FIELD_WORKERS, READERS
from gridlife.kit.routing import CurrentCaller, Db, Routes
from gridlife.kit.tables import fetch

routes = Routes("Inspections")


@routes.create("/observations", FIELD_WORKERS, status_code=200, itemised=True)
def upload_observations(body: ObservationBatch, db: Db, who: CurrentCaller) -> ObservationResults:
    """Store observations. Each item gets its own result, and sending one again is harmless."""
    device = DeviceClock.showing(body.sent_at)
    results = take_in(db, body.observations, device, corrects_own_only=not who.roles & EDITORS)
    return ObservationResults(results=results, clock_skew_seconds=device.skew_seconds)


@routes.get("/observations", READERS)
def list_observations(query: Annotated[ObservationQuery, Query()], db: Db) -> Page[Observation]:
    """Observations, in the order they were made."""
    table = tables.Observation
    rows = select(table).where(*matching(query))
    return page(db, rows, query, Observation, table.observed_at, table.id)


@routes.get("/observations/{id}", READERS)
def get_observation(id: UUID, db: Db) -> Observation:
    """One observation."""
    return Observation.model_validate(fetch(db, tables.Observation, id))
