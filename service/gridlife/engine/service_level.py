"""Yearly rates of failure and renewal, and the Norwegian water benchmark's grade."""

from collections.abc import Iterable
from statistics import fmean
from typing import Literal

WaterGrade = Literal["good", "deficient", "poor"]

WATER_TARGET_PER_KM_YEAR = 0.05


def rate(events: float | None, stock: float) -> float | None:
    """Per unit in service at the start of the year; None with no stock or no record."""
    return events / stock if stock and events is not None else None


def mean_rate(rates: Iterable[float | None]) -> float | None:
    """The mean of the yearly ratios that are known."""
    known = [each for each in rates if each is not None]
    return fmean(known) if known else None


def below(value: float, limit: float) -> bool:
    """Strictly, so that rounding noise does not move a figure that lies on the limit."""
    return value < limit * (1 - 1e-9)


def water_grade(
    loss_percent: float, renewal_percent: float, repairs_per_km_year: float
) -> WaterGrade:
    """By bedreVANN 2015. A network that fits both `poor` and `good` is poor."""
    if below(renewal_percent, 0.5) and (loss_percent > 40 or below(0.10, repairs_per_km_year)):
        return "poor"
    return "good" if loss_percent < 20 else "deficient"
