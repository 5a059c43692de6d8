"""The columns of a register row. An export that writes `STORED` imports again without loss.

A row describes a line, a pylon, a component, or a component with the pylon and line it sits on.
A record without an external id is known by its `*_uuid`. History is written as one row for each
component, retired ones too, with `component_uuid` and `replaces_uuid`.
"""

from dataclasses import dataclass
from typing import Literal

Level = Literal["line", "pylon", "component"]
Holds = Literal["name", "uuid", "code", "number", "integer", "year", "moment", "json", "geometry"]
"""A moment is a year, a date or an ISO time. Json is an object, and geometry is GeoJSON in WGS 84
or the stated EPSG code; in a table both are JSON text."""


@dataclass(frozen=True)
class RegisterColumn:
    name: str
    level: Level
    holds: Holds
    field: str | None
    """The stored field of the level's table; None for a column that is only read."""
    aliases: tuple[str, ...] = ()


def _of(level: Level, *columns: tuple[str, Holds, str | None, str]) -> list[RegisterColumn]:
    return [
        RegisterColumn(name, level, holds, field, tuple(filter(None, aliases.split(","))))
        for name, holds, field, aliases in columns
    ]


COLUMNS = [
    *_of(
        "line",
        ("line", "name", "external_id", "line id,linje,linje id,linjenr,strekning,ledning"),
        ("line_uuid", "uuid", "id", ""),
        ("line_name", "name", "name", "linjenavn"),
        ("length_km", "number", "length_km", "line length km,lengde km"),
        ("voltage_kv", "number", "voltage_kv", "spenning kv"),
        ("municipality", "name", "municipality", "kommune"),
        ("district", "name", "district", "distrikt"),
        ("substation", "name", "substation", "transformatorstasjon"),
        ("feeder", "name", "feeder", "avgang"),
        ("owner", "name", "owner", "eier,netteier"),
        ("line_installed_year", "year", "installed_year", "linje byggeår"),
        ("line_retired_at", "moment", "retired_at", ""),
        ("line_retirement_reason", "name", "retirement_reason", ""),
        ("line_attributes", "json", "attributes", ""),
        ("line_geometry", "geometry", "geometry", ""),
        (
            "interruption_cost_per_hour",
            "number",
            "interruption_cost_per_hour",
            "avbruddskostnad per time,avbruddskostnad kr per time,kile per time,kile kr per time",
        ),
        (
            "outage_duration_minutes",
            "number",
            "outage_duration_minutes",
            "avbruddsvarighet minutter,avbruddsvarighet min,reparasjonstid minutter",
        ),
        (
            "survey_interval_years",
            "integer",
            "survey_interval_years",
            "kontrollintervall år,tilstandskontroll intervall år,toppkontrollintervall år",
        ),
    ),
    *_of(
        "pylon",
        ("pylon", "name", "external_id", "pylon id,mast,mast id,mastenr,mastnr,mastenummer"),
        ("pylon_uuid", "uuid", "id", ""),
        ("sequence", "integer", "sequence", "rekkefølge"),
        ("latitude", "number", "latitude", "lat,breddegrad"),
        ("longitude", "number", "longitude", "lon,lng,lengdegrad"),
        ("easting", "number", None, "x,øst,østkoordinat,utm øst"),
        ("northing", "number", None, "y,nord,nordkoordinat,utm nord"),
        ("pylon_municipality", "name", "municipality", ""),
        ("pylon_installed_year", "year", "installed_year", "mast byggeår"),
        ("pylon_retired_at", "moment", "retired_at", ""),
        ("pylon_retirement_reason", "name", "retirement_reason", ""),
        ("pylon_attributes", "json", "attributes", ""),
    ),
    *_of(
        "component",
        ("component", "name", "external_id", "component id,komponent id,komponentnr"),
        ("component_uuid", "uuid", "id", ""),
        ("kind", "code", "kind", "komponenttype,component kind,component type"),
        ("material", "code", "material", "materiale"),
        ("quantity", "number", "quantity", "antall,mengde"),
        ("unit", "code", "unit", "enhet"),
        ("length_m", "number", None, "lengde m"),
        ("site", "name", "site", "stasjon,nettstasjon"),
        (
            "installed_year",
            "year",
            "installed_year",
            "build year,byggeår,byggeaar,driftsattår,driftsattaar,anleggsår,montert år",
        ),
        ("installed_at", "moment", "installed_at", "installed date,montert dato,driftsatt dato"),
        (
            "retired_at",
            "moment",
            "retired_at",
            "retired year,retired date,nedlagt,nedlagt år,nedlagt dato,revet år",
        ),
        ("retirement_reason", "name", "retirement_reason", "nedleggingsårsak"),
        (
            "renovated_at",
            "moment",
            None,
            "renovated year,renovated date,renovert,renovert år,renovert dato,rehabilitert år",
        ),
        ("renovated_material", "code", None, "renovert materiale"),
        ("replaces", "name", None, "erstatter"),
        ("replaces_uuid", "uuid", "replaces_id", ""),
        ("attributes", "json", "attributes", ""),
    ),
]

BY_NAME = {column.name: column for column in COLUMNS}
STORED = [column for column in COLUMNS if column.field is not None]
BIT = {column.name: 1 << number for number, column in enumerate(STORED)}
"""Each stored column's place in a set of columns that is held as one integer."""

LINE_FIGURES = ("interruption_cost_per_hour", "outage_duration_minutes", "survey_interval_years")
"""What analyses take from a line in place of the company's assumptions."""

EXPORTED_GRADES = ("grade", "grade_observed_at", "pylon_grade")
"""What an export adds for maps. In a row with UUIDs they are not kept as attributes."""
