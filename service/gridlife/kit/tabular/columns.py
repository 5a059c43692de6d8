"""The columns that an import declares, and which heading of a file holds each."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.tabular.cells import CellType, Text
from gridlife.kit.tabular.options import TableOptions
from gridlife.kit.tabular.vocabulary import fold, quoted

_BRACKETED = re.compile(r"(.+?)[(\[]([^()\[\]]+)[)\]]")
_BARE_UNIT = re.compile(r"%|‰|\w*%|%\w+|pp[bmt]v?|°\w|[a-zμ]+/[a-zå]+3?")


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).split())


def _spelt(unit: str) -> str:
    return re.sub(r"[ _-]", "", _plain(unit).casefold()).replace(",", ".")


@dataclass(frozen=True)
class Column:
    name: str
    type: CellType = field(default_factory=Text)
    aliases: Sequence[str] = ()
    """Other headings, in English and Norwegian. Case, spaces and punctuation do not matter."""
    required: bool = False
    """The file must have the column, and every row a value in it."""
    units: Mapping[str, float] = field(default_factory=dict)
    """The units that may end a heading or stand under it, each with its `Table.factor`.
    Any other is refused."""


class Matcher:
    def __init__(self, columns: Sequence[Column], options: TableOptions) -> None:
        self.columns = {column.name: column for column in columns}
        self._any_units = any(column.units for column in columns)
        self.stated = options.mapping()
        for name in self.stated.keys() - self.columns.keys():
            raise unknown("column", name, self.columns, field="column")
        free = [column for column in columns if column.name not in self.stated]
        self._names = {fold(alias): c.name for c in reversed(free) for alias in c.aliases}
        self._names |= {fold(column.name): column.name for column in free}
        self._names |= {fold(heading): name for name, heading in self.stated.items()}
        self._names.pop("", None)
        self._exact = {heading: name for name, heading in self.stated.items() if heading}
        if len(self._exact) < sum(map(bool, self.stated.values())):
            raise Invalid("one heading is stated for two columns.", field="column")

    def name_of(self, heading: str) -> str | None:
        name = self._exact.get(heading) or self._names.get(fold(heading))
        return name or self._with_unit(heading)[0]

    def _with_unit(self, heading: str) -> tuple[str | None, str]:
        """The column and the unit of a heading such as "H2 (ppm)" or "Inhibitor %"."""
        if not self._any_units or len(heading) > 300:
            return None, ""
        heading = _plain(heading)
        if parts := _BRACKETED.fullmatch(heading):
            splits = [(parts[1], parts[2])]
        else:
            gaps = re.finditer(r"[ ,_]+|(?=[%‰])", heading)
            splits = [(heading[: gap.start()], heading[gap.end() :]) for gap in gaps]
        for stem, unit in splits:
            name = self._names.get(fold(stem))
            if name is None or not self.columns[name].units:
                continue
            known = _spelt(unit) in map(_spelt, self.columns[name].units)
            # Brackets may also hold a part of the name, as in "Hydrogen (H2)".
            bracketed = parts and fold(heading) not in self._names
            if known or bracketed or _BARE_UNIT.fullmatch(_spelt(unit)):
                return name, unit
        return None, ""

    def is_unit(self, name: str, text: str) -> bool:
        """One of the column's units, or something that looks like another."""
        known = map(_spelt, self.columns[name].units)
        return len(text) <= 300 and (
            _spelt(text) in known or bool(_BARE_UNIT.fullmatch(_spelt(text)))
        )

    def factor(self, name: str, heading: str, under: str = "") -> float:
        """What turns a figure in the unit in or `under` the heading into the column's own."""
        units = self.columns[name].units
        unit = self._with_unit(heading)[1]
        if not unit and name in self.stated:
            last = re.split(r"[\s(\[]", heading.rstrip(")] "))[-1]
            bracketed = _BRACKETED.fullmatch(heading)
            unit = bracketed[2] if bracketed else last * bool(_BARE_UNIT.fullmatch(_spelt(last)))
        if not units or not (unit or under):
            return 1
        factors = {self._factor(name, heading, each) for each in (unit, under) if each}
        if len(factors) > 1:
            raise Invalid(
                f"The heading {quoted(heading)} has the unit {quoted(under)} under it. Remove the "
                "unit that is wrong.",
                code="unknown_unit",
            )
        return factors.pop()

    def _factor(self, name: str, heading: str, unit: str) -> float:
        units = self.columns[name].units
        for known, factor in units.items():
            if _spelt(known) == _spelt(unit):
                return factor
        raise Invalid(
            f"The heading {quoted(heading)} has the unit {quoted(unit)}, but `{name}` is read in "
            f"{', '.join(units)}. Convert the column, or leave it out with column={name}=.",
            code="unknown_unit",
        )

    def score(self, cells: Iterable[object]) -> int:
        """How many of the columns a row names."""
        texts = (cell.strip() for cell in cells if isinstance(cell, str) and len(cell) <= 300)
        return len(set(map(self.name_of, texts)) - {None})

    def places(self, headings: Sequence[str]) -> dict[str, int]:
        """Where each column is that the headings name."""
        found: dict[str, list[int]] = {}
        for place, heading in enumerate(headings):
            if name := self.name_of(heading):
                found.setdefault(name, []).append(place)
        for name, places in found.items():
            places[:] = [place for place in places if headings[place] in self._exact] or places
            if len(places) > 1:
                both = " and ".join(quoted(headings[place]) for place in places[:5])
                raise Invalid(
                    f"The headings {both} all stand for `{name}`. Rename all but one, or state "
                    f"which with column={name}=HEADING.",
                    code="ambiguous_column",
                )
        return {name: places[0] for name, places in found.items()}

    def refuse_missing(self, present: Iterable[str], headings: Sequence[str], row: int) -> None:
        wanted = [n for n, c in self.columns.items() if c.required or self.stated.get(n)]
        found = set(present)
        missing = [name for name in wanted if name not in found]
        if missing or not found:
            names = ", ".join(
                quoted(self.stated[name]) if self.stated.get(name) else f"`{name}`"
                for name in missing or self.columns
            )
            raise missing_column(names, (missing or list(self.columns))[0], headings, row)


def missing_column(wanted: str, example: str, headings: Sequence[str], row: int) -> Invalid:
    shown = ", ".join(quoted(heading) for heading in headings[:30] if heading)
    return Invalid(
        f"The file has no column for {wanted}. The headings in row {row} are {shown}. "
        f"State which holds what with column={example}=HEADING, or the right row with header_row.",
        code="missing_column",
    )
