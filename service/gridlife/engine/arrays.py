"""The array types that the engine speaks in."""

import math
from typing import SupportsFloat

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

Value = float | Floats
"""One figure, or one for each iteration of a simulation."""


def finite(value: SupportsFloat) -> float | None:
    """The engine's NaN or infinity for "there is none" as None."""
    return float(value) if math.isfinite(value) else None
