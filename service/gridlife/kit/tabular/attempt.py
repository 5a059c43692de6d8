"""Storing a file's rows on trial, so that a dry run counts just what a real one would."""

from typing import Any

from sqlalchemy.orm import Session

from gridlife.kit.tabular.options import ImportOptions
from gridlife.kit.tabular.results import RowErrors
from gridlife.kit.tabular.table import Table


class Attempt:
    """All that the session writes from now on is kept or undone by `end`."""

    def __init__(self, session: Session, options: ImportOptions, errors: RowErrors) -> None:
        self._options, self._errors = options, errors
        self._savepoint = session.begin_nested()

    @property
    def stopped(self) -> bool:
        """Whether bad rows keep the good ones out."""
        return bool(self._errors) and not self._options.skip_bad_rows

    @property
    def applied(self) -> bool:
        return not (self.stopped or self._options.dry_run)

    def end(self, table: Table, rows: int) -> dict[str, Any]:
        """Gives the fields of an `ImportResult`, and `ignored_columns`."""
        if self.applied:
            self._savepoint.commit()
        else:
            self._savepoint.rollback()
        return {
            "applied": self.applied,
            "dry_run": self._options.dry_run,
            "rows": rows,
            "bad_rows": self._errors.bad_rows,
            "errors": self._errors.listed,
            "warnings": self._errors.warnings(self._options.skip_bad_rows) + table.warnings,
            "ignored_columns": table.unknown,
        }
