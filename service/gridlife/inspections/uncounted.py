"""A line's observations, and those among them that no grade rests on though perhaps one should."""

from datetime import datetime
from uuid import UUID

from sqlalchemy import ColumnElement, exists, func, select, union_all
from sqlalchemy.orm import Session, aliased

from gridlife.inspections.schemas import ObservationFilter
from gridlife.inspections.tables import Observation
from gridlife.kit.paging import equal_to
from gridlife.register.tables import Component, Line, Pylon


def on_line(line_id: UUID) -> ColumnElement[bool]:
    """Made at the line's pylons or components, or held for a pylon said to be on it."""
    ids = select(Observation.id)
    named = Line.external_id == Observation.submitted["line_external_id"].astext
    return Observation.id.in_(
        union_all(
            ids.join(Pylon).where(Pylon.line_id == line_id),
            ids.join(Component).where(Component.line_id == line_id),
            ids.join(Line, named).where(Line.id == line_id, Observation.pylon_id.is_(None)),
        )
    )


def matching(query: ObservationFilter) -> list[ColumnElement[bool]]:
    columns = (name for name in ObservationFilter.model_fields if name != "line_id")
    conditions = equal_to(Observation, query, *columns)
    return conditions if query.line_id is None else [*conditions, on_line(query.line_id)]


def uncounted_grades(session: Session, line_id: UUID, moment: datetime) -> int:
    """Grades that are held, or were given to something that the register had already retired."""
    standing = aliased(Component)
    successor = exists().where(
        standing.succession() == Component.succession(), standing.stood_at(Observation.observed_at)
    )
    gone = (Pylon.retired_at <= Observation.observed_at) | (
        (Component.retired_at <= Observation.observed_at) & ~successor
    )
    accepted = (Observation.status == "accepted") & (Observation.observed_at <= moment)
    count = (
        select(func.count())
        .select_from(Observation)
        .outerjoin(Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(Component, Component.id == Observation.component_id)
        .where(on_line(line_id), Observation.grade.is_not(None), ~Observation.superseded)
        .where((Observation.status == "held") | (accepted & gone))
    )
    return session.scalar(count) or 0
