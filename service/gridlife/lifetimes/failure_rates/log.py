"""Reads the stored fault log, and says what a selection from it leaves out."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import ColumnElement, and_, func, or_, select, true
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.faults.exposure import window
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.failure_rates.notices import notice
from gridlife.lifetimes.failure_rates.schemas import LogPeriod, LogSelection

_QUIET_END = timedelta(days=366)
QUIET_GAPS = 5
"""An end of the period this many mean gaps long is quiet by chance less than once in 100 times."""


class Logged(NamedTuple):
    occurred_at: datetime
    kind: str
    material: str | None
    line_id: UUID | None


def bounds(period: LogPeriod) -> tuple[datetime, datetime]:
    """From the first moment of the period to the first one after it."""
    start, last = window(period.from_date, period.to_date)
    return start, last + timedelta(microseconds=1)


def check_scope(
    session: Session, period: LogPeriod, line_ids: Sequence[UUID] | None, prefix: str = ""
) -> None:
    if period.to_date > clock.today():
        raise Invalid("is in the future, where nothing is logged yet.", field=f"{prefix}to_date")
    known = set(session.scalars(select(Line.id).where(Line.id.in_(line_ids or []))))
    for line_id in line_ids or ():
        if line_id not in known:
            raise Invalid(
                f"there is no line {line_id}.", code="unknown_line", field=f"{prefix}line_ids"
            )


def _on_lines(line_ids: Sequence[UUID] | None) -> tuple[ColumnElement[bool], ColumnElement[bool]]:
    """Faults that are surely on the lines, and those that may be, going by their feeder."""
    if line_ids is None:
        return true(), true()
    on_line, lineless = Fault.line_id.in_(line_ids), Fault.line_id.is_(None)
    feeders = select(Line.feeder).where(Line.feeder.is_not(None))
    ours = and_(lineless, Fault.feeder.in_(feeders.where(Line.id.in_(line_ids))))
    unshared = Fault.feeder.not_in(feeders.where(Line.id.not_in(line_ids)))
    return func.coalesce(or_(on_line, and_(ours, unshared)), False), or_(on_line, ours)


def coverage(
    session: Session, start: datetime, end: datetime, line_ids: Sequence[UUID] | None
) -> list[Notice]:
    """Warns where the lines' log is empty, or begins or ends well inside the period."""
    _, scope = _on_lines(line_ids)
    span = select(func.min(Fault.occurred_at), func.max(Fault.occurred_at), func.count())
    first, last, count = session.execute(span.where(Fault.counted(), scope)).one()
    if not count:
        return [notice("log_empty")]
    if max(first - start, end - last) <= max(_QUIET_END, QUIET_GAPS * (last - first) / count):
        return []
    began, ended = (clock.local_date(moment).isoformat() for moment in (first, last))
    return [notice("log_shorter_than_period", first=began, last=ended)]


def read(
    session: Session,
    period: LogPeriod,
    line_ids: Sequence[UUID] | None,
    kinds: Collection[str] | None,
    cause_class: str | None,
) -> tuple[list[Logged], list[Notice]]:
    start, end = bounds(period)
    surely, maybe = _on_lines(line_ids)
    in_period = Fault.counted(), Fault.occurred_at >= start, Fault.occurred_at < end
    of_kind = Fault.kind.is_not(None) if kinds is None else Fault.kind.in_(kinds)
    of_class = true() if cause_class is None else Fault.cause_class == cause_class
    wanted = and_(surely, of_kind, of_class)
    unregistered = and_(
        Fault.line_id.is_(None),
        Fault.component_id.is_(None),
        Fault.feeder.not_in(select(Line.feeder).where(Line.feeder.is_not(None))),
    )
    doubts = {
        "faults_without_kind": and_(surely, Fault.kind.is_(None), of_class),
        "faults_without_line": and_(~surely, of_kind, of_class),
        "faults_of_unknown_cause": and_(surely, of_kind, ~of_class, Fault.cause_class == "unknown"),
        "feeders_not_in_register": and_(wanted, unregistered),
    }
    tally = select(*(func.count().filter(test) for test in doubts.values())).select_from(Fault)
    counts = session.execute(tally.where(*in_period, maybe)).one()
    warnings = coverage(session, start, end, line_ids)
    warnings += [notice(code, count=n) for code, n in zip(doubts, counts, strict=True) if n]
    rows = select(Fault.occurred_at, Fault.kind, Fault.material, Fault.line_id)
    return [Logged._make(row) for row in session.execute(rows.where(*in_period, wanted))], warnings


def read_faults(session: Session, selection: LogSelection) -> tuple[list[Logged], list[Notice]]:
    check_scope(session, selection, selection.line_ids, "log.")
    kind, material, materials = selection.kind, selection.material, materials_by_kind(session)
    if kind not in materials:
        raise unknown("kind", kind, materials, field="log.kind")
    if material is not None and material not in materials[kind]:
        raise unknown("material", material, materials[kind], field="log.material")
    faults, warnings = read(session, selection, selection.line_ids, [kind], selection.cause_class)
    if material is None:
        return faults, warnings
    if unnamed := sum(fault.material is None for fault in faults):
        warnings.append(notice("faults_without_material", count=unnamed))
    return [fault for fault in faults if fault.material == material], warnings
