"""xlsx workbooks. Calamine reads the values; a scan of the XML first finds what it would miss."""

import errno
import lzma
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from gridlife.kit.bodies import MEGABYTE
from gridlife.kit.errors import Invalid, TooLarge, unknown
from gridlife.kit.tabular.options import DecimalMark
from gridlife.kit.tabular.rows import BadCell
from gridlife.kit.tabular.sources import unreadable
from gridlife.kit.tabular.unpacking import SharedTexts, check_sizes, refuse_over_limit
from gridlife.kit.tabular.vocabulary import fold, quoted

_MOST_CELLS = 15_000_000
_DAMAGE = (zipfile.BadZipFile, zlib.error, CalamineError, ElementTree.ParseError, LookupError)
_ALSO_DAMAGE = (EOFError, lzma.LZMAError, OverflowError, RuntimeError, ValueError)

_FILLED = re.compile(rb"""r\s*=\s*["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""row\s[^>]*?\br=["'](\d+)""")
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?=[\s/>])(?![^>]*\br\s*=)")
_TAG = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.S)
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_PLACE = re.compile(rb"([A-Z]+)(\d+)")
_ENDS_ROW = re.compile(rb"</(?:\w+:)?row>")


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # An offset that points before the file gives an OSError. A panic in Calamine is not an
        # `Exception`, and its class cannot be imported.
        if (
            isinstance(error, _DAMAGE + _ALSO_DAMAGE)
            or (isinstance(error, OSError) and error.errno in (None, errno.EINVAL))
            or type(error).__name__ == "PanicException"
        ):
            raise unreadable("a damaged workbook") from None
        raise


def _rows_of(sheet: CalamineSheet) -> Iterator[list[Any]]:
    with _reading():  # Values are converted as they are read, and a date may be out of range.
        yield from sheet.iter_rows()


def _column_number(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters.upper())))


class Worksheet:
    def __init__(self, book: "Workbook", name: str, part: str) -> None:
        self.name = name
        self.usual_mark: DecimalMark | None = None
        self.trim: Callable[[str], str] = str.strip
        self._book = book
        self._part = part
        self._mended: dict[int, dict[int, Any]] = {}

    def _whole_rows(self) -> Iterator[bytes]:
        rest = b""
        with self._book.archive.open(self._part) as file:
            for piece in iter(partial(file.read, 4 * MEGABYTE), b""):
                whole, end, rest = (rest + piece).rpartition(b"row>")
                yield whole + end
        yield rest

    def _scan(self) -> None:
        """Calamine sets memory aside for the whole rectangle that the cells span."""
        height = width = text = 0
        for xml in self._whole_rows():
            refuse_over_limit(text := text + self._book.texts.size_in(xml))
            if filled := _FILLED.findall(xml):
                width = max(width, *map(_column_number, {letters for letters, _ in filled}))
                height = max(height, *map(int, {digits for _, digits in filled}))
            if xml.count(b"c r=") != xml.count(b"<c") + xml.count(b":c ") and _UNPLACED.search(xml):
                rows = _ENDS_ROW.split(xml)
                width = max(width, *(len(_UNPLACED.findall(row)) for row in rows))
                height = max([height + len(rows), *map(int, _ROW_NUMBER.findall(xml))])
            if height * width > _MOST_CELLS:
                raise TooLarge(
                    f"The cells of sheet {quoted(self.name)} span {height:,} rows and {width:,} "
                    f"columns, and the limit is {_MOST_CELLS:,} cells. Delete the stray cells "
                    "outside the table, or save it as CSV."
                )
            telling = [b't="e"', b't="b"', *(b's="%s"' % style for style in self._book.padded)]
            if any(sign in xml for sign in telling) or _FORMULA.search(xml):
                for attributes, content in _TAG.findall(xml):
                    self._mend(dict(_ATTRIBUTE.findall(attributes)), content)

    def _mend(self, attributes: dict[bytes, bytes], content: bytes) -> None:
        """Note a cell that Calamine would give as empty, or otherwise than the user sees it."""
        kind, found = attributes.get(b"t", b"n"), _VALUE.search(content)
        value = found[1].decode(errors="replace") if found else ""
        cell: Any
        if kind == b"e" and value != "#N/A":
            cell = BadCell(f"holds the spreadsheet error {quoted(value)}. Mend the formula.")
        elif kind == b"b":
            cell = "true" if value == "1" else "false"
        elif kind == b"n" and not value and _FORMULA.search(content):
            cell = BadCell("is a formula without a result. Open the workbook and save it again.")
        elif kind == b"n" and value.isdigit() and attributes.get(b"s") in self._book.padded:
            cell = value.zfill(self._book.padded[attributes[b"s"]])
        else:
            return
        if place := _PLACE.fullmatch(attributes.get(b"r", b"")):
            self._mended.setdefault(int(place[2]) - 1, {})[_column_number(place[1]) - 1] = cell

    @cached_property
    def _sheet(self) -> CalamineSheet:
        with _reading():
            self._scan()
            return self._book.values.get_sheet_by_name(self.name)

    def release(self) -> None:
        self.__dict__.pop("_sheet", None)

    def rows(self, progress: Callable[[float], None] | None = None) -> Iterator[list[Any]]:
        sheet = self._sheet
        if sheet.start is None or sheet.end is None:
            return
        margin, height = [""] * sheet.start[1], sheet.end[0] + 1
        merged_down = {start: end[0] for start, end in sheet.merged_cell_ranges or ()}
        columns_merged = {column for (row, column), last in merged_down.items() if last > row}
        carried: dict[int, tuple[int, Any]] = {}
        for index, found in enumerate(_rows_of(sheet)):
            cells: list[Any] = margin + found
            for column, cell in self._mended.get(index, {}).items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
            for column in columns_merged:
                if column >= len(cells):
                    continue
                if (index, column) in merged_down:
                    carried[column] = merged_down[index, column], cells[column]
                elif column in carried and index <= carried[column][0]:
                    cells[column] = carried[column][1]
            if progress and not index % 2000:
                progress(index / height)
            yield cells


class Workbook:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        if "xl/workbook.xml" not in archive.namelist():
            raise unreadable("a zip archive or another kind of document, not an xlsx workbook")
        check_sizes(archive)
        self.texts = SharedTexts(archive)
        with path.open("rb") as file:
            self.values = CalamineWorkbook.from_filelike(file)
        self.padded = self._padded_styles()

    def _xml(self, part: str) -> ElementTree.Element:
        if self.archive.getinfo(part).file_size > 20 * MEGABYTE:
            raise TooLarge("The workbook has too many styles or names. Save the table as CSV.")
        return ElementTree.fromstring(self.archive.read(part))

    def _padded_styles(self) -> dict[bytes, int]:
        """The styles that show 7 as 0007, and their number of digits."""
        if "xl/styles.xml" not in self.archive.namelist():
            return {}
        styles = self._xml("xl/styles.xml")
        digits = {
            found.get("numFmtId"): len(code)
            for found in styles.iterfind("{*}numFmts/{*}numFmt")
            if re.fullmatch("0{2,30}", code := found.get("formatCode", ""))
        }
        formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
        return {b"%d" % number: digits[id] for number, id in enumerate(formats) if id in digits}

    def sheets(self, wanted: str | None) -> list[Worksheet]:
        """The visible worksheets, or the one that is asked for."""
        parts = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            for link in self._xml("xl/_rels/workbook.xml.rels")
            if link.get("Type", "").endswith("/worksheet")
        }
        sheets = []
        for sheet in self._xml("xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
            link = next((id for key, id in sheet.items() if key.endswith("}id")), None)
            if link in parts and (wanted or sheet.get("state", "visible") == "visible"):
                sheets.append(Worksheet(self, sheet.get("name", ""), parts[link]))
        if wanted is None:
            return sheets
        named = [sheet for sheet in sheets if sheet.name == wanted]
        named = named or [sheet for sheet in sheets if fold(sheet.name) == fold(wanted)]
        if not named:
            raise unknown("sheet", wanted, (sheet.name for sheet in sheets), field="sheet")
        return named


@contextmanager
def worksheets(path: Path, wanted: str | None) -> Iterator[list[Worksheet]]:
    with _reading():
        archive = zipfile.ZipFile(path)
    with archive:
        with _reading():
            sheets = Workbook(path, archive).sheets(wanted)
        if not sheets:
            raise Invalid("The workbook has no visible worksheet.", code="empty_file")
        yield sheets
