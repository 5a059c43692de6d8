"""Reads a line from the register as it stood on a given day."""

from datetime import date
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import current_grades, graded_components
from gridlife.assets.inspections.uncounted import uncounted_grades
from gridlife.assets.register.tables import Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import fetch
from gridlife.lifetimes.components import AnalysedComponent, LineAges, ModelIndex
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.notices import notice


def read_line(
    session: Session,
    line_id: UUID,
    as_of: date,
    index: ModelIndex,
    assumed_age: float | None,
) -> tuple[AnalysedLine, list[AnalysedComponent], list[Notice]]:
    """The line, its components with their ages and latest grades, and what had to be assumed."""
    line = fetch(session, Line, line_id, field="line_id")
    stored = graded_components(session, line_id, as_of)
    notices = [] if line.length_km else [notice("length_unknown")]
    moment = clock.end_of(as_of)
    if line.retired_at is not None and line.retired_at <= moment:
        notices.append(notice("line_retired"))
    if uncounted := uncounted_grades(session, line_id, moment):
        notices.append(notice("uncounted_grades", count=uncounted))
    if lumped := sum(c.kind in index.models and c.more_than_a_set for c in stored):
        notices.append(notice("quantity_as_one", count=lumped))
    ages = LineAges(stored, index, as_of.year, line.installed_year, assumed_age)
    if ages.unknown:
        raise Invalid(
            "neither the line nor any of its components has an installed year. Enter one in the "
            "register, or give the age to assume here.",
            code="age_unknown",
            field="assumed_age_years",
        )
    analysed = AnalysedLine(
        id=line.id,
        external_id=line.external_id,
        name=line.name,
        length_km=line.length_km or None,
        as_of=as_of,
    )
    return analysed, [ages.analysed(each) for each in stored], notices + ages.notices


def unregistered_findings(session: Session, line_id: UUID, as_of: date) -> list[AnalysedComponent]:
    """What was graded on a pylon but has no component in the register.

    It has no material or age to price, yet its grade 5 is as dangerous as any other.
    """
    grades = current_grades(clock.end_of(as_of), line_id).c
    rows = session.execute(
        select(
            Pylon.id,
            Pylon.external_id,
            func.coalesce(Checkpoint.kind, Checkpoint.code),
            grades.grade,
        )
        .join(Pylon, Pylon.id == grades.pylon_id)
        .join(Checkpoint, Checkpoint.code == grades.checkpoint)
        .where(grades.component_id.is_(None))
        .order_by(Pylon.sequence, Pylon.id, Checkpoint.code)
    )
    return [
        AnalysedComponent(
            pylon=label or str(pylon_id), kind=kind, material=None, age_years=None, grade=grade
        )
        for pylon_id, label, kind, grade in rows
    ]
