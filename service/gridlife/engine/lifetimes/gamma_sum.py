"""A life that is the sum of independent gamma times; an exponential phase is one of shape 1.

The curve is found once, by inverting the sum's Laplace transform along a path through the saddle
point. Unlike a matrix exponential or a convolution, that keeps its relative precision in both
tails, however unequal the terms are. It is kept as a spline of ln H against ln t, where H = −ln R
is the cumulative hazard: a curve that is straight at both ends, and so extends to any age.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes.base import Lifetime
from gridlife.engine.lifetimes.gamma import Gamma

if TYPE_CHECKING:
    from scipy.interpolate import CubicHermiteSpline

_LOG_RANGE = (-100.0, 14.0)
"""The span of the spline, as ln(age / mean)."""
_KNOT_STEP = 0.01
_PATH_STEP = 0.06
_PATH = np.arange(0.0, 7.5, _PATH_STEP)
_BEND = 0.5
"""The path leans right, where the integrand dies out. Below 1 it keeps clear of the poles."""
_TINY = 1e-300


@dataclass(frozen=True)
class GammaSum(Lifetime):
    terms: tuple[Gamma, ...]

    def log_survival(self, age: Floats) -> Floats:
        return np.where(age > 0, -np.exp(self._curve.forward(self._log_age(age))), 0.0)

    def age_at(self, log_survival: Floats) -> Floats:
        target = np.log(np.clip(-log_survival, _TINY, 1e100))
        x = self._curve.backward(target)
        x -= (self._curve.forward(x) - target) / self._curve.forward(x, 1)
        age = np.where(log_survival < 0, self.mean * np.exp(x), 0.0)
        return np.where(np.isneginf(log_survival), np.inf, age)

    def log_hazard(self, age: Floats) -> Floats:
        x = self._log_age(age)
        logs: Floats = self._curve.forward(x) + np.log(self._curve.forward(x, 1) / self.mean) - x
        return logs

    def stretched(self, factor: float) -> Self:
        return type(self)(tuple(term.stretched(factor) for term in self.terms))

    @cached_property
    def mean(self) -> float:
        return sum(term.mean for term in self.terms)

    @property
    def wears_out(self) -> bool:
        return all(term.wears_out for term in self.terms)

    def _log_age(self, age: Floats) -> Floats:
        return np.log(np.maximum(age / self.mean, _TINY))

    @cached_property
    def _curve(self) -> "_Curve":
        # Rounded and with mean 1, so that stretched copies share a curve.
        return _tabulate(
            tuple(float(f"{term.shape:.11e}") for term in self.terms),
            tuple(float(f"{term.scale / self.mean:.11e}") for term in self.terms),
        )


@dataclass(frozen=True)
class _Curve:
    forward: "CubicHermiteSpline"
    """ln H from ln t."""
    backward: "CubicHermiteSpline"


@lru_cache(maxsize=512)
def _tabulate(shapes: tuple[float, ...], scales: tuple[float, ...]) -> _Curve:
    """For a sum whose mean is 1. The knots are closest around the mean."""
    shape, scale = np.array(shapes), np.array(scales)
    spread = min(math.sqrt(shape @ scale**2), 0.5)
    first, last = np.arcsinh(np.array(_LOG_RANGE) / spread)
    x = spread * np.sinh(np.arange(first, last, _KNOT_STEP))
    early, late = np.exp(x[x < 0]), np.exp(x[x >= 0])

    log_failed, rate = _tail(shape, scale, early, upper=False)
    failed = np.maximum(np.exp(log_failed), _TINY)
    excess = -np.log1p(-failed) / failed
    log_survived, hazard = _tail(shape, scale, late, upper=True)
    y = np.concatenate([log_failed + np.log(excess), np.log(-log_survived)])
    slope = np.concatenate([early * rate / ((1 - failed) * excess), late * hazard / -log_survived])
    return _Curve(_with_straight_ends(x, y, slope), _with_straight_ends(y, x, 1 / slope))


def _with_straight_ends(x: Floats, y: Floats, slope: Floats) -> "CubicHermiteSpline":
    from scipy.interpolate import CubicHermiteSpline

    spline = CubicHermiteSpline(
        np.concatenate([[x[0] - 1], x, [x[-1] + 1]]),
        np.concatenate([[y[0] - slope[0]], y, [y[-1] + slope[-1]]]),
        np.concatenate([slope[:1], slope, slope[-1:]]),
    )
    spline.c[:2, [0, -1]] = 0.0
    return spline


def _tail(shape: Floats, scale: Floats, time: Floats, *, upper: bool) -> tuple[Floats, Floats]:
    """ln P(sum > time), or of P(sum < time); and the density divided by that probability.

    With M the moment generating function, the probability is ±∫ M(s) exp(−s·time) / s ds / 2πi,
    passing right of 0 for the upper tail and left of it for the lower.
    """
    low, high = np.full_like(time, -35.0), np.full_like(time, 35.0 if upper else 130.0)
    for _ in range(45):  # bisection for the saddle point
        middle = (low + high) / 2
        saddle = special.expit(middle) / scale.max() if upper else -np.exp(middle)
        tilted = scale / (1 - saddle[:, None] * scale)
        beyond = (tilted @ shape - 1 / saddle > time) == upper
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    width = 1 / np.sqrt(tilted**2 @ shape + saddle**-2.0)

    offset = width[:, None] * (1j * np.sinh(_PATH) + _BEND * (np.cosh(_PATH) - 1))
    left, down = -offset.real, -offset.imag  # Real arithmetic is several times as fast.
    log_size, angle = left * time[:, None], down * time[:, None]
    for power, each in zip(shape, tilted.T[:, :, None], strict=True):
        real, imaginary = 1 + left * each, down * each
        log_size -= power / 2 * np.log(real * real + imaginary * imaginary)
        angle -= power * np.arctan2(imaginary, real)
    weights = (np.cosh(_PATH) - 1j * _BEND * np.sinh(_PATH)) * _PATH_STEP / math.pi
    weights[0] /= 2
    terms = np.exp(log_size + 1j * angle) * weights
    density = terms.sum(axis=1).real
    probability = np.abs((terms / (saddle[:, None] + offset)).sum(axis=1).real)
    log_peak = np.log(tilted / scale) @ shape - saddle * time
    return log_peak + np.log(width * probability), density / probability
