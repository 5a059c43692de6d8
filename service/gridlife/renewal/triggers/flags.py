"""The unwanted components and designs that inspectors have flagged, and that still stand."""

from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import and_, exists, func, or_, select
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import counted, current_grades
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon


class Flag(NamedTuple):
    line_id: UUID
    component_id: UUID | None
    pylon_id: UUID | None
    checkpoint: str
    unwanted_component: bool
    """False if only the design is flagged."""


def standing_flags(session: Session, moment: datetime, line_ids: list[UUID]) -> list[Flag]:
    """A flag holds until its component is replaced, or is graded or answered for anew."""
    flagged = or_(Observation.unwanted_component, Observation.unwanted_design)
    named = aliased(Component)
    line = func.coalesce(named.line_id, Pylon.line_id)
    lines = (
        select(line)
        .distinct()
        .select_from(Observation)
        .outerjoin(Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(named, named.id == Observation.component_id)
        .where(flagged, line == among(line_ids))
    )
    if not (line_ids := list(session.scalars(lines))):
        return []
    current = current_grades(moment, line_ids).c
    with_a_grade = (
        select(
            current.line_id,
            current.component_id,
            current.pylon_id,
            current.checkpoint,
            Observation.unwanted_component,
        )
        .join(Observation, Observation.id == current.observation_id)
        .where(flagged)
    )
    found = [Flag(*row) for row in session.execute(with_a_grade)]
    return found + _without_a_grade(session, moment, line_ids)


def _without_a_grade(session: Session, moment: datetime, line_ids: list[UUID]) -> list[Flag]:
    later = aliased(Observation)
    pylon_id = func.coalesce(Component.pylon_id, Observation.pylon_id)
    line = func.coalesce(Component.line_id, Pylon.line_id)
    seen_since = exists().where(
        or_(
            later.component_id == Component.id,
            and_(later.pylon_id == pylon_id, later.component_id.is_(None)),
        ),
        later.checkpoint == Observation.checkpoint,
        later.observed_at > Observation.observed_at,
        later.observed_at <= moment,
        later.status == "accepted",
        ~later.superseded,
        or_(later.grade.is_not(None), later.answer.is_not(None)),
    )
    in_that_place = and_(
        Observation.component_id.is_(None),
        Component.pylon_id == Observation.pylon_id,
        Component.kind == Checkpoint.kind,
        Component.stood_at(Observation.observed_at),
    )
    rows = (
        select(line, Component.id, pylon_id, Observation.checkpoint, Observation.unwanted_component)
        .select_from(Observation)
        .join(Checkpoint, Checkpoint.code == Observation.checkpoint)
        .outerjoin(Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(Component, or_(Component.id == Observation.component_id, in_that_place))
        .where(
            counted(),
            or_(Observation.unwanted_component, Observation.unwanted_design),
            Observation.grade.is_(None),
            Observation.observed_at <= moment,
            line == among(line_ids),
            Pylon.not_retired_by(moment),
            Component.stood_at(moment),
            ~seen_since,
        )
    )
    return [Flag(*row) for row in session.execute(rows)]
