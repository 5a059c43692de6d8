"""Major event days by the 2.5 beta method of IEEE 1366."""

import numpy as np

from gridlife.engine.arrays import Floats


def major_event_threshold(daily: Floats) -> float | None:
    """exp(α + 2.5β) over the days above zero, in their own unit; None with fewer than two."""
    logs = np.log(daily[daily > 0])
    if len(logs) < 2:
        return None
    if np.ptp(logs) == 0:
        # Rounding in exp(ln x) could put every day above the threshold.
        return float(daily.max())
    return float(np.exp(logs.mean() + 2.5 * logs.std(ddof=1)))
