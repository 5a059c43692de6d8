"""A line's course as GeoJSON, and lengths and distances on the WGS 84 ellipsoid.

Positions are longitude first, as in GeoJSON. The functions take a geometry as it is stored: a dict.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator, Field, TypeAdapter, ValidationError
from pyproj import Geod

from gridlife.kit.schemas import Schema
from gridlife.kit.tables import Json

WGS84 = Geod(ellps="WGS84")
MOST_POSITIONS = 100_000

Floats = NDArray[np.float64]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]


def _on_earth(position: list[float]) -> list[float]:
    if abs(position[0]) > 180 or abs(position[1]) > 90:
        raise ValueError(
            f"{position[0]:.10g}, {position[1]:.10g} is not a longitude and a latitude in WGS 84"
        )
    return position


Position = Annotated[
    list[Annotated[float, Field(strict=True)]],
    Field(min_length=2, max_length=3),
    AfterValidator(_on_earth),
]
Path = Annotated[list[Position], Field(min_length=2, max_length=MOST_POSITIONS)]


class LineString(Schema):
    type: Literal["LineString"]
    coordinates: Path
    """Longitude, latitude and optionally height, in WGS 84."""


class MultiLineString(Schema):
    type: Literal["MultiLineString"]
    coordinates: Annotated[list[Path], Field(min_length=1, max_length=MOST_POSITIONS)]
    """The parts, such as a trunk and its branches."""


LineGeometry = Annotated[LineString | MultiLineString, Field(discriminator="type")]
_GEOMETRY: TypeAdapter[LineString | MultiLineString] = TypeAdapter(LineGeometry)


def checked(geometry: object) -> Json:
    """A file's geometry as it is stored, or a `ValueError` that says what is wrong with it."""
    if not isinstance(geometry, Mapping) or geometry.get("type") not in (
        "LineString",
        "MultiLineString",
    ):
        raise ValueError("a line's geometry must be a LineString or a MultiLineString")
    try:
        bare = {"type": geometry["type"], "coordinates": geometry.get("coordinates")}
        return _GEOMETRY.validate_python(bare).model_dump()
    except ValidationError as error:
        fault = error.errors()[0]
        where = "".join(f"[{index}]" for index in fault["loc"][2:])
        message = fault["msg"].removeprefix("Value error, ")
        raise ValueError(f"coordinates{where}: {message}") from None


def paths(geometry: Mapping[str, Any]) -> list[Floats]:
    """Each part as rows of longitude and latitude."""
    coordinates = geometry["coordinates"]
    parts: Sequence[Any] = [coordinates] if geometry["type"] == "LineString" else coordinates
    return [np.array([position[:2] for position in part], dtype=float) for part in parts]


def length_km(geometry: Mapping[str, Any]) -> float:
    """The geodesic length of all its parts. Heights are ignored."""
    return sum(WGS84.line_length(*path.T.tolist()) for path in paths(geometry)) / 1000


def _around(
    longitude: ArrayLike, latitude: ArrayLike, longitudes: ArrayLike, latitudes: ArrayLike
) -> tuple[Floats, Floats]:
    """Metres east and north on a map that keeps distances and bearings from the first position."""
    ends = np.broadcast_arrays(longitude, latitude, longitudes, latitudes)
    x, y, other_x, other_y = (np.array(end, dtype=float) for end in ends)
    bearing, _, metres = WGS84.inv(x, y, other_x, other_y)
    return metres * np.sin(np.radians(bearing)), metres * np.cos(np.radians(bearing))


def distance_m(
    longitude: ArrayLike, latitude: ArrayLike, other_longitude: ArrayLike, other_latitude: ArrayLike
) -> Floats:
    """The geodesic distance between positions, singly or in arrays."""
    return np.hypot(*_around(longitude, latitude, other_longitude, other_latitude))


def distances_to_line_m(
    geometry: Mapping[str, Any], longitudes: ArrayLike, latitudes: ArrayLike
) -> Floats:
    """From each position to the nearest point of the line, which may lie between two vertices."""
    points = np.column_stack([np.ravel(longitudes), np.ravel(latitudes)]).astype(float)
    nearest = np.full(len(points), np.inf)
    for path in paths(geometry):
        batch = max(1, 500_000 // len(path))
        for first in range(0, len(points), batch):
            some = slice(first, first + batch)
            east, north = _around(points[some, :1], points[some, 1:], path[:, 0], path[:, 1])
            vertices = east + 1j * north
            start, step = vertices[:, :-1], np.diff(vertices)
            along = -(start * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-12)
            metres = np.abs(start + np.clip(along, 0, 1) * step).min(axis=1)
            nearest[some] = np.minimum(nearest[some], metres)
    return nearest


def distance_to_line_m(geometry: Mapping[str, Any], longitude: float, latitude: float) -> float:
    return float(distances_to_line_m(geometry, longitude, latitude)[0])
