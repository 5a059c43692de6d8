"""A family as the search sees it, and the two families that are differentiated numerically."""

from abc import ABC, abstractmethod

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.likelihood import Likelihood
from gridlife.engine.fitting.newton import Expansion, by_differences
from gridlife.engine.fitting.results import Curve, jacobian
from gridlife.engine.lifetimes import Gamma, Herz, Lifetime


class Model(ABC):
    """A log-likelihood in coordinates that suit the search, with bounds on them."""

    low: Floats
    high: Floats
    shape_axis = 0
    """The coordinate that is a logarithm of how sharply the hazard changes."""
    curve: Curve

    @abstractmethod
    def starts(self, typical_age: float) -> list[Floats]: ...

    @abstractmethod
    def expand(self, at: Floats) -> Expansion: ...

    @abstractmethod
    def scores(self, at: Floats) -> Floats:
        """The gradient of the term of one unit of each record: a row for each record."""

    def working(self, at: Floats) -> Floats:
        """The coordinates as `Fit.working` has them."""
        return at

    def lifetime(self, at: Floats) -> Lifetime:
        return self.curve(self.working(at), None)


class _Numerical(Model):
    likelihood: Likelihood

    def value(self, at: Floats) -> float:
        return self.likelihood(self.lifetime(at))

    def expand(self, at: Floats) -> Expansion:
        return by_differences(self.value, at)

    def scores(self, at: Floats) -> Floats:
        return jacobian(lambda point: self.likelihood.each(self.lifetime(point)), at)

    def _best(self, candidates: list[Floats], count: int) -> list[Floats]:
        values = np.nan_to_num([self.value(point) for point in candidates], nan=-np.inf)
        return [candidates[index] for index in np.argsort(values)[::-1][:count]]


class GammaModel(_Numerical):
    """In ln shape and ln mean, which are far less correlated than shape and scale."""

    def __init__(self, likelihood: Likelihood) -> None:
        self.likelihood = likelihood
        self.low, self.high = np.log([0.01, 1e-9]), np.log([1e5, 1e12])
        self.curve = lambda working, _: Gamma(*np.exp(working).tolist())

    def starts(self, typical_age: float) -> list[Floats]:
        return self._best([np.log([k, typical_age * f]) for k in (1, 5) for f in (1, 2, 8)], 1)

    def working(self, at: Floats) -> Floats:
        return np.array([at[0], at[1] - at[0]])


class HerzModel(_Numerical):
    """For a given c, in ln(1 + a) and ln b."""

    shape_axis = 1

    def __init__(self, likelihood: Likelihood, c: float) -> None:
        self.likelihood, self.c = likelihood, c
        self.low, self.high = np.array([-9.0, -16.0]), np.array([300.0, 9.0])
        self.curve = herz_curve(c, c)

    def starts(self, typical_age: float) -> list[Floats]:
        span = max(typical_age - self.c, typical_age / 20)
        with_median = [
            np.array([u, np.log(np.logaddexp(0, u) / (span * factor))])
            for u in (-1.0, 0.5, 2.0, 5.0, 12.0)
            for factor in (1, 2, 8)
        ]
        return self._best(with_median, 2)


def herz_curve(c: float, onset: float) -> Curve:
    """The curve fitted for `c`, with the same hazard beginning already at `onset`."""

    def curve(working: Floats, _: Floats | None) -> Lifetime:
        a, b = float(np.expm1(working[0])), float(np.exp(working[1]))
        # A falling hazard has a pole if carried back, so it is moved instead.
        return Herz(a * float(np.exp(min(b * (c - onset), 300))) if a > 0 else a, b, onset)

    return curve
