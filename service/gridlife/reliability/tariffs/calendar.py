"""How an interruption's time divides over the months, kinds of day and hours of local time."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np
from dateutil.easter import easter  # type: ignore[import-untyped]

from gridlife.engine.arrays import Floats

WEEKDAY, SATURDAY, SUNDAY_OR_HOLIDAY = range(3)
_CYCLE = range(2001, 2029)
"""In 28 years every date falls equally often on each day of the week."""


@dataclass(frozen=True)
class Calendar:
    time_zone: str
    dates: tuple[str, ...]
    days_from_easter: tuple[int, ...]

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(ZoneInfo(self.time_zone)).date()

    def kind_of(self, day: date) -> int:
        if day.weekday() == 6 or day in _holidays(self, day.year):
            return SUNDAY_OR_HOLIDAY
        return SATURDAY if day.weekday() == 5 else WEEKDAY

    def shares(self, start: datetime, hours: float) -> tuple[Floats, Floats, Floats]:
        """The shares of the time that really passes, by month, kind of day and hour."""
        zone, now = ZoneInfo(self.time_zone), start.astimezone(UTC)
        end = now + max(timedelta(hours=hours), timedelta.resolution)
        length = end - now
        by_month, by_day, by_hour = np.zeros(12), np.zeros(3), np.zeros(24)
        while now < end:
            local = now.astimezone(zone)
            gone = timedelta(0, local.minute * 60 + local.second, local.microsecond)
            step = min(timedelta(hours=1) - gone, end - now)
            by_month[local.month - 1] += step / length
            by_day[self.kind_of(local.date())] += step / length
            by_hour[local.hour] += step / length
            now += step
        return by_month, by_day, by_hour

    def year_shares(self, month_weights: Sequence[float] | None = None) -> Floats:
        """The share of a year's faults by month (rows) and kind of day (columns)."""
        days = _days_in_cycle(self)
        if month_weights is None:
            return days / float(days.sum())
        weights = np.array(month_weights) / sum(month_weights)
        shares: Floats = days / days.sum(axis=1, keepdims=True) * weights[:, None]
        return shares


@lru_cache(maxsize=512)
def _holidays(calendar: Calendar, year: int) -> frozenset[date]:
    fixed = {
        date.fromisoformat(f"{year}-{text}")
        for text in calendar.dates
        if text != "02-29" or (date(year, 3, 1) - timedelta(1)).day == 29
    }
    return frozenset(fixed | {easter(year) + timedelta(n) for n in calendar.days_from_easter})


@lru_cache(maxsize=32)
def _days_in_cycle(calendar: Calendar) -> Floats:
    days = np.zeros((12, 3))
    for ordinal in range(date(_CYCLE.start, 1, 1).toordinal(), date(_CYCLE.stop, 1, 1).toordinal()):
        day = date.fromordinal(ordinal)
        days[day.month - 1, calendar.kind_of(day)] += 1
    return days
