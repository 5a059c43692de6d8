"""Which grade holds for what. Everything that uses grades gets them from here.

An observation is matched to a component when it is read, not when it arrives: it belongs to the
one that stood in that place at `observed_at`. So the order in which observations, replacements
and corrections of the register arrive makes no difference.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any
from uuid import UUID

from sqlalchemy import (
    CTE,
    ColumnElement,
    DateTime,
    Exists,
    Select,
    SQLColumnExpression,
    Subquery,
    Uuid,
    and_,
    bindparam,
    exists,
    func,
    or_,
    select,
    union_all,
)
from sqlalchemy.dialects.postgresql import distinct_on
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock

Lines = UUID | Sequence[UUID] | ColumnElement[Any] | None
"""The line or lines to work grades out for, which is much quicker than for all (None)."""

Moment = datetime | SQLColumnExpression[datetime]
"""One for all, or a column that gives each observation its own."""

# These statements take longer to build than to run. A busy route builds its own once, with these
# or `among_given` in place of the values, and passes the values when it runs it.
GIVEN_MOMENT = bindparam("moment", type_=DateTime(timezone=True))
GIVEN_LINE: ColumnElement[UUID] = bindparam("line", type_=Uuid())

# Made once: the first use of an alias takes milliseconds.
_EARLIER, _NEWER, _NAMED = aliased(Component), aliased(Component), aliased(Component)


def counted() -> ColumnElement[bool]:
    """The observation is accepted, no correction has taken its place, and it is no withdrawal."""
    return and_(Observation.status == "accepted", ~Observation.superseded, ~Observation.withdraws)


def _meant_for_predecessor() -> Exists:
    """The matched component has no exact date, and another stood there and has made way for it."""
    earlier = _EARLIER
    return exists().where(
        earlier.pylon_id == Component.pylon_id,
        earlier.kind == Component.kind,
        earlier.id != Component.id,
        earlier.retired_at > Observation.observed_at,
        earlier.service_start() <= Observation.observed_at,
        Component.installed_at.is_(None),
        func.coalesce(
            Component.installed_year >= func.extract("year", earlier.retired_at),
            Component.created_at >= earlier.retired_at,
        ),
    )


def _renewed_since(moment: Moment) -> list[Exists]:
    """A pylon is also graded at checkpoints that it has no component for, such as the foundation.

    That grade counts until a component of the kind is installed there, or along the whole line.
    """
    newer = _NEWER
    since = exists().where(
        Component.id.is_(None),
        newer.kind == Checkpoint.kind,
        newer.service_start().between(Observation.observed_at, moment),
    )
    return [
        since.where(newer.pylon_id == Pylon.id),
        since.where(newer.pylon_id.is_(None), newer.line_id == Pylon.line_id),
    ]


def readings_at(moment: Moment, lines: Lines, *, of_retired: bool = False) -> Subquery:
    """Every counted grade, up to `moment`, of something that is in service at that moment.

    With `of_retired`, also those of components that have been retired since they were graded.
    """
    graded = and_(
        counted(),
        Observation.grade.is_not(None),
        Observation.observed_at <= moment,
    )
    seen = (
        Observation.id.label("observation_id"),
        Observation.checkpoint,
        Observation.grade,
        Observation.observed_at,
        Component.id.label("component_id"),
    )
    stood_there = Component.stood_at(Observation.observed_at)
    stands = [] if of_retired else [Component.stood_at(moment)]
    pylon_stands = Pylon.not_retired_by(moment)

    named = _NAMED
    of_components = (
        select(*seen, Component.pylon_id, Component.line_id)
        .select_from(Observation)
        .join(named, named.id == Observation.component_id)
        .join(Component, and_(Component.succession() == named.succession(), stood_there))
        .where(graded, *stands)
    )

    of_pylons = (
        select(*seen, Pylon.id, Pylon.line_id)
        .select_from(Observation)
        .join(Pylon, Pylon.id == Observation.pylon_id)
        .join(Checkpoint, Checkpoint.code == Observation.checkpoint)
        .outerjoin(
            Component,
            and_(Component.pylon_id == Pylon.id, Component.kind == Checkpoint.kind, stood_there),
        )
        .where(
            graded,
            Observation.component_id.is_(None),
            or_(pylon_stands, Component.id.is_not(None)) if of_retired else pylon_stands,
            *stands,
            ~_meant_for_predecessor(),
            *(~renewed for renewed in _renewed_since(moment)),
        )
    )
    if lines is not None:
        wanted = lines if isinstance(lines, UUID | ColumnElement) else among(list(lines))
        of_components = of_components.where(Component.line_id == wanted)
        of_pylons = of_pylons.where(Pylon.line_id == wanted)
    return union_all(of_components, of_pylons).subquery("readings")


def current_grades(moment: Moment, lines: Lines = None) -> Subquery:
    """The latest grade at each checkpoint of each component, or pylon where it has none.

    Columns: observation_id, checkpoint, grade, observed_at, component_id, pylon_id, line_id.
    A tie in time goes to the worse grade.
    """
    readings = readings_at(moment, lines)
    return latest_readings(readings, readings.c.grade.desc())


def latest_readings(
    readings: Subquery, worst_first: ColumnElement[Any], *where: ColumnElement[bool]
) -> Subquery:
    """One for each checkpoint of each component or pylon. `worst_first` settles a tie in time."""
    graded = (func.coalesce(readings.c.component_id, readings.c.pylon_id), readings.c.checkpoint)
    latest = (readings.c.observed_at.desc(), worst_first, readings.c.observation_id)
    rows = select(readings).where(*where).ext(distinct_on(*graded))
    return rows.order_by(*graded, *latest).subquery()


def component_grades(moment: Moment, lines: Lines = None) -> Subquery:
    """Each graded component's worst current grade: component_id, grade, observed_at."""
    return worst_by_component(current_grades(moment, lines))


def grades_of(moment: Moment, component_ids: ColumnElement[Any]) -> Subquery:
    """The same for some components only."""
    readings = readings_at(moment, None)
    own = readings.c.component_id == component_ids
    return worst_by_component(latest_readings(readings, readings.c.grade.desc(), own))


def worst_by_component(grades: Subquery | CTE) -> Subquery:
    current = grades.c
    return (
        select(current.component_id, current.grade, current.observed_at)
        .where(current.component_id.is_not(None))
        .ext(distinct_on(current.component_id))
        .order_by(current.component_id, current.grade.desc(), current.observed_at.desc())
        .subquery("worst")
    )


@dataclass(frozen=True)
class GradedComponent:
    id: UUID
    external_id: str | None
    pylon_id: UUID | None
    pylon_external_id: str | None
    kind: str
    material: str | None
    quantity: float | None
    unit: str
    more_than_a_set: bool
    installed_year: int | None
    pylon_installed_year: int | None
    grade: int | None
    graded_year: int | None

    @property
    def number(self) -> int:
        return 1


def graded_components(session: Session, line_id: UUID, as_of: date) -> list[GradedComponent]:
    """The components in service on a line at the end of a day, in order along it."""
    return graded_by_line(session, [line_id], as_of).get(line_id, [])


def graded_by_line(
    session: Session, line_ids: Sequence[UUID], as_of: date
) -> dict[UUID, list[GradedComponent]]:
    """The same for several lines in one query. A line with no component is left out."""
    moment = clock.end_of(as_of)
    wanted = line_ids[0] if len(line_ids) == 1 else among(list(line_ids))
    grades = component_grades(moment, wanted)
    rows: Select[*tuple[Any, ...]] = (
        select(
            *(Component.line_id, grades.c.observed_at),
            *(Component.id, Component.external_id, Component.pylon_id, Pylon.external_id),
            *(Component.kind, Component.material, Component.quantity, Component.unit),
            Component.more_than_a_set(),
            *(Component.installed_year, Pylon.installed_year, grades.c.grade),
        )
        .select_from(Component)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(grades, grades.c.component_id == Component.id)
        .where(Component.line_id == wanted, Component.stood_at(moment))
        .order_by(Pylon.sequence, Pylon.id, Component.id)
    )
    lines: dict[UUID, list[GradedComponent]] = {}
    for line_id, graded_at, *fields in session.execute(rows):
        fields.append(clock.local_date(graded_at).year if graded_at else None)
        lines.setdefault(line_id, []).append(GradedComponent(*fields))
    return lines
