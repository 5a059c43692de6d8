"""Reads a line from the register as it stood on a given day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from statistics import median
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import GradedComponent, current_grades, graded_components
from gridlife.assets.inspections.uncounted import uncounted_grades
from gridlife.assets.register.tables import Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tables import fetch
from gridlife.renewal.cost_benefit.inputs import AnalysedComponent, AnalysedLine
from gridlife.renewal.cost_benefit.notices import notice

LARGEST_SET = 6
"""Pieces: two insulator strings on each of three phases."""


def read_line(
    session: Session,
    line_id: UUID,
    as_of: date,
    modelled_kinds: set[str],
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
    if lumped := sum(c.kind in modelled_kinds and more_than_a_set(c) for c in stored):
        notices.append(notice("quantity_as_one", count=lumped))
    if assumed_age is None:
        dated = [dated_by_pylon(c, as_of) if c.kind in modelled_kinds else c for c in stored]
        if borrowed := sum(new != old for new, old in zip(dated, stored, strict=True)):
            notices.append(notice("undated_pylon_age", count=borrowed))
        stored = dated
    undated = [c for c in stored if c.installed_year is None and c.kind in modelled_kinds]
    if undated:
        code, assumed_age = age_of_undated(stored, line.installed_year, as_of, assumed_age)
        notices.append(notice(code, count=len(undated), age_years=assumed_age))
    components = [
        as_analysed(
            component, as_of.year, assumed_age if component.kind in modelled_kinds else None
        )
        for component in stored
    ]
    analysed = AnalysedLine(
        id=line.id,
        external_id=line.external_id,
        name=line.name,
        length_km=line.length_km or None,
        as_of=as_of,
    )
    return analysed, components, notices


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


def more_than_a_set(component: GradedComponent) -> bool:
    if component.unit == "piece":
        return (component.quantity or 1) > LARGEST_SET
    return component.pylon_id is None


def dated_by_pylon(component: GradedComponent, as_of: date) -> GradedComponent:
    year = component.pylon_installed_year
    if component.installed_year is None and year is not None and year <= as_of.year:
        return replace(component, installed_year=year)
    return component


def age_of_undated(
    stored: Sequence[GradedComponent], line_year: int | None, as_of: date, given: float | None
) -> tuple[str, float]:
    """The warning's code and the age, from the best source that there is."""
    if given is not None:
        return "undated_given_age", given
    if line_year is not None and line_year <= as_of.year:
        return "undated_line_age", as_of.year - line_year
    if years := [c.installed_year for c in stored if c.installed_year is not None]:
        return "undated_median_age", max(as_of.year - median(years), 0)
    raise Invalid(
        "neither the line nor any of its components has an installed year. Enter one in the "
        "register, or give the age to assume here.",
        code="age_unknown",
        field="assumed_age_years",
    )


def as_analysed(stored: GradedComponent, year: int, assumed_age: float | None) -> AnalysedComponent:
    age = assumed_age if stored.installed_year is None else max(year - stored.installed_year, 0)
    age_when_graded = None
    if age is not None and stored.graded_year is not None:
        age_when_graded = max(age - (year - stored.graded_year), 0)
    return AnalysedComponent(
        id=str(stored.id),
        external_id=stored.external_id,
        pylon=stored.pylon_external_id or (str(stored.pylon_id) if stored.pylon_id else None),
        kind=stored.kind,
        material=stored.material,
        age_years=age,
        grade=stored.grade,
        age_when_graded_years=age_when_graded,
    )
