"""How long an outage lasts. Time is in hours."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Singles


@dataclass(frozen=True)
class Duration:
    """A Weibull distribution of the time from fault to repair."""

    shape: float
    scale: float

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    def mean_up_to(self, limit: float) -> float:
        """E[min(D, limit)], the integral of the survival function from 0 to `limit`."""
        with np.errstate(over="ignore"):
            exposure = np.power(limit / self.scale, self.shape)
        if exposure < 1e-12:
            return limit
        return self.mean * float(special.gammainc(1 / self.shape, exposure))

    def draw(self, rng: np.random.Generator, count: int) -> Singles:
        """By inversion, in single precision: several times as fast as `rng.weibull`."""
        bits = rng.bit_generator.random_raw((count + 1) // 2).view(np.uint32)[:count]
        bits >>= 9
        # The midpoints of 2²³ equal cells: exact in single precision, and never 0 or 1.
        hours: Singles = bits.view(np.int32).astype(np.float32)
        hours += 0.5
        hours *= 2.0**-23
        np.log(hours, out=hours)
        np.negative(hours, out=hours)
        np.log(hours, out=hours)
        hours *= 1 / self.shape
        np.exp(hours, out=hours)
        hours *= self.scale
        return hours


@dataclass(frozen=True)
class FixedDuration:
    """An outage that always lasts as long."""

    mean: float

    def mean_up_to(self, limit: float) -> float:
        return min(self.mean, limit)

    def draw(self, rng: np.random.Generator, count: int) -> Singles:
        """Rounded up, so that one on the limit of a tariff's bracket stays in that bracket."""
        hours = np.full(count, self.mean, dtype=np.float32)
        if float(np.float32(self.mean)) < self.mean:
            np.nextafter(hours, np.float32(np.inf), out=hours)
        return hours
