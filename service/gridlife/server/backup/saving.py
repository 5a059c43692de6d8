"""Writing a backup while the service runs."""

from io import BufferedWriter
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from psycopg import sql
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife import __version__
from gridlife.kit.database import connect
from gridlife.server.backup import archive, postgres
from gridlife.server.backup.archive import BackupError, Manifest, SavedTable


def save(url: str, path: Path) -> Manifest:
    """Write the database as it was at one instant. Only migrations wait for it."""
    engine = connect(url, 1)
    try:
        with engine.connect() as connection:
            # Before the snapshot is taken, since a table that a migration rewrites after that
            # would look empty. The lock ends with the connection.
            migrating = func.hashtextextended("migrate", 0)
            connection.execute(select(func.pg_advisory_lock_shared(migrating)))
            connection.commit()
            connection.execution_options(
                isolation_level="REPEATABLE READ", postgresql_readonly=True
            )
            with (
                Session(connection) as session,
                archive.writing(path) as files,
                postgres.cursor_of(session) as cursor,
            ):
                return _write(cursor, files)
    finally:
        engine.dispose()


def _write(cursor: postgres.Cursor, files: ZipFile) -> Manifest:
    tables = postgres.tables(cursor)
    if not tables.pop(postgres.VERSION_TABLE, None):
        raise BackupError("The database holds no Gridlife data.")
    [(revision, taken_at)] = cursor.execute("SELECT version_num, now() FROM alembic_version")
    manifest = Manifest(
        release=__version__,
        revision=revision,
        taken_at=taken_at,
        tables={name: _copy(cursor, files, name, columns) for name, columns in tables.items()},
        # Sequences stand outside the snapshot and only rise, so these are past every saved row.
        sequences={name: last for name, last in postgres.sequences(cursor).items() if last},
    )
    files.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _copy(cursor: postgres.Cursor, files: ZipFile, table: str, columns: list[str]) -> SavedTable:
    statement = sql.SQL("COPY {} TO STDOUT").format(postgres.with_columns(table, columns))
    packed: Any = files.open(archive.member(table), "w", force_zip64=True)
    with BufferedWriter(packed, archive.CHUNK_BYTES) as file, cursor.copy(statement) as rows:
        for row in rows:
            file.write(row)
    return SavedTable(columns=columns, rows=cursor.rowcount)
