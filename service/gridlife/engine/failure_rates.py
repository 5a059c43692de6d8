"""Rates of events that arrive at random, from counts and the exposure that they arose in."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Spread:
    """The mean rate of several samples, and the range that one sample's own rate lies in."""

    rate: Estimate
    standard_deviation: float | None
    """None where the samples differ no more than by chance: `rate` is then the pooled one."""


def poisson_rate(count: float, exposure: float, confidence: float) -> Estimate:
    """count / exposure with the exact two-sided interval: χ² with 2n and 2n + 2 degrees."""
    tail = (1 - confidence) / 2
    low = float(special.gammaincinv(count, tail)) if count else 0.0
    high = float(special.gammainccinv(count + 1, tail))
    return Estimate(count / exposure, low / exposure, high / exposure)


def oreda(counts: Floats, exposures: Floats, confidence: float) -> Spread:
    """The multi-sample estimator of the OREDA handbooks, for at least two samples."""
    total = exposures.sum()
    pooled = counts.sum() / total
    rates = counts / exposures
    # Σn²/τ − θ²Στ and (Στ)² − Στ², in forms that lose no digits to cancellation.
    scatter = np.sum(exposures * (rates - pooled) ** 2)
    cross = 2 * np.sum(exposures[1:] * np.cumsum(exposures)[:-1])
    chance = (len(counts) - 1) * pooled
    if scatter <= chance * (1 + 1e-9):
        return Spread(poisson_rate(float(counts.sum()), float(total), confidence), None)
    variance = (scatter - chance) * total / cross
    mean = float(np.average(rates, weights=1 / (pooled / exposures + variance)))
    shape, scale, tail = mean**2 / variance, variance / mean, (1 - confidence) / 2
    low, high = special.gammaincinv(shape, tail), special.gammainccinv(shape, tail)
    return Spread(Estimate(mean, float(low * scale), float(high * scale)), float(variance**0.5))


def clustering_p_value(counts: Floats, expected: Floats) -> float:
    """The chance that Poisson counts, in proportion to `expected`, scatter as much as these."""
    counts, expected = counts[expected > 0], expected[expected > 0]
    if len(counts) < 2 or counts.sum() < 2 * len(counts):
        return 1.0
    fitted = expected * counts.sum() / expected.sum()
    return float(special.chdtrc(len(counts) - 1, np.sum((counts - fitted) ** 2 / fitted)))
