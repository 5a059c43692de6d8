"""Whether an import's rows are kept, and storing them on trial until that is known."""

from typing import Any, Protocol

from sqlalchemy.orm import Session

from gridlife.kit.schemas import Notice
from gridlife.kit.tabular.results import RowErrors
from gridlife.kit.tabular.table import Table


class _Options(Protocol):
    dry_run: bool
    skip_bad_rows: bool


class Verdict:
    """What the options make of the faults found so far."""

    def __init__(self, options: _Options, errors: RowErrors) -> None:
        self._options, self._errors = options, errors

    @property
    def stopped(self) -> bool:
        """Whether bad rows keep the good ones out."""
        return bool(self._errors) and not self._options.skip_bad_rows

    @property
    def applied(self) -> bool:
        return not (self.stopped or self._options.dry_run)

    def fields(self, rows: int, warnings: list[Notice]) -> dict[str, Any]:
        """Those of an `ImportResult`. The warning on bad rows is added."""
        return {
            "applied": self.applied,
            "dry_run": self._options.dry_run,
            "rows": rows,
            "bad_rows": self._errors.bad_rows,
            "errors": self._errors.listed,
            "warnings": self._errors.warnings(self._options.skip_bad_rows) + warnings,
        }


class Attempt(Verdict):
    """All that the session writes from now on is kept or undone by `end`.

    A dry run thus counts just what a real one would.
    """

    def __init__(self, session: Session, options: _Options, errors: RowErrors) -> None:
        super().__init__(options, errors)
        self._savepoint = session.begin_nested()

    def end(self, table: Table, rows: int) -> dict[str, Any]:
        """Gives the fields of an `ImportResult`, and `ignored_columns`."""
        if self.applied:
            self._savepoint.commit()
        else:
            self._savepoint.rollback()
        return self.fields(rows, table.warnings) | {"ignored_columns": table.unknown}
