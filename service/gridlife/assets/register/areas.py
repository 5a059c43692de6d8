"""Areas on the map, and SQL conditions for what lies in them. No PostGIS is needed.

A list of anything that has a position, or sits on an asset, can inherit `AreaQuery` and use
`area.holds(latitude, longitude)`, `pylons_in`, `lines_in` or `placed_in`.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Protocol, Self
from uuid import UUID

import numpy as np
from pydantic import AfterValidator, Field, model_validator
from sqlalchemy import (
    ARRAY,
    ColumnElement,
    Dialect,
    SQLColumnExpression,
    Text,
    TypeDecorator,
    Uuid,
    and_,
    any_,
    bindparam,
    func,
    literal,
    or_,
    select,
)
from sqlalchemy.orm import Session, aliased

from gridlife.assets.register.geometry import WGS84, Latitude, Longitude, distance_to_line_m, paths
from gridlife.assets.register.tables import Line, Pylon
from gridlife.kit.schemas import Schema
from gridlife.kit.tables import Json

Column = SQLColumnExpression[Any]


class Area(Protocol):
    @property
    def bounds(self) -> "Box": ...

    def holds(self, latitude: Column, longitude: Column) -> ColumnElement[bool]: ...

    def touches(self, geometry: Json) -> bool: ...


@dataclass(frozen=True)
class Box:
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def parse(cls, text: str) -> Self:
        try:
            west, south, east, north = map(float, text.split(","))
        except ValueError:
            raise ValueError("give west,south,east,north, such as 7.9,58.1,8.2,58.3") from None
        if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
            raise ValueError("give west,south,east,north in degrees (WGS 84), the lower ones first")
        return cls(west, south, east, north)

    @property
    def bounds(self) -> "Box":
        return self

    def holds(self, latitude: Column, longitude: Column) -> ColumnElement[bool]:
        return and_(
            latitude.between(self.south, self.north), longitude.between(self.west, self.east)
        )

    def touches(self, geometry: Json) -> bool:
        """A segment misses the box only if an axis, or the segment's own line, parts the two."""
        low, high = np.array([self.west, self.south]), np.array([self.east, self.north])
        for path in paths(geometry):
            start, end = path[:-1], path[1:]
            overlaps = (np.minimum(start, end) <= high) & (np.maximum(start, end) >= low)
            normal = (end - start)[:, ::-1] * [1, -1]
            sides = normal * (low - start), normal * (high - start)
            straddles = (np.minimum(*sides).sum(1) <= 0) & (np.maximum(*sides).sum(1) >= 0)
            if (overlaps.all(1) & straddles).any():
                return True
        return False


@dataclass(frozen=True)
class Circle:
    latitude: float
    longitude: float
    radius_m: float

    @property
    def bounds(self) -> Box:
        # No degree of latitude is shorter than the one at the equator.
        reach = math.degrees(self.radius_m / (WGS84.a * (1 - WGS84.es)))
        south, north = max(self.latitude - reach, -90), min(self.latitude + reach, 90)
        across = reach / math.cos(math.radians(max(-south, north)))
        if abs(self.longitude) + across > 180:
            return Box(-180, south, 180, north)
        return Box(self.longitude - across, south, self.longitude + across, north)

    def distance_m(self, latitude: Column, longitude: Column) -> ColumnElement[float]:
        """From the centre, along the ellipsoid: within a centimetre at 100 km."""
        here = _in_space(literal(self.latitude), literal(self.longitude))
        there = _in_space(latitude, longitude)
        x, y, z = (func.power(a - b, 2) for a, b in zip(here, there, strict=True))
        diameter = 2 * WGS84.b / (1 - WGS84.es * math.sin(math.radians(self.latitude)) ** 2)
        return func.asin(func.least(func.sqrt(x + y + z) / diameter, 1)) * diameter

    def holds(self, latitude: Column, longitude: Column) -> ColumnElement[bool]:
        near = self.distance_m(latitude, longitude) <= self.radius_m
        return and_(self.bounds.holds(latitude, longitude), near)

    def touches(self, geometry: Json) -> bool:
        return distance_to_line_m(geometry, self.longitude, self.latitude) <= self.radius_m


def _in_space(latitude: Column, longitude: Column) -> list[ColumnElement[Any]]:
    """Metres from the centre of the earth, along its three axes."""
    normal = WGS84.a / func.sqrt(1 - WGS84.es * func.power(func.sind(latitude), 2))
    return [
        normal * func.cosd(latitude) * func.cosd(longitude),
        normal * func.cosd(latitude) * func.sind(longitude),
        normal * (1 - WGS84.es) * func.sind(latitude),
    ]


def _a_box(text: str) -> str:
    Box.parse(text)
    return text


class AreaQuery(Schema):
    bbox: Annotated[str, AfterValidator(_a_box)] | None = None
    """`west,south,east,north` in WGS 84 degrees."""
    near_latitude: Latitude | None = None
    near_longitude: Longitude | None = None
    radius_m: Annotated[float, Field(gt=0, le=500_000)] | None = None
    """Only what is within this distance of `near_latitude` and `near_longitude`."""

    @model_validator(mode="after")
    def _whole_circle(self) -> Self:
        if (self.near_latitude, self.near_longitude, self.radius_m).count(None) in (1, 2):
            raise ValueError("give near_latitude, near_longitude and radius_m together")
        return self

    def circle(self) -> Circle | None:
        if self.near_latitude is None or self.near_longitude is None or self.radius_m is None:
            return None
        # Postgres refuses to square a number so small that the result would be 0.
        return Circle(round(self.near_latitude, 12), round(self.near_longitude, 12), self.radius_m)

    def areas(self) -> list[Area]:
        """All of these must hold."""
        return [area for area in (self.bbox and Box.parse(self.bbox), self.circle()) if area]


class _Ids(TypeDecorator[Iterable[UUID]]):
    """Written out as one text, which is many times quicker than adapting each id."""

    impl = ARRAY(Uuid)
    cache_ok = True

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        return lambda ids: "{" + ",".join([getattr(id, "hex", id) for id in ids]) + "}"


def among(ids: Iterable[UUID | None]) -> ColumnElement[Any]:
    """`column == among(ids)` sends any number of ids as one parameter."""
    return any_(literal([id for id in ids if id], _Ids()))


def among_given(name: str) -> ColumnElement[Any]:
    """The same in a statement that is built once. The ids are passed as `name` when it is run."""
    return any_(bindparam(name, type_=_Ids()))


def among_texts(texts: Iterable[str | None]) -> ColumnElement[Any]:
    return any_(literal([text for text in texts if text], ARRAY(Text)))


def pylons_in(area: Area, pylon_id: Column) -> ColumnElement[bool]:
    pylon = aliased(Pylon)
    return pylon_id.in_(select(pylon.id).where(area.holds(pylon.latitude, pylon.longitude)))


def lines_in(session: Session, area: Area, line_id: Column) -> ColumnElement[bool]:
    """Some part of the line is in the area: of its geometry, or else one of its pylons."""
    box = area.bounds
    corners = func.box(func.point(box.west, box.south), func.point(box.east, box.north))
    close = select(Line.id, Line.geometry).where(func.bounds_of(Line.geometry).op("&&")(corners))
    found = [
        id
        for id, geometry in session.execute(close.execution_options(yield_per=500))
        if geometry and area.touches(geometry)
    ]
    found += session.scalars(
        select(Line.id)
        .join(Pylon)
        .where(Line.geometry.is_(None), area.holds(Pylon.latitude, Pylon.longitude))
        .where(or_(Pylon.retired_at.is_(None), Line.retired_at.is_not(None)))
        .distinct()
    )
    return line_id == among(found)


def placed_in(
    session: Session, area: Area, pylon_id: Column, line_id: Column
) -> ColumnElement[bool]:
    """For something that is at a pylon or, having none, along a whole line."""
    along = and_(pylon_id.is_(None), lines_in(session, area, line_id))
    return or_(pylons_in(area, pylon_id), along)
