"""Keeping the open deviations in step with their grounds.

Nothing here looks at what has just arrived, other than to learn where to look. Each run compares
all that counts in those places with the deviations there, so repeats and order make no difference.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, and_, exists, func, insert, or_, select, update
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among, among_given
from gridlife.assets.register.tables import Component, Pylon
from gridlife.core.parameters.store import load
from gridlife.maintenance.deviations import events, evidence, store
from gridlife.maintenance.deviations.evidence import Ground, Key, Scope
from gridlife.maintenance.deviations.rules import DEVIATION_TRIGGERS, DeviationTriggers
from gridlife.maintenance.deviations.tables import OPEN, Deviation

WITHDRAWAL = "Its grounds fell away: by a correction, a newer finding, a replacement or a setting."

_OF_THE_OBSERVATION = (
    *("observation_id", "grade", "observed_at", "description"),
    *("reported_by", "latitude", "longitude"),
)

Place = tuple[UUID | None, UUID | None]
"""A line and a pylon."""


def _at_pylons(place: Any) -> ColumnElement[bool]:
    return and_(place.pylon_id == among_given("pylons"))


def _at_pylons_or_none(place: Any) -> ColumnElement[bool]:
    return or_(place.pylon_id.is_(None), _at_pylons(place))


def _on_lines(place: Any) -> ColumnElement[bool]:
    return and_(place.line_id == among_given("lines"))


def _along_lines(place: Any) -> ColumnElement[bool]:
    return and_(place.pylon_id.is_(None), _on_lines(place))


def _at_sites(place: Any) -> ColumnElement[bool]:
    return and_(place.line_id.is_(None))


@dataclass
class Plan:
    new: list[Ground] = field(default_factory=list)
    groundless: list[Deviation] = field(default_factory=list)
    regrounded: list[tuple[Deviation, Ground]] = field(default_factory=list)
    marks: list[tuple[Deviation, bool]] = field(default_factory=list)
    """Reviewed deviations whose `grounds_gone` changes, with the new value."""


def _key(deviation: Deviation) -> Key:
    return Key(
        deviation.component_id or deviation.pylon_id, deviation.checkpoint, deviation.trigger
    )


def _support(found: dict[Key, Ground]) -> dict[Key, Ground]:
    """Also under the keys of deviations raised at a milder grade, or on the bare pylon."""
    support = {}
    for key, ground in sorted(found.items(), key=lambda item: item[1].observed_at):
        for asset_id in (key.asset_id, ground.pylon_id):
            support[Key(asset_id, key.checkpoint, key.trigger)] = ground
            if key.trigger == "grade":
                support[Key(asset_id, key.checkpoint, "grade_when_disconnected")] = ground
    return support | found


def _settles(deviation: Deviation, ground: Ground) -> bool:
    """Whether the review or repair that ended the deviation also answers this ground."""
    return (
        ground.observation_id == deviation.observation_id
        or ground.observed_at <= deviation.observed_at
        or (deviation.closed_at is not None and ground.observed_at <= deviation.closed_at)
    )


def _plan(
    session: Session, rules: DeviationTriggers, scopes: Sequence[Scope], disconnected: bool
) -> Plan:
    wanted: dict[Key, Ground] = {}
    for scope in scopes:
        wanted |= evidence.find(session, rules, scope)
    stored = (
        select(Deviation)
        .where(or_(*(scope.picks(Deviation) for scope in scopes)))
        .where(Deviation.trigger != "manual", ~Deviation.withdrawn)
        .order_by(Deviation.id)
        .with_for_update(key_share=True)
    )
    plan, support = Plan(), _support(wanted)
    standing: set[Key] = set()
    ended: dict[Key, list[Deviation]] = defaultdict(list)
    ids = {name: ids for scope in scopes for name, ids in scope.ids.items()}
    for deviation in session.scalars(stored, ids, execution_options={"populate_existing": True}):
        key = _key(deviation)
        if deviation.status in OPEN:
            ground = wanted.get(key)
            if ground is None and deviation.reviewed_at is None:
                plan.groundless.append(deviation)
                continue
            standing.add(key)
            if (gone := key not in support) != deviation.grounds_gone:
                plan.marks.append((deviation, gone))
            if ground and ground.observation_id != deviation.observation_id:
                plan.regrounded.append((deviation, ground))
        else:
            ended[key].append(deviation)

    def answered(ground: Ground) -> bool:
        # A deviation from before the component was registered is on the pylon.
        keys = {ground.key, ground.key._replace(asset_id=ground.pylon_id)}
        return any(_settles(each, ground) for key in keys for each in ended.get(key, ()))

    # When a newer ground is corrected away, the one before it may be one that was dismissed.
    moves, plan.regrounded = plan.regrounded, []
    for deviation, ground in moves:
        if deviation.reviewed_at is None and answered(ground):
            plan.groundless.append(deviation)
        else:
            plan.regrounded.append((deviation, ground))
    plan.new = [
        ground
        for key, ground in wanted.items()
        if standing.isdisjoint({key, key._replace(asset_id=ground.pylon_id)})
        and (disconnected or key.trigger != "grade_when_disconnected")
        and not answered(ground)
    ]
    return plan


def carry_out(session: Session, plan: Plan) -> list[Deviation]:
    """Returns the deviations that it raised."""
    if plan.groundless:
        session.execute(
            update(Deviation)
            .where(Deviation.id == among([each.id for each in plan.groundless]))
            .values(status="dismissed", withdrawn=True, grounds_gone=True, reason=WITHDRAWAL),
            execution_options={"synchronize_session": "fetch"},
        )
        events.emit(session, events.WITHDRAWN, plan.groundless)
    for deviation, gone in plan.marks:
        deviation.grounds_gone = gone
    session.flush()
    if plan.regrounded:
        changes = [
            vars(ground)
            | {"id": each.id, "severity": each.severity if each.reviewed_at else ground.severity}
            for each, ground in plan.regrounded
        ]
        session.execute(update(Deviation), changes)
    if not plan.new:
        return []
    statement = insert(Deviation).returning(Deviation).execution_options(render_nulls=True)
    raised = list(session.scalars(statement, [vars(ground) for ground in plan.new]))
    events.emit(session, events.RAISED, raised)
    return raised


def plan_for_lines(
    session: Session, rules: DeviationTriggers, line_ids: Iterable[UUID | None], disconnected: bool
) -> Plan:
    """What the rules call for on whole lines, which stay locked. None stands for all sites."""
    lines = set(line_ids)
    store.lock_lines(session, lines)
    scopes = [Scope(_on_lines, {"lines": [id for id in lines if id]})]
    if None in lines:
        scopes.append(Scope(_at_sites))
    return _plan(session, rules, scopes, disconnected)


def when_disconnected(session: Session, line_id: UUID) -> list[Deviation]:
    """Raise what is worth doing while the line is disconnected anyway, and return the new ones."""
    rules, _ = load(session, DEVIATION_TRIGGERS)
    return carry_out(session, plan_for_lines(session, rules, [line_id], disconnected=True))


def rewind(session: Session, deviations: Sequence[Deviation], moment: datetime) -> None:
    """Point those last observed after `moment` to their latest ground before it, if they had one.

    They can then be closed as of that moment, and the later finding raises one of its own, just as
    if it had arrived after the closing.
    """
    later = [each for each in deviations if each.trigger != "manual" and each.observed_at > moment]
    if not later:
        return
    rules, _ = load(session, DEVIATION_TRIGGERS)
    pylons = [each.pylon_id for each in later if each.pylon_id]
    there = Scope(_at_pylons_or_none, {"pylons": pylons})
    earlier = _support(evidence.find(session, rules, there, moment - timedelta(microseconds=1)))
    for each in later:
        if ground := earlier.get(_key(each)):
            for name in _OF_THE_OBSERVATION:
                setattr(each, name, getattr(ground, name))
    session.flush()


def _worth_a_look(session: Session, rules: DeviationTriggers, pylons: list[UUID]) -> list[UUID]:
    with_open = select(Deviation.pylon_id).where(
        Deviation.pylon_id == among(pylons), Deviation.status.in_(OPEN)
    )
    known = {pylon for pylon in session.scalars(with_open) if pylon}
    return list(known | evidence.suspect_pylons(session, rules, pylons))


def revisit(session: Session, places: Sequence[Place]) -> None:
    """Bring the deviations in these places in step with their grounds."""
    if not places:
        return
    store.lock_lines(session, (line for line, _ in places))
    rules, _ = load(session, DEVIATION_TRIGGERS)
    scopes: list[Scope] = []
    if pylons := _worth_a_look(session, rules, [pylon for _, pylon in places if pylon]):
        scopes.append(Scope(_at_pylons, {"pylons": pylons}))
    if lines := [line for line, pylon in places if line and not pylon]:
        scopes.append(Scope(_along_lines, {"lines": lines}))
    if (None, None) in places:
        scopes.append(Scope(_at_sites))
    if scopes:
        carry_out(session, _plan(session, rules, scopes, disconnected=False))


def follow_observations(session: Session, observation_ids: list[UUID]) -> None:
    named = Observation.id == among(observation_ids)
    at_pylons = select(Pylon.line_id, Pylon.id).join(Observation, Observation.pylon_id == Pylon.id)
    at_components = select(Component.line_id, Component.pylon_id).join(
        Observation, Observation.component_id == Component.id
    )
    places = session.execute(at_pylons.where(named).union(at_components.where(named)))
    revisit(session, [(line, pylon) for line, pylon in places])


def follow_replacements(session: Session) -> None:
    """Withdraw or mark the open deviations on what has since been replaced or retired."""
    now = func.now()
    newer = aliased(Component)
    renewed = exists().where(
        Deviation.component_id.is_(None),
        Checkpoint.code == Deviation.checkpoint,
        Deviation.grade.is_not(None),
        newer.kind == Checkpoint.kind,
        newer.line_id == Deviation.line_id,
        or_(newer.pylon_id.is_(None), newer.pylon_id == Deviation.pylon_id),
        newer.service_start().between(Deviation.observed_at, now),
    )
    places = (
        select(Deviation.line_id, Deviation.pylon_id)
        .outerjoin(Component, Component.id == Deviation.component_id)
        .outerjoin(Pylon, Pylon.id == Deviation.pylon_id)
        .where(Deviation.status.in_(OPEN), ~Deviation.grounds_gone)
        .where(Deviation.trigger.not_in(("manual", "danger_to_public")))
        .where(or_(Component.retired_at <= now, Pylon.retired_at <= now, renewed))
        .distinct()
    )
    revisit(session, [(line, pylon) for line, pylon in session.execute(places)])
