"""Synthetic inspections, drawn as dates of change and not from the likelihood under test."""

import numpy as np

from gridlife.engine.sojourns import Pairs

MEANS = np.array([20.0, 14.0, 9.0, 5.0])


def draw(rng, components, means=MEANS, shape=1.0):
    """Three inspections each, 3 to 10 years apart. Half of those seen in grade 4 are replaced."""
    leaves = rng.gamma(shape, means / shape, (components, 4)).cumsum(axis=1)
    gaps = rng.integers(3, 11, (components, 2)).astype(float)
    ages = np.column_stack([rng.uniform(0, 50, components), gaps]).cumsum(axis=1)
    grades = 1 + (ages[:, :, None] > leaves[:, None, :]).sum(axis=2)
    replaced = np.logical_or.accumulate(
        (grades[:, :2] == 4) & (rng.random((components, 2)) < 0.5), 1
    )
    kept = (grades[:, :2] < 5) & ~replaced
    return Pairs(grades[:, :2][kept], grades[:, 1:][kept], gaps[kept], np.ones(kept.sum()))


def inline(pairs):
    rows = zip(pairs.first.tolist(), pairs.second.tolist(), pairs.years.tolist(), strict=True)
    return [{"from_grade": a, "to_grade": b, "interval_years": years} for a, b, years in rows]
