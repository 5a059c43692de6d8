"""Rows, keyed by column, as CSV, xlsx and GeoJSON. One row is in memory at a time."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Select
from sqlalchemy.orm import Session

from gridlife.kit import workbook
from gridlife.kit.errors import Invalid
from gridlife.kit.tables import Json
from gridlife.kit.tabular import write_csv
from gridlife.kit.workbook import Cell, Sheet

CSV = "text/csv"
XLSX = workbook.MEDIA_TYPE
GEOJSON = "application/geo+json"

_LONGEST_CELL = 32_767


def streamed(session: Session, query: Select[*tuple[Any, ...]]) -> Iterator[Json]:
    with session.connection().execute(query.execution_options(yield_per=2000)) as result:
        names = list(result.keys())
        for batch in result.partitions(2000):
            for row in batch:
                yield dict(zip(names, row, strict=True))


def as_csv(columns: Sequence[str], rows: Iterable[Json]) -> Iterable[bytes]:
    return write_csv(Sheet("", columns, (list(map(row.get, columns)) for row in rows)))


def as_xlsx(name: str, columns: Sequence[str], rows: Iterable[Json]) -> Iterable[bytes]:
    """Refuses what a worksheet would cut short."""

    def cells() -> Iterator[list[Cell]]:
        for number, row in enumerate(rows, 1):
            if number > workbook.MAX_DATA_ROWS:
                raise _too_large(f"A worksheet holds {workbook.MAX_DATA_ROWS:,} rows.")
            yield [None if row.get(column) is None else _whole(row, column) for column in columns]

    yield workbook.write_workbook([Sheet(name, columns, cells())])


def _whole(row: Json, column: str) -> Cell:
    """As text where a cell would round it: beyond 16 digits, or within a second."""
    value: Cell = row[column]
    if isinstance(value, str):
        if len(value) > _LONGEST_CELL // 2 and len(value.encode("utf-16-le")) > 2 * _LONGEST_CELL:
            line = row.get("line") or row.get("line_uuid")
            where = f" on the line {line}" if line else ""
            raise _too_large(f"`{column}`{where} is over a cell's {_LONGEST_CELL:,} characters.")
    elif isinstance(value, datetime):
        return value.isoformat()
    elif isinstance(value, float) and float(f"{value:.16G}") != value:
        return repr(value)
    return value


def _too_large(cause: str) -> Invalid:
    return Invalid(f"{cause} Export it as CSV, or narrow the filters.", code="too_large_for_xlsx")


def as_geojson(columns: Sequence[str], rows: Iterable[Json]) -> Iterator[bytes]:
    """Register rows as features: a point at the pylon, or the course on a line's own row."""
    properties = [c for c in columns if c not in ("line_geometry", "latitude", "longitude")]
    separator = b"\n"
    yield b'{"type":"FeatureCollection","features":['
    for row in rows:
        shape = (row.get("line_geometry") or "null").encode()
        if row.get("latitude") is not None:
            shape = to_json({"type": "Point", "coordinates": [row["longitude"], row["latitude"]]})
        values = to_json({name: row[name] for name in properties if row.get(name) is not None})
        yield b'%b{"type":"Feature","geometry":%b,"properties":%b}' % (separator, shape, values)
        separator = b",\n"
    yield b"\n]}\n"
