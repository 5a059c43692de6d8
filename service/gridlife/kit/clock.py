"""The present, and where dates begin and end in the company's time zone."""

from datetime import UTC, date, datetime, time, timedelta

from gridlife.kit.settings import settings

CLOCK_SKEW = timedelta(minutes=10)
"""How far ahead a caller's clock may run before its times count as being in the future."""


def now() -> datetime:
    return datetime.now(UTC)


def local_date(moment: datetime) -> date:
    return moment.astimezone(settings().time_zone).date()


def today() -> date:
    return local_date(now())


def end_of(day: date) -> datetime:
    return datetime.combine(day, time.max, settings().time_zone)


def in_future(moment: datetime) -> bool:
    return moment > now() + CLOCK_SKEW
