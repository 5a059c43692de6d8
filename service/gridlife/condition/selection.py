"""The lines that a ranking or a list of candidates is about."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Select, or_, select

from gridlife.kit import clock
from gridlife.register.tables import Line


def lines_in_service(
    filters: Iterable[ColumnElement[bool]], as_of: date
) -> Select[*tuple[Any, ...]]:
    return select(
        Line.id.label("line_id"),
        Line.external_id,
        Line.name,
        Line.district,
        Line.municipality,
        Line.length_km,
    ).where(*filters, or_(Line.retired_at.is_(None), Line.retired_at > clock.end_of(as_of)))
