"""The inverse question: the smallest level cap that holds a target."""

from collections.abc import Callable

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.cohorts.forecast import Cap, Fleet, Flows, forecast

_SCAN_STEPS = 24
_PRECISION = 1e-7


def smallest_cap(fleet: Fleet, usage: Floats, holds: Callable[[Flows], bool]) -> float | None:
    """None if no cap holds the target. The cap that is returned does hold it.

    More is not always better, as new assets may fail more than old ones. So caps are scanned
    upwards, to the one that never binds, and the first step that holds is refined.
    """
    ample = float((usage[:, None] * forecast(fleet).need).sum(axis=0).max()) * (1 + 1e-9)

    def enough(limit: float) -> bool:
        return holds(forecast(fleet, Cap(limit, usage)))

    low = 0.0
    for high in map(float, np.linspace(0, ample, _SCAN_STEPS + 1)):
        if enough(high):
            break
        low = high
    else:
        return None
    while high - low > _PRECISION * ample:
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
