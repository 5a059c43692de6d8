"""Tables that are not just one row of headings over rows of data."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from gridlife.kit.errors import Invalid
from gridlife.kit.tabular.columns import Matcher
from gridlife.kit.tabular.sources import Source
from gridlife.kit.tabular.vocabulary import quoted

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 100, 5
_FIGURE = re.compile(r"[<>≤≥=−\-\s]*\d[\d\s.,]*")


def units_under(
    source: Source, header_row: int, places: Mapping[str, int], matcher: Matcher
) -> tuple[list[Any] | None, dict[str, str]]:
    """The row of units under the headings, if there is one, and each column's unit in it."""
    measured = [name for name in places if matcher.columns[name].units]
    if not measured:
        return None, {}
    below = islice(source.rows(), header_row, header_row + _ROWS_SEARCHED)
    cells = next((row for row in below if any(str(cell).strip() for cell in row)), [])
    texts = {name: str(cells[at]).strip(" \t()[]") for name, at in places.items() if cells[at:]}
    units = {
        name: text
        for name in measured
        if (text := texts.get(name))
        and text.casefold() not in matcher.columns[name].type.words_for_nothing
    }
    required = "".join(text for name, text in texts.items() if matcher.columns[name].required)
    if (
        any(matcher.is_unit(name, text) for name, text in units.items())
        and not any(map(_FIGURE.fullmatch, units.values()))
        and not any(map(str.isdigit, required))
    ):
        return list(cells), units
    return None, {}


def refuse_transposed(source: Source, named_across: int, matcher: Matcher) -> None:
    """Refuses a table with more of its headings down one column than in any row."""
    down: defaultdict[int, list[str]] = defaultdict(list)
    with suppress(Invalid):  # Then the missing column is the better message.
        for cells in islice(source.rows(), _ROWS_SEARCHED):
            for place, cell in enumerate(cells[:_COLUMNS_SEARCHED]):
                if matcher.score([cell]):
                    down[place].append(cell.strip())
    for place, headings in down.items():
        if matcher.score(headings) > max(2, named_across):
            raise Invalid(
                f"The headings ({', '.join(map(quoted, headings[:5]))}) run down column "
                f"{place + 1}, but must stand in one row, with one record to each row under it. "
                "Copy the table, paste it into a new workbook with Paste Special > Transpose, and "
                "send that.",
                code="transposed_table",
            )
