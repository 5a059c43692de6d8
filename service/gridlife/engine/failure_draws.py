"""Draws the failures that happen, and little else.

A component's first failure is at F⁻¹(u) for a uniform u. Only the first 16 bits of u are drawn for
every component and iteration. They settle whether it fails within the horizon and in which year,
through a table, unless a year ends inside that 1/65,536 of the range; then the rest of u is drawn
too. The exact time matters only where the successor may fail as well, so it is found only there.
Where failures are rare, not even the 16 bits are drawn for those that do not fail. The result
has the same distribution as drawing every lifetime in full.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.lifetimes import Lifetime, Remaining
from gridlife.engine.renewal import failure_probability

Failures = tuple[Ints, NDArray[np.uint8]]
"""Each failure's iteration, and its year counted from 0. Year `horizon` means "not after all"."""

_CELLS = 2**16
_UNSETTLED = 255
_RARE = 0.02
"""Below this probability it is faster to pick the successes than to make every trial."""
_BATCH = 2**16
"""Failures handled at a time: enough to hide Python's overhead, few enough to stay in the cache."""


def wear_failures(
    rng: np.random.Generator,
    remaining: Remaining,
    counts: Ints,
    successor: Lifetime | None,
    iterations: int,
    horizon: int,
) -> Iterator[Failures]:
    """The failures of `counts[i]` components with each remaining life, in batches."""
    curves = failure_probability(remaining, np.arange(1.0, horizon + 1))
    again = float(successor.cdf(np.array(float(horizon)))) if successor else 0.0
    repeating: list[tuple[Ints, Floats]] = []
    waiting = 0
    for row, (curve, count) in enumerate(zip(curves, counts.tolist(), strict=True)):
        table = _year_table(curve)
        step = max(1, _BATCH * _CELLS // (count * len(table)))
        for start in range(0, iterations, step):
            iteration, cells = _cells_below(rng, count * min(step, iterations - start), len(table))
            unsigned = iteration.view(np.uint64)  # divides about twice as fast
            unsigned //= count
            if start:
                iteration += start
            year = table.take(cells, mode="clip")

            unsettled = np.flatnonzero(year == _UNSETTLED)
            repeats = _pick(rng, len(year), again)
            # One that is in both lists is drawn twice, and the later draw stands.
            refined = np.concatenate([unsettled, repeats])
            uniform = cells[refined] + rng.random(len(refined), dtype=np.float32).astype(float)
            uniform /= _CELLS
            exact_year = curve.searchsorted(uniform, side="right")
            year[unsettled] = exact_year[: len(unsettled)]
            year[repeats] = exact_year[len(unsettled) :]
            yield iteration, year

            if successor and len(repeats):
                time = remaining.quantile(row, uniform[len(unsettled) :])
                repeating.append((iteration[repeats], time))
                waiting += len(repeats)
                if waiting > _BATCH:
                    yield from _later_failures(rng, successor, repeating, again, horizon)
                    repeating, waiting = [], 0
    if successor and repeating:
        yield from _later_failures(rng, successor, repeating, again, horizon)


def random_failures(
    rng: np.random.Generator, per_year: float, iterations: int, horizon: int
) -> Iterator[Failures]:
    """A Poisson process in every iteration, in batches."""
    total = int(rng.poisson(per_year * horizon * iterations))
    for done in range(0, total, _BATCH):
        count = min(_BATCH, total - done)
        yield (
            rng.integers(iterations, size=count),
            rng.integers(horizon, size=count, dtype=np.uint8),
        )


def dated_failures(
    rng: np.random.Generator, by_year: Floats, iterations: int
) -> Iterator[Failures]:
    """A Poisson process whose rate differs from year to year, in batches."""
    total = int(rng.poisson(by_year.sum() * iterations))
    for done in range(0, total, _BATCH):
        count = min(_BATCH, total - done)
        year = rng.choice(len(by_year), size=count, p=by_year / by_year.sum())
        yield rng.integers(iterations, size=count), year.astype(np.uint8)


def _year_table(curve: Floats) -> NDArray[np.uint8]:
    """The year of failure for each 16-bit cell, up to the last in which a failure can fall."""
    ends = np.minimum((curve * _CELLS).astype(np.int64), _CELLS - 1)
    np.maximum.accumulate(ends, out=ends)
    widths = ends.copy()
    widths[1:] -= ends[:-1]
    widths[-1] += 1
    table = np.arange(len(curve), dtype=np.uint8).repeat(widths)
    table[ends] = _UNSETTLED
    return table


def _cells_below(
    rng: np.random.Generator, draws: int, limit: int
) -> tuple[Ints, NDArray[np.uint16]]:
    """Of `draws` random cells, the positions and values of those below `limit`."""
    if limit < _RARE * _CELLS:
        positions = _pick(rng, draws, limit / _CELLS)
        return positions, rng.integers(limit, size=len(positions), dtype=np.uint16)
    cells = rng.bit_generator.random_raw((draws + 3) // 4).view(np.uint16)[:draws]
    positions = np.flatnonzero(cells <= limit - 1)
    return positions, cells.take(positions, mode="clip")


def _pick(rng: np.random.Generator, count: int, probability: float) -> Ints:
    """Which of `count` independent trials succeed."""
    if probability >= _RARE:
        return np.flatnonzero(rng.random(count) < probability)
    successes = rng.binomial(count, probability)
    if not successes:
        return np.empty(0, dtype=np.int64)
    return rng.choice(count, successes, replace=False, shuffle=False)


def _later_failures(
    rng: np.random.Generator,
    successor: Lifetime,
    first: list[tuple[Ints, Floats]],
    again: float,
    horizon: int,
) -> Iterator[Failures]:
    """Those that follow `first` failures whose successor is known to last under `horizon` years."""
    iteration = np.concatenate([iteration for iteration, _ in first])
    time = np.concatenate([time for _, time in first])
    time += successor.quantile(rng.random(len(time)) * again)
    while (inside := time < horizon).any():
        iteration, time = iteration[inside], time[inside]
        yield iteration, time.astype(np.uint8)
        time += successor.quantile(rng.random(len(time)))
