"""A line as it stood on one day, with every grade that counted: what the survey step freezes."""

from collections import Counter
from datetime import date, timedelta
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.condition.extent import extent_of
from gridlife.assets.condition.line import FLAGS
from gridlife.assets.condition.schemas import Finding, RangeQuery
from gridlife.assets.inspections.graded import current_grades, graded_components
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.tables import Line, Pylon
from gridlife.kit import clock
from gridlife.kit.schemas import Schema


class AssessedLine(Schema):
    """The register's facts about the line."""

    id: UUID
    external_id: str | None
    name: str | None
    installed_year: int | None
    length_km: float | None
    voltage_kv: float | None
    municipality: str | None
    district: str | None
    substation: str | None
    feeder: str | None
    owner: str | None


class AssessedPylon(Schema):
    id: UUID
    external_id: str | None
    sequence: int | None
    latitude: float | None
    longitude: float | None
    installed_year: int | None
    worst_grade: int | None = None
    """Over all its checkpoints; null if it has no grade."""


class AssessedComponent(Schema):
    id: UUID
    external_id: str | None
    pylon_id: UUID | None
    kind: str
    material: str | None
    quantity: float | None
    unit: str
    installed_year: int | None
    grade: int | None


class AcceptedGrade(Finding):
    inspector: str


class Surveyor(Schema):
    """An inspector whose grades count, and when they were given."""

    name: str
    first_on: date
    last_on: date
    grade_count: int


class SurveyedLine(Schema):
    line: AssessedLine
    pylons: list[AssessedPylon]
    """In order along the line."""
    components: list[AssessedComponent]
    grades: list[AcceptedGrade]
    """The latest at each checkpoint of each component, or of each pylon where it has none."""


def read(session: Session, line_id: UUID, as_of: date) -> SurveyedLine:
    grades = _grades(session, line_id, as_of)
    worst = {grade.pylon_id: grade.grade for grade in sorted(grades, key=lambda g: g.grade)}
    rows = {p.id: p for p in session.scalars(select(Pylon).where(Pylon.line_id == line_id))}
    return SurveyedLine(
        line=AssessedLine.model_validate(session.get_one(Line, line_id)),
        pylons=[
            AssessedPylon.model_validate(rows[place.id]).model_copy(
                update={"worst_grade": worst.get(place.id)}
            )
            for place in extent_of(session, line_id, RangeQuery(), as_of).pylons
            if place.id in rows and (place.stood or place.id in worst)
        ],
        components=[
            AssessedComponent.model_validate(component)
            for component in graded_components(session, line_id, as_of)
        ],
        grades=grades,
    )


def _grades(session: Session, line_id: UUID, as_of: date) -> list[AcceptedGrade]:
    current = current_grades(clock.end_of(as_of), line_id)
    rows = (
        select(
            *(column for column in current.c if column.name in Finding.model_fields),
            Pylon.external_id.label("pylon_external_id"),
            *(getattr(Observation, name) for name in (*FLAGS, "remark", "inspector")),
        )
        .join_from(current, Observation, Observation.id == current.c.observation_id)
        .outerjoin(Pylon, Pylon.id == current.c.pylon_id)
        .order_by(Pylon.sequence, Pylon.id, current.c.checkpoint, current.c.component_id)
    )
    return [AcceptedGrade.model_validate(dict(row)) for row in session.execute(rows).mappings()]


def surveyors(grades: list[AcceptedGrade]) -> list[Surveyor]:
    """Whoever gave the most grades first."""
    found = []
    for name, count in Counter(grade.inspector for grade in grades).most_common():
        days = [clock.local_date(g.observed_at) for g in grades if g.inspector == name]
        found.append(Surveyor(name=name, first_on=min(days), last_on=max(days), grade_count=count))
    return found


def covered_share(line: SurveyedLine, gradable: int, as_of: date, max_age_years: float) -> float:
    """The lesser of the shares of pylons and of `gradable` components that have a recent grade."""
    oldest = as_of - timedelta(days=round(max_age_years * 365.25))
    recent = [found for found in line.grades if clock.local_date(found.observed_at) >= oldest]
    pylons = {found.pylon_id for found in recent} - {None}
    components = {found.component_id for found in recent} - {None}
    parts = ((len(pylons), len(line.pylons)), (len(components), gradable))
    return min(
        (min(part / whole, 1.0) for part, whole in parts if whole), default=float(bool(recent))
    )
