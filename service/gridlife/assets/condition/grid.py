"""The grades of many lines at once, counted in the database."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from uuid import UUID

from sqlalchemy import and_, func, literal, null, select, union_all
from sqlalchemy.orm import Session

from gridlife.assets.condition.extent import pylon_stood
from gridlife.assets.condition.tally import Tally
from gridlife.assets.inspections.graded import current_grades
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock


def tallies(
    session: Session, as_of: date, line_ids: Sequence[UUID] | None = None
) -> defaultdict[UUID, Tally]:
    moment = clock.end_of(as_of)
    current = select(current_grades(moment, line_ids)).cte("grades").c
    count, nothing = func.count(), literal(0)
    graded = select(current.pylon_id).distinct().subquery().c
    grades = select(
        literal("grades"),
        current.line_id,
        current.checkpoint,
        current.grade,
        count,
        func.count(current.component_id),
    ).group_by(current.line_id, current.checkpoint, current.grade)
    parts = select(current.line_id, current.component_id).distinct().subquery().c
    with_a_grade = select(
        literal("graded"), parts.line_id, null(), nothing, func.count(parts.component_id), nothing
    ).group_by(parts.line_id)
    pylons = (
        select(
            literal("pylons"), Pylon.line_id, null(), nothing, count, func.count(graded.pylon_id)
        )
        .outerjoin_from(Pylon, graded.pylon_id.table, graded.pylon_id == Pylon.id)
        .where(pylon_stood(as_of) | graded.pylon_id.is_not(None))
        .group_by(Pylon.line_id)
    )
    components = (
        select(literal("components"), Component.line_id, Component.kind, nothing, count, nothing)
        .where(and_(Component.line_id.is_not(None), Component.stood_at(moment)))
        .group_by(Component.line_id, Component.kind)
    )
    if line_ids is not None:
        pylons = pylons.where(Pylon.line_id == among(list(line_ids)))
        components = components.where(Component.line_id == among(list(line_ids)))

    # One statement, so that the grades are worked out once and all counts are of one instant.
    rows = session.execute(union_all(grades, with_a_grade, pylons, components))
    found: defaultdict[UUID, Tally] = defaultdict(Tally)
    for what, line_id, code, grade, total, part in rows:
        tally = found[line_id]
        if what == "grades":
            tally.grades[code, grade] = total
            tally.graded_components[code] += part
        elif what == "graded":
            tally.components_with_a_grade = total
        elif what == "pylons":
            tally.pylons, tally.graded_pylons = total, part
        else:
            tally.components[code] = total
    return found
