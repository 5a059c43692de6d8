"""Filling an empty database from a backup, all within the caller's transaction."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from psycopg import sql
from sqlalchemy.orm import Session

from gridlife.kit.database import lock
from gridlife.kit.migrations import upgrade
from gridlife.server.backup import postgres
from gridlife.server.backup.archive import Archive, BackupError

_FOREIGN_KEYS = """
    SELECT relname, conname, pg_get_constraintdef(k.oid)
    FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid
    JOIN pg_namespace n ON n.oid = relnamespace
    WHERE contype = 'f' AND nspname = current_schema()
"""


def load(session: Session, archive: Archive) -> list[str]:
    """Build the schema that the backup had, and fill it. The caller then migrates.

    Returns the saved tables that are left out because they are not Gridlife's.
    """
    saved = archive.manifest
    lock(session, "migrate")
    with postgres.cursor_of(session) as cursor:
        if found := postgres.tables(cursor):
            raise BackupError(
                f"The database is not empty: it has the table {min(found)}. Restore into a new "
                "database or data directory, before `gridlife migrate` or `up` has run on it."
            )
        upgrade(session, saved.revision)
        tables = postgres.tables(cursor).keys() - {postgres.VERSION_TABLE}
        if missing := tables - saved.tables.keys():
            raise BackupError(f"The backup is damaged: it lacks the table {min(missing)}.")
        with _unguarded(cursor, tables):
            for table in sorted(tables):
                _fill(cursor, archive, table)
        for name in postgres.sequences(cursor).keys() & saved.sequences.keys():
            cursor.execute("SELECT setval(quote_ident(%s), %s)", [name, saved.sequences[name]])
    return sorted(saved.tables.keys() - tables)


@contextmanager
def _unguarded(cursor: postgres.Cursor, tables: Iterable[str]) -> Iterator[None]:
    """No triggers, which would log each row anew, and foreign keys checked only at the end.

    It takes no more than owning the tables, so it works on a hosted Postgres.
    """

    def alter(table: str, change: str, *parts: sql.Composable) -> None:
        cursor.execute(sql.SQL("ALTER TABLE {} " + change).format(sql.Identifier(table), *parts))

    keys = cursor.execute(_FOREIGN_KEYS).fetchall()
    for table, name, _ in keys:
        alter(table, "DROP CONSTRAINT {}", sql.Identifier(name))
    for table in tables:
        alter(table, "DISABLE TRIGGER USER")
    yield
    for table in tables:
        alter(table, "ENABLE TRIGGER USER")
    for table, name, definition in keys:
        alter(table, "ADD CONSTRAINT {} {}", sql.Identifier(name), sql.SQL(definition))


def _fill(cursor: postgres.Cursor, archive: Archive, table: str) -> None:
    saved, name = archive.manifest.tables[table], sql.Identifier(table)
    # Rows that a migration put there are in the backup too.
    cursor.execute(sql.SQL("DELETE FROM {}").format(name))
    statement = sql.SQL("COPY {} FROM STDIN").format(postgres.with_columns(table, saved.columns))
    with cursor.copy(statement) as copy:
        for chunk in archive.content(table):
            copy.write(chunk)
    if cursor.rowcount != saved.rows:
        raise BackupError(
            f"The backup is damaged: {table} has {cursor.rowcount} rows, not {saved.rows}."
        )
    cursor.execute(sql.SQL("ANALYZE {}").format(name))
