"""The mean duration of outages, from a log that may be short and may hold a few huge values."""

import math
from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.outages import Duration

PRIOR_UNCERTAINTY = 0.5
"""Of a company's ln mean, before its log is seen."""
_TAIL = 0.01
_FOR_A_MEDIAN = 5


class FittedDuration(NamedTuple):
    duration: Duration
    prior_share: float


def fit_duration(prior: Duration, logged: Floats) -> FittedDuration:
    """The shape is kept, and the mean is weighed with the prior's as their variances say.

    What is longer than 99 in 100 should be counts as the mean of that last hundredth, so that no
    single entry can run away with the answer.
    """
    shape, unit = prior.shape, Duration(prior.shape, 1)
    weight = (math.gamma(1 + 2 / shape) / unit.mean**2 - 1) / PRIOR_UNCERTAINTY**2
    scale = prior.scale
    if len(logged) >= _FOR_A_MEDIAN:
        scale = max(scale, float(np.median(logged)) / math.log(2) ** (1 / shape))
    limit = (-math.log(_TAIL)) ** (1 / shape)
    beyond = limit + (unit.mean - unit.mean_up_to(limit)) / _TAIL
    total = np.where(logged > scale * limit, scale * beyond, logged).sum()
    mean = float(total + weight * prior.mean) / (len(logged) + weight)
    return FittedDuration(Duration(shape, mean / unit.mean), weight / (len(logged) + weight))
