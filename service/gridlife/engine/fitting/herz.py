"""Herz's resistance time c: a threshold, for which the usual standard error does not hold."""

from collections.abc import Callable

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.models import HerzModel, herz_curve
from gridlife.engine.fitting.records import Records


def allows(records: Records, c: float) -> bool:
    """Whether every failure can have come at `c` or later."""
    return bool(np.all((records.upper > c) | (records.lower == c)))


def best_c(records: Records, profile: Callable[[float], float]) -> float:
    """The c with the highest `profile`.

    Raising c only removes hazard from ages where nothing failed, so the likelihood rises up to the
    earliest age at which a failure may have come. Only within that failure's interval is a
    search needed.
    """
    from scipy import optimize

    low, high = float(records.lower[records.failed].min()), float(records.upper.min())
    if low == high:
        return low
    found = optimize.minimize_scalar(
        lambda c: -max(profile(c), -1e100),
        bounds=(low, high),
        method="bounded",
        options={"xatol": (high - low) / 1000},
    )
    edges = [low, high] if allows(records, high) else [low]
    return max([*edges, float(found.x)], key=profile)


def lowest_c(model: HerzModel, at: Floats, level: float) -> float:
    """The lower confidence limit: from there, so late a first failure has chance 1 − level."""
    from scipy import optimize

    limit = model.value(at) + np.log1p(-level)

    def excess(onset: float) -> float:
        return float(model.likelihood(herz_curve(model.c, onset)(at, None)) - limit)

    return 0.0 if excess(0.0) >= 0 else float(optimize.brentq(excess, 0.0, model.c, xtol=1e-6))
