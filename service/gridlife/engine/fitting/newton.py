"""Newton's method for a few parameters, kept within bounds."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.results import jacobian

Expansion = tuple[float, Floats, Floats]
"""A value, its gradient and its Hessian."""

MAX_STEPS = 200
LONGEST_STEP = 2.0


@dataclass(frozen=True, eq=False)
class Summit:
    at: Floats
    value: float
    information: Floats
    """The negative Hessian."""
    converged: bool


def climb(
    expand: Callable[[Floats], Expansion], start: Floats, low: Floats, high: Floats
) -> Summit:
    """Maximise. A search that reaches a bound stops there, unconverged."""
    at = start
    value, gradient, hessian = here = expand(at)
    if not _finite(here):
        return Summit(at, -np.inf, -hessian, converged=False)
    for _ in range(MAX_STEPS):
        curvature, axes = np.linalg.eigh(-hessian)
        # Where the surface is not concave, the absolute curvature still leads uphill.
        step = axes @ (gradient @ axes / np.maximum(np.abs(curvature), 1e-12))
        promised = float(gradient @ step)  # the squared distance left, in standard errors
        if promised < 1e-11:
            return Summit(at, value, -hessian, converged=True)
        step *= min(1.0, LONGEST_STEP / np.abs(step).max())
        # So near the top, rounding in the sum may hide the gain.
        near = promised < 1e-6 + 1e-12 * abs(value)
        for _ in range(1 if near else 30):
            trial = np.clip(at + step, low, high)
            there = expand(trial)
            if _finite(there) and there[0] > value:
                break
            step /= 2
        else:
            return Summit(at, value, -hessian, converged=near or promised < 1e-4)
        at, (value, gradient, hessian) = trial, there
        if np.any((at <= low) | (at >= high)):
            break
    return Summit(at, value, -hessian, converged=False)


def by_differences(function: Callable[[Floats], float], at: Floats) -> Expansion:
    """The expansion of a function of the first two parameters; the others have no effect."""
    size, step = len(at), 3e-4
    value = function(at)
    gradient, hessian = np.zeros(size), np.zeros((size, size))
    if not np.isfinite(value):
        return value, gradient, hessian
    gradient[:2] = jacobian(lambda two: np.array([function(np.append(two, at[2:]))]), at[:2], 1e-5)
    first, second = step * np.eye(size)[:2]
    along_first, along_second, along_both = (
        (function(at + move) + function(at - move) - 2 * value) / step**2
        for move in (first, second, first + second)
    )
    mixed = (along_both - along_first - along_second) / 2
    hessian[:2, :2] = [[along_first, mixed], [mixed, along_second]]
    return value, gradient, hessian


def _finite(expansion: Expansion) -> bool:
    return all(np.all(np.isfinite(part)) for part in expansion)
