"""The gamma family."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes.base import Lifetime

_FAR = -100.0
"""Below this log survival a continued fraction takes over, well before SciPy's underflows."""


@dataclass(frozen=True)
class Gamma(Lifetime):
    """The density is proportional to t ^ (shape − 1) · exp(−t / scale)."""

    shape: float
    scale: float

    @classmethod
    def from_moments(cls, mean: float, std: float) -> Self:
        return cls((mean / std) ** 2, std**2 / mean)

    @classmethod
    def from_mean_and_p10(cls, mean: float, p10: float) -> Self:
        from scipy import optimize

        if not 0 < p10 < mean:
            raise ValueError("the 10th percentile must lie between 0 and the mean")

        def excess(log_shape: float) -> float:
            shape = math.exp(log_shape)
            return float(special.gammainc(shape, shape * p10 / mean)) - 0.1

        shape = math.exp(optimize.brentq(excess, -10, 80, xtol=1e-14))
        return cls(shape, mean / shape)

    def log_survival(self, age: Floats) -> Floats:
        x = np.asarray(age / self.scale, dtype=float)
        early = x < self.shape
        logs = np.empty_like(x)
        logs[early] = np.log1p(-special.gammainc(self.shape, x[early]))
        with np.errstate(divide="ignore"):
            logs[~early] = np.log(special.gammaincc(self.shape, x[~early]))
        if (far := (logs < _FAR) & np.isfinite(x)).any():
            logs[far] = self._log_density(x[far]) - self._far_log_hazard(x[far])
        return logs

    def age_at(self, log_survival: Floats) -> Floats:
        logs = np.asarray(log_survival, dtype=float)
        early = logs > -0.5
        x = np.empty_like(logs)
        x[early] = special.gammaincinv(self.shape, -np.expm1(logs[early]))
        x[~early] = special.gammainccinv(self.shape, np.exp(np.maximum(logs[~early], _FAR)))
        if (far := (logs < _FAR) & np.isfinite(logs)).any():
            guess = x[far]
            for _ in range(20):  # Newton's method
                log_hazard = self._far_log_hazard(guess)
                guess += (self._log_density(guess) - log_hazard - logs[far]) / np.exp(log_hazard)
            x[far] = guess
        return np.where(np.isneginf(logs), np.inf, x * self.scale)

    def log_hazard(self, age: Floats) -> Floats:
        x = np.asarray(age / self.scale, dtype=float)
        survived = self.log_survival(age)
        logs = np.asarray(self._log_density(x) - survived)
        if (far := survived < _FAR).any():
            logs[far] = self._far_log_hazard(x[far])
        return logs - math.log(self.scale)

    def mean_residual(self, age: Floats) -> Floats:
        x = np.asarray(age / self.scale, dtype=float)
        survived = self.log_survival(age)
        log_term = special.xlogy(self.shape, x) - x - math.lgamma(self.shape) - survived
        far = survived < _FAR
        left = np.asarray(self.shape - x + np.exp(np.where(far, 0.0, log_term)))
        left[far] = self._far_mean_residual(x[far])
        return left * self.scale

    def stretched(self, factor: float) -> Self:
        return type(self)(self.shape, self.scale * factor)

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def wears_out(self) -> bool:
        return self.shape > 1 - 1e-9  # an exponential's mean and percentile give 1 but for rounding

    # The rest count time in units of `scale`.

    def _log_density(self, x: Floats) -> Floats:
        logs: Floats = special.xlogy(self.shape - 1, x) - x - math.lgamma(self.shape)
        return logs

    def _far_log_hazard(self, x: Floats) -> Floats:
        return np.log1p((self._far_mean_residual(x) - self.shape) / x)

    def _far_mean_residual(self, x: Floats) -> Floats:
        """Legendre's continued fraction for the incomplete gamma function, less its first term."""
        tail = np.zeros_like(x)
        for k in range(16, 0, -1):
            tail = k * (self.shape - k) / (x + 2 * k + 1 - self.shape + tail)
        return 1 + tail
