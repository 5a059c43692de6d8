"""The synthetic grid, stored in a database or written as files that the imports read."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast
from uuid import UUID, uuid5

import psycopg
from psycopg import sql
from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.shipped import DEFAULT_SCALE
from gridlife.assets.exports.formats import as_csv
from gridlife.assets.register.tables import Line
from gridlife.assets.register_import.columns import STORED
from gridlife.kit.database import lock
from gridlife.kit.errors import Conflict
from gridlife.kit.tables import Json
from gridlife.server.examples import synthetic_grid
from gridlife.server.examples.synthetic_grid import DEFAULT_SEED, INSPECTOR, LABEL, SyntheticLine

_NAMESPACE = UUID("6f1d3c0e-52a7-4b8e-9d44-0b7a5e2c91f3")
_LABEL = json.dumps(LABEL)


@dataclass(frozen=True)
class Loaded:
    """What was added: nothing, if the grid was there already."""

    lines: int = 0
    pylons: int = 0
    components: int = 0
    observations: int = 0


def load(session: Session, pylons: int, seed: int = DEFAULT_SEED) -> Loaded:
    """Store the grid in the caller's transaction, and update the planner's statistics."""
    lock(session, "demo-grid")
    own = Line.external_id.startswith(synthetic_grid.prefix(seed))
    if earlier := session.scalars(select(Line.attributes).where(own).limit(1)).all():
        if earlier[0].get("demo_grid_pylons") == pylons:
            return Loaded()
        raise Conflict(
            f"The register has another grid of seed {seed}. Choose another seed to add one "
            "beside it, or start from an empty database."
        )
    grid = list(synthetic_grid.lines(pylons, seed))
    count = len(grid) + pylons
    fresh = iter(session.scalars(select(func.new_id()).select_from(func.generate_series(1, count))))
    line_ids = {line.fields["external_id"]: next(fresh) for line in grid}
    placed = [(line, pylon) for line in grid for pylon in line.pylons]
    pylon_ids = {pylon.external_id: next(fresh) for _, pylon in placed}

    def on(line: SyntheticLine) -> Json:
        return {
            "line_id": line_ids[line.fields["external_id"]],
            "installed_year": line.fields["installed_year"],
            "attributes": _LABEL,
        }

    line_rows = (_as_text(line.fields) | {"id": on(line)["line_id"]} for line in grid)
    pylon_rows = (
        {"id": pylon_ids[pylon.external_id], **on(line), **_position(pylon)}
        | {"external_id": pylon.external_id}
        for line, pylon in placed
    )
    component_rows = (
        {"pylon_id": pylon_ids[pylon.external_id], **on(line), **_component(part)}
        | {"external_id": f"{pylon.external_id}-{part.kind}"}
        for line, pylon in placed
        for part in pylon.parts
    )
    observation_rows = (
        {
            **{name: item[name] for name in ("id", "checkpoint", "grade", "observed_at")},
            "submitted": json.dumps(item),
            "pylon_id": pylon_ids[item["pylon_external_id"]],
            "given_grade": item["grade"],
            "scale": DEFAULT_SCALE,
            "inspector": INSPECTOR,
            "status": "accepted",
        }
        for line in grid
        for item in _observations(line)
    )
    return Loaded(
        lines=_copy(session, "lines", line_rows),
        pylons=_copy(session, "pylons", pylon_rows),
        components=_copy(session, "components", component_rows),
        observations=_copy(session, "observations", observation_rows),
    )


def _copy(session: Session, table: str, rows: Iterator[Json]) -> int:
    """Each table is analysed before the next, whose foreign keys are checked against it."""
    first = next(rows, None)
    if first is None:
        return 0
    connection = cast(psycopg.Connection[Any], session.connection().connection.driver_connection)
    names = sql.SQL(", ").join(map(sql.Identifier, first))
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(sql.Identifier(table), names)
    with connection.cursor() as cursor:
        with cursor.copy(statement) as copy:
            copy.write_row(tuple(first.values()))
            for row in rows:
                copy.write_row(tuple(row.values()))
        count = cursor.rowcount
    session.execute(text(f"ANALYZE {table}"))
    return count


def _as_text(fields: Json) -> Json:
    return {name: json.dumps(v) if isinstance(v, dict) else v for name, v in fields.items()}


def _position(pylon: synthetic_grid.SyntheticPylon) -> Json:
    return {"sequence": pylon.sequence, "latitude": pylon.latitude, "longitude": pylon.longitude}


def _component(part: synthetic_grid.Part) -> Json:
    return {"kind": part.kind, "material": part.material, "quantity": 1, "unit": "piece"}


def _observations(line: SyntheticLine) -> Iterator[Json]:
    """As a tablet would send them."""
    for survey, moment in enumerate(line.surveys):
        observed_at = f"{moment:%Y-%m-%dT%H:%M:%S}Z"
        for pylon in line.pylons:
            for part in pylon.parts:
                yield {
                    "id": str(uuid5(_NAMESPACE, f"{pylon.external_id} {part.kind} {observed_at}")),
                    "line_external_id": line.fields["external_id"],
                    "pylon_external_id": pylon.external_id,
                    "checkpoint": part.kind,
                    "grade": part.grades[survey],
                    "inspector": INSPECTOR,
                    "observed_at": observed_at,
                }


def _register_rows(line: SyntheticLine) -> Iterator[Json]:
    names = {column.field: column.name for column in STORED if column.level == "line"}
    yield {names[field]: value for field, value in _as_text(line.fields).items()}
    year = line.fields["installed_year"]
    for pylon in line.pylons:
        place = {"line": line.fields["external_id"], "pylon": pylon.external_id}
        place |= _position(pylon) | {"pylon_installed_year": year, "pylon_attributes": _LABEL}
        for part in pylon.parts:
            own = {"component": f"{pylon.external_id}-{part.kind}", "installed_year": year}
            yield place | own | _component(part) | {"attributes": _LABEL}


def write_files(folder: Path, pylons: int, seed: int = DEFAULT_SEED) -> list[Path]:
    """The same grid as a file for `imports/register` and one for `imports/observations`."""
    folder.mkdir(parents=True, exist_ok=True)
    first = next(synthetic_grid.lines(pylons, seed))
    used = {name for row in _register_rows(first) for name in row}
    register = (row for line in synthetic_grid.lines(pylons, seed) for row in _register_rows(line))
    surveys = (row for line in synthetic_grid.lines(pylons, seed) for row in _observations(line))
    place = ["id", "line_external_id", "pylon_external_id"]
    return [
        _write(
            folder / "synthetic-register.csv", [c.name for c in STORED if c.name in used], register
        ),
        _write(
            folder / "synthetic-observations.csv",
            [*place, "checkpoint", "grade", "inspector", "observed_at"],
            surveys,
        ),
    ]


def _write(path: Path, columns: Sequence[str], rows: Iterable[Json]) -> Path:
    with path.open("wb") as file:
        file.writelines(as_csv(columns, rows))
    return path
