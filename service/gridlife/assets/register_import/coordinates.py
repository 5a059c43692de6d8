"""From a file's coordinate system to WGS 84, naming the usual mistakes."""

from functools import lru_cache
from typing import Any

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

from gridlife.assets.register import geometry
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json

# A UTM zone is used far outside its own six degrees: all of Norway is drawn in zone 33.
_MARGIN_EAST, _MARGIN_NORTH = 25, 10


def _in_degrees(x: float, y: float) -> bool:
    return abs(x) <= 180 and abs(y) <= 90


class Coordinates:
    def __init__(self, epsg: int | None) -> None:
        self.epsg = epsg
        self._projection: Transformer | None = None
        self._area = (-180.0, -90.0, 180.0, 90.0)
        self.position = lru_cache(maxsize=64)(self._position)
        """Longitude and latitude, or a `ValueError`. A pylon's rows repeat its position."""
        if epsg in (None, 4326):
            return
        try:
            system = CRS.from_epsg(epsg)
        except CRSError:
            system = None
        if system is None or not (system.is_projected or system.is_geographic):
            raise Invalid(
                f"EPSG:{epsg} is no known system of map coordinates. UTM zones 32 and 33 are "
                "25832 and 25833.",
                code="unknown_epsg",
                field="epsg",
            )
        self._projection = Transformer.from_crs(system, 4326, always_xy=True)
        if system.area_of_use is not None:
            self._area = system.area_of_use.bounds

    def _transformed(self, x: float, y: float) -> tuple[float, float] | None:
        assert self._projection is not None
        longitude, latitude = self._projection.transform(x, y)
        west, south, east, north = self._area
        if (
            _in_degrees(longitude, latitude)
            and south - _MARGIN_NORTH <= latitude <= north + _MARGIN_NORTH
            and (west > east or west - _MARGIN_EAST <= longitude <= east + _MARGIN_EAST)
        ):
            return round(longitude, 9), round(latitude, 9)
        return None

    def _position(self, x: float, y: float, degrees_expected: bool = False) -> tuple[float, float]:
        shown = f"{x:.10g}, {y:.10g}"
        if self._projection is not None and not (degrees_expected and _in_degrees(x, y)):
            if position := self._transformed(x, y):
                return position
            if self._transformed(y, x):
                raise ValueError(f"{shown}: easting and northing seem to be swapped.")
            raise ValueError(f"{shown} lies outside the area of EPSG:{self.epsg}.")
        if not _in_degrees(x, y):
            if _in_degrees(y, x):
                raise ValueError(f"the latitude {y:.10g} is out of range. Are the two swapped?")
            raise ValueError(
                f"{shown} is out of range for longitude and latitude. For UTM, state `epsg`, "
                "such as 25832 or 25833."
            )
        if self.epsg != 4326 and 54 <= x <= 72 and 4 <= y <= 32:
            raise ValueError(
                f"longitude {x:.10g} and latitude {y:.10g} seem to be swapped: the other way round "
                "they are in the Nordic countries. If they are right, state `epsg=4326`."
            )
        if x == y == 0 and self.epsg != 4326:
            raise ValueError("0, 0 is in the Atlantic. Leave an unknown position empty.")
        return x, y

    def point(self, given: Any) -> list[Any]:
        """A GeoJSON position. A height is kept."""
        if not (
            isinstance(given, list | tuple)
            and len(given) >= 2
            and all(type(number) in (int, float) and abs(number) < 1e12 for number in given[:2])
        ):
            raise ValueError("a position must be a list of two or three numbers.")
        return [*self._position(given[0], given[1]), *given[2:3]]

    def line(self, given: Any) -> Json:
        def converted(part: Any, depth: int) -> Any:
            if depth == 0:
                return self.point(part)
            return (
                [converted(p, depth - 1) for p in part] if isinstance(part, list | tuple) else part
            )

        if isinstance(given, dict) and given.get("type") in ("LineString", "MultiLineString"):
            depth = 1 if given["type"] == "LineString" else 2
            given = given | {"coordinates": converted(given.get("coordinates"), depth)}
        return geometry.checked(given)
