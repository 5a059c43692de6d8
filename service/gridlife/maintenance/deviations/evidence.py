"""Which deviations the counted observations give grounds for, whatever order they came in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import (
    ColumnElement,
    CompoundSelect,
    Select,
    Subquery,
    bindparam,
    case,
    false,
    func,
    or_,
    select,
    union_all,
)
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import (
    GIVEN_MOMENT,
    Moment,
    counted,
    latest_readings,
    readings_at,
)
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock
from gridlife.kit.tables import Json
from gridlife.maintenance.deviations.rules import DeviationTriggers

Picks = Callable[[Any], ColumnElement[bool]]
"""Picks places from anything that has the columns `line_id` and `pylon_id`.

Statements are built once for each and kept, so it must be a function of a module.
"""
Rows = Select[*tuple[Any, ...]]

_OF_ASSETS = ("climbing_ban", "unwanted_component", "unwanted_design")
FLAGS = ("danger_to_public", *_OF_ASSETS)


@dataclass(frozen=True)
class Scope:
    picks: Picks
    ids: dict[str, list[UUID]] = field(default_factory=dict)
    """What `picks` asks for with `among_given`."""


class Key(NamedTuple):
    """There is at most one open deviation for each of these."""

    asset_id: UUID | None
    checkpoint: str | None
    trigger: str


@dataclass(frozen=True)
class Ground:
    """Named as the deviation's columns are."""

    trigger: str
    severity: str
    line_id: UUID | None
    pylon_id: UUID | None
    component_id: UUID | None
    checkpoint: str
    observation_id: UUID
    grade: int | None
    observed_at: datetime
    description: str | None
    reported_by: str
    latitude: float | None
    longitude: float | None

    @property
    def key(self) -> Key:
        return Key(self.component_id or self.pylon_id, self.checkpoint, self.trigger)


def _answers(moment: Moment) -> Subquery:
    """Counted answers about what is in service, with the columns that readings have."""
    seen = (
        Observation.id.label("observation_id"),
        Observation.checkpoint,
        Observation.answer,
        Observation.observed_at,
        Observation.component_id,
    )
    answered = (counted(), Observation.answer.is_not(None), Observation.observed_at <= moment)
    of_pylons = (
        select(*seen, Pylon.id.label("pylon_id"), Pylon.line_id)
        .join(Pylon, Pylon.id == Observation.pylon_id)
        .where(*answered, Observation.component_id.is_(None))
        .where(Pylon.not_retired_by(moment))
    )
    of_components = (
        select(*seen, Component.pylon_id, Component.line_id)
        .join(Component, Component.id == Observation.component_id)
        .where(*answered, Component.stood_at(moment))
    )
    return union_all(of_pylons, of_components).subquery("answers")


def _details(source: Subquery) -> Rows:
    return select(
        source.c.line_id,
        source.c.pylon_id,
        source.c.component_id,
        Observation.checkpoint,
        Observation.id.label("observation_id"),
        Observation.grade,
        Observation.observed_at,
        Observation.remark.label("description"),
        Observation.inspector.label("reported_by"),
        Observation.latitude,
        Observation.longitude,
    ).join_from(source, Observation, Observation.id == source.c.observation_id)


@cache
def _sources() -> tuple[Subquery, Subquery]:
    """Grades and answers."""
    return readings_at(GIVEN_MOMENT, None), _answers(GIVEN_MOMENT)


@cache
def _bad_grades(picks: Picks) -> Rows:
    grades, _ = _sources()
    latest = latest_readings(grades, grades.c.grade.desc(), picks(grades.c))
    return _details(latest).where(latest.c.grade >= bindparam("from_grade"))


def _from_grades(
    session: Session, rules: DeviationTriggers, picks: Picks, given: Json
) -> Iterator[Ground]:
    steps = [
        (name, rule)
        for name in ("grade", "grade_when_disconnected")
        if (rule := getattr(rules, name))
    ]
    if not steps:
        return
    for row in session.execute(_bad_grades(picks), given | {"from_grade": steps[-1][1].from_grade}):
        name, rule = next(step for step in steps if row.grade >= step[1].from_grade)
        yield Ground(name, rule.severity, **row._asdict())


@cache
def _flagged(picks: Picks, *flags: str) -> CompoundSelect[UUID]:
    flagged = select(Observation.id).where(or_(*(getattr(Observation, name) for name in flags)))
    pylons = select(Pylon.id.label("pylon_id"), Pylon.line_id).subquery()
    at_pylons = flagged.join(pylons, pylons.c.pylon_id == Observation.pylon_id)
    at_components = flagged.join(Component, Component.id == Observation.component_id)
    return at_pylons.where(picks(pylons.c)).union(at_components.where(picks(Component)))


def _from_flags(
    session: Session, rules: DeviationTriggers, picks: Picks, given: Json
) -> Iterator[Ground]:
    """A later observation without the flag does not lift it: a flag left out is no statement."""
    flags = {name: getattr(Observation, name) for name in _OF_ASSETS if getattr(rules, name)}
    if not flags:
        return
    # Flags are rare, so finding them first saves matching every observation to its component.
    ids = list(session.scalars(_flagged(picks, *flags), given))
    if not ids:
        return
    order = (Observation.observed_at, Observation.grade, Observation.id.desc())
    for source in _sources():
        rows = _details(source).add_columns(*flags.values())
        rows = rows.where(source.c.observation_id == among(ids), picks(source.c))
        for row in session.execute(rows.order_by(*order), given):
            details = row._asdict()
            for name in [name for name in flags if details.pop(name)]:
                yield Ground(name, getattr(rules, name).severity, **details)


@cache
def _dangers(picks: Picks) -> Rows:
    """A danger belongs to the place, whatever has been replaced or retired there."""
    seen = (
        select(
            Observation.id.label("observation_id"),
            func.coalesce(Pylon.line_id, Component.line_id).label("line_id"),
            Pylon.id.label("pylon_id"),
            case((Pylon.id.is_(None), Component.id)).label("component_id"),
        )
        .select_from(Observation)
        .outerjoin(Component, Component.id == Observation.component_id)
        .outerjoin(Pylon, Pylon.id == func.coalesce(Observation.pylon_id, Component.pylon_id))
        .where(counted(), Observation.danger_to_public, Observation.observed_at <= GIVEN_MOMENT)
        .where(or_(Pylon.id.is_not(None), Component.id.is_not(None)))
        .subquery()
    )
    order = (Observation.observed_at, Observation.grade, Observation.id.desc())
    return _details(seen).where(picks(seen.c)).order_by(*order)


@cache
def _failed_questions(picks: Picks) -> Rows:
    _, answers = _sources()
    latest = latest_readings(answers, answers.c.answer.asc(), picks(answers.c))
    return _details(latest).where(~latest.c.answer)


def suspect_pylons(session: Session, rules: DeviationTriggers, pylons: list[UUID]) -> set[UUID]:
    """Those where any observation could raise at once: far quicker to tell than if one does."""
    signs = [getattr(Observation, name) for name in FLAGS if getattr(rules, name)]
    if rules.grade:
        signs.append(Observation.grade >= rules.grade.from_grade)
    if rules.failed_question:
        signs.append(Observation.answer.is_(False))
    sign = or_(false(), *signs)
    direct = select(Observation.pylon_id).where(Observation.pylon_id == among(pylons), sign)
    by_component = (
        select(Component.pylon_id)
        .join(Observation, Observation.component_id == Component.id)
        .where(Component.pylon_id == among(pylons), sign)
    )
    return set(session.scalars(direct.union(by_component)))


def find(
    session: Session, rules: DeviationTriggers, scope: Scope, moment: datetime | None = None
) -> dict[Key, Ground]:
    """The latest ground for each deviation that the rules call for in these places, now or then."""
    # An observation from a clock that runs a little fast is accepted, and must raise at once.
    given: Json = {"moment": moment or clock.now() + clock.CLOCK_SKEW, **scope.ids}
    found = [
        *_from_grades(session, rules, scope.picks, given),
        *_from_flags(session, rules, scope.picks, given),
    ]
    for name, rows in {"danger_to_public": _dangers, "failed_question": _failed_questions}.items():
        if rule := getattr(rules, name):
            seen = session.execute(rows(scope.picks), given)
            found += [Ground(name, rule.severity, **row._asdict()) for row in seen]
    return {ground.key: ground for ground in found}
