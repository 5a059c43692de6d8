from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.inspections import tables
from gridlife.assets.inspections.review.decisions import resolve_conflict, review_held
from gridlife.assets.inspections.review.schemas import (
    ConflictQuery,
    ConflictReview,
    HeldReview,
    HeldReviewResult,
    ObservationConflict,
)
from gridlife.assets.inspections.schemas import Observation
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change

routes = Routes("Inspections")


@routes.create("/observations/review", PLANNERS, status_code=200)
def review_held_observations(body: HeldReview, db: Db) -> HeldReviewResult:
    """Accept held observations, with their true place or time, or discard them: all or none."""
    return HeldReviewResult(
        observations=[Observation.model_validate(row) for row in review_held(db, body)]
    )


@routes.get("/observation-conflicts", READERS)
def list_observation_conflicts(
    query: Annotated[ConflictQuery, Query()], db: Db
) -> Page[ObservationConflict]:
    """What was sent under an id that another observation had taken, oldest first."""
    table = tables.ObservationConflict
    rows = select(table).where(*equal_to(table, query, "observation_id"))
    if query.resolved is not None:
        rows = rows.where(table.resolution.is_not(None) == query.resolved)
    return page(db, rows, query, ObservationConflict, table.id)


@routes.get("/observation-conflicts/{id}", READERS)
def get_observation_conflict(id: UUID, db: Db) -> ObservationConflict:
    """One conflict."""
    return ObservationConflict.model_validate(fetch(db, tables.ObservationConflict, id))


@routes.post("/observation-conflicts/{id}/resolve", PLANNERS)
def resolve_observation_conflict(
    id: UUID, body: ConflictReview, db: Db, if_match: IfMatch = None
) -> ObservationConflict:
    """Keep the first alone, or take the other as a new observation or as a correction."""
    conflict = fetch_to_change(db, tables.ObservationConflict, id, if_match)
    resolve_conflict(db, conflict, body)
    return ObservationConflict.model_validate(conflict)
