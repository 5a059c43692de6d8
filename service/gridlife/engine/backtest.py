"""How many wear-outs a lifetime predicts for components whose time in service is known.

Times are calendar years with decimals. A result has a figure for each period between `edges`.
"""

from itertools import pairwise

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime


def component_years(installed: Floats, retired: Floats, count: Floats, edges: Floats) -> Floats:
    return np.array(
        [
            count @ np.maximum(np.minimum(end, retired) - np.maximum(start, installed), 0.0)
            for start, end in pairwise(edges)
        ]
    )


def expected_wear_outs(
    lifetime: Lifetime, installed: Floats, retired: Floats, count: Floats, edges: Floats
) -> Floats:
    """The hazard, summed over the time in service.

    That sum has the same expectation as the number of failures, whenever and for whatever reason
    the components were taken out. It is not finite where the lifetime rules out an age in service.
    """
    wear_outs = []
    for start, end in pairwise(edges):
        first = np.maximum(start, installed) - installed
        last = np.minimum(end, retired) - installed
        stood = last > first
        with np.errstate(invalid="ignore", over="ignore"):
            hazard = lifetime.log_survival(first[stood]) - lifetime.log_survival(last[stood])
            wear_outs.append(count[stood] @ np.maximum(hazard, 0.0))
    return np.array(wear_outs)
