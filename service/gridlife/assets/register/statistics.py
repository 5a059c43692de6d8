"""Counts and kilometres of what is in service. Each breakdown adds up to the total."""

from collections import defaultdict
from collections.abc import Callable
from typing import Annotated, Any
from uuid import UUID

from pydantic import Field
from sqlalchemy import ColumnElement, case, func, select
from sqlalchemy.orm import Session

from gridlife.assets.register import geometry
from gridlife.assets.register.filters import Table, line_of
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice, Schema, Warnings
from gridlife.kit.tables import fetch

_COMPONENT_KM = case(
    (Component.unit == "m", Component.quantity / 1000), (Component.unit == "km", Component.quantity)
)

NOTICES = Catalogue(
    {
        "lines_without_length": Message(
            "warning",
            "{lines} lines have no length, and so are in no sum of km.",
            one="One line has no length, and so is in no sum of km.",
            counted="lines",
        ),
        "length_from_geometry": Message(
            "info",
            "{lines} lines have no length_km, and are measured on their geometry.",
            one="One line has no length_km, and is measured on its geometry.",
            counted="lines",
        ),
    }
)


class StatisticsQuery(Schema):
    line_id: UUID | None = None
    period_years: Annotated[int, Field(ge=1, le=100)] = 10
    """The length of a build period."""


class Counts(Schema):
    lines: int = 0
    length_km: float = 0
    """Of those lines: their `length_km`, else the length of their geometry."""
    lines_without_length: int = 0
    pylons: int = 0
    components: int = 0


class PeriodCounts(Counts):
    first_year: int | None
    """Null for all whose year is unknown."""
    last_year: int | None


class MunicipalityCounts(Counts):
    municipality: str | None


class MaterialCounts(Schema):
    kind: str
    material: str | None
    components: int
    length_km: float | None
    """The sum of the quantities that are lengths, as for cables; null if there are none."""


class ConductorLength(Schema):
    material: str | None
    """Null where no conductor, or no material, is registered."""
    length_km: float


class RegisterStatistics(Schema):
    total: Counts
    by_period: list[PeriodCounts]
    """Each line, pylon and component by its own `installed_year`."""
    by_municipality: list[MunicipalityCounts]
    """A line's whole length is in its own municipality. A pylon is in its own, else its line's."""
    by_material: list[MaterialCounts]
    by_conductor_material: list[ConductorLength]
    """The lines' length, shared among their conductors."""
    warnings: Warnings


def register_statistics(session: Session, query: StatisticsQuery) -> RegisterStatistics:
    if query.line_id is not None:
        fetch(session, Line, query.line_id, field="line_id")

    def counted(table: Table) -> list[ColumnElement[bool]]:
        on_line = [] if query.line_id is None else [line_of(table) == query.line_id]
        return [table.retired_at.is_(None), *on_line]

    total = Counts()
    periods: dict[int | None, Counts] = defaultdict(Counts)
    municipalities: dict[str | None, Counts] = defaultdict(Counts)

    def groups(year: int | None, municipality: str | None) -> list[Counts]:
        first_year = None if year is None else year - year % query.period_years
        return [total, periods[first_year], municipalities[municipality]]

    lengths: dict[UUID, float] = {}
    measured = 0
    unmeasured = case((Line.length_km.is_(None), Line.geometry))
    lines = select(Line.id, Line.installed_year, Line.municipality, Line.length_km, unmeasured)
    for id, year, municipality, km, course in session.execute(lines.where(*counted(Line))):
        if course is not None:
            km, measured = geometry.length_km(course), measured + 1
        if km is not None:
            lengths[id] = km
        for group in groups(year, municipality):
            group.lines += 1
            group.length_km += km or 0
            group.lines_without_length += km is None

    where = func.coalesce(Pylon.municipality, Line.municipality)
    pylons = select(Pylon.installed_year, where, func.count()).join_from(Pylon, Line)
    for year, municipality, count in session.execute(
        pylons.where(*counted(Pylon)).group_by(Pylon.installed_year, where)
    ):
        for group in groups(year, municipality):
            group.pylons += count
    components = (
        select(Component.installed_year, where, func.count())
        .outerjoin_from(Component, Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(Line, Line.id == Component.line_id)
    )
    for year, municipality, count in session.execute(
        components.where(*counted(Component)).group_by(Component.installed_year, where)
    ):
        for group in groups(year, municipality):
            group.components += count

    material = (Component.kind, Component.material)
    materials = select(
        *material, func.count().label("components"), func.sum(_COMPONENT_KM).label("length_km")
    )
    materials = materials.where(*counted(Component)).group_by(*material).order_by(*material)
    return RegisterStatistics(
        total=total,
        by_period=[
            PeriodCounts(
                first_year=year,
                last_year=None if year is None else year + query.period_years - 1,
                **dict(counts),
            )
            for year, counts in _unknown_last(periods)
        ],
        by_municipality=[
            MunicipalityCounts(municipality=name, **dict(counts))
            for name, counts in _unknown_last(municipalities)
        ],
        by_material=[MaterialCounts.model_validate(row) for row in session.execute(materials)],
        by_conductor_material=_by_conductor(session, lengths, counted),
        warnings=_warnings(total.lines_without_length, measured),
    )


def _unknown_last(groups: dict[Any, Any]) -> list[tuple[Any, Any]]:
    return sorted(groups.items(), key=lambda group: (group[0] is None, group[0]))


def _by_conductor(
    session: Session,
    lengths: dict[UUID, float],
    counted: Callable[[Table], list[ColumnElement[bool]]],
) -> list[ConductorLength]:
    """By their lengths if all have one, else evenly. A span with no conductor is unknown."""
    pylons = select(Pylon.line_id, func.count()).where(*counted(Pylon)).group_by(Pylon.line_id)
    spans = {line: count - 1 for line, count in session.execute(pylons)}
    conductors = select(
        Component.line_id,
        Component.material,
        func.count().label("number"),
        func.count(Component.pylon_id).label("on_pylons"),
        func.count(_COMPONENT_KM).label("measured"),
        func.sum(_COMPONENT_KM).label("km"),
    ).where(*counted(Component), Component.kind == "conductor")
    on_line = defaultdict(list)
    for row in session.execute(conductors.group_by(Component.line_id, Component.material)):
        on_line[row.line_id].append(row)

    shares: dict[str | None, float] = defaultdict(float)
    for line, km in lengths.items():
        rows = on_line[line]
        by_length = all(row.measured == row.number for row in rows)
        weights: dict[str | None, float] = defaultdict(float)
        for row in rows:
            weights[row.material] += row.km if by_length else row.number
        if not rows:
            weights[None] = 1
        elif by_length:
            weights[None] += max(km - sum(weights.values()), 0)
        elif all(row.on_pylons == row.number for row in rows):
            weights[None] += max(spans.get(line, 0) - sum(weights.values()), 0)
        for material, weight in weights.items():
            if weight > 1e-9:
                shares[material] += km * weight / sum(weights.values())
    return [ConductorLength(material=name, length_km=km) for name, km in _unknown_last(shares)]


def _warnings(without_length: int, measured: int) -> list[Notice]:
    counts = {"lines_without_length": without_length, "length_from_geometry": measured}
    return [NOTICES.notice(code, lines=count) for code, count in counts.items() if count]
