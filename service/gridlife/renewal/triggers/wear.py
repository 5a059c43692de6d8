"""The faults that the rules on wear count, and those that they cannot."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import ColumnElement, and_, func, or_, select

from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.renewal.triggers.facts import Facts
from gridlife.renewal.triggers.notices import notice
from gridlife.renewal.triggers.triggers import AssessmentTriggers, WearFaultsRule

_ON_A_FEEDER = and_(Fault.line_id.is_(None), Fault.component_id.is_(None))


class LineFaults(NamedTuple):
    id: UUID
    length_km: float | None
    own: int
    of_feeder: int


def _in_scope(rule: WearFaultsRule, facts: Facts) -> ColumnElement[bool]:
    day = facts.as_of
    if (day.month, day.day) == (2, 29):
        day -= timedelta(days=1)
    since = clock.end_of(date(day.year - rule.period_years, day.month, day.day))
    scope = and_(Fault.counted(), Fault.occurred_at > since, Fault.occurred_at <= facts.moment)
    return and_(scope, Fault.kind.in_(rule.kinds)) if rule.kinds else scope


def wear_faults(rule: WearFaultsRule, facts: Facts) -> list[LineFaults]:
    """The lines with any, of their own or on their feeder."""
    count = select(func.count().label("n")).where(
        _in_scope(rule, facts), Fault.cause_class == "wear"
    )
    own = count.add_columns(Fault.line_id).group_by(Fault.line_id).subquery()
    shared = count.add_columns(Fault.feeder).where(_ON_A_FEEDER).group_by(Fault.feeder).subquery()
    rows = (
        select(Line.id, Line.length_km, func.coalesce(own.c.n, 0), func.coalesce(shared.c.n, 0))
        .outerjoin(own, own.c.line_id == Line.id)
        .outerjoin(shared, shared.c.feeder == Line.feeder)
        .where(Line.id == among(facts.line_ids), or_(own.c.n > 0, shared.c.n > 0))
    )
    return [LineFaults(*row) for row in facts.session.execute(rows)]


def uncounted_faults(triggers: AssessmentTriggers, facts: Facts) -> Iterator[Notice]:
    lines = among(facts.line_ids)
    on_feeders = and_(_ON_A_FEEDER, Fault.feeder.in_(select(Line.feeder).where(Line.id == lines)))
    for rule in triggers.rules:
        if not isinstance(rule, WearFaultsRule):
            continue
        counts = select(
            func.count().filter(Fault.cause_class == "unknown"),
            func.count().filter(Fault.cause_class == "wear", _ON_A_FEEDER),
        ).where(_in_scope(rule, facts), or_(Fault.line_id == lines, on_feeders))
        unclassified, shared = facts.session.execute(counts).one()
        if unclassified:
            yield notice("unclassified_faults", rule=rule.name, count=unclassified)
        if shared and not rule.include_feeder_faults:
            yield notice("feeder_faults_left_out", rule=rule.name, count=shared)
