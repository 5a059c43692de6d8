"""Means and scores of graded components.

`counts[..., checkpoint, grade - 1]` is how many have each grade. A mean of nothing is NaN.
"""

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats

Counts = NDArray[np.int64]

GRADES = np.arange(1, 6)


def _ratio(above: Floats | Counts, below: Floats | Counts) -> Floats:
    return np.asarray(above / np.where(below > 0, below, np.nan))


def mean_grades(counts: Counts) -> Floats:
    """The mean at each checkpoint."""
    return _ratio(counts @ GRADES, counts.sum(-1))


def line_grade(counts: Counts, weights: Floats) -> Floats:
    """The weighted mean of the checkpoints' means, over those that have one."""
    used = weights * counts.any(-1)
    mean = _ratio((used * np.nan_to_num(mean_grades(counts))).sum(-1), used.sum(-1))
    return mean.round(12)  # A line of threes must not fall just short of a limit of 3.


def score(counts: Counts, weights: Floats) -> Floats:
    """The sum of `weights[checkpoint, grade - 1]` over all that is graded."""
    return np.asarray((counts * weights).sum((-2, -1)))


def worst_run(by_pylon: Counts, weights: Floats, length: int) -> int | None:
    """Where the `length` consecutive pylons with the worst line grade begin.

    Among equals, it is the first of those that rest on the most grades.
    """
    running = np.concatenate([np.zeros_like(by_pylon[:1]), by_pylon.cumsum(0)])
    runs = running[length:] - running[:-length]
    grades = np.nan_to_num(line_grade(runs, weights)).round(9)
    if not grades.any():
        return None
    return int(np.argmax(runs.sum((1, 2)) * (grades == grades.max())))
