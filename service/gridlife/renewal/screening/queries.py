"""Reads the lines to screen, with their components counted in the database."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import (
    CompoundSelect,
    Float,
    Integer,
    Text,
    case,
    cast,
    false,
    func,
    literal,
    null,
    select,
    text,
    union_all,
)
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.schemas import Unit
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.condition.selection import lines_in_service
from gridlife.assets.inspections.graded import current_grades, worst_by_component
from gridlife.assets.inspections.uncounted import uncounted_by_line
from gridlife.assets.register.areas import among
from gridlife.assets.register.choice import MOST_LINES
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.settings import settings
from gridlife.renewal.screening.request import ScreeningRequest

MOST_LINE_YEARS = 600_000
"""Lines times the years of the horizon. The result holds twelve figures for each."""


class Alike(NamedTuple):
    """Components of one line that neither a lifetime nor a price tells apart."""

    kind: str
    material: str | None
    grade: int | None
    number: int
    graded_year: int | None = None
    installed_year: int | None = None
    pylon_installed_year: int | None = None
    unit: Unit = "piece"
    quantity: float | None = None
    """Of them all. Either each has one, or none has."""
    on_pylon: bool = True
    more_than_a_set: bool = False


@dataclass
class CountedLine:
    line_id: UUID
    external_id: str | None
    name: str | None
    district: str | None
    municipality: str | None
    length_km: float | None
    voltage_kv: float | None
    installed_year: int | None
    components: list[Alike] = field(default_factory=list)
    unregistered: list[Alike] = field(default_factory=list)
    """What was graded on a pylon but is not in the register, each by its worst grade."""
    grades: Counter[tuple[str, int]] = field(default_factory=Counter)
    """By checkpoint and grade."""
    uncounted_grades: int = 0

    @property
    def grade_5_count(self) -> int:
        return sum(part.number for part in self.components + self.unregistered if part.grade == 5)


def chosen_lines(
    session: Session, request: ScreeningRequest, as_of: date, horizon: int
) -> list[CountedLine]:
    """Those in service that fit the filters, with nothing counted yet."""
    filters = request.conditions(session)
    most = min(MOST_LINES, MOST_LINE_YEARS // horizon)
    query = lines_in_service(filters, as_of).add_columns(Line.voltage_kv, Line.installed_year)
    rows = session.execute(query.order_by(Line.external_id, Line.id).limit(most + 1)).all()
    if not rows:
        raise Invalid("No line in service fits the filters. Check them.", code="no_lines")
    if len(rows) > most:
        raise Invalid(
            f"With this horizon at most {most:,} lines can be screened at once. Shorten it, or "
            "screen one district at a time.",
            code="screening_too_large",
        )
    return [CountedLine(*row) for row in rows]


def count(session: Session, lines: list[CountedLine], as_of: date) -> None:
    """Fills in the lines' components and grades as at the end of that day."""
    moment, ids = clock.end_of(as_of), [line.line_id for line in lines]
    by_id = {str(line.line_id): line for line in lines}
    session.execute(text("SET LOCAL work_mem = '64MB'"))
    for what, line_id, *values in session.connection().execute(_counts(moment, ids)):
        line, alike = by_id[line_id], Alike._make(values)
        if what == "components":
            line.components.append(alike)
        elif what == "unregistered":
            line.unregistered.append(alike)
        else:
            line.grades[alike.kind, alike.grade or 0] = alike.number
    uncounted = uncounted_by_line(session, ids, moment)
    for line in lines:
        line.uncounted_grades = uncounted.get(line.line_id, 0)
        # The database's order is arbitrary, and would show in the warnings and the last digits.
        line.components.sort(key=lambda part: (part.kind, part.material or ""))


def _counts(moment: datetime, ids: list[UUID]) -> CompoundSelect[Any]:
    """One statement, so that the grades are worked out once and all counts are of one instant.

    A row is what it counts, its line, and the fields of `Alike`.
    """
    grades = select(current_grades(moment, ids)).cte("grades")
    current, worst = grades.c, worst_by_component(grades)
    local = func.timezone(str(settings().time_zone), worst.c.observed_at)
    each = (
        select(
            Component.line_id,
            Component.kind,
            Component.material,
            worst.c.grade,
            cast(func.date_part("year", local), Integer).label("graded_year"),
            Component.installed_year,
            case((Component.installed_year.is_(None), Pylon.installed_year)).label("pylon_year"),
            Component.unit,
            Component.quantity,
            Component.pylon_id.is_not(None).label("on_pylon"),
            Component.more_than_a_set().label("lumped"),
        )
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(worst, worst.c.component_id == Component.id)
        .where(Component.line_id == among(ids), Component.stood_at(moment))
        .subquery()
        .c
    )
    what = (each.kind, each.material, each.grade)
    when = (each.graded_year, each.installed_year, each.pylon_year, each.unit)
    where = (each.on_pylon, each.lumped)
    components = select(
        literal("components"),
        cast(each.line_id, Text),
        *(*what, func.count(), *when, func.sum(each.quantity), *where),
    ).group_by(each.line_id, *what, *when, *where, each.quantity.is_(None))

    kind = func.coalesce(Checkpoint.kind, Checkpoint.code)
    places = (
        select(current.line_id, kind.label("kind"), func.max(current.grade).label("grade"))
        .join(Checkpoint, Checkpoint.code == current.checkpoint)
        .where(current.component_id.is_(None))
        .group_by(current.line_id, current.pylon_id, kind)
        .subquery()
        .c
    )
    no_year = cast(null(), Integer)
    rest = (no_year, no_year, no_year, literal("piece"), cast(null(), Float), ~false(), false())
    others = (
        select(
            literal(name), cast(line, Text), code, cast(null(), Text), grade, func.count(), *rest
        ).group_by(line, code, grade)
        for name, line, code, grade in (
            ("unregistered", places.line_id, places.kind, places.grade),
            ("grades", current.line_id, current.checkpoint, current.grade),
        )
    )
    return union_all(components, *others)
