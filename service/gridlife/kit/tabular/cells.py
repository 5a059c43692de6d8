"""The types of cell. Each turns what a file holds into a value, or raises a ValueError."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, ClassVar, Literal

from gridlife.kit.bodies import zero_if_tiny
from gridlife.kit.tabular.formats import EITHER_MARK, SPACES, ColumnFormat, decimal_mark_of
from gridlife.kit.tabular.options import DecimalMark
from gridlife.kit.tabular.vocabulary import Vocabulary, fold, quoted

MISSING = frozenset(
    {"-", "–", "—", "?", "n/a", "na", "#n/a", "#i/t", "null", "none", "nan", "\\n"}
    | {"unknown", "ukjent"}
)
"""What people write for nothing, where a number, a date or a choice belongs."""

_NUMBER = {
    "point": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?"),
    "comma": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?"),
}
_PLAIN_NUMBER = re.compile(r"-?\d+(?:[.,](?:\d\d?|\d{4,}))?")
_SPOILT_ID = re.compile(
    r"\d[.,]\d+E\+\d\d|\d\d?[.-](?:jan|feb|mar|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cs])", re.I
)
_ANSWERS = dict.fromkeys(("true", "yes", "y", "ja", "j", "sann", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "nei", "usann", "0"), False
)


def as_text(cell: Any) -> str:
    """A cell as a spreadsheet shows it: 7, not 7.0."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, dict | list):
        raise ValueError("must be a single value, not a list or an object.")
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


class CellType:
    words_for_nothing: ClassVar[frozenset[str]] = MISSING
    shows_habits: ClassVar[bool] = False
    """Whether its cells tell how the file writes numbers and dates."""

    def parse(self, cell: Any, form: ColumnFormat) -> Any:
        """`cell` is trimmed text that is not empty, or a number or date of a workbook."""
        raise NotImplementedError


@dataclass(frozen=True)
class Text(CellType):
    max_length: int = 200
    words_for_nothing = frozenset()

    def parse(self, cell: Any, form: ColumnFormat) -> str:
        text = cell if type(cell) is str else as_text(cell)
        if len(text) > self.max_length:
            raise ValueError(f"has {len(text):,} characters; the most is {self.max_length:,}.")
        return text


@dataclass(frozen=True)
class Identifier(Text):
    """Text that must be exact, so that one which a spreadsheet has rewritten is refused."""

    def parse(self, cell: Any, form: ColumnFormat) -> str:
        if type(cell) is str:
            cell = cell.replace("\N{NO-BREAK SPACE}", " ")
            spoilt = cell[0].isdigit() and _SPOILT_ID.fullmatch(cell) is not None
            if cell[0] == "0" and len(cell) > 1 and cell.isdigit():
                form.seen.add("leading_zero")
        elif isinstance(cell, float):
            spoilt = not cell.is_integer() or abs(cell) >= 1e15
            form.seen.add("number")
        else:
            spoilt = isinstance(cell, date | time | timedelta)
        if spoilt:
            raise ValueError(
                f"{quoted(cell)} looks like an id that a spreadsheet has turned into a number or "
                "a date. Format the column as text and enter the ids again."
            )
        return Text.parse(self, cell, form)


@dataclass(frozen=True)
class Number(CellType):
    minimum: float | None = None
    maximum: float | None = None
    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> float:
        if type(cell) is str:
            if form.options.decimal_mark is None and _PLAIN_NUMBER.fullmatch(cell):
                number = float(cell.replace(",", "."))
            else:
                number = self._written(cell, form)
        elif type(cell) in (int, float):
            number = float(cell) if abs(cell) < 1e300 else math.inf
        else:
            raise ValueError(f"{quoted(cell)} is not a number.")
        number = zero_if_tiny(number)
        if fault := self._fault(number):
            raise ValueError(f"{quoted(as_text(cell))} {fault}.")
        return number

    def _fault(self, number: float) -> str | None:
        if not math.isfinite(number):
            return "is not a finite number"
        low, high = self.minimum, self.maximum
        if (low is None or number >= low) and (high is None or number <= high):
            return None
        if low is None or high is None:
            return f"must be at most {high:.15g}" if low is None else f"must be at least {low:.15g}"
        return f"must be from {low:.15g} to {high:.15g}"

    def _written(self, cell: str, form: ColumnFormat) -> float:
        text = SPACES.sub("", cell).replace("−", "-").lower()
        mark = stated = form.options.decimal_mark
        if mark is None:
            doubtful = EITHER_MARK.fullmatch(text)
            mark = self._settle(text, form) if doubtful else decimal_mark_of(text)
        if not _NUMBER[mark].fullmatch(text):
            manner = f" with a decimal {stated}" if stated else ""
            raise ValueError(f"{quoted(cell)} is not a number{manner}.")
        return _value(text, mark)

    def _settle(self, text: str, form: ColumnFormat) -> DecimalMark:
        if len(form.marks_shown) == 1:
            return next(iter(form.marks_shown))
        marks: list[DecimalMark] = ["comma", "point"]
        possible = [mark for mark in marks if not self._fault(_value(text, mark))]
        if len(possible) < 2:
            return (possible or marks)[0]
        if not form.marks_shown and form.usual_mark and "." in text:
            return form.usual_mark
        small, large = sorted(_value(text, mark) for mark in marks)
        raise ValueError(
            f"{quoted(text)} may be {small:g} or {large:g}, and the other cells do not settle it. "
            "State decimal_mark=comma or decimal_mark=point."
        )


def _value(text: str, mark: DecimalMark) -> float:
    return float(text.replace("." if mark == "comma" else ",", "").replace(",", "."))


@dataclass(frozen=True)
class Integer(Number):
    def parse(self, cell: Any, form: ColumnFormat) -> int:
        return int(Number.parse(self, cell, form))

    def _fault(self, number: float) -> str | None:
        whole = number.is_integer() and abs(number) < 2**53
        return Number._fault(self, number) or (None if whole else "is not a whole number")


@dataclass(frozen=True)
class Year(Integer):
    minimum: float | None = 1800
    maximum: float | None = 2200

    def parse(self, cell: Any, form: ColumnFormat) -> int:
        if isinstance(cell, date):
            if cell.year == 1905:  # The 1,827th to the 2,192nd day of Excel's calendar.
                raise ValueError("is a year formatted as a date. Format the column as a number.")
            cell = cell.year
        return Integer.parse(self, cell, form)


@dataclass(frozen=True)
class Measurement:
    value: float
    relation: Literal["=", "<", ">"] = "="
    """With "<", `value` is the limit below which nothing could be measured."""


@dataclass(frozen=True)
class Measured(CellType):
    """A laboratory's figure. Empty is None, "< 0,5" is below a limit, and 0 is zero."""

    minimum: float | None = None
    maximum: float | None = None
    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> Measurement:
        number = Number(self.minimum, self.maximum)
        if isinstance(cell, str) and cell[0] in "<≤>≥":
            limit = number.parse(cell[1:].removeprefix("=").strip(), form)
            return Measurement(limit, "<" if cell[0] in "<≤" else ">")
        return Measurement(number.parse(cell, form))


class Boolean(CellType):
    def parse(self, cell: Any, form: ColumnFormat) -> bool:
        if (answer := answer_in(as_text(cell))) is None:
            raise ValueError(f"{quoted(cell)} is neither yes nor no. Write yes, no, ja or nei.")
        return answer


def answer_in(text: str) -> bool | None:
    return _ANSWERS.get(fold(text) if text[:1].isalpha() else text)


@dataclass(frozen=True)
class Choice(CellType):
    """One of a vocabulary's entries; the value is its code."""

    vocabulary: Vocabulary
    words_for_nothing = frozenset()

    def parse(self, cell: Any, form: ColumnFormat) -> str | None:
        text = as_text(cell.date() if isinstance(cell, datetime) else cell)
        if text.lower() in MISSING:
            return self.vocabulary.find(text)
        return self.vocabulary.code(text)


@dataclass(frozen=True)
class Parsed(CellType):
    """Whatever a function makes of the text. Equal cells may share one value."""

    function: Callable[[str], Any]

    def parse(self, cell: Any, form: ColumnFormat) -> Any:
        return self.function(as_text(cell))
