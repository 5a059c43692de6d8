"""Current grades as the register's lists and exports show them and filter by them."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Select, Subquery, func, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import (
    GIVEN_MOMENT,
    Lines,
    component_grades,
    current_grades,
    grades_of,
)
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register import schemas
from gridlife.assets.register.areas import among_given
from gridlife.assets.register.tables import Component
from gridlife.kit import clock


def moment() -> datetime:
    """The same as a line's condition uses."""
    return clock.end_of(clock.today())


def of_components(lines: Lines = None) -> Subquery:
    """Columns: component_id, grade, observed_at."""
    return component_grades(moment(), lines)


def of_parts(lines: Lines = None) -> Subquery:
    """The grades of components, and of checkpoints that a pylon has no component for.

    Columns: component_id, pylon_id, line_id, kind, grade.
    """
    current = current_grades(moment(), lines)
    part: list[ColumnElement[Any]] = [
        current.c.component_id,
        current.c.pylon_id,
        current.c.line_id,
        Checkpoint.kind.expression,
    ]
    return (
        select(*part, func.max(current.c.grade).label("grade"))
        .join_from(current, Checkpoint, Checkpoint.code == current.c.checkpoint)
        .group_by(*part)
        .subquery()
    )


def lines_to_grade(session: Session, line_ids: set[UUID | None]) -> list[UUID] | None:
    """A component at a site has no line, so its grade takes a look at all."""
    at_sites = select(Observation.id).join(Component).where(Component.line_id.is_(None))
    if None in line_ids and session.scalar(select(at_sites.exists())):
        return None
    return [id for id in line_ids if id is not None]


@cache
def _of_given_components() -> Select[*tuple[Any, ...]]:
    return select(grades_of(GIVEN_MOMENT, among_given("ids")))


def show(session: Session, components: Sequence[schemas.GradedComponent]) -> None:
    """Fill in the grades of those that are in service."""
    by_id = {item.id: item for item in components if item.retired_at is None}
    if not by_id:
        return
    given = {"moment": moment(), "ids": list(by_id)}
    for id, grade, observed_at in session.execute(_of_given_components(), given):
        by_id[id].grade, by_id[id].grade_observed_at = grade, observed_at
