"""From cells to typed rows, for tables and for JSON objects alike."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.kit.tabular.columns import Column, Matcher
from gridlife.kit.tabular.formats import ColumnFormat
from gridlife.kit.tabular.options import TableOptions
from gridlife.kit.tabular.results import RowError

_CELLS_REMEMBERED = 20_000
_LONGEST_REMEMBERED = 100
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f"
_FORMULA_ERROR = re.compile(r"#(?:DIV/0!|REF!|VALUE!|VERDI!|NAME\?|NAVN\?|NUM!|NULL!|#{3,})")


@dataclass(slots=True)
class Row:
    number: int
    values: dict[str, Any]
    """Of every declared column; None where it is absent, empty or bad."""
    extra: dict[str, Any]
    """The other cells that are not empty, by heading."""
    errors: Sequence[RowError]


@dataclass(frozen=True)
class BadCell:
    """Stands in for a cell that cannot be read as any type."""

    message: str


def storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text)


class CellReader(dict[Any, Any]):
    """Looks up a cell's value, parsing what it has not seen. A fault goes to `faults`."""

    def __init__(
        self,
        column: Column,
        heading: str,
        form: ColumnFormat,
        faults: list[tuple[str, str]],
        trim: Callable[[str], str] = str.strip,
    ) -> None:
        self.heading = heading
        self.form = form
        self._parse = column.type.parse
        self._nothing = column.type.words_for_nothing
        self._required = column.required
        self._faults = faults
        self._trim = trim

    def __missing__(self, cell: Any) -> Any:
        try:
            value = self.value_of(cell)
        except ValueError as error:
            self._faults.append((self.heading, storable(str(error))))
            return None
        if len(self) >= _CELLS_REMEMBERED:
            self.clear()
        if type(cell) is not str or len(cell) <= _LONGEST_REMEMBERED:
            self[cell] = value
        return value

    def value_of(self, cell: Any) -> Any:
        if type(cell) is str:
            plain = cell[:1].isalnum() and cell[-1].isalnum() and cell.isascii()
            if not plain or "\x00" in cell:
                cell = self._cleaned(cell)
            if not cell or (self._nothing and cell.lower() in self._nothing):
                cell = None
        elif type(cell) is BadCell:
            raise ValueError(cell.message)
        value = None if cell is None else self._parse(cell, self.form)
        if value is None and self._required:
            raise ValueError("must have a value.")
        return value

    def _cleaned(self, cell: str) -> str:
        if not cell.isprintable():
            if _UNSTORABLE.search(cell):
                raise ValueError("holds a NUL or a broken character. Enter the text again.")
            cell = cell.strip(_INVISIBLE)
        if cell[:1] == "#" and self._nothing and _FORMULA_ERROR.fullmatch(cell):
            raise ValueError(f"holds the spreadsheet error {cell}. Mend the formula.")
        return self._trim(cell if cell.isascii() else unicodedata.normalize("NFC", cell))


def _can_be_stored(value: Any) -> bool:
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict):
            waiting += [*value, *value.values()]
        elif isinstance(value, list):
            waiting += value
        elif (isinstance(value, str) and _UNSTORABLE.search(value)) or (
            isinstance(value, float) and not math.isfinite(value)
        ):
            return False
    return True


class RecordReader:
    """Reads JSON objects as rows. Their keys are headings, and may differ from one to the next."""

    def __init__(self, columns: Sequence[Column], options: TableOptions | None = None) -> None:
        self._options = options or TableOptions()
        self._matcher = Matcher(columns, self._options)
        self._faults: list[tuple[str, str]] = []
        self._required = [column.name for column in columns if column.required]
        self._layouts: dict[tuple[str, ...], dict[str, str]] = {}
        self._readers = {
            c.name: CellReader(
                c, c.name, ColumnFormat(self._options, usual_mark="point"), self._faults
            )
            for c in columns
        }

    def heading(self, name: str) -> str:
        """The key that held the column when it was last seen."""
        return self._readers[name].heading

    def present(self, record: Mapping[str, Any]) -> frozenset[str]:
        try:
            return frozenset(self._layout(record).values())
        except Invalid:
            return frozenset()

    def _layout(self, record: Mapping[str, Any]) -> dict[str, str]:
        keys = tuple(record)
        if keys not in self._layouts:
            if len(self._layouts) >= 1000:
                self._layouts.clear()
            self._layouts[keys] = {keys[at]: n for n, at in self._matcher.places(keys).items()}
        return self._layouts[keys]

    def read(self, number: int, record: Mapping[str, Any]) -> Row:
        values: dict[str, Any] = dict.fromkeys(self._readers)
        try:
            names = self._layout(record)
        except Invalid as error:
            return Row(
                number, values, {}, [RowError(row=number, column=None, message=error.detail)]
            )
        extra, faults = {}, self._faults
        for key, cell in record.items():
            if name := names.get(key):
                reader = self._readers[name]
                reader.heading = key
                try:  # Only text is looked up, since 1, 1.0 and true are one key.
                    values[name] = reader[cell] if type(cell) is str else reader.value_of(cell)
                except ValueError as error:
                    faults.append((key, str(error)))
            elif not _can_be_stored([key, cell]):
                faults.append((key, "holds a NUL, a broken character or a number without end."))
            elif cell is not None and cell != "":
                extra[key] = cell
        faults += [(n, "must have a value.") for n in self._required if n not in names.values()]
        return Row(number, values, extra, errors_of(number, faults))


def errors_of(number: int, faults: list[tuple[str, str]]) -> list[RowError]:
    """Empties `faults`."""
    errors = [RowError(row=number, column=storable(c), message=storable(m)) for c, m in faults]
    faults.clear()
    return errors
