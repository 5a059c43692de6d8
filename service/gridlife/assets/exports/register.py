"""The register as the rows that `imports/register` reads, with grades beside them.

First comes a row for each line, then one for each pylon that has no component in the export, and
then one for each component, which repeats its pylon and line.
"""

from collections.abc import Collection, Iterator
from typing import Any

from sqlalchemy import (
    Column,
    ColumnElement,
    MetaData,
    Select,
    Table,
    Text,
    case,
    cast,
    false,
    func,
    select,
    text,
    union,
)
from sqlalchemy.orm import Session

from gridlife.assets.exports.formats import streamed
from gridlife.assets.register import filters, grades
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.assets.register_import.columns import EXPORTED_GRADES, LINE_FIGURES, STORED
from gridlife.kit.tables import Json

COLUMNS = [c.name for c in STORED if c.name not in LINE_FIGURES] + [*EXPORTED_GRADES, *LINE_FIGURES]
"""New ones come last, since a program may read them by position."""

_TABLES = {"line": Line, "pylon": Pylon, "component": Component}
_ON_THE_LINES_OWN_ROW = {"line_geometry", "line_attributes", *LINE_FIGURES}


def _fields(*levels: str, without: Collection[str] = ()) -> list[ColumnElement[Any]]:
    fields = []
    for column in STORED:
        if column.level in levels and column.name not in without:
            value = getattr(_TABLES[column.level], str(column.field))
            if column.holds in ("uuid", "json", "geometry"):
                value = func.nullif(cast(value, Text), "{}")
            fields.append(value.label(column.name))
    return fields


def rows(session: Session, query: filters.ComponentFilter) -> Iterator[Json]:
    """What matches the filters, with the pylons and lines that it sits on."""
    scope = None
    if query.line_id or query.line_external_id or query.pylon_id:
        scope = session.scalars(select(Line.id).where(*_named(query))).all()
    parts = _kept(session, "exported_parts", select(grades.of_parts(scope)))
    worst = select(parts.c.pylon_id, func.max(parts.c.grade).label("grade"))
    of_pylon = _kept(session, "exported_pylons", worst.group_by(parts.c.pylon_id))
    of_component = _kept(session, "exported_grades", select(grades.of_components(scope)))

    def matching(table: filters.Table) -> filters.Conditions:
        return filters.conditions(session, table, query) + filters.graded_as(table, query, parts)

    own_lines, own_pylons = matching(Line), matching(Pylon)
    if query.pylon_id is not None:
        own_lines.append(false())
        own_pylons.append(Pylon.id == query.pylon_id)
    places = select(Component.id, Component.pylon_id, Component.line_id)
    chosen = _kept(session, "exported_components", places.where(*matching(Component)))

    wanted = union(
        select(Line.id).where(*own_lines),
        select(Pylon.line_id).where(*own_pylons),
        select(chosen.c.line_id),
    ).subquery()
    lines = select(*_fields("line")).join_from(Line, wanted, wanted.c.id == Line.id)
    yield from streamed(session, lines.order_by(Line.id))

    place = [
        *_fields("line", "pylon", without=_ON_THE_LINES_OWN_ROW),
        case((Pylon.retired_at.is_(None), of_pylon.c.grade)).label("pylon_grade"),
    ]
    bare = (
        select(*place)
        .join_from(Pylon, Line)
        .outerjoin(of_pylon, of_pylon.c.pylon_id == Pylon.id)
        .where(*own_pylons, ~select(chosen).where(chosen.c.pylon_id == Pylon.id).exists())
    )
    yield from streamed(session, bare.order_by(Pylon.line_id, Pylon.sequence, Pylon.id))

    predecessor = chosen.alias("predecessor")
    standing = Component.retired_at.is_(None)
    components: Select[*tuple[Any, ...]] = (
        select(
            *place,
            *_fields("component", without={"replaces_uuid"}),
            cast(predecessor.c.id, Text).label("replaces_uuid"),
            case((standing, of_component.c.grade)).label("grade"),
            case((standing, of_component.c.observed_at)).label("grade_observed_at"),
        )
        .join_from(Component, chosen, chosen.c.id == Component.id)
        .outerjoin(Line, Line.id == Component.line_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(predecessor, predecessor.c.id == Component.replaces_id)
        .outerjoin(of_pylon, of_pylon.c.pylon_id == Pylon.id)
        .outerjoin(of_component, of_component.c.component_id == Component.id)
        .order_by(Component.line_id, Pylon.sequence, Component.pylon_id, Component.id)
    )
    yield from streamed(session, components)
    for table in (parts, of_pylon, of_component, chosen):
        table.drop(session.connection())


def _kept(session: Session, name: str, query: Select[*tuple[Any, ...]]) -> Table:
    """A temporary table: it is worked out once, and the planner knows its size."""
    columns = (Column(key, column.type) for key, column in query.selected_columns.items())
    table = Table(name, MetaData(), *columns, prefixes=["TEMPORARY"])
    table.create(session.connection())
    session.execute(table.insert().from_select(table.c.keys(), query))
    session.execute(text(f"ANALYZE {name}"))
    return table


def _named(query: filters.ComponentFilter) -> filters.Conditions:
    if query.line_id is not None:
        return [Line.id == query.line_id]
    if query.line_external_id is not None:
        return [Line.external_id == query.line_external_id]
    return [Line.id.in_(select(Pylon.line_id).where(Pylon.id == query.pylon_id))]
