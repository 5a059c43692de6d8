"""The Herz family: nothing fails before `c`, and the hazard then levels off at `b`."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes.base import Lifetime

_FLATTEST, _STEEPEST = 1e-6, 700.0
"""The range of b · (t50 − c) in which `a` is a float above −1."""


@dataclass(frozen=True)
class Herz(Lifetime):
    """R(t) = (a + 1) / (a + exp(b (t − c))) beyond c, with a > −1, b > 0 and c ≥ 0."""

    a: float
    b: float
    c: float

    @classmethod
    def from_ages(cls, t100: float, t50: float, t10: float) -> Self:
        """The curve through the ages that 100, 50 and 10 % reach."""
        from scipy import optimize

        if not 0 <= t100 < t50 < t10:
            raise ValueError("the ages must rise")
        ratio = (t10 - t100) / (t50 - t100)

        def excess(u: float) -> float:
            return 1 + math.log1p(-8 * math.expm1(-u)) / u - ratio

        if excess(_FLATTEST) <= 0:
            raise ValueError(
                "no Herz curve has so long a tail: the last age must be less than 9 times as far "
                "from the first as the middle one is"
            )
        if excess(_STEEPEST) > 0:
            raise ValueError("no Herz curve falls so steeply: move the last two ages apart")
        u = optimize.brentq(excess, _FLATTEST, _STEEPEST, xtol=1e-15)
        return cls(math.exp(u) - 2, u / (t50 - t100), t100)

    def log_survival(self, age: Floats) -> Floats:
        return -np.logaddexp(0.0, _log_expm1(self._worn(age)) - math.log1p(self.a))

    def age_at(self, log_survival: Floats) -> Floats:
        return self.c + np.logaddexp(0.0, _log_expm1(-log_survival) + math.log1p(self.a)) / self.b

    def log_hazard(self, age: Floats) -> Floats:
        logs = math.log(self.b) - np.log1p(self.a * np.exp(-self._worn(age)))
        return np.where(age < self.c, -np.inf, logs)

    def mean_residual(self, age: Floats) -> Floats:
        z = self.a * np.exp(-self._worn(age))
        safe = np.where(z == 0, 1.0, z)
        beyond = np.where(z == 0, 1.0, (1 + safe) / safe * np.log1p(safe)) / self.b
        return np.maximum(self.c - age, 0.0) + beyond

    def stretched(self, factor: float) -> Self:
        return type(self)(self.a, self.b / factor, self.c * factor)

    @property
    def mean(self) -> float:
        return float(self.mean_residual(np.array(0.0)))

    @property
    def wears_out(self) -> bool:
        return self.a > -1e-12  # three ages on an exponential curve give a = 0 but for rounding

    def _worn(self, age: Floats) -> Floats:
        return self.b * np.maximum(age - self.c, 0.0)


def _log_expm1(x: Floats) -> Floats:
    """ln(eˣ − 1), without overflow."""
    with np.errstate(divide="ignore"):
        return x + np.log(-np.expm1(-x))
