"""Looking things up in the catalogue."""

from typing import TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Entry, Kind, Material
from gridlife.kit.errors import unknown

AnEntry = TypeVar("AnEntry", bound=Entry)


def by_code(session: Session, table: type[AnEntry]) -> dict[str, AnEntry]:
    """All of a table whose codes are unique, in the order they were added."""
    return {entry.code: entry for entry in session.scalars(select(table).order_by(table.id))}


def materials_by_kind(session: Session) -> dict[str, set[str]]:
    materials: dict[str, set[str]] = {code: set() for code in session.scalars(select(Kind.code))}
    for kind, code in session.execute(select(Material.kind, Material.code)):
        materials[kind].add(code)
    return materials


def known_kind(session: Session, code: str, material: str | None = None) -> Kind:
    """The kind, or an error that lists the known kinds or its known materials."""
    kinds = by_code(session, Kind)
    if code not in kinds:
        raise unknown("kind", code, kinds, field="kind")
    if material is not None and material not in (known := materials_by_kind(session)[code]):
        raise unknown("material", material, known, field="material")
    return kinds[code]
