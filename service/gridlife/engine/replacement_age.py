"""Age replacement: a unit is replaced when it fails or reaches age T, for ever.

With δ the continuous discount rate, I = ∫₀ᵀ e^(−δt) R dt and G = ∫₀ᵀ e^(−δt) dF, the equivalent
annual cost is

    Cp (1 / I − δ) + (Cf − Cp) G / I.

Neither 1 / I nor G / I depends on the costs. So the best T for any costs is where the lower convex
hull of the curve that the two trace has the slope −Cp / (Cf − Cp): one table serves a whole fleet,
nothing is iterated, and the minimum is the global one whatever the shape of the hazard.
"""

from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime, Weibull

LEAST_SAVING = 1e-6
"""As a share of the cost of running to failure. An age that saves less is no answer."""

_LOG_SURVIVALS = -np.geomspace(1e-16, 50, 8000)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_FLAT = 1e-7


@dataclass(frozen=True)
class Optima:
    """An entry for each pair of costs."""

    age: Floats
    """Infinite where running to failure is best."""
    annual_cost: Floats
    run_to_failure_cost: Floats


class AgeReplacement:
    """The policy for one lifetime, at a continuous discount rate of zero or more."""

    def __init__(self, lifetime: Lifetime, rate: float) -> None:
        from scipy.optimize import isotonic_regression

        self._lifetime, self._rate = lifetime, rate
        self._ages = ages = _knots(lifetime, rate)
        service, failures = self._between(ages[:-1], ages[1:])
        self._service = np.concatenate([[0.0], np.cumsum(service)])
        self._failures = np.concatenate([[0.0], np.cumsum(failures)])

        # The cost ratio at which both ends of a step cost the same: h I − G at its middle.
        steps = 1 + np.flatnonzero(service[1:] > 1e-200)
        before, after = self._service[steps], self._service[steps + 1]
        slopes = failures[steps] / service[steps] * before - self._failures[steps]
        self._hull = isotonic_regression(slopes, weights=service[steps] / before / after).x
        self._steps = steps

    @property
    def wears(self) -> bool:
        """Whether any costs at all would make replacing a working unit pay."""
        return bool(self._hull[-1] > _FLAT)

    def annual_cost(self, age: Floats, preventive: Floats, failure: Floats) -> Floats:
        """Of replacing at `age`, which may be infinite."""
        age = np.minimum(age, self._ages[-1])
        knot = np.searchsorted(self._ages, age, side="right") - 1
        service, failures = self._between(self._ages[knot], age)
        reached = np.exp(self._lifetime.log_survival(age) - self._rate * age)
        cycle = preventive * reached + failure * (self._failures[knot] + failures)
        return np.asarray(cycle / (self._service[knot] + service))

    def optima(self, preventive: Floats, failure: Floats) -> Optima:
        run_to_failure = failure * (self._failures[-1] / self._service[-1])
        age, cost = np.full(len(failure), np.inf), run_to_failure.copy()
        rows = np.flatnonzero(preventive < (failure - preventive) * self._hull[-1])
        preventive, failure = preventive[rows], failure[rows]
        ratio = preventive / (failure - preventive)

        above = np.searchsorted(self._hull, ratio).clip(1, len(self._hull) - 1)
        low, high = self._hull[above - 1], self._hull[above]
        share = ((ratio - low) / np.maximum(high - low, 1e-200)).clip(0, 1)
        step = self._steps[above]
        left, knot, right = self._ages[step - 1], self._ages[step], self._ages[step + 1]
        between = (left + knot + share * (right - left)) / 2
        # Where the hazard jumps, the best age is the knot itself.
        at_knot, at_between = (self.annual_cost(t, preventive, failure) for t in (knot, between))
        least = np.minimum(at_knot, at_between)
        pays = least < (1 - LEAST_SAVING) * run_to_failure[rows]
        age[rows[pays]] = np.where(at_knot < at_between, knot, between)[pays]
        cost[rows[pays]] = least[pays]
        return Optima(age, cost, run_to_failure)

    def _between(self, start: Floats, end: Floats) -> tuple[Floats, Floats]:
        """What I and G gain from `start` to `end`. G is integrated by parts: no density needed."""
        half = (end - start)[:, None] / 2
        times = start[:, None] + half * (1 + _NODES)
        at_start, inside = self._lifetime.log_survival(start), self._lifetime.log_survival(times)
        weights = half * _WEIGHTS * np.exp(at_start[:, None] - self._rate * times)
        drop = inside - at_start[:, None]
        failed = -np.expm1(self._lifetime.log_survival(end) - at_start)
        failures = failed * np.exp(at_start - self._rate * end)
        failures -= self._rate * np.einsum("sn,sn->s", weights, np.expm1(drop))
        return np.einsum("sn,sn->s", weights, np.exp(drop)), failures


def _knots(lifetime: Lifetime, rate: float) -> Floats:
    """Ages from 0, so close that neither the cumulative hazard nor the discount moves much."""
    ages = lifetime.age_at(_LOG_SURVIVALS)
    ages = ages[np.isfinite(ages) & (ages > 1e-30)]
    before_any_failure = np.linspace(0, ages[0], 16, endpoint=False)
    discounted = np.linspace(0, min(40 / rate, ages[-1]) if rate else 0.0, 200)
    ages = np.unique(np.concatenate([before_any_failure, ages, discounted]))
    return ages[np.diff(ages, prepend=-1.0) > 1e-10 * ages]


def shortcut_age(lifetime: Lifetime, preventive: Floats, failure: Floats) -> Floats:
    """θ (Cp / ((m − 1) Cf))^(1/m): for a Weibull curve, rare failures and no discounting.

    NaN where it does not apply.
    """
    if not isinstance(lifetime, Weibull) or lifetime.shape <= 1:
        return np.full(len(failure), np.nan)
    age = lifetime.scale * (preventive / ((lifetime.shape - 1) * failure)) ** (1 / lifetime.shape)
    return np.where(failure > preventive, age, np.nan)
