"""Arithmetic on values that are known only within bounds, such as a reading of "< 0.5"."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

DAYS_PER_YEAR = 365.25


class Span(NamedTuple):
    """From `low` to `high`. An open end is not itself a possible value."""

    low: float
    high: float
    low_open: bool = False
    high_open: bool = False

    @property
    def is_exact(self) -> bool:
        return self.low == self.high


def exactly(value: float) -> Span:
    return Span(value, value)


def below(limit: float) -> Span:
    return Span(0, limit, high_open=True)


UNKNOWN = Span(0, inf, high_open=True)


def _tidy(value: float) -> float:
    """0.3 / 3 must not fall on the wrong side of a limit of 0.1."""
    return float(f"{value:.12g}")


def total(parts: Iterable[Span]) -> Span:
    lows, highs, lows_open, highs_open = zip(*parts, strict=True)
    return Span(_tidy(sum(lows)), _tidy(sum(highs)), any(lows_open), any(highs_open))


def ratio(top: Span, bottom: Span) -> Span | None:
    """Of two values that are not negative. None if the denominator is zero."""
    if bottom.high == 0:
        return None
    if top.high == 0:
        return exactly(0)
    return Span(
        _tidy(top.low / bottom.high),
        _tidy(top.high / bottom.low) if bottom.low else inf,
        top.low_open or (bottom.high_open and top.low > 0),
        top.high_open or bottom.low_open or not bottom.low,
    )


def _rise(before: Span, after: Span, factor: float) -> Span:
    return Span(
        _tidy((after.low - before.high) * factor),
        _tidy((after.high - before.low) * factor),
        after.low_open or before.high_open,
        after.high_open or before.low_open,
    )


def ppm_per_year(before: Span, after: Span, days: float) -> Span:
    return _rise(before, after, DAYS_PER_YEAR / days)


def ml_per_day(
    before: Span, after: Span, days: float, oil_mass_kg: float, density_kg_per_m3: float
) -> Span:
    """One ppm is one millilitre of gas in a cubic metre of oil."""
    return _rise(before, after, oil_mass_kg / density_kg_per_m3 / days)
