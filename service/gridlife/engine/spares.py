"""The smallest stock that covers the demand of one lead time with a given probability."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy  # `scipy.stats` then loads at its first use, not for half a second at every start.

from gridlife.engine.arrays import Floats


@dataclass(frozen=True)
class Stock:
    units: int
    protection: float
    """P(demand ≤ units)."""


def _smallest(demand: Any, level: float) -> Stock:
    units = int(demand.ppf(level))
    return Stock(units, float(demand.cdf(units)))


def poisson_stock(mean: float, level: float) -> Stock:
    return _smallest(scipy.stats.poisson(mean), level) if mean else Stock(0, 1.0)


def negative_binomial_stock(mean: float, variance: float, level: float) -> Stock:
    """Fitted by moments. Where the variance does not exceed the mean, its limit, the Poisson."""
    if variance <= mean * (1 + 1e-6):
        return poisson_stock(mean, level)
    return _smallest(scipy.stats.nbinom(mean**2 / (variance - mean), mean / variance), level)


@dataclass(frozen=True)
class Windows:
    """How the number of faults in a window is distributed over all the places it can start."""

    share: Floats
    """The share of windows that hold 0, 1, 2, … faults."""

    @classmethod
    def of_counts(cls, counts: list[int]) -> "Windows":
        return cls(np.bincount(counts) / len(counts))

    @classmethod
    def sliding(cls, times: Floats, period: float, length: float) -> "Windows":
        """Exactly, for faults at `times` in [0, period], so that no boundary splits a storm.

        The period is closed into a ring. Every fault then lies in equally many windows, also a
        storm in the log's first or last days, and the mean is the rate times the length.
        """
        times = np.sort(times % period)
        starts = np.unique(np.concatenate([[0.0, period], times, (times - length) % period]))
        middles = (starts[:-1] + starts[1:]) / 2
        twice = np.concatenate([times, times + period])
        counts = np.searchsorted(twice, middles + length) - np.searchsorted(twice, middles)
        # Rounding leaves slivers where one fault enters a window just as another leaves it.
        real = np.diff(starts) > 1e-12 * period
        weights = np.bincount(counts[real], np.diff(starts)[real])
        return cls(weights / weights.sum())

    @property
    def most(self) -> int:
        return len(self.share) - 1

    @property
    def mean(self) -> float:
        return float(self.share @ np.arange(len(self.share)))

    @property
    def variance(self) -> float:
        return float(self.share @ (np.arange(len(self.share)) - self.mean) ** 2)

    def protection(self, units: int) -> float:
        return 1.0 if units >= self.most else float(self.share[: units + 1].sum())

    def stock(self, level: float) -> Stock:
        units = min(int(np.searchsorted(np.cumsum(self.share), level - 1e-12)), self.most)
        return Stock(units, self.protection(units))
