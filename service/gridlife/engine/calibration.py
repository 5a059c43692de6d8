"""A survival curve from retiring a whole cohort, one drawn asset at a time, at a chosen rate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.lifetimes import Herz

ROUNDING = 1e-10
"""Shares closer than this are equal, so that ten tenths make a whole."""

_STEEPEST = 690.0
"""The highest ln(1 + a) that is tried."""


@dataclass(frozen=True, eq=False)
class Selection:
    """The assets in service, and how they are to be retired."""

    age: Ints
    """At the start of the first year."""
    quantity: Floats
    rates: Floats
    """The share of the initial quantity to retire in each year. They sum to at least 1."""
    upper_percent: float
    lower_percent: float


@dataclass(frozen=True, eq=False)
class Retirements:
    """A row for each replication. Columns count ages from 0, or years from the first."""

    quantity_by_age: Floats
    count_by_age: Floats
    quantity_by_year: Floats
    count_by_year: Floats
    youngest_first: Floats
    """The share of draws at which several ages were left but the band gave no centre."""


def years_needed(rates: Floats) -> int | None:
    """The years until the rates sum to the whole; None if they never do."""
    years = int(np.searchsorted(np.cumsum(rates), 1 - ROUNDING)) + 1
    return years if years <= len(rates) else None


def centre_and_spread(
    ages: Floats, at_most: Ints, upper_percent: float, lower_percent: float
) -> tuple[Floats, Floats, Floats]:
    """μ and σ for each row, and 1 where they fell back on the youngest age.

    `ages` rise along a row; `at_most` counts the assets up to each, to the same total in all rows.
    """
    left = int(at_most[0, -1])
    rows = np.arange(len(ages))

    def age_at(index: int) -> Floats:
        found: Floats = ages[rows, (at_most > index).argmax(axis=1)]
        return found

    old_index = round(left * (100 - lower_percent) / 100)
    if old_index >= left:
        return age_at(0), np.ones(len(ages)), np.ones(len(ages))
    old, young = age_at(old_index), age_at(round(left * (100 - upper_percent) / 100))
    centre, spread = np.rint((old + young) / 2), np.rint((old - young) / 2)
    narrow = spread < 1
    if narrow.any():
        centre, spread = np.where(narrow, age_at(0), centre), np.maximum(spread, 1.0)
    return centre, spread, narrow.astype(float)


def simulate(
    selection: Selection,
    seed: int,
    replications: Sequence[int],
    progress: Callable[[float], None] = lambda share: None,
) -> Retirements:
    """The numbered replications, side by side. Each depends on the seed and its number alone.

    Drawing an asset in proportion to φ(age) / (assets of that age) is drawing an age in proportion
    to φ, then any asset of it. So each age's assets are shuffled once and taken in turn, and a draw
    costs as much as there are ages. Carrying each year's excess forward puts a draw in the first
    year whose summed quota exceeds all that was retired before it.
    """
    order = np.lexsort((selection.quantity, selection.age))
    quantity = selection.quantity[order]
    ages, group, sizes = np.unique(selection.age[order], return_inverse=True, return_counts=True)
    assets, rows = len(quantity), np.arange(len(replications))
    chance, shuffled = np.empty((assets, len(rows))), np.empty((len(rows), assets))
    for row, number in enumerate(replications):
        random = np.random.default_rng([seed, number])
        chance[:, row] = random.random(assets)
        mixed = random.permutation(assets)
        shuffled[row] = quantity[mixed[np.argsort(group[mixed], kind="stable")]]

    due = (np.cumsum(selection.rates) - ROUNDING) * quantity.sum()
    due[-1] = np.inf
    first_of, steps = np.cumsum(sizes) - sizes, np.triu(np.ones((len(ages),) * 2, dtype=np.int64))
    left, at_most = np.tile(sizes, (len(rows), 1)), np.tile(np.cumsum(sizes), (len(rows), 1))
    retired, fallbacks = np.zeros(len(rows)), np.zeros(len(rows))
    by_age = np.zeros((2, len(rows), int(ages[-1]) + len(due)))
    by_year = np.zeros((2, len(rows), len(due)))
    first_ages = ages.astype(float)
    for draw in range(assets):
        if draw % 256 == 0:
            progress(draw / assets)
        year = due.searchsorted(retired, side="right")
        now = first_ages + year[:, None]
        centre, spread, fell_back = centre_and_spread(
            now, at_most, selection.upper_percent, selection.lower_percent
        )
        if fell_back.any():
            fallbacks += fell_back * (left.max(axis=1) < assets - draw)
        distance = (now - centre[:, None]) / spread[:, None]
        # Weights under e⁻⁶⁰⁰ are never drawn, and smaller ones are slow to compute.
        density = np.exp(np.maximum(-0.5 * distance * distance, -600.0))
        summed = (density * (left > 0)).cumsum(axis=1)
        drawn = (summed > (chance[draw] * summed[:, -1])[:, None]).argmax(axis=1)
        left[rows, drawn] -= 1
        at_most -= steps[drawn]
        size = shuffled[rows, first_of[drawn] + left[rows, drawn]]
        retired += size
        for (quantities, counts), column in ((by_age, ages[drawn] + year), (by_year, year)):
            quantities[rows, column] += size
            counts[rows, column] += 1
    return Retirements(by_age[0], by_age[1], by_year[0], by_year[1], fallbacks / assets)


def share_reaching(quantity_by_age: Floats) -> Floats:
    """G: for each whole age, the share retired at that age or later."""
    later = np.cumsum(quantity_by_age[..., ::-1], axis=-1)[..., ::-1]
    share: Floats = later / later[..., :1]
    return share


def three_ages(reaching: Floats, count_by_age: Floats) -> tuple[int, int, int]:
    """t100, the lowest age that two assets share (or the lowest of all), then t50 and t10."""
    shared = count_by_age >= 2
    t100 = int(np.argmax(shared if shared.any() else count_by_age > 0))
    t50, t10 = (int(np.sum(reaching >= share - ROUNDING)) - 1 for share in (0.5, 0.1))
    return t100, t50, t10


@dataclass(frozen=True)
class LeastSquares:
    curve: Herz
    r_squared: float


def least_squares_herz(age: Floats, share: Floats, c: float) -> LeastSquares | None:
    """The Herz curve with this c and a ≥ 0 that is nearest to falling shares at rising ages.

    None where fewer than two of the ages lie beyond c, as a and b are then not determined.
    """
    from scipy import optimize

    beyond = age > c
    if beyond.sum() < 2 or np.ptp(share) == 0:
        return None
    worn, seen = age[beyond] - c, share[beyond]

    def survival(at: Floats) -> Floats:
        x = math.exp(at[1]) * worn
        shares: Floats = special.expit(at[0] - x - np.log(-np.expm1(-x)))
        return shares

    def misses(at: Floats) -> Floats:
        return survival(at) - seen

    def slopes(at: Floats) -> Floats:
        x, s = math.exp(at[1]) * worn, survival(at)
        return np.column_stack([s * (1 - s), s * (1 - s) * x / np.expm1(-x)])

    # The parameters are ln(1 + a) and ln b. Each start has the median of the shares.
    median = float(np.interp(-0.5, -seen, worn))
    starts = [
        np.array([p, math.log(np.logaddexp(0, p) / median)]) for p in np.geomspace(0.01, 600, 25)
    ]
    best = optimize.least_squares(
        misses,
        starts[int(np.argmin([np.sum(misses(at) ** 2) for at in starts]))],
        slopes,
        bounds=([0, math.log(1e-8)], [_STEEPEST, math.log(900)]),
        x_scale="jac",
        ftol=1e-12,
        xtol=1e-12,
        gtol=1e-12,
    )
    curve = Herz(math.expm1(best.x[0]), math.exp(best.x[1]), c)
    error = np.sum((np.exp(curve.log_survival(age)) - share) ** 2)
    return LeastSquares(curve, float(1 - error / np.sum((share - share.mean()) ** 2)))
