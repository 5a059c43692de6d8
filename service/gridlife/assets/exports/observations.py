"""Observations as the rows that `imports/observations` reads."""

from collections.abc import Iterator
from typing import get_args

from sqlalchemy import Double, Text, case, cast, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.exports.formats import streamed
from gridlife.assets.inspections.measurements import PoleRot
from gridlife.assets.inspections.placing import AS_GIVEN
from gridlife.assets.inspections.schemas import Doubt, NewObservation, ObservationFilter
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.inspections.uncounted import matching
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit.tables import Json

__all__ = ["COLUMNS", "ObservationFilter", "rows"]

COLUMNS = [
    *(name for name in NewObservation.model_fields if name != "measurements"),
    *(*PoleRot.model_fields, "component_external_id", "held_as"),
]
_AS_STORED = (*AS_GIVEN, "scale", "remark", "inspector", "observed_at")


def rows(session: Session, query: ObservationFilter) -> Iterator[Json]:
    """A grade is in the scale it was given in. What is not placed keeps the names it came with."""
    places = {
        "pylon_id": cast(Observation.pylon_id, Text),
        "pylon_external_id": Pylon.external_id,
        "line_external_id": Line.external_id,
        "component_id": cast(Observation.component_id, Text),
    }
    placed = or_(Observation.pylon_id.is_not(None), Observation.component_id.is_not(None))
    rot = Observation.submitted["measurements"]["pole_rot"]
    # An import sees for itself that a place is unknown, but not that a time is wrong.
    doubted = (Observation.status == "held") & Observation.held_reason.in_(get_args(Doubt))
    held_as = case(
        (Observation.status == "discarded", "discarded"), (doubted, Observation.held_reason)
    )
    found = (
        select(
            cast(Observation.id, Text).label("id"),
            *(
                case((placed, v), else_=Observation.submitted[k].astext).label(k)
                for k, v in places.items()
            ),
            Component.external_id.label("component_external_id"),
            Observation.given_grade.label("grade"),
            *(
                cast(column, Text).label(name) if name.endswith("_id") else column
                for name in _AS_STORED
                for column in [getattr(Observation, name)]
            ),
            *(cast(rot[name].astext, Double).label(name) for name in PoleRot.model_fields),
            held_as.label("held_as"),
        )
        .outerjoin_from(Observation, Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(Line, Line.id == Pylon.line_id)
        .outerjoin(Component, Component.id == Observation.component_id)
        .where(*matching(query))
    )
    yield from streamed(session, found.order_by(Observation.observed_at, Observation.id))
