"""The temporary tables of an import, and the pieces of SQL that its steps share.

`staged` holds the rows and `faults` what is wrong with them. Each `*_plan` holds the records as
they will be, so every rule is checked before anything is written. Only names from `columns.py`
are ever put into SQL; what a user wrote travels by COPY or as a parameter.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from sqlalchemy import CursorResult, Row, text
from sqlalchemy.orm import Session

from gridlife.assets.register_import.columns import BIT, STORED, RegisterColumn
from gridlife.kit import clock
from gridlife.kit.settings import settings

Staged = dict[str, Any]
"""A checked row without its empty cells."""

ABSENT = "no longer delivered by "
"""Begins the reason of a retirement that a later delivery undoes."""

_TYPES = {"number": "float8", "integer": "int", "year": "int", "moment": "timestamptz"}
_SPANS = [f"{column.name}_span" for column in STORED if column.holds == "moment"]
_PLACEHOLDERS = [f"{column.name}_placeholder" for column in STORED if column.holds == "year"]
_STAGED = ", ".join(
    [
        "n int GENERATED ALWAYS AS IDENTITY (CACHE 10000), row int, subject text, stated bigint",
        "line_key text GENERATED ALWAYS AS (coalesce('e' || line, line_uuid)) STORED",
        "pylon_key text GENERATED ALWAYS AS (coalesce('e' || pylon, pylon_uuid)) STORED",
        "extras text, blank_extras text, replaces text, in_place bool, placeholder bool",
        "renovation bool",
        *(f"{column.name} {_TYPES.get(column.holds, 'text')}" for column in STORED),
        *(f"{span} text" for span in _SPANS),
        *(f"{placeholder} int" for placeholder in _PLACEHOLDERS),
    ]
)


class Staging:
    def __init__(self, session: Session, source: str | None) -> None:
        self.session = session
        self.used: set[str] = set()
        """The staged columns that any row has a value in."""
        self._values = {
            "zone": str(settings().time_zone),
            "now": clock.now(),
            "source": source,
            "revives": source is not None,
            "absent": ABSENT,
        }
        self._tables = {"staged", "faults"}
        self.run("SET LOCAL work_mem = '48MB'")
        self.run(f"CREATE TEMP TABLE staged ({_STAGED})")
        self.run("CREATE TEMP TABLE faults (row int, name text, message text)")

    def run(self, sql: str, **values: object) -> CursorResult[*tuple[Any, ...]]:
        return self.session.connection().execute(text(sql), self._values | values)

    def stream(self, sql: str) -> Iterator[Row[*tuple[Any, ...]]]:
        yield from self.session.execute(
            text(sql), self._values, execution_options={"yield_per": 2_000}
        )

    def count(self, rows: str) -> int:
        return int(self.run(f"SELECT count(*) FROM {rows}").scalar_one())

    def table(self, name: str, query: str) -> int:
        """Keep the query's rows under this name, in place of any kept before. Returns how many."""
        self._tables.add(name)
        self.run(f"DROP TABLE IF EXISTS pg_temp.{name}")
        rows = self.run(f"CREATE TEMP TABLE {name} AS {query}").rowcount
        self.analyse(name)
        return rows

    def analyse(self, table: str) -> None:
        """Without statistics, Postgres plans a join of millions as it would one of a few."""
        self.run("SET LOCAL default_statistics_target = 10")
        self.run(f"ANALYZE {table}")
        self.run("SET LOCAL default_statistics_target TO DEFAULT")

    def load(self, rows: Iterable[Staged]) -> None:
        connection = self.session.connection().connection.driver_connection
        assert connection is not None
        remaining = iter(rows)
        while batch := list(islice(remaining, 2_000)):
            names = sorted(set().union(*batch))
            self.used.update(names)
            with connection.cursor().copy(f"COPY staged ({', '.join(names)}) FROM STDIN") as copy:
                for row in batch:
                    copy.write_row(tuple(map(row.get, names)))
        self.analyse("staged")

    def refuse(self, rows: str, *rules: tuple[str, str, str]) -> None:
        """Note the first rule that each of `rows` breaks: a condition, a column and a message.

        The message is an SQL expression, and the rows' own table must be called `p`.
        """
        names = " ".join(f"WHEN {broken} THEN '{name}'" for broken, name, _ in rules)
        messages = " ".join(f"WHEN {broken} THEN {message}" for broken, _, message in rules)
        any_broken = " OR ".join(f"({broken})" for broken, _, _ in rules)
        self.run(f"""
            INSERT INTO faults SELECT p.row, CASE {names} END, CASE {messages} END
            FROM {rows} WHERE p.row IS NOT NULL AND ({any_broken})""")

    def close(self) -> None:
        self.run(f"DROP TABLE IF EXISTS {', '.join(f'pg_temp.{name}' for name in self._tables)}")


def numbered_id(number: str) -> str:
    """One new UUID for the statement, with a counter at its end: far quicker than one per row."""
    return f"((SELECT left(new_id()::text, 28)) || lpad(to_hex({number}), 8, '0'))::uuid"


def year_of(moment: str) -> str:
    return f"date_part('year', {moment} AT TIME ZONE :zone)::int"


def day_of(moment: str) -> str:
    return f"({moment} AT TIME ZONE :zone)::date"


def service_start(component: str) -> str:
    year = f"make_timestamptz({component}.installed_year, 1, 1, 0, 0, 0, :zone)"
    return f"coalesce({component}.installed_at, {year})"


def within(moment: str, stated: str) -> str:
    """Whether a moment lies in the year or on the day that a row stated."""
    span = f"{stated}_span"
    return f"date_trunc({span}, {moment}, :zone) = date_trunc({span}, {stated}, :zone)"


def is_stated(name: str) -> str:
    """Whether the row `s` has this column, so that an empty cell clears the stored value."""
    return f"(s.stated & {BIT[name]} <> 0)"


# In what follows, `s` is what the rows say and `o` is the stored record, if there is one.


def repeats_stored_year(name: str) -> str:
    """Whether the row's placeholder is the year that is stored, as in an export that comes back."""
    return f"((s.{name}_placeholder = o.installed_year) IS TRUE)"


def merged(column: RegisterColumn) -> str:
    """The field as it will be."""
    name, field = column.name, column.field
    kept = f"CASE WHEN NOT {is_stated(name)} THEN o.{field} END"
    if field == "attributes":
        kept = f"{kept} - coalesce(s.blank_extras, '{{}}')::text[]"
        return f"coalesce(s.{name}::jsonb, {kept}, '{{}}') || coalesce(s.extras, '{{}}')::jsonb"
    if column.holds == "year":
        unknown = f"CASE WHEN s.{name}_placeholder IS NOT NULL THEN o.{field} END"
        return f"coalesce(s.{name}, {unknown}, {kept})"
    if field == "retired_at":
        return f"""CASE WHEN {within("o.retired_at", f"s.{name}")} THEN o.retired_at
            WHEN s.{name} IS NOT NULL OR {REVIVED} THEN s.{name} ELSE o.retired_at END"""
    if field == "retirement_reason":
        return f"""CASE WHEN s.{name} IS NOT NULL OR {REVIVED} THEN s.{name}
            ELSE o.retirement_reason END"""
    return f"coalesce(s.{name}{'::jsonb' if column.holds == 'geometry' else ''}, {kept})"


REVIVED = "(:revives AND starts_with(o.retirement_reason, :absent))"
