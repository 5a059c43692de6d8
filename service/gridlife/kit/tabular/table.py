"""Finding the table in a file, and reading its rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from operator import getitem
from pathlib import Path
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular.cells import Text, as_text
from gridlife.kit.tabular.columns import Column, Matcher, missing_column
from gridlife.kit.tabular.delimited import splittings
from gridlife.kit.tabular.formats import ColumnFormat, Evidence
from gridlife.kit.tabular.layouts import refuse_transposed, units_under
from gridlife.kit.tabular.notices import notice
from gridlife.kit.tabular.options import TableOptions
from gridlife.kit.tabular.results import RowError
from gridlife.kit.tabular.rows import BadCell, CellReader, Row, errors_of, storable
from gridlife.kit.tabular.sources import Source, sniff, unreadable
from gridlife.kit.tabular.vocabulary import quoted
from gridlife.kit.tabular.worksheets import Worksheet, worksheets

_ROWS_SEARCHED = 100
_MOST_COLUMNS = 2000
_ANY_TEXT = Column("", Text(max_length=100_000))


@dataclass(frozen=True)
class _Header:
    source: Source
    number: int = 0
    cells: Sequence[Any] = ()
    score: int = 0

    @property
    def rank(self) -> tuple[int, int]:
        return self.score, sum(cell != "" for cell in self.cells)

    @property
    def headings(self) -> list[str]:
        texts = ("" if isinstance(cell, BadCell) else as_text(cell) for cell in self.cells)
        return [storable(self.source.trim(text.lstrip("\ufeff"))) for text in texts]


def _header_in(source: Source, matcher: Matcher, stated: int | None) -> _Header:
    """The first of the rows that name the most columns."""
    best = _Header(source)
    try:
        for number, cells in enumerate(islice(source.rows(), stated or _ROWS_SEARCHED), start=1):
            if number == (stated or number):
                found = _Header(source, number, cells, matcher.score(cells[:_MOST_COLUMNS]))
                if found.score > best.score or (not best.score and found.rank > best.rank):
                    best = found
    except Invalid:
        # Quotation marks make no sense at the wrong separator. At the right one, the fault is
        # met again when the rows are read.
        if isinstance(source, Worksheet):
            raise
    return best


class Table:
    def __init__(self, headers: Sequence[_Header], matcher: Matcher, options: TableOptions) -> None:
        self._headers, self._matcher = headers, matcher
        header = headers[0]
        headings = header.headings
        if len(headings) > _MOST_COLUMNS:
            raise unreadable(f"over {_MOST_COLUMNS:,} columns wide")
        self._places = matcher.places(headings)
        try:
            matcher.refuse_missing(self._places, headings, header.number)
        except Invalid:
            refuse_transposed(header.source, header.score, matcher)
            raise
        self._unit_row, units = units_under(header.source, header.number, self._places, matcher)
        self._factors = {
            name: matcher.factor(name, headings[at], units.get(name, ""))
            for name, at in self._places.items()
        }
        self._blank: dict[str, Any] = dict.fromkeys(matcher.columns)
        self._faults: list[tuple[str, str]] = []

        columns = {place: matcher.columns[name] for name, place in self._places.items()}
        evidence = Evidence(
            lambda: (cells for _, cells in self._cells(None)),
            (place for place, column in columns.items() if column.type.shows_habits),
        )
        self._readers = [
            CellReader(
                columns.get(place, _ANY_TEXT),
                heading,
                ColumnFormat(options, evidence, place, header.source.usual_mark),
                self._faults,
                header.source.trim,
            )
            for place, heading in enumerate(_distinct(headings))
        ]
        self._others = [place for place in range(len(headings)) if place not in columns]
        self.header_row = header.number
        self.present = frozenset(self._places)
        self.unknown = [self._readers[at].heading for at in self._others if headings[at]]

    def heading(self, name: str) -> str:
        """What the file calls a column."""
        return self._readers[self._places[name]].heading if name in self._places else name

    def factor(self, name: str) -> float:
        """What the column's figures must be multiplied by, given the unit in its heading."""
        return self._factors.get(name, 1)

    def require_one_of(self, *names: str) -> None:
        if self.present.isdisjoint(names):
            refuse_transposed(self._headers[0].source, self._headers[0].score, self._matcher)
            raise missing_column(
                " or ".join(f"`{name}`" for name in names),
                names[0],
                self._headers[0].headings,
                self.header_row,
            )

    @property
    def warnings(self) -> list[Notice]:
        return [
            notice("ids_as_numbers", column=reader.heading)
            for reader in self._readers
            if {"number", "leading_zero"} <= reader.form.seen
        ]

    def _cells(self, progress: Callable[[float], None] | None) -> Iterator[tuple[int, list[Any]]]:
        """Rows on a sheet that continues another are numbered on from its last."""
        passed = 0
        for header in self._headers:
            number = passed
            for number, cells in enumerate(header.source.rows(progress), start=passed + 1):
                if number > passed + header.number and cells not in (header.cells, self._unit_row):
                    yield number, cells
            passed = number

    def rows(self, progress: Callable[[float], None] | None = None) -> Iterator[Row]:
        """The rows of data. Empty rows and repeats of the header are passed over."""
        names, places = list(self._places), list(self._places.values())
        readers = [self._readers[place] for place in places]
        others = [(place, self._readers[place]) for place in self._others]
        width, faults, blank = len(self._readers), self._faults, self._blank
        for number, cells in self._cells(progress):
            if not (cells and str(cells[0]).strip()) and not _has_content(cells):
                continue
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif len(cells) > width and _has_content(cells[width:]):
                message = (
                    f"has {len(cells)} cells under {width} headings. Put quotation marks around "
                    "a cell that holds the separator."
                )
                error = RowError(row=number, column=None, message=message)
                yield Row(number, blank.copy(), {}, [error])
                continue
            values = blank.copy()
            values.update(
                zip(names, map(getitem, readers, map(cells.__getitem__, places)), strict=False)
            )
            extra = {}
            for place, reader in others:
                if (text := reader[cells[place]]) is not None:
                    extra[reader.heading] = text
            yield Row(number, values, extra, errors_of(number, faults) if faults else ())


def _has_content(cells: Sequence[Any]) -> bool:
    return any(type(cell) is not str or cell.strip().strip("\x1a\x00") for cell in cells)


def _distinct(headings: Sequence[str]) -> list[str]:
    names: dict[str, None] = {}
    for number, heading in enumerate(headings, start=1):
        name = heading or f"column {number}"
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)


def _best_of(headers: Sequence[_Header]) -> _Header:
    best = max(headers, key=lambda header: header.rank)
    if not best.rank[1]:
        for _ in best.source.rows():  # A fault that hid the header is the better message.
            pass
        raise Invalid("The file has no row of headings where one was sought.", code="empty_file")
    return best


def _chosen_sheets(headers: Sequence[_Header], matcher: Matcher) -> list[_Header]:
    """The sheet with the table, and those named "Its name (2)" that go on where it is full."""
    best = _best_of(headers)
    required = {name for name, column in matcher.columns.items() if column.required}
    rivals = [
        header
        for header in headers
        if header is not best
        and header.score >= max(min(2, best.score), best.score / 2, 1)
        and required <= set(map(matcher.name_of, header.headings))
    ]
    sequel = re.compile(re.escape(best.source.name) + r" \(\d+\)")
    goes_on = all(sequel.fullmatch(h.source.name) and h.cells == best.cells for h in rivals)
    if rivals and not (goes_on and next(islice(best.source.rows(), 2**20 - 1, None), None)):
        names = ", ".join(quoted(header.source.name) for header in [best, *rivals])
        raise Invalid(
            f"Several sheets hold such a table: {names}. Import one at a time, with sheet=NAME.",
            code="ambiguous_sheet",
        )
    return [best, *rivals]


@contextmanager
def open_table(
    path: Path, columns: Sequence[Column], options: TableOptions | None = None
) -> Iterator[Table]:
    """The table in a CSV, TSV or xlsx file, whatever the file is called."""
    options = options or TableOptions()
    matcher = Matcher(columns, options)
    form = sniff(path)
    if form == "json":
        raise unreadable("JSON, not a table")
    if form == "text":
        headers = [_header_in(s, matcher, options.header_row) for s in splittings(path, options)]
        yield Table([_best_of(headers)], matcher, options)
        return
    with worksheets(path, options.sheet) as sheets:
        headers = []
        for sheet in sheets:
            headers.append(_header_in(sheet, matcher, options.header_row))
            if len(sheets) > 1:
                sheet.release()
        yield Table(_chosen_sheets(headers, matcher), matcher, options)
