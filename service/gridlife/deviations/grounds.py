"""Which deviations the counted observations give grounds for, whatever order they came in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import ColumnElement, Select, Subquery, case, false, func, or_, select, union_all
from sqlalchemy.dialects.postgresql import distinct_on
from sqlalchemy.orm import Session

from gridlife.deviations.rules import DeviationTriggers
from gridlife.inspections.graded import counted, readings_at
from gridlife.inspections.tables import Observation
from gridlife.kit import clock
from gridlife.register.areas import among
from gridlife.register.tables import Component, Pylon

Scope = Callable[[Any], ColumnElement[bool]]
"""Picks places from anything that has the columns `line_id` and `pylon_id`."""

_OF_ASSETS = ("climbing_ban", "unwanted_component", "unwanted_design")
FLAGS = ("danger_to_public", *_OF_ASSETS)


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


def _answers(moment: datetime) -> Subquery:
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


def _latest(source: Subquery, scope: Scope, worst_first: ColumnElement[Any]) -> Subquery:
    each = (func.coalesce(source.c.component_id, source.c.pylon_id), source.c.checkpoint)
    order = (source.c.observed_at.desc(), worst_first, source.c.observation_id)
    rows = select(source).where(scope(source.c)).ext(distinct_on(*each))
    return rows.order_by(*each, *order).subquery()


def _details(source: Subquery) -> Select[*tuple[Any, ...]]:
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


def _from_grades(session: Session, rules: DeviationTriggers, latest: Subquery) -> Iterator[Ground]:
    steps = [
        (name, rule)
        for name in ("grade", "grade_when_disconnected")
        if (rule := getattr(rules, name))
    ]
    if not steps:
        return
    for row in session.execute(_details(latest).where(latest.c.grade >= steps[-1][1].from_grade)):
        name, rule = next(step for step in steps if row.grade >= step[1].from_grade)
        yield Ground(name, rule.severity, **row._asdict())


def _from_flags(
    session: Session, rules: DeviationTriggers, sources: list[Subquery], scope: Scope
) -> Iterator[Ground]:
    """A later observation without the flag does not lift it: a flag left out is no statement."""
    flags = {name: getattr(Observation, name) for name in _OF_ASSETS if getattr(rules, name)}
    if not flags:
        return
    # Flags are rare, so finding them first saves matching every observation to its component.
    flagged = select(Observation.id).where(or_(*flags.values()))
    pylons = select(Pylon.id.label("pylon_id"), Pylon.line_id).subquery()
    at_pylons = flagged.join(pylons, pylons.c.pylon_id == Observation.pylon_id)
    at_components = flagged.join(Component, Component.id == Observation.component_id)
    here = at_pylons.where(scope(pylons.c)).union(at_components.where(scope(Component)))
    ids = list(session.scalars(here))
    if not ids:
        return
    order = (Observation.observed_at, Observation.grade, Observation.id.desc())
    for source in sources:
        rows = _details(source).add_columns(*flags.values())
        rows = rows.where(source.c.observation_id == among(ids), scope(source.c))
        for row in session.execute(rows.order_by(*order)):
            details = row._asdict()
            for name in [name for name in flags if details.pop(name)]:
                yield Ground(name, getattr(rules, name).severity, **details)


def _dangers(
    session: Session, rules: DeviationTriggers, scope: Scope, moment: datetime
) -> Iterator[Ground]:
    """A danger belongs to the place, whatever has been replaced or retired there."""
    if not (rule := rules.danger_to_public):
        return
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
        .where(counted(), Observation.danger_to_public, Observation.observed_at <= moment)
        .where(or_(Pylon.id.is_not(None), Component.id.is_not(None)))
        .subquery()
    )
    order = (Observation.observed_at, Observation.grade, Observation.id.desc())
    for row in session.execute(_details(seen).where(scope(seen.c)).order_by(*order)):
        yield Ground("danger_to_public", rule.severity, **row._asdict())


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
    moment = moment or clock.now() + clock.CLOCK_SKEW
    grades, answers = readings_at(moment, None), _answers(moment)
    found = [
        *_from_grades(session, rules, _latest(grades, scope, grades.c.grade.desc())),
        *_from_flags(session, rules, [grades, answers], scope),
        *_dangers(session, rules, scope, moment),
    ]
    if rule := rules.failed_question:
        latest = _latest(answers, scope, answers.c.answer.asc())
        failed = session.execute(_details(latest).where(~latest.c.answer))
        found += [Ground("failed_question", rule.severity, **row._asdict()) for row in failed]
    return {ground.key: ground for ground in found}
