"""Choosing faults."""

from datetime import timedelta

from sqlalchemy import ColumnElement, and_, or_, select
from sqlalchemy.orm import InstrumentedAttribute, Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.assets.faults.schemas import FaultFilter
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Line
from gridlife.kit import clock
from gridlife.kit.paging import equal_to

_Text = InstrumentedAttribute[str | None]


def _own_or_lines(own: _Text, of_line: _Text, value: str) -> ColumnElement[bool]:
    lines = select(Line.id).where(of_line == value)
    return or_(own == value, and_(own.is_(None), Fault.line_id.in_(lines)))


def conditions(session: Session, query: FaultFilter) -> list[ColumnElement[bool]]:
    if query.kind is not None:
        known_kind(session, query.kind, query.material)
    names = "line_id", "pylon_id", "component_id", "kind", "material", "cause_class"
    found = equal_to(Fault, query, *names)
    if query.from_date is not None:
        found.append(Fault.occurred_at > clock.end_of(query.from_date - timedelta(days=1)))
    if query.to_date is not None:
        found.append(Fault.occurred_at <= clock.end_of(query.to_date))
    if query.feeder is not None:
        found.append(_own_or_lines(Fault.feeder, Line.feeder, query.feeder))
    if query.area is not None:
        found.append(_own_or_lines(Fault.area, Line.district, query.area))
    return found
