"""Turns what an operator can mend into a message with no traceback."""

from typing import Any

import click

from gridlife.server.embedded.errors import StartupError

NOT_MIGRATED = "The database is not at this version. Run `gridlife migrate`."

_UNDEFINED_TABLE = "42P01"
_NO_PRIVILEGE = "42501"


class PlainErrors(click.Group):
    """A group whose commands report foreseeable errors in a line or two. Bugs keep their trace."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if message := _explain(error):
                raise click.ClickException(message) from error
            raise


def _explain(error: Exception) -> str | None:
    from alembic.util import CommandError
    from sqlalchemy.exc import OperationalError, ProgrammingError

    from gridlife.kit.errors import GridlifeError

    match error:
        case StartupError() | GridlifeError():
            return str(error)
        case ProgrammingError() if getattr(error.orig, "sqlstate", None) == _UNDEFINED_TABLE:
            return NOT_MIGRATED
        case ProgrammingError() if getattr(error.orig, "sqlstate", None) == _NO_PRIVILEGE:
            return f"The database user lacks a right: {error.orig}"
        case OperationalError():
            return f"Cannot use the database: {error.orig}"
        case CommandError():
            return f"Cannot migrate: {error}. Did a later version of Gridlife write this database?"
        case OSError() if error.filename:
            return f"Cannot use {error.filename}: {error.strerror}."
    return None
