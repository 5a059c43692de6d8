"""For commands that work straight in the database."""

import getpass
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gridlife.server.cli.environment import DATABASE_URL, check_settings

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help=f"The data directory of `gridlife up`, running or not. Without it: {DATABASE_URL}.",
)


@contextmanager
def database_url(data_dir: Path | None) -> Iterator[str]:
    from gridlife.server.embedded.directory import DataDirectory

    with ExitStack() as held:
        if data_dir:
            os.environ[DATABASE_URL] = held.enter_context(DataDirectory(data_dir).database_url())
        elif not os.environ.get(DATABASE_URL):
            raise click.UsageError(f"Give --data-dir, or set {DATABASE_URL}.")
        check_settings(DATABASE_URL)
        yield os.environ[DATABASE_URL]


@contextmanager
def transaction(data_dir: Path | None) -> Iterator["Session"]:
    from gridlife.kit import database

    with database_url(data_dir), database.transaction(f"command line ({_user()})") as session:
        yield session


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return f"user {os.getuid()}"
