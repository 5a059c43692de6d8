"""What every import answers."""

from collections.abc import Iterable

from gridlife.kit.schemas import Notice, Schema, Warnings
from gridlife.kit.tabular.notices import notice

MOST_ERRORS_LISTED = 100_000


class RowError(Schema):
    row: int
    """As a spreadsheet numbers it, counting title, header and empty rows."""
    column: str | None
    """The file's own heading; null if the fault is in the row as a whole."""
    message: str


class ImportResult(Schema):
    applied: bool
    """False after a dry run, and where bad rows stopped the import."""
    dry_run: bool = False
    rows: int = 0
    """The file's rows of data."""
    bad_rows: int = 0
    errors: list[RowError] = []
    """The faults of the bad rows, up to 100,000 of them."""
    warnings: Warnings = []


class RowErrors:
    """Collects the faults of a file, in bounded memory."""

    def __init__(self) -> None:
        self._errors: list[RowError] = []
        self._is_bad = bytearray()
        self.count = 0
        self.bad_rows = 0

    def __bool__(self) -> bool:
        return self.count > 0

    def add(self, row: int, column: str | None, message: str) -> None:
        self.extend([RowError(row=row, column=column, message=message)])

    def extend(self, errors: Iterable[RowError]) -> None:
        for error in errors:
            self.count += 1
            if self.count <= MOST_ERRORS_LISTED:
                self._errors.append(error)
            self._is_bad.extend(bytes(max(0, error.row + 1 - len(self._is_bad))))
            self.bad_rows += not self._is_bad[error.row]
            self._is_bad[error.row] = True

    @property
    def listed(self) -> list[RowError]:
        return sorted(self._errors, key=lambda error: error.row)

    def warnings(self, skipped: bool) -> list[Notice]:
        """What became of the bad rows, given the option `skip_bad_rows`."""
        if not self:
            return []
        values = {"rows": self.bad_rows}
        if self.count > MOST_ERRORS_LISTED:
            values |= {"faults": self.count, "listed": MOST_ERRORS_LISTED}
        return [notice("bad_rows_skipped" if skipped else "bad_rows", **values)]
