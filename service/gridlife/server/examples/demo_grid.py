"""The synthetic grid, stored in a database or written as files that the imports read."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast
from uuid import UUID

import psycopg
from psycopg import sql
from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.shipped import DEFAULT_SCALE
from gridlife.assets.register.tables import Line
from gridlife.kit.database import lock
from gridlife.kit.errors import Conflict
from gridlife.kit.tables import Json
from gridlife.server.examples import synthetic_grid
from gridlife.server.examples import synthetic_records as records
from gridlife.server.examples.hidden_wear import World
from gridlife.server.examples.synthetic_grid import DEFAULT_SEED, INSPECTOR
from gridlife.server.examples.synthetic_history import History


@dataclass(frozen=True)
class Loaded:
    """What was added: nothing, if the grid was there already."""

    lines: int = 0
    pylons: int = 0
    components: int = 0
    """Those that stand."""
    replaced: int = 0
    observations: int = 0
    faults: int = 0


def history_of(pylons: int, seed: int = DEFAULT_SEED) -> History:
    return History(synthetic_grid.lines(pylons, seed), World(), seed)


def write_files(folder: Path, pylons: int, seed: int = DEFAULT_SEED) -> list[Path]:
    """The grid that `load` stores, as files of its register, observations and faults."""
    return records.write_files(folder, history_of(pylons, seed))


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
    history = history_of(pylons, seed)
    rows = _Rows(session, history)
    return Loaded(
        lines=_copy(session, "lines", rows.lines()),
        pylons=_copy(session, "pylons", rows.pylons()),
        components=len(history.held),
        replaced=_copy(session, "components", rows.components()) - len(history.held),
        observations=_copy(session, "observations", rows.observations()),
        faults=_copy(session, "faults", rows.faults()),
    )


class _Rows:
    """A history as the rows of the tables, with the ids that tie them together."""

    def __init__(self, session: Session, history: History) -> None:
        def fresh(count: int) -> Iterator[UUID]:
            ids = select(func.new_id()).select_from(func.generate_series(1, count))
            return iter(session.scalars(ids).all())

        self._history = history
        self._line_ids = list(fresh(len(history.lines)))
        names = [pylon.external_id for line in history.lines for pylon in line.pylons]
        self._pylon_ids = dict(zip(names, fresh(len(names)), strict=True))
        self._ids = fresh(len(history.held) + sum(map(len, history.replacements.values())))
        self._failed: dict[int, list[UUID]] = {}

    def lines(self) -> Iterator[Json]:
        for id, fields in zip(self._line_ids, records.lines(self._history), strict=True):
            yield fields | {"id": id}

    def pylons(self) -> Iterator[Json]:
        for line_id, line in zip(self._line_ids, self._history.lines, strict=True):
            for pylon in line.pylons:
                yield records.position(pylon) | {
                    "id": self._pylon_ids[pylon.external_id],
                    "line_id": line_id,
                    "external_id": pylon.external_id,
                    "installed_year": line.fields["installed_year"],
                    "attributes": records.LABEL_TEXT,
                }

    def components(self) -> Iterator[Json]:
        for place, line in enumerate(self._history.places.line.tolist()):
            pylon_id = self._pylon_ids[self._history.held[place][0].external_id]
            first = before = None
            for fields in records.succession(self._history, place):
                id = next(self._ids)
                where = {"id": id, "line_id": self._line_ids[line], "pylon_id": pylon_id}
                yield fields | where | {"replaces_id": before, "original_id": first}
                first, before = first or id, id
                if fields["retirement_reason"] == "failure":
                    self._failed.setdefault(place, []).append(id)

    def observations(self) -> Iterator[Json]:
        for item in records.observations(self._history):
            yield {
                **{name: item[name] for name in ("id", "checkpoint", "grade", "observed_at")},
                "submitted": json.dumps(item),
                "pylon_id": self._pylon_ids[item["pylon_external_id"]],
                "given_grade": item["grade"],
                "scale": DEFAULT_SCALE,
                "inspector": INSPECTOR,
                "status": "accepted",
            }

    def faults(self) -> Iterator[Json]:
        """After `components`, which notes those that failed."""
        for outage, fields in records.faults(self._history):
            row = fields | {"line_id": self._line_ids[outage.line], "cause_class": "random"}
            row |= dict.fromkeys(("pylon_id", "component_id", "material"))
            if outage.place is not None:
                pylon, part = self._history.held[outage.place]
                row |= {
                    "cause_class": "wear",
                    "pylon_id": self._pylon_ids[pylon.external_id],
                    "component_id": self._failed[outage.place].pop(0),
                    "material": part.material,
                }
            yield row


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
