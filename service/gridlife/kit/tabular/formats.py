"""How a column writes its numbers and dates, learnt from all of it when one cell leaves doubt."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from gridlife.kit.tabular.options import DateOrder, DecimalMark, TableOptions

SPACES = re.compile(r"(?<=\d)[ \xa0\u202f\u2009'’](?=\d{3}(?!\d))")
"""Those that group thousands."""
EITHER_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""1,234 and 1.234, in which the mark may be decimal or group thousands."""

_MARKED = re.compile(r"[<>≤≥=\s]*([+\-−]?[\d.,]*[.,]\d+)(?:[eE][+-]?\d+)?")
_DAY_AND_MONTH = re.compile(r"(\d\d?)[/-](\d\d?)[/-]\d{4}")


def decimal_mark_of(number: str) -> DecimalMark:
    """The mark of a number that has a comma or a point, and is not open to doubt."""
    last = max(",.", key=number.rfind)
    return "comma" if (last == ",") == (number.count(last) == 1) else "point"


def _sign_in(text: str) -> str | None:
    if marked := _MARKED.fullmatch(SPACES.sub("", text)):
        doubtful = EITHER_MARK.fullmatch(marked[1].replace("−", "-"))
        return None if doubtful else decimal_mark_of(marked[1])
    if (date := _DAY_AND_MONTH.match(text)) and (int(date[1]) > 12) != (int(date[2]) > 12):
        return "dmy" if int(date[1]) > 12 else "mdy"
    return None


class Evidence:
    """The telling cells of a file's columns of numbers and dates. Read only if asked for."""

    def __init__(self, rows: Callable[[], Iterable[Sequence[Any]]], places: Iterable[int]) -> None:
        self._rows = rows
        self._places = list(places)

    @cached_property
    def _signs(self) -> dict[int, set[str | None]]:
        signs: dict[int, set[str | None]] = {place: set() for place in self._places}
        for cells in self._rows():
            for place, found in signs.items():
                cell = cells[place] if place < len(cells) else None
                if isinstance(cell, str) and not cell.isdigit():
                    found.add(_sign_in(cell.strip()))
        return signs

    def shown(self, place: int, among: set[str]) -> set[Any]:
        """What the column shows of these form, or else what the other columns show."""
        own = self._signs.get(place, set()) & among
        return own or {sign for signs in self._signs.values() for sign in signs} & among


@dataclass
class ColumnFormat:
    """What a type of cell may ask about its column."""

    options: TableOptions
    evidence: Evidence | None = None
    place: int = 0
    usual_mark: DecimalMark | None = None
    """The decimal mark that the format implies, where the cells show none."""
    seen: set[str] = field(default_factory=set)
    """What the type of cell has noted."""

    @cached_property
    def marks_shown(self) -> set[DecimalMark]:
        return self.evidence.shown(self.place, {"comma", "point"}) if self.evidence else set()

    @cached_property
    def orders_shown(self) -> set[DateOrder]:
        return self.evidence.shown(self.place, {"dmy", "mdy"}) if self.evidence else set()
