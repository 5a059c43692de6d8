"""Reading a saving by start year, and where a saving that is linear in a factor passes zero.

`rounding` is the amount below which two savings count as equal: they are differences of large sums.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gridlife.engine.arrays import Floats


def best_start(savings: Floats, rounding: float) -> int:
    """The index of the highest saving; the earliest of equals."""
    return int(np.argmax(savings >= savings.max() - rounding))


def first_paying_start(savings: Floats, rounding: float) -> int | None:
    paying = np.flatnonzero(savings > rounding)
    return int(paying[0]) if len(paying) else None


@dataclass(frozen=True)
class Crossing:
    """Of saving(f) = fixed + f × slope, over the factors f ≥ 0."""

    status: Literal["found", "pays_at_any_level", "pays_at_no_level", "no_effect"]
    factor: float | None = None
    pays_when: Literal["below", "above"] | None = None


def crossing(fixed: float, slope: float, rounding: float) -> Crossing:
    if abs(slope) <= rounding:
        return Crossing("no_effect")
    if abs(fixed) <= rounding or (fixed > 0) == (slope > 0):
        return Crossing("pays_at_any_level" if slope > 0 else "pays_at_no_level")
    return Crossing("found", -fixed / slope, "above" if slope > 0 else "below")
