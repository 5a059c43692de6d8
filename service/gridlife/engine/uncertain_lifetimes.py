"""A fitted curve's uncertainty, as a fixed set of equally likely curves.

The set has no randomness in it. So a simulation that picks among its curves has an exact mean,
which no seed can change.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Herz, Lifetime

CURVES = 128

_LATTICE = (1, 47)
"""Steps through `CURVES` strata that spread points evenly in a square."""
_STEP = 1e-5


def likely_curves(
    lifetime: Lifetime, parameters: Sequence[str], log_covariance: Floats
) -> tuple[Lifetime, ...]:
    """`CURVES` curves, from the covariance of the logarithms of the named parameters.

    For Herz's `a` it is the logarithm of 1 + a.

    With few failures the data pin the curve at the ages seen, and the likely parameters lie along
    a bent ridge. Normal draws of them would leave that ridge, and predict far more failures than
    were seen. So each curve is stretched until its log cumulative hazard, at the age where that is
    best known, is normal too. To first order this changes nothing.
    """

    def moved(shifts: Floats) -> Lifetime:
        fitted: Any = lifetime
        floors = np.array([-1.0 if name == "a" else 0.0 for name in parameters])
        values = np.array([getattr(lifetime, name) for name in parameters])
        values = (values - floors) * np.exp(shifts) + floors
        curve: Lifetime = replace(fitted, **dict(zip(parameters, values.tolist(), strict=True)))
        return curve

    levels = np.linspace(-12, 2, 281)
    ages = lifetime.age_at(-np.exp(levels))
    with np.errstate(divide="ignore", invalid="ignore"):
        slopes = np.array(
            [
                np.log(moved(step).log_survival(ages) / moved(-step).log_survival(ages))
                for step in _STEP * np.eye(len(parameters))
            ]
        ) / (2 * _STEP)
        best = np.nanargmin(np.einsum("ia,ij,ja->a", slopes, log_covariance, slopes))

    variances, axes = np.linalg.eigh(log_covariance)
    root = axes * np.sqrt(np.maximum(variances, 0)) @ axes.T
    curves = []
    for shifts in _normal_points(len(parameters)) @ root:
        curve = moved(shifts)
        age = curve.age_at(-np.exp(levels[best] + shifts @ slopes[:, best]))
        curves.append(_stretched(curve, float(age), float(ages[best])))
    return tuple(curves)


def _stretched(curve: Lifetime, age: float, to: float) -> Lifetime:
    """A Herz curve keeps the age before which nothing fails."""
    if isinstance(curve, Herz):
        return replace(curve, b=curve.b * (age - curve.c) / (to - curve.c))
    return curve.stretched(to / age)


@cache
def _normal_points(dimensions: int) -> Floats:
    """Evenly spread over the standard normal distribution, with exactly its mean and covariance."""
    strata = np.outer(np.arange(CURVES), _LATTICE[:dimensions]) + np.array([0, 23])[:dimensions]
    points = special.ndtri((strata % CURVES + 0.5) / CURVES)
    variances, axes = np.linalg.eigh(points.T @ points / CURVES)
    return np.asarray(points @ (axes / np.sqrt(variances) @ axes.T))
