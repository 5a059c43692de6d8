"""CSV that a spreadsheet opens safely and the reader restores exactly."""

import codecs
import csv
import io
import math
from collections.abc import Iterator
from datetime import date
from itertools import chain, islice

from gridlife.kit.workbook import Cell, Sheet

_ROWS_AT_A_TIME = 2000
_STARTS_FORMULA = tuple("=+-@＝＋－＠")


def _needs_guard(text: str) -> bool:
    core = text.lstrip("'")
    return core.startswith(_STARTS_FORMULA) or core != core.strip()


def unguarded(cell: str) -> str:
    """The text of a CSV cell: trimmed, unless an apostrophe guards it. ="007" is 007."""
    if cell[:1] == "'" and _needs_guard(cell):
        return cell[1:]
    text = cell.strip()
    if text[:2] == '="' and text[-1] == '"' and text.count('"') == 2:
        return text[2:-1]
    return text


def _written(cell: Cell) -> object:
    if isinstance(cell, str):
        return "'" + cell if _needs_guard(cell) else cell
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    return cell.isoformat() if isinstance(cell, date) else cell


def write_csv(sheet: Sheet) -> Iterator[bytes]:
    """UTF-8 with a mark, with commas between the cells and decimal points, a piece at a time."""
    yield codecs.BOM_UTF8
    rows = chain([sheet.columns], sheet.rows)
    while some := list(islice(rows, _ROWS_AT_A_TIME)):
        text = io.StringIO()
        plain, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
        for row in some:
            # A Nordic spreadsheet splits at semicolons, so what follows one could be a formula.
            splits = any(type(cell) is str and (";" in cell or "\t" in cell) for cell in row)
            (quoting if splits else plain).writerow(map(_written, row))
        yield text.getvalue().encode("utf-8", "replace")
