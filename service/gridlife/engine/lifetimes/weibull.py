"""The Weibull family."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes.base import Lifetime
from gridlife.engine.lifetimes.gamma import Gamma


@dataclass(frozen=True)
class Weibull(Lifetime):
    """R(t) = exp(−(t / scale) ^ shape)."""

    shape: float
    scale: float

    @classmethod
    def from_moments(cls, mean: float, std: float) -> Self:
        """By the customary shape = (std / mean) ^ −1.08: the mean is exact, the spread close."""
        shape = math.pow(std / mean, -1.08)
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    def log_survival(self, age: Floats) -> Floats:
        return -np.power(age / self.scale, self.shape)

    def age_at(self, log_survival: Floats) -> Floats:
        return self.scale * np.power(-log_survival, 1 / self.shape)

    def log_hazard(self, age: Floats) -> Floats:
        rise = np.asarray(special.xlogy(self.shape - 1, age / self.scale), dtype=np.float64)
        return rise + math.log(self.shape / self.scale)

    def mean_residual(self, age: Floats) -> Floats:
        """scale / shape · eˣ Γ(1 / shape, x) with x = −ln R, which a gamma's hazard holds."""
        x = -self.log_survival(age)
        young = x < 1e-200
        safe = np.where(young, 1.0, x)
        log_ratio = (1 / self.shape - 1) * np.log(safe) - Gamma(1 / self.shape, 1).log_hazard(safe)
        return np.where(young, self.mean - age, self.scale / self.shape * np.exp(log_ratio))

    def stretched(self, factor: float) -> Self:
        return type(self)(self.shape, self.scale * factor)

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def wears_out(self) -> bool:
        return self.shape >= 1
