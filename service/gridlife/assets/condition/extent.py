"""The part of a line that a request is about: all of it, or a range of its pylons."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, SQLColumnExpression, and_, func, select, true
from sqlalchemy.orm import Session

from gridlife.assets.condition.notices import notice
from gridlife.assets.condition.schemas import RangeQuery
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice


def pylon_stood(day: date) -> ColumnElement[bool]:
    not_retired = Pylon.not_retired_by(clock.end_of(day))
    return and_(not_retired, func.coalesce(Pylon.installed_year, 0) <= day.year)


@dataclass(frozen=True)
class Place:
    id: UUID
    external_id: str | None
    sequence: int | None
    stood: bool

    def order(self) -> tuple[Any, ...]:
        """By sequence; those without come last, by their names, with 9 before 10."""
        parts = re.split(r"(\d+)", self.external_id or "")
        name = [int(part) if index % 2 else part for index, part in enumerate(parts)]
        return self.sequence is None, self.sequence or 0, name, self.id


@dataclass(frozen=True)
class Extent:
    line_id: UUID
    pylons: list[Place]
    """In order along the line, retired ones too."""
    whole: bool
    """Only a whole line takes in the components that have no pylon."""
    unordered: int
    """The line's standing pylons that have no sequence."""

    def holds(self, pylon_id: SQLColumnExpression[Any]) -> ColumnElement[bool]:
        return true() if self.whole else pylon_id == among([pylon.id for pylon in self.pylons])

    def order_warnings(self) -> list[Notice]:
        return [notice("pylon_order_assumed", count=self.unordered)] if self.unordered else []


def extent_of(session: Session, line_id: UUID, query: RangeQuery, day: date) -> Extent:
    rows = select(Pylon.id, Pylon.external_id, Pylon.sequence, pylon_stood(day))
    found = session.execute(rows.where(Pylon.line_id == line_id))
    pylons = sorted((Place(*row) for row in found), key=Place.order)
    unordered = sum(pylon.stood and pylon.sequence is None for pylon in pylons)
    first, last = _position(pylons, query, "from"), _position(pylons, query, "to")
    if first is None and last is None:
        return Extent(line_id, pylons, True, unordered)
    first, last = sorted((first or 0, len(pylons) - 1 if last is None else last))
    # A retired pylon and the one that took its place have the same sequence.
    ends = {pylons[first].sequence, pylons[last].sequence} - {None}
    inside = [p for index, p in enumerate(pylons) if first <= index <= last or p.sequence in ends]
    return Extent(line_id, inside, False, unordered)


def _position(pylons: list[Place], query: RangeQuery, end: str) -> int | None:
    for key in ("id", "external_id"):
        field = f"{end}_pylon_{key}"
        if (wanted := getattr(query, field)) is not None:
            for index, pylon in enumerate(pylons):
                if getattr(pylon, key) == wanted:
                    return index
            raise Invalid(f"this line has no pylon '{wanted}'.", code="unknown_pylon", field=field)
    return None
