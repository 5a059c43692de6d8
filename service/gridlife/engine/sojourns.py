"""Mean times in grades 1 to 4, from pairs of inspections of the same component.

The grade is a Markov chain that only moves forward, one grade at a time, and stays in grade 5.
A pair's likelihood is its entry of exp(Q·interval), which sums over the unseen dates of change.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints

GRADES = 5
P10_SHARE = -math.log(0.9)
"""The 10th percentile of an exponential time, as a share of its mean."""

SHORTEST_YEARS, LONGEST_YEARS = 0.1, 1000.0
"""The range searched. An interval that reaches either end is open on that side."""

_TICKS_PER_YEAR = 1461
"""Quarter days, in which both whole days and whole years are exact."""
_LIMITS = (math.log(SHORTEST_YEARS), math.log(LONGEST_YEARS))
_STEP = 1e-5

Cost = Callable[[Floats], Floats]
"""The negative log-likelihood of each row of parameters."""


@dataclass(frozen=True)
class Pairs:
    """`count` components went from grade `first` to `second`, which is no better, in `years`."""

    first: Ints
    second: Ints
    years: Floats
    count: Floats

    def exits(self) -> Floats:
        """How many were seen to leave each of the grades 1 to 4, or to pass through it."""
        return np.array(
            [self.count[(self.first <= g) & (self.second > g)].sum() for g in range(1, GRADES)]
        )


@dataclass(frozen=True)
class Estimate:
    """A mean in years, with its profile-likelihood interval. An open side is None."""

    mean: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class SojournFit:
    grades: list[Estimate]
    total: Estimate | None
    """From new to grade 5. None unless every grade's interval is closed."""
    log_likelihood: float


def _powers(matrix: Floats, count: int) -> Floats:
    """Powers 0 to at least `count` − 1 of each of a stack of matrices, along axis 1."""
    stack = len(matrix)
    table = np.broadcast_to(np.eye(GRADES), matrix.shape)
    while table.shape[1] < count * GRADES:
        table = np.concatenate([table, table @ matrix], axis=1)
        matrix = matrix @ matrix
    return table.reshape(stack, -1, GRADES, GRADES)


def _ticks(years: Floats) -> Ints:
    return np.maximum(np.rint(years * _TICKS_PER_YEAR), 1).astype(np.int64)


def _chances(means: Floats, first: Ints, second: Ints, ticks: Ints) -> Floats:
    """P(second | first) for each row of means, as a power of the matrix for one tick.

    Products of non-negative matrices keep tiny chances accurate, and allow equal means, where
    the closed form divides by zero.
    """
    unit = int(np.gcd.reduce(ticks))
    steps = ticks // unit
    generator = np.zeros((len(means), GRADES, GRADES))
    at = np.arange(GRADES - 1)
    generator[:, at, at + 1] = 1 / (means * _TICKS_PER_YEAR)
    generator[:, at, at] = -generator[:, at, at + 1]
    tick = identity = np.eye(GRADES)
    for order in range(9, 0, -1):
        tick = identity + generator @ tick / order
    step = np.linalg.matrix_power(tick, unit)
    fine = _powers(step, math.isqrt(int(steps.max())) + 1)
    size = fine.shape[1]
    coarse = _powers(fine[:, -1] @ step, int(steps.max()) // size + 1)
    rows = coarse[:, steps // size, first - 1]
    columns = fine.swapaxes(2, 3)[:, steps % size, second - 1]
    return np.asarray(np.einsum("kng,kng->kn", rows, columns))


def transition_chances(means: Floats, first: Ints, years: Floats) -> Floats:
    """For each start and interval, the chance of each of the five grades at its end."""
    second = np.tile(np.arange(1, GRADES + 1), len(first))
    chances = _chances(means[None], first.repeat(GRADES), second, _ticks(years).repeat(GRADES))
    return chances.reshape(-1, GRADES)


def _cost_of(pairs: Pairs) -> Cost:
    keys = np.stack([pairs.first, pairs.second, _ticks(pairs.years)])
    (first, second, ticks), group = np.unique(keys, axis=1, return_inverse=True)
    count = np.bincount(group.ravel(), pairs.count)

    def cost(log_means: Floats) -> Floats:
        chances = _chances(np.exp(log_means), first, second, ticks)
        return np.asarray(-np.log(np.maximum(chances, 1e-300)) @ count)

    return cost


def _minimise(
    cost: Cost, start: Floats, scale: Floats, limits: tuple[float, float]
) -> tuple[Floats, float]:
    """`scale` is roughly each parameter's standard error, which makes the search well-shaped."""
    from scipy import optimize

    size = len(start)
    shifts = np.vstack([np.zeros(size), np.eye(size), -np.eye(size)]) * _STEP

    def with_slope(scaled: Floats) -> tuple[float, Floats]:
        values = cost(scaled * scale + shifts)
        return values[0], (values[1 : size + 1] - values[size + 1 :]) / (2 * _STEP) * scale

    found = optimize.minimize(
        with_slope,
        start / scale,
        jac=True,
        method="L-BFGS-B",
        bounds=[(limits[0] / s, limits[1] / s) for s in scale],
        options={"ftol": 1e-14, "gtol": 1e-4},
    )
    return found.x * scale, float(found.fun)


def _profile(
    cost: Cost,
    best: Floats,
    scale: Floats,
    index: int,
    z: float,
    limits: tuple[float, float] = _LIMITS,
) -> Estimate:
    """Where the likelihood, maximised over the other parameters, has fallen by z² / 2."""
    from scipy import optimize

    least = float(cost(best[None])[0])
    centre = float(best[index])
    known = {centre: -z}

    def excess(value: float) -> float:
        if value not in known:
            _, found = _minimise(
                lambda others: cost(np.insert(others, index, value, axis=1)),
                np.delete(best, index),
                np.delete(scale, index),
                limits,
            )
            known[value] = math.sqrt(2 * max(found - least, 0)) - z
        return known[value]

    def end(direction: int) -> float | None:
        inner, reach = centre, 1.2 * z * scale[index]
        while True:
            outer = float(np.clip(centre + direction * reach, *_LIMITS))
            if excess(outer) > 0:
                return math.exp(optimize.brentq(excess, inner, outer, xtol=2e-3 * scale[index]))
            if outer in _LIMITS:
                return None
            inner, reach = outer, reach * 2

    return Estimate(math.exp(centre), end(-1), end(1))


def _total(cost: Cost, best: Floats, scale: Floats, z: float) -> Estimate:
    """Profiles the sum, with the first three means as ratios to the fourth."""

    def by_total(rows: Floats) -> Floats:
        ratios = np.pad(rows[:, :-1], ((0, 0), (0, 1)))
        shares = ratios - np.log(np.exp(ratios).sum(axis=1, keepdims=True))
        return cost(np.maximum(rows[:, -1:] + shares, _LIMITS[0]))

    start = np.append(best[:-1] - best[-1], np.log(np.exp(best).sum()))
    scale = np.append(scale[:-1], scale.mean() / 2)
    span = _LIMITS[1] - _LIMITS[0]
    return _profile(by_total, start, scale, GRADES - 2, z, (-span, span))


def fit(
    pairs: Pairs, confidence: float = 0.9, progress: Callable[[float], None] = lambda _: None
) -> SojournFit:
    """Maximum likelihood. A grade that the pairs say nothing about gets an open interval."""
    cost, exits = _cost_of(pairs), pairs.exits()
    shared = pairs.count * pairs.years / (pairs.second - pairs.first + 1)
    spent = [shared[(pairs.first <= g) & (pairs.second >= g)].sum() for g in range(1, GRADES)]
    start = np.clip(np.log((np.array(spent) + 1) / (exits + 0.5)), *_LIMITS)
    scale = 1 / np.sqrt(exits + 1)
    best, least = _minimise(cost, start, scale, _LIMITS)
    z = float(special.ndtri(0.5 + confidence / 2))
    grades = []
    for index in range(GRADES - 1):
        progress((index + 1) / (GRADES + 1))
        grades.append(_profile(cost, best, scale, index, z))
    closed = all(grade.low and grade.high for grade in grades)
    return SojournFit(grades, _total(cost, best, scale, z) if closed else None, -least)
