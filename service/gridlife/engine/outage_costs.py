"""What an outage costs under a tariff that is not linear in its duration. Time is in hours.

A load that is switched back in after s hours is out for min(D, s) of an outage that lasts D.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gridlife.engine.arrays import Floats, Ints, Singles
from gridlife.engine.outages import Duration, FixedDuration
from gridlife.engine.tariffs import Curve


@dataclass(frozen=True)
class PriceList:
    """An outage's whole cost, straight from each of `edges` to the next. A row for each place."""

    edges: Floats
    intercepts: Floats
    slopes: Floats

    def of(self, place: Ints | int, hours: Singles) -> Floats:
        piece = np.searchsorted(self.edges[1:], hours, side="right")
        return np.asarray(self.intercepts[place, piece] + self.slopes[place, piece] * hours)


@dataclass(frozen=True, eq=False)
class OutageCost:
    """Who loses supply when a line fails, by the place of the fault, and what they cost."""

    per_kw: Sequence[Curve]
    """For each customer group."""
    shares: Floats
    """The probability of each place."""
    kw: Mapping[float | None, Floats]
    """Load by place and group, under the time at which it is switched back in. Infinity means that
    it waits for the repair, and None stands for the option's own switching time."""
    _means: dict[tuple[Duration | float, float], float] = field(default_factory=dict, init=False)

    def scaled(self, factor: float) -> "OutageCost":
        return replace(self, per_kw=[curve.scaled(factor) for curve in self.per_kw])

    def mean(self, duration: Duration | FixedDuration, switching: float) -> float:
        hours = duration.mean if isinstance(duration, FixedDuration) else duration
        if (key := (hours, switching)) not in self._means:
            self._means[key] = math.fsum(
                float(self.shares @ kw) * curve.expected(hours, limit)
                for curve, limit, kw in self._loads(switching)
            )
        return self._means[key]

    def price_list(self, switching: float) -> PriceList:
        loads = list(self._loads(switching))
        limits = [0.0, *(limit for _, limit, _ in loads if limit < math.inf)]
        edges = np.unique(np.concatenate([limits, *(curve.edges for curve in self.per_kw)]))
        intercepts, slopes = np.zeros((2, len(self.shares), len(edges)))
        for curve, limit, kw in loads:
            piece = np.searchsorted(curve.edges[1:], edges, side="right")
            intercept, slope = curve.intercepts[piece], curve.slopes[piece]
            if (back := edges >= limit).any():
                intercept[back], slope[back] = curve(limit), 0
            intercepts += np.outer(kw, intercept)
            slopes += np.outer(kw, slope)
        return PriceList(edges, intercepts, slopes)

    def _loads(self, switching: float) -> Iterator[tuple[Curve, float, Floats]]:
        for limit, by_group in self.kw.items():
            for curve, kw in zip(self.per_kw, by_group.T, strict=True):
                if kw.any():
                    yield curve, switching if limit is None else limit, kw
