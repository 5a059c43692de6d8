"""Expected failures per year, exactly: a failed component is replaced, and can fail again."""

from functools import lru_cache

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime, Remaining


def failure_probability(remaining: Remaining, years: Floats) -> Floats:
    """P(failed by each of `years`), a row for each component."""
    return -np.expm1(remaining.log_survival(years))


def expected_failures(remaining: Remaining, successor: Lifetime | None, horizon: int) -> Floats:
    """A row for each component, a column for each of the years 1 to `horizon`.

    By time t a component has had F(t) + ∫ M(t − s) dF(s) failures, where F is the distribution of
    its remaining life and M the renewal function of its `successor`. Without a successor it fails
    once at most. F is exact; the integral uses the midpoints of steps of a quarter year or less.
    """
    years = np.arange(1.0, horizon + 1)
    if successor is None:
        return np.diff(failure_probability(remaining, years), prepend=0.0)
    steps = int(np.clip(np.ceil(100 / successor.quantile(np.array(0.1))), 4, 32))
    ends = np.arange(1, horizon * steps + 1)
    half_steps_left = 2 * (steps * np.arange(1, horizon + 1) - ends[:, None]) + 1
    renewals = _renewal_function(successor, 2 * steps, horizon)
    by_year = np.where(half_steps_left > 0, 1 + renewals[np.maximum(half_steps_left, 0)], 0.0)
    # kernel[k, n]: the failures in year n that follow from a first failure in step k.
    kernel = np.diff(by_year, prepend=0.0)
    failures = np.empty((len(remaining), horizon))
    batch = max(1, 2**16 // len(ends))
    for start in range(0, len(remaining), batch):
        rows = slice(start, start + batch)
        first = np.diff(failure_probability(remaining[rows], ends / steps), prepend=0.0)
        failures[rows] = first @ kernel
    return failures


@lru_cache(maxsize=256)
def _renewal_function(lifetime: Lifetime, steps_per_year: int, horizon: int) -> Floats:
    """M(t) = F(t) + ∫ F(t − s) dM(s) at every step from 0, by the midpoint rule."""
    ends = np.arange(1, steps_per_year * horizon + 1) / steps_per_year
    at_ends = lifetime.cdf(ends)
    backwards = lifetime.cdf(ends - 0.5 / steps_per_year)[::-1].copy()
    rises = np.zeros(len(ends))
    so_far = 0.0
    for step in range(len(ends)):
        earlier = np.einsum("i,i", backwards[-step - 1 : -1], rises[:step])
        rises[step] = max(at_ends[step] + earlier - so_far, 0.0) / (1 - backwards[-1])
        so_far += rises[step]
    return np.concatenate([[0.0], np.cumsum(rises)])
