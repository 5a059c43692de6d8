"""Running the Alembic migrations, and knowing whether they have been run."""

from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy.orm import Session


def configuration() -> Config:
    package = Path(__file__).parents[1]
    in_wheel, in_checkout = package / "_migrations", package.parents[1] / "migrations"
    config = Config()
    location = in_wheel if in_wheel.is_dir() else in_checkout
    config.set_main_option("script_location", str(location).replace("%", "%%"))
    return config


def upgrade(session: Session, revision: str = "head") -> None:
    """Migrate within the session's transaction: all of it happens, or none."""
    config = configuration()
    config.attributes["connection"] = session.connection()
    command.upgrade(config, revision)


def revisions() -> set[str]:
    """Every migration that this release has."""
    return {each.revision for each in ScriptDirectory.from_config(configuration()).walk_revisions()}


@cache
def _head() -> str | None:
    return ScriptDirectory.from_config(configuration()).get_current_head()


def is_current(session: Session) -> bool:
    return MigrationContext.configure(session.connection()).get_current_revision() == _head()
