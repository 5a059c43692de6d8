"""What the filters of lists and exports mean, as SQL conditions."""

from typing import Any, Literal, Self
from uuid import UUID

from pydantic import model_validator
from sqlalchemy import ColumnElement, FromClause, and_, func, or_, select
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.register.areas import AreaQuery, Column, lines_in, placed_in
from gridlife.assets.register.tables import Asset, Component, Line, Pylon
from gridlife.kit.errors import unknown
from gridlife.kit.paging import PageQuery, equal_to
from gridlife.kit.schemas import Code, Grade, Name, Year

Conditions = list[ColumnElement[bool]]
Table = type[Line] | type[Pylon] | type[Component]


class AssetFilter(AreaQuery):
    """All that are given must hold."""

    external_id: Name | None = None
    status: Literal["in_service", "retired", "all"] = "in_service"
    kind: Code | None = None
    """For a line or a pylon: it has a component that fits `kind`, `material` and the grades."""
    material: Code | None = None
    grade: Grade | None = None
    """The current grade. What is ungraded or retired matches no filter on grades."""
    min_grade: Grade | None = None
    """This grade or worse."""
    max_grade: Grade | None = None
    installed_year: Year | None = None
    min_installed_year: Year | None = None
    max_installed_year: Year | None = None
    municipality: Name | None = None
    """A pylon's own, else its line's. A line is also in those of its pylons."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for name in ("grade", "installed_year"):
            lowest, highest = getattr(self, f"min_{name}"), getattr(self, f"max_{name}")
            if lowest and highest and lowest > highest:
                raise ValueError(f"min_{name} is above max_{name}")
        return self

    @property
    def by_grade(self) -> bool:
        return bool(self.grade or self.min_grade or self.max_grade)


class PylonFilter(AssetFilter):
    line_id: UUID | None = None
    line_external_id: Name | None = None


class ComponentFilter(PylonFilter):
    pylon_id: UUID | None = None


class LineQuery(AssetFilter, PageQuery):
    pass


class PylonQuery(PylonFilter, PageQuery):
    pass


class ComponentQuery(ComponentFilter, PageQuery):
    pass


def conditions(session: Session, table: Table, query: AssetFilter) -> Conditions:
    """All but the filters on grades, which are dearer: see `graded_as`."""
    _check_codes(session, query)
    found = equal_to(table, query, "external_id") + in_status(table, query)
    found += _within(table.installed_year, query, "installed_year")
    if isinstance(query, PylonFilter):
        if query.line_id is not None:
            found.append(line_of(table) == query.line_id)
        if query.line_external_id is not None:
            line = aliased(Line)
            named = select(line.id).where(line.external_id == query.line_external_id)
            found.append(line_of(table) == named.scalar_subquery())
    if query.municipality is not None:
        found.append(_in_municipality(table, query.municipality))
    if table is Component:
        if isinstance(query, ComponentFilter):
            found += equal_to(table, query, "pylon_id")
        found += equal_to(table, query, "kind", "material")
    elif (query.kind or query.material) and not query.by_grade:
        part = aliased(Component)
        holders = select(part.line_id if table is Line else part.pylon_id)
        fitting = holders.where(*equal_to(part, query, "kind", "material"))
        standing = table.id.in_(fitting.where(part.retired_at.is_(None)))
        once_stood = and_(table.retired_at.is_not(None), table.id.in_(fitting))
        found.append(standing if query.status == "in_service" else or_(standing, once_stood))
    for area in query.areas():
        if table is Line:
            found.append(lines_in(session, area, Line.id))
        elif table is Pylon:
            found.append(area.holds(Pylon.latitude, Pylon.longitude))
        else:
            found.append(placed_in(session, area, Component.pylon_id, Component.line_id))
    return found


def graded_as(table: Table, query: AssetFilter, graded: FromClause) -> Conditions:
    """`graded` holds the rows of `grades.of_parts`."""
    if not query.by_grade:
        return []
    parts = graded.c
    holder = {Line: parts.line_id, Pylon: parts.pylon_id, Component: parts.component_id}[table]
    fitting = select(holder).where(*_within(parts.grade, query, "grade"))
    fitting = fitting.where(*equal_to(parts, query, "kind"))
    if query.material is not None and table is not Component:
        part = aliased(Component)
        made_of = select(part.id).where(part.material == query.material)
        fitting = fitting.where(parts.component_id.in_(made_of))
    return [table.id.in_(fitting), table.retired_at.is_(None)]


def in_status(table: type[Asset], query: AssetFilter) -> Conditions:
    if query.status == "all":
        return []
    retired = table.retired_at.is_not(None)
    return [retired if query.status == "retired" else ~retired]


def line_of(table: Any) -> Column:
    column: Column = Line.id if table is Line else table.line_id
    return column


def _within(column: Column, query: AssetFilter, name: str) -> Conditions:
    exact, lowest, highest = (getattr(query, prefix + name) for prefix in ("", "min_", "max_"))
    found = [column == exact] if exact else []
    found += [column >= lowest] if lowest else []
    return found + ([column <= highest] if highest else [])


def _check_codes(session: Session, query: AssetFilter) -> None:
    """A misspelt code would give an empty list, which reads as "there are none"."""
    if query.kind is None and query.material is None:
        return
    materials = materials_by_kind(session)
    if query.kind is not None and query.kind not in materials:
        raise unknown("kind", query.kind, materials, field="kind")
    known = materials[query.kind] if query.kind else set().union(*materials.values())
    if query.material is not None and query.material not in known:
        raise unknown("material", query.material, known, field="material")


def _in_municipality(table: Table, name: str) -> ColumnElement[bool]:
    line, pylon = aliased(Line), aliased(Pylon)
    if table is Line:
        through = select(pylon.line_id).where(pylon.municipality == name)
        return or_(
            Line.municipality == name, Line.id.in_(through.where(pylon.retired_at.is_(None)))
        )
    on_lines = line_of(table).in_(select(line.id).where(line.municipality == name))
    if table is Pylon:
        return or_(Pylon.municipality == name, and_(Pylon.municipality.is_(None), on_lines))
    pylons = (
        select(pylon.id)
        .join(line, line.id == pylon.line_id)
        .where(func.coalesce(pylon.municipality, line.municipality) == name)
    )
    return or_(Component.pylon_id.in_(pylons), and_(Component.pylon_id.is_(None), on_lines))
