"""Statistics over a simulation's iterations."""

import math
from collections.abc import Sequence

import numpy as np

from gridlife.engine.arrays import Floats, Singles, finite
from gridlife.renewal.cost_benefit.spread_schemas import Histogram, IrrDistribution, Saving, Spread

PERCENTILES = np.array([0.05, 0.5, 0.95])
_BINS = 40


def spread(amounts: Floats) -> Spread:
    std = float(amounts.std(ddof=1)) if amounts.min() < amounts.max() else 0.0
    p5, p50, p95 = np.quantile(amounts, PERCENTILES)
    return Spread(
        mean=float(amounts.mean()),
        std=std,
        standard_error=std / math.sqrt(len(amounts)),
        p5=p5,
        p50=p50,
        p95=p95,
    )


def saving(amounts: Floats) -> Saving:
    return Saving(
        **dict(spread(amounts)),
        probability_negative=float(np.mean(amounts < 0)),
        histogram=_histogram(amounts),
    )


def _histogram(amounts: Floats) -> Histogram:
    """Bins of a round width with an edge at zero, so that none mixes loss and gain."""
    low, high = np.quantile(amounts, [0.001, 0.999]).tolist()
    if high - low <= 1e-9 * max(abs(low), abs(high), 1):
        return Histogram(edges=[amounts.min(), amounts.max()], counts=[len(amounts)])
    least = (high - low) / _BINS
    decade = 10.0 ** math.floor(math.log10(least))
    width = next(step * decade for step in (1, 2, 2.5, 5, 10, 20) if step * decade >= least)
    edges = width * np.arange(math.floor(low / width), math.floor(high / width) + 2)
    counts, _ = np.histogram(np.clip(amounts, low, high), [-np.inf, *edges[1:-1], np.inf])
    return Histogram(edges=edges.tolist(), counts=counts.tolist())


def irr_distribution(rates: Singles) -> IrrDistribution:
    none = np.isnan(rates)
    ranked = np.quantile(np.where(none, -np.inf, rates), PERCENTILES, method="inverted_cdf")
    p5, p50, p95 = map(finite, ranked)
    return IrrDistribution(p5=p5, p50=p50, p95=p95, probability_none=float(none.mean()))


def probability_cheapest(totals: Sequence[Floats]) -> list[float]:
    """For each of `totals`, the share of iterations in which it is lowest. Ties are shared."""
    lowest = totals[0].copy()
    for total in totals:
        np.minimum(lowest, total, out=lowest)
    winners = np.zeros_like(lowest)
    for total in totals:
        winners += total == lowest
    return [float(np.mean((total == lowest) / winners)) for total in totals]
