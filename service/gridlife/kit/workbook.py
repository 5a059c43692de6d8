"""Writes tables as an xlsx workbook, one row in memory at a time."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import chain, islice
from numbers import Integral
from tempfile import TemporaryDirectory
from typing import Any
from uuid import UUID

import numpy as np
import xlsxwriter

from gridlife.kit.schemas import Notice, Schema

Cell = str | bool | int | float | Decimal | date | datetime | UUID | None

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

MAX_DATA_ROWS = 1_048_575
"""What a worksheet holds below its header."""

_MAX_COLUMNS = 16_384
_MAX_NAME_LENGTH = 31
_MAX_TEXT_LENGTH = 32_767
_MAX_EXACT_INTEGER = 10**15 - 1
_FIRST_EXCEL_DATE = (1900, 3)
_ROWS_SAMPLED_FOR_WIDTH = 200
_NUMBER_FORMATS = {
    "text": "@",
    "integer": "0",
    "large": "#,##0.00",
    "small": "0.00####",
    "tiny": "0.00E+00",
    "date": "yyyy-mm-dd",
    "time": "yyyy-mm-dd hh:mm:ss",
    "utc": 'yyyy-mm-dd hh:mm:ss "UTC"',
}


@dataclass(frozen=True)
class Sheet:
    """A table under a header row. `rows` is read once, so it may be a generator."""

    name: str
    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def warning_sheet(warnings: Iterable[Notice]) -> Sheet:
    return Sheet("Warnings", ["code", "message"], [[each.code, each.message] for each in warnings])


def record_sheet(name: str, schema: type[Schema], records: Iterable[Schema], *but: str) -> Sheet:
    """A row for each record, and a column for each of the schema's fields but those named."""
    columns = [field for field in schema.model_fields if field not in but]
    return Sheet(name, columns, ([getattr(each, field) for field in columns] for each in records))


def write_workbook(sheets: Iterable[Sheet]) -> bytes:
    """The sheets as an xlsx file.

    Text is always stored as text, whatever it looks like. `None` leaves the cell empty, and times
    with an offset are shown in UTC. Rows that a worksheet cannot hold continue on "Name (2)" and
    so on, under the same header.
    """
    output = io.BytesIO()
    with TemporaryDirectory(prefix="gridlife-xlsx-") as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        with xlsxwriter.Workbook(output, options) as book:
            writer = _Writer(book)
            for sheet in sheets:
                writer.add(sheet)
    return output.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._taken_names = {"history"}  # Excel keeps this name for itself.
        self._header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        self._formats = {
            kind: book.add_format({"num_format": code}) for kind, code in _NUMBER_FORMATS.items()
        }

    def add(self, sheet: Sheet) -> None:
        if len(sheet.columns) > _MAX_COLUMNS:
            raise ValueError(f"sheet {sheet.name!r} has more than {_MAX_COLUMNS} columns")
        rows = iter(sheet.rows)
        sample = list(islice(rows, _ROWS_SAMPLED_FOR_WIDTH))
        widths = _widths(sheet.columns, sample)
        page, filled = self._start_page(sheet, widths), 0
        for row in chain(sample, rows):
            if len(row) > len(sheet.columns):
                raise ValueError(f"a row of sheet {sheet.name!r} has more cells than columns")
            if filled == MAX_DATA_ROWS:
                page, filled = self._start_page(sheet, widths), 0
            filled += 1
            for column, value in enumerate(row):
                if value is not None:
                    self._write(page, filled, column, value)

    def _start_page(self, sheet: Sheet, widths: Sequence[int]) -> Any:
        page = self._book.add_worksheet(self._free_name(sheet.name))
        page.freeze_panes(1, 0)
        page.repeat_rows(0)
        for column, (title, width) in enumerate(zip(sheet.columns, widths, strict=True)):
            page.set_column(column, column, width)
            page.write_string(0, column, title, self._header)
        return page

    def _free_name(self, wanted: str) -> str:
        base = " ".join(re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted).split())
        suffix, number = "", 1
        while True:
            name = (_cut(base, _MAX_NAME_LENGTH - len(suffix)).strip("' ") or "Sheet") + suffix
            if name.lower() not in self._taken_names:
                self._taken_names.add(name.lower())
                return name
            number += 1
            suffix = f" ({number})"

    def _write(self, page: Any, row: int, column: int, value: object) -> None:
        if isinstance(value, str):
            self._write_text(page, row, column, value)
        elif isinstance(value, bool | np.bool_):
            page.write_boolean(row, column, bool(value))
        elif isinstance(value, float | Decimal | np.floating):
            number = float(value)
            if math.isfinite(number):
                page.write_number(row, column, number, self._formats[_size(number)])
            elif not math.isnan(number):
                self._write_text(page, row, column, str(number))
        elif isinstance(value, Integral) and abs(int(value)) <= _MAX_EXACT_INTEGER:
            page.write_number(row, column, int(value), self._formats["integer"])
        elif isinstance(value, date):
            self._write_date(page, row, column, value)
        else:
            self._write_text(page, row, column, str(value))

    def _write_text(self, page: Any, row: int, column: int, text: str) -> None:
        if len(text) > _MAX_TEXT_LENGTH // 2 and _cut(text, _MAX_TEXT_LENGTH) != text:
            text = _cut(text, _MAX_TEXT_LENGTH - 1) + "…"
        page.write_string(row, column, text, self._formats["text"])

    def _write_date(self, page: Any, row: int, column: int, value: date) -> None:
        if (value.year, value.month) < _FIRST_EXCEL_DATE:
            self._write_text(page, row, column, value.isoformat())
        elif not isinstance(value, datetime):
            page.write_datetime(row, column, value, self._formats["date"])
        elif value.tzinfo is None:
            page.write_datetime(row, column, value, self._formats["time"])
        else:
            in_utc = value.astimezone(UTC).replace(tzinfo=None)
            page.write_datetime(row, column, in_utc, self._formats["utc"])


def _size(number: float) -> str:
    if abs(number) >= 100:
        return "large"
    return "tiny" if 0 < abs(number) < 1e-4 else "small"


def _cut(text: str, length: int) -> str:
    """The start of the text, measured as Excel does, in UTF-16 units."""
    return text.encode("utf-16-le", "replace")[: 2 * length].decode("utf-16-le", "ignore")


def _widths(columns: Sequence[str], sample: Sequence[Sequence[Cell]]) -> list[int]:
    lengths = [len(title) for title in columns]
    for row in sample:
        for column, value in enumerate(row[: len(columns)]):
            lengths[column] = max(lengths[column], _shown_length(value))
    return [min(max(length + 2, 10), 70) for length in lengths]


def _shown_length(value: Cell) -> int:
    if isinstance(value, datetime):
        return 23
    if isinstance(value, float):
        # Excel shows a number that is too wide as ####, so leave room for larger ones further down.
        return max(len(f"{value:,.2f}") + 2, 13)
    return 0 if value is None else len(str(value))
