"""Observations as the rows that `imports/observations` reads."""

from collections.abc import Iterator
from uuid import UUID

from sqlalchemy import Text, case, cast, or_, select
from sqlalchemy.orm import Session

from gridlife.exports.formats import streamed
from gridlife.inspections.schemas import NewObservation, Status
from gridlife.inspections.tables import Observation
from gridlife.inspections.uncounted import on_line
from gridlife.kit.paging import equal_to
from gridlife.kit.schemas import Code, Schema
from gridlife.kit.tables import Json
from gridlife.register.tables import Component, Line, Pylon

COLUMNS = [*NewObservation.model_fields, "component_external_id"]


class ObservationFilter(Schema):
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    checkpoint: Code | None = None
    status: Status | None = None


def rows(session: Session, query: ObservationFilter) -> Iterator[Json]:
    """A grade is in the scale it was given in. What is not placed keeps the names it came with."""
    places = {
        "pylon_id": cast(Observation.pylon_id, Text),
        "pylon_external_id": Pylon.external_id,
        "line_external_id": Line.external_id,
        "component_id": cast(Observation.component_id, Text),
    }
    placed = or_(Observation.pylon_id.is_not(None), Observation.component_id.is_not(None))
    found = (
        select(
            cast(Observation.id, Text).label("id"),
            *(
                case((placed, v), else_=Observation.submitted[k].astext).label(k)
                for k, v in places.items()
            ),
            Component.external_id.label("component_external_id"),
            Observation.checkpoint,
            Observation.given_grade.label("grade"),
            Observation.scale,
            Observation.answer,
            Observation.remark,
            Observation.inspector,
            Observation.observed_at,
        )
        .outerjoin_from(Observation, Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(Line, Line.id == Pylon.line_id)
        .outerjoin(Component, Component.id == Observation.component_id)
        .where(*equal_to(Observation, query, "pylon_id", "component_id", "checkpoint", "status"))
    )
    if query.line_id is not None:
        found = found.where(on_line(query.line_id))
    yield from streamed(session, found.order_by(Observation.observed_at, Observation.id))
