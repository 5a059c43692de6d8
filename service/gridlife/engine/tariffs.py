"""Prices that are piecewise linear in an interruption's duration. Time is in hours."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.outages import Duration

_HAIR = 1e-9
"""A duration this close to a limit is on it, so that 0.1 + 3.9 hours is priced as 4."""


@dataclass(frozen=True)
class DurationClasses:
    """Durations that each occur with a probability."""

    hours: Sequence[float] | Floats
    probabilities: Sequence[float] | Floats


Spread = float | DurationClasses | Duration
"""A duration: fixed, in classes, or Weibull."""


def edge(hours: float, *, included: bool = True) -> float:
    """Where a piece starts that holds from `hours`, or only beyond it."""
    return hours - _HAIR if included else hours + _HAIR


@dataclass(frozen=True)
class Curve:
    """`intercepts[i] + slopes[i] · hours` from `edges[i]` to the next edge. It may jump.

    The edges rise, and the first is `edge(0)`.
    """

    edges: Floats
    intercepts: Floats
    slopes: Floats

    @classmethod
    def of(cls, pieces: Iterable[tuple[float, float, float]]) -> "Curve":
        """From (edge, intercept, slope) triples."""
        edges, intercepts, slopes = np.array(list(pieces), dtype=float).T
        return cls(edges, intercepts, slopes)

    @classmethod
    def line(cls, intercept: float = 0.0, slope: float = 0.0) -> "Curve":
        return cls.of([(edge(0), intercept, slope)])

    def __call__(self, hours: ArrayLike) -> Floats:
        at = np.asarray(hours, dtype=float)
        piece = np.searchsorted(self.edges[1:], at, side="right")
        return np.asarray(self.intercepts[piece] + self.slopes[piece] * at)

    def scaled(self, factor: float) -> "Curve":
        return Curve(self.edges, self.intercepts * factor, self.slopes * factor)

    def capped(self, most: float) -> "Curve":
        """The lesser of this curve, whose slopes are not negative, and `most`."""
        pieces = []
        ends = [*self.edges[1:], math.inf]
        for start, end, intercept, slope in zip(
            self.edges, ends, self.intercepts, self.slopes, strict=True
        ):
            if intercept + slope * start >= most:
                pieces.append((start, most, 0.0))
                continue
            pieces.append((start, intercept, slope))
            if slope > 0 and (reached := float(most - intercept) / float(slope)) < end:
                pieces.append((reached, most, 0.0))
        return Curve.of(pieces)

    def expected(self, duration: Spread, up_to: float = math.inf) -> float:
        """E[curve(min(D, up_to))], exactly. `up_to` is when switching restores supply."""
        if isinstance(duration, Duration):
            return self._over_weibull(duration, up_to)
        if isinstance(duration, DurationClasses):
            return float(np.dot(self(np.minimum(duration.hours, up_to)), duration.probabilities))
        return float(self(min(duration, up_to)))

    def _over_weibull(self, duration: Duration, up_to: float) -> float:
        limits = np.clip(np.append(self.edges, math.inf), 0, up_to)
        with np.errstate(over="ignore"):
            exposure = (limits / duration.scale) ** duration.shape
        survival = np.exp(-exposure)
        # E[D; D > limit] is the mean times the upper incomplete gamma function.
        hours_beyond = duration.mean * special.gammaincc(1 + 1 / duration.shape, exposure)
        ended = -(self.intercepts @ np.diff(survival) + self.slopes @ np.diff(hours_beyond))
        switched = survival[-1] * self(up_to) if math.isfinite(up_to) else 0.0
        return float(ended + switched)


def blend(parts: Iterable[tuple[float, Curve]]) -> Curve:
    """The sum of curves, each times its weight."""
    weighted = list(parts)
    edges = np.unique(np.concatenate([[edge(0)], *(curve.edges for _, curve in weighted)]))
    intercepts, slopes = np.zeros_like(edges), np.zeros_like(edges)
    for weight, curve in weighted:
        piece = np.searchsorted(curve.edges[1:], edges, side="right")
        intercepts += weight * curve.intercepts[piece]
        slopes += weight * curve.slopes[piece]
    return Curve(edges, intercepts, slopes)
