"""What saving and restoring ask of Postgres itself, in the schema that Gridlife uses."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg import sql
from sqlalchemy.orm import Session

from gridlife.server.backup.archive import BackupError

Cursor = psycopg.Cursor[Any]

VERSION_TABLE = "alembic_version"

# Values are written the same way whatever the server's defaults, and a long copy is not cut off.
_SETTINGS = """
    SET LOCAL client_encoding = 'UTF8'; SET LOCAL DateStyle = 'ISO, YMD';
    SET LOCAL IntervalStyle = 'postgres'; SET LOCAL extra_float_digits = 3;
    SET LOCAL bytea_output = 'hex'; SET LOCAL row_security = off;
    SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0;
    SET LOCAL idle_in_transaction_session_timeout = 0
"""
_TABLES = """
    SELECT relname::text, array_agg(attname::text ORDER BY attnum)
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    WHERE nspname = current_schema() AND relkind = 'r' AND NOT EXISTS (
        SELECT FROM pg_depend
        WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
    GROUP BY relname ORDER BY relname
"""
_SEQUENCES = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()"


@contextmanager
def cursor_of(session: Session) -> Iterator[Cursor]:
    """The driver's cursor, which can COPY, within the session's transaction."""
    connection = session.connection().connection.driver_connection
    assert connection is not None
    try:
        with connection.cursor() as cursor:
            cursor.execute(_SETTINGS)
            yield cursor
    except psycopg.Error as error:
        # The rest of the message may quote a row, and a row may hold a secret.
        raise BackupError(f"The database failed: {error.diag.message_primary or error}") from None


def tables(cursor: Cursor) -> dict[str, list[str]]:
    """Each table's columns. An extension's tables, such as PostGIS has, are not Gridlife's."""
    return dict(cursor.execute(_TABLES).fetchall())


def sequences(cursor: Cursor) -> dict[str, int | None]:
    """The last value that each sequence gave."""
    return dict(cursor.execute(_SEQUENCES).fetchall())


def with_columns(table: str, columns: Sequence[str]) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("{} ({})").format(sql.Identifier(table), names)
