"""`gridlife backup` and `restore`."""

import os
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gridlife.server.cli.database import data_dir_option, database_url, transaction
from gridlife.server.cli.environment import DATABASE_URL

if TYPE_CHECKING:
    from gridlife.server.backup.archive import Manifest


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, readable=False, path_type=Path))
@data_dir_option
def backup(file: Path, data_dir: Path | None) -> None:
    """Write all data, as it is at one instant, to FILE. The service may keep running.

    An earlier FILE is replaced only once the new one is whole.
    """
    from gridlife.server.backup.saving import save

    _tidy_up_when_stopped()
    with database_url(data_dir) as url:
        manifest = save(url, file)
    click.echo(f"Wrote {file}: {_summary(manifest)}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help=f"A new data directory for `gridlife up`. Without it: {DATABASE_URL}.",
)
@click.option("--check", is_flag=True, help="Only check FILE, and use no database.")
def restore(file: Path, data_dir: Path | None, check: bool) -> None:
    """Fill an empty database from the backup in FILE, and migrate it. All or nothing."""
    from gridlife.server.backup import archive, restoring

    _tidy_up_when_stopped()
    with archive.reading(file) as saved:
        if check:
            click.echo(f"{file} is whole: {_summary(saved.manifest)}.")
            return
        with _served(data_dir), transaction(None) as session:
            foreign = restoring.load(session, saved)

            from gridlife.core.changes import feed
            from gridlife.server import migrate

            key = migrate.bring_up_to_date(session)
            feed.mark_restore(session)
    click.echo(f"Restored {_summary(saved.manifest)}. The database is up to date.")
    if foreign:
        click.echo(f"Left out, since they are not Gridlife's tables: {', '.join(foreign)}.")
    if key:
        click.echo(f"Admin key (shown only this once): {key}")


@contextmanager
def _served(data_dir: Path | None) -> Iterator[None]:
    """Point the settings at the directory's database. A failure leaves no new directory."""
    from gridlife.server.embedded.directory import DataDirectory

    with ExitStack() as undo, ExitStack() as held:
        if data_dir:
            is_new = not data_dir.exists()
            _, os.environ[DATABASE_URL] = held.enter_context(DataDirectory(data_dir).serve())
            if is_new:
                undo.callback(shutil.rmtree, data_dir)
        yield
        undo.pop_all()


def _tidy_up_when_stopped() -> None:
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))


def _summary(manifest: "Manifest") -> str:
    rows = sum(table.rows for table in manifest.tables.values())
    taken_at = manifest.taken_at.astimezone(UTC)
    return f"{rows:,} rows of Gridlife {manifest.release}, as of {taken_at:%Y-%m-%d %H:%M:%S} UTC"
