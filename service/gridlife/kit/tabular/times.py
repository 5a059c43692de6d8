"""Cells that hold a date or a time."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any

from gridlife.kit import clock
from gridlife.kit.settings import settings
from gridlife.kit.tabular.cells import CellType, as_text
from gridlife.kit.tabular.formats import ColumnFormat
from gridlife.kit.tabular.vocabulary import quoted

_MONTHS = {
    spelling: number
    for number, names in enumerate(
        [
            *("january januar", "february februar", "march mars", "april", "may mai"),
            *("june juni", "july juli", "august", "september sept", "october oktober"),
            *("november", "december desember"),
        ],
        start=1,
    )
    for name in names.split()
    for spelling in (name, name[:3])
}
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)(?!\d)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?!\d)",
        r"(?P<day>\d\d?)(?P<mark>[-./]) ?(?P<month>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)(?!\d)",
        r"(?P<day>\d\d?)[-. ]*(?P<month>[a-z]{3,9})[-., ]*(?P<year>\d{4}|\d\d)(?!\d)",
        r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_TIME = re.compile(
    r"(?:t|,? (?:kl\.? ?)?)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)? ?([ap]m)?"
    r" ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
)
_DAY_NUMBER = re.compile(r"[1-7]\d{4}(?:[.,]\d+)?")
_EXCEL_EPOCH = datetime.combine(date(1899, 12, 30), time())


class Day(CellType):
    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> date:
        moment = _read(cell, form)
        return clock.local_date(moment) if moment.tzinfo else moment.date()


class Moment(CellType):
    """In UTC. A time without offset is in the company's time zone; a date is its first moment."""

    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> datetime:
        moment = _read(cell, form)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=settings().time_zone)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset() and moment.time() != time():
                raise ValueError(
                    f"{quoted(cell)} falls in the hour when the clocks change in {moment.tzinfo}. "
                    "Add its offset, such as +01:00."
                )
        return moment.astimezone(UTC)


def _read(cell: Any, form: ColumnFormat) -> datetime:
    if isinstance(cell, datetime):
        moment = _to_the_second(cell)
    elif isinstance(cell, date):
        moment = datetime.combine(cell, time())
    elif _DAY_NUMBER.fullmatch(text := " ".join(as_text(cell).lower().split())):
        moment = _to_the_second(_EXCEL_EPOCH + timedelta(days=float(text.replace(",", "."))))
    else:
        moment = _written(text, form)
    if not 1800 <= moment.year <= 2200:
        raise ValueError(f"the year of {quoted(cell)} must be from 1800 to 2200.")
    return moment


def _to_the_second(moment: datetime) -> datetime:
    """A spreadsheet keeps a time as a fraction of a day, which is seldom exact."""
    rounds_up = moment.microsecond >= 500_000 and moment.year < 9999
    return moment.replace(microsecond=0) + timedelta(seconds=rounds_up)


def _written(text: str, form: ColumnFormat) -> datetime:
    found = next(filter(None, (pattern.match(text) for pattern in _DATES)), None)
    hours = _TIME.fullmatch(text, found.end()) if found else None
    if not found or not (hours or found.end() == len(text)):
        raise ValueError(f"{quoted(text)} is not a date. Write 31.05.2024 or 2024-05-31 14:30.")
    year, day = int(found["year"]), int(found["day"])
    month = int(found["month"]) if found["month"].isdigit() else _MONTHS.get(found["month"], 0)
    if len(found["year"]) == 2:
        if form.options.date_order is None:
            raise ValueError(
                f"{quoted(text)} has a year of two digits. Write all four, or state "
                "date_order=dmy or date_order=mdy to have it read as within the last 100 years."
            )
        year = clock.today().year - (clock.today().year - year) % 100
    if (mark := found.groupdict().get("mark")) and _month_first(text, mark, day, month, form):
        day, month = month, day
    try:
        return datetime.combine(date(year, month, day), _time(hours) if hours else time())
    except ValueError:
        raise ValueError(f"there is no such date or time as {quoted(text)}.") from None


def _month_first(text: str, mark: str, first: int, second: int, form: ColumnFormat) -> bool:
    if form.options.date_order:
        return form.options.date_order == "mdy"
    if mark == "." or first == second:
        return False
    if max(first, second) > 12:
        return second > 12
    if len(form.orders_shown) == 1:
        return "mdy" in form.orders_shown
    raise ValueError(
        f"{quoted(text)} may have the day or the month first, and the other cells do not settle "
        "it. State date_order=dmy or date_order=mdy."
    )


def _time(found: re.Match[str]) -> time:
    hour, minute, second = (int(part or 0) for part in found.group(1, 2, 3))
    fraction, half, offset = found.group(4, 5, 6)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    zone = None
    if offset and offset[0] in "+-":
        ahead = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
        zone = timezone(ahead if offset[0] == "+" else -ahead)
    elif offset:
        zone = UTC
    return time(hour, minute, second, int((fraction or "").ljust(6, "0")[:6]), zone)
