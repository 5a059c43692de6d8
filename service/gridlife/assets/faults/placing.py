"""Tying faults to what stood in the register when they happened."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time
from typing import Any
from uuid import UUID

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.settings import settings

PLACE = ("line_id", "pylon_id", "component_id", "feeder", "kind", "material")


@dataclass(frozen=True)
class Place:
    occurred_at: datetime
    line_id: UUID | None = None
    pylon_id: UUID | None = None
    component_id: UUID | None = None
    feeder: str | None = None
    kind: str | None = None
    material: str | None = None
    namesakes: Sequence[UUID] = ()
    """All that have had the external id by which the component was named."""
    find: bool = True
    """Whether to look for the component by pylon and kind."""
    doubt: str | None = None
    """The code of a notice."""

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in PLACE}


@dataclass(frozen=True)
class _Part:
    id: UUID
    succession: UUID
    line_id: UUID | None
    pylon_id: UUID | None
    kind: str
    material: str | None
    installed_year: int | None
    installed_at: datetime | None
    retired_at: datetime | None

    def _began_by(self, moment: datetime) -> bool:
        if self.installed_at is not None:
            return self.installed_at <= moment
        return (self.installed_year or 0) <= clock.local_date(moment).year

    def stood_at(self, moment: datetime) -> bool:
        return self._began_by(moment) and (self.retired_at is None or self.retired_at > moment)

    def just_retired(self, moment: datetime) -> bool:
        """A retirement at midnight is known by its day only."""
        if self.retired_at is None or moment < self.retired_at or not self._began_by(moment):
            return False
        for zone in (settings().time_zone, UTC):
            gone, then = self.retired_at.astimezone(zone), moment.astimezone(zone)
            if gone.time() == time():
                return then.date() == gone.date()
        return moment == self.retired_at


def _there(parts: Sequence[_Part], moment: datetime) -> list[_Part]:
    """One for each succession. The fault is the likely reason for a replacement at its time."""
    found = {part.succession: part for part in parts if part.stood_at(moment)}
    found |= {part.succession: part for part in parts if part.just_retired(moment)}
    return list(found.values())


class Placer:
    """Reads the register once for a batch of faults."""

    def __init__(self, session: Session, places: Sequence[Place]) -> None:
        self._materials = materials_by_kind(session)
        named = [id for place in places for id in (place.component_id, *place.namesakes)]
        pylon_ids = [place.pylon_id for place in places]
        successions = session.scalars(
            select(Component.succession()).where(Component.id == among(named))
        ).all()
        parts = select(
            *(Component.id, Component.succession(), Component.line_id, Component.pylon_id),
            *(Component.kind, Component.material, Component.installed_year),
            *(Component.installed_at, Component.retired_at),
        ).where(
            or_(
                Component.succession() == among(successions), Component.pylon_id == among(pylon_ids)
            )
        )
        self._parts = {row[0]: _Part(*row) for row in session.execute(parts.order_by(Component.id))}
        self._groups: defaultdict[object, list[_Part]] = defaultdict(list)
        for part in self._parts.values():
            self._groups[part.succession].append(part)
            self._groups[part.pylon_id, part.kind].append(part)
        pylons = select(Pylon.id, Pylon.line_id).where(Pylon.id == among(pylon_ids))
        self._line_of: dict[UUID, UUID] = dict(session.execute(pylons).all())
        line_ids = {*self._line_of.values(), *(place.line_id for place in places)}
        line_ids |= {part.line_id for part in self._parts.values()}
        lines = select(Line.id, Line.installed_year, Line.retired_at)
        self._lines = {r.id: r for r in session.execute(lines.where(Line.id == among(line_ids)))}
        self._feeders = set(session.scalars(select(Line.feeder).distinct()))

    def settle(self, place: Place) -> Place:
        """Fills in what follows from the rest. An `Invalid` names the field at fault."""
        self._check(place)
        if place.pylon_id is not None:
            line_id = self._line_of[place.pylon_id]
            if place.line_id not in (None, line_id):
                raise Invalid("the pylon is on another line.", field="line_id")
            place = replace(place, line_id=line_id)
        if place.component_id is not None:
            place = self._by_component(place, self._parts[place.component_id])
        elif place.find and place.pylon_id is not None and place.kind is not None:
            place = self._by_pylon(place)
        if place.component_id is None:
            self._check_material(place)
        return place if place.doubt else replace(place, doubt=self._doubt(place))

    def _check(self, place: Place) -> None:
        if clock.in_future(place.occurred_at):
            raise Invalid("is in the future.", field="occurred_at")
        if not (place.component_id or place.pylon_id or place.line_id or place.feeder):
            raise Invalid("name a component, a pylon, a line or a feeder.", field="line_id")
        for noun, id, known in (
            ("line", place.line_id, self._lines),
            ("pylon", place.pylon_id, self._line_of),
            ("component", place.component_id, self._parts),
        ):
            if id is not None and id not in known:
                raise Invalid(
                    f"no {noun} has the id {id}.", code=f"unknown_{noun}", field=f"{noun}_id"
                )
        if place.kind is not None and place.kind not in self._materials:
            raise unknown("kind", place.kind, self._materials, field="kind")

    def _check_material(self, place: Place) -> None:
        if place.material is None:
            return
        if place.kind is None:
            raise Invalid("a material needs a kind.", field="material")
        if place.material not in (known := self._materials[place.kind]):
            raise unknown("material", place.material, known, field="material")

    def _by_component(self, place: Place, named: _Part) -> Place:
        namesakes = [self._parts[id] for id in place.namesakes] or [named]
        there = _there(namesakes, place.occurred_at)
        if len(there) > 1:
            raise Invalid("several components had this id at the time.", field="component_id")
        other = not there
        there = there or _there(self._groups[named.succession], place.occurred_at)
        part = there[0] if there else named
        for name, noun in (("line_id", "line"), ("pylon_id", "pylon"), ("kind", "kind")):
            if getattr(place, name) not in (None, getattr(part, name)):
                raise Invalid(f"the component has another {noun} in the register.", field=name)
        if there:
            return self._tied(place, part, "tied_to_another" if other else None)
        if part.line_id is None and place.feeder is None:
            raise Invalid(
                "the component was not in service then, and is on no line. Correct the time or "
                "the register, or give a feeder.",
                code="not_in_service",
                field="occurred_at",
            )
        where = replace(place, line_id=part.line_id, pylon_id=part.pylon_id, kind=part.kind)
        return replace(where, component_id=None, doubt="no_component_then")

    def _by_pylon(self, place: Place) -> Place:
        there = _there(self._groups[place.pylon_id, place.kind], place.occurred_at)
        if place.material is not None:
            there = [part for part in there if part.material in (None, place.material)]
        if len(there) == 1:
            return self._tied(place, there[0], None)
        return replace(place, doubt="several_components" if there else "no_component_then")

    def _tied(self, place: Place, part: _Part, doubt: str | None) -> Place:
        if part.material is None:
            self._check_material(replace(place, kind=part.kind))
        elif doubt is None and place.material not in (None, part.material):
            raise Invalid(f"the component is of {part.material}.", field="material")
        if part.retired_at is not None and part.retired_at < place.occurred_at:
            doubt = "tied_to_replaced"
        return replace(
            place,
            component_id=part.id,
            line_id=part.line_id,
            pylon_id=part.pylon_id,
            kind=part.kind,
            material=part.material or place.material,
            doubt=doubt,
        )

    def _doubt(self, place: Place) -> str | None:
        if place.line_id is None:
            placed = place.component_id is not None or place.feeder in self._feeders
            return None if placed else "unknown_feeder"
        line = self._lines[place.line_id]
        early = clock.local_date(place.occurred_at).year < (line.installed_year or 0)
        late = line.retired_at is not None and line.retired_at < place.occurred_at
        return "line_not_in_service" if early or late else None
