"""A line's observations, and those among them that no grade rests on though perhaps one should."""

from collections import Counter
from datetime import datetime
from functools import cache
from typing import Any
from uuid import UUID

from sqlalchemy import (
    ColumnElement,
    CompoundSelect,
    Select,
    any_,
    case,
    exists,
    func,
    or_,
    select,
    union_all,
)
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import GIVEN_LINE, GIVEN_MOMENT, Moment, counted
from gridlife.assets.inspections.held import urgent
from gridlife.assets.inspections.schemas import ObservationFilter
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among, among_given
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.paging import equal_to

# Made once, since a new alias is slow to use.
_NAMED, _OTHER, _STANDING = aliased(Component), aliased(Component), aliased(Component)


def _ids_on_line(line_id: UUID | ColumnElement[UUID]) -> CompoundSelect[UUID]:
    ids = select(Observation.id)
    named = Line.external_id == Observation.submitted["line_external_id"].astext
    return union_all(
        ids.join(Pylon).where(Pylon.line_id == line_id),
        ids.join(Component).where(Component.line_id == line_id),
        ids.join(Line, named).where(Line.id == line_id, Observation.pylon_id.is_(None)),
    )


def on_line(line_id: UUID) -> ColumnElement[bool]:
    """Made at the line's pylons or components, or held for a pylon said to be on it."""
    return Observation.id.in_(_ids_on_line(line_id))


def matching(query: ObservationFilter) -> list[ColumnElement[bool]]:
    columns = (name for name in ObservationFilter.model_fields if name not in ("line_id", "urgent"))
    conditions = equal_to(Observation, query, *columns)
    if query.urgent is not None:
        conditions.append(urgent() if query.urgent else ~urgent())
    return conditions if query.line_id is None else [*conditions, on_line(query.line_id)]


def _before_installation(moment: Moment) -> ColumnElement[bool]:
    """Nothing stood in that place when it was graded, and by `moment` something has come."""
    named, other = _NAMED, _OTHER
    of_component = exists().where(
        named.id == Observation.component_id, other.succession() == named.succession()
    )
    of_pylon = exists().where(
        Checkpoint.code == Observation.checkpoint,
        other.pylon_id == Observation.pylon_id,
        other.kind == Checkpoint.kind,
    )
    had_come = other.service_start() <= Observation.observed_at
    return case(
        (Observation.component_id.is_not(None), ~of_component.where(had_come)),
        else_=~of_pylon.where(had_come) & of_pylon.where(other.service_start() <= moment),
    )


@cache
def _misplaced() -> Select[*tuple[Any, ...]]:
    why = case(
        (Pylon.retired_at <= GIVEN_MOMENT, "pylon_retired"),
        (_before_installation(GIVEN_MOMENT), "before_installation"),
    )
    return (
        select(Observation.id, why)
        .outerjoin(Pylon, Pylon.id == Observation.pylon_id)
        .where(Observation.id == among_given("ids"), Observation.grade.is_not(None), counted())
    )


def misplaced(session: Session, ids: list[UUID]) -> dict[UUID, str]:
    """The accepted grades among these that say nothing of what stands today, and why."""
    rows = session.execute(_misplaced(), {"moment": clock.now(), "ids": ids}) if ids else ()
    return {id: code for id, code in rows if code}


def _uncounted(moment: Moment, doubtful: ColumnElement[bool] | None = None) -> Select[int]:
    """If `doubtful` is given, only the observations that meet it are put to the test."""
    standing = _STANDING
    successor = exists().where(
        standing.succession() == Component.succession(), standing.stood_at(Observation.observed_at)
    )
    gone = (Pylon.retired_at <= Observation.observed_at) | (
        (Component.retired_at <= Observation.observed_at) & ~successor
    )
    accepted = (Observation.status == "accepted") & (Observation.observed_at <= moment)
    test = (Observation.status == "held") | (accepted & (gone | _before_installation(moment)))
    return (
        select(func.count())
        .select_from(Observation)
        .outerjoin(Pylon, Pylon.id == Observation.pylon_id)
        .outerjoin(Component, Component.id == Observation.component_id)
        .where(Observation.grade.is_not(None), ~Observation.superseded)
        # As a CASE, or the planner would run the dear test first.
        .where(test if doubtful is None else case((doubtful, test), else_=False))
    )


@cache
def _uncounted_on_line() -> Select[int]:
    # As an array, or the planner expects so many that it reads every pylon of the grid.
    ids = func.array(_ids_on_line(GIVEN_LINE).scalar_subquery())
    return _uncounted(GIVEN_MOMENT).where(Observation.id == any_(ids))


def uncounted_grades(session: Session, line_id: UUID, moment: datetime) -> int:
    """Grades that are held, or were given to something already retired or not yet installed."""
    return session.scalar(_uncounted_on_line(), {"moment": moment, "line": line_id}) or 0


def uncounted_by_line(session: Session, line_ids: list[UUID], moment: datetime) -> dict[UUID, int]:
    """The same for many lines at once. Those with none are left out."""
    # Only a place where something came after the grade was given can have been empty then. This
    # is one join, and spares nearly every observation the exact test.
    starts = (
        select(Component.pylon_id, func.max(Component.service_start()).label("latest"))
        .where(Component.line_id == among(line_ids))
        .group_by(Component.pylon_id)
        .subquery()
    )
    doubtful = or_(
        Observation.status == "held",
        Pylon.retired_at.is_not(None),
        Component.retired_at.is_not(None),
        Component.service_start() > Observation.observed_at,
        starts.c.latest > Observation.observed_at,
    )
    named = Line.external_id == Observation.submitted["line_external_id"].astext
    said = select(Line.id).where(named, Observation.pylon_id.is_(None)).scalar_subquery()
    line = func.coalesce(Pylon.line_id, Component.line_id, said)
    rows = (
        _uncounted(moment, doubtful)
        .outerjoin(starts, starts.c.pylon_id == Observation.pylon_id)
        .where(line == among(line_ids))
        .with_only_columns(line)
    )
    return Counter(session.scalars(rows))
