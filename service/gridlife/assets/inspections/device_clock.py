"""Whether to believe a device's times. A doubtful one is held for review, never guessed at."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from gridlife.assets.inspections.schemas import TimeDoubt
from gridlife.kit import clock

_LONGEST_TRANSIT = timedelta(minutes=5)
"""A smaller skew cannot be told from the time that the upload took."""
_LARGEST_SKEW = timedelta(days=1)
_LONGEST_OFFLINE = timedelta(days=3653)
_LAST_RESET_YEAR = 1980
"""A clock that has lost its time starts again from 1970, or from 1980 if it follows GPS."""


@dataclass(frozen=True)
class DeviceClock:
    skew_seconds: float | None = None
    """How far it is ahead, if the device told its time."""

    @classmethod
    def showing(cls, sent_at: datetime | None) -> Self:
        return cls(None if sent_at is None else round((sent_at - clock.now()).total_seconds()))

    def true_time(self, shown: datetime) -> datetime:
        skew = timedelta(seconds=self.skew_seconds or 0)
        return shown - skew if _LONGEST_TRANSIT < abs(skew) <= _LARGEST_SKEW else shown

    def doubt(self, observed_at: datetime) -> TimeDoubt | None:
        """Of a time that `true_time` gave."""
        if abs(self.skew_seconds or 0) > _LARGEST_SKEW.total_seconds():
            return "wrong_clock"
        if clock.in_future(observed_at):
            return "future_time"
        if observed_at.year <= _LAST_RESET_YEAR or (
            self.skew_seconds is not None and observed_at < clock.now() - _LONGEST_OFFLINE
        ):
            return "implausibly_old"
        return None
