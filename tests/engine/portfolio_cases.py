"""Synthetic portfolios, for the tests and the benchmark."""

import numpy as np

from gridlife.engine.portfolio import Limits, Problem


def grid(lines=2000, years=10, districts=8, tightness=0.3, spread=0.5, seed=1):
    """Three alternatives a line in each year, with 3 % mandatory and 6 % in groups of three.

    The limits hold `tightness` of the cost of renewing every line. The smaller `spread` is, the
    closer benefit follows cost, which makes the choice harder.
    """
    rng = np.random.default_rng(seed)
    km = rng.lognormal(0.7, 0.7, lines)[:, None, None]
    each = (lines, 3, 1)
    flat = np.ones((lines, 3, years))
    cost = km * np.array([294e3, 589e3, 1003e3])[:, None] * rng.uniform(0.8, 1.2, each) * flat
    work = km * np.array([170, 260, 200])[:, None] * rng.uniform(0.7, 1.3, each) * flat
    pay = rng.lognormal(0, spread, (lines, 1, 1)) * rng.lognormal(0, spread / 3, each)
    ripe = rng.uniform(-6, years / 2, (lines, 1, 1))
    timing = 1 - ((np.arange(years) - ripe) / (1.5 * years)) ** 2
    benefit = cost * (pay * np.array([1.6, 1.4, 1.1])[:, None] * timing - 0.5)
    candidate, alternative, year = (index.ravel() for index in np.indices(flat.shape))
    starts = np.eye(years)[year]
    district = rng.integers(districts, size=lines)
    deadline = np.where(rng.random(lines) < 0.03, rng.integers(1, years, lines), -1)
    members = np.argsort(district, kind="stable")[: lines // 3 * 3].reshape(-1, 3)
    share = (
        np.bincount(district, km.ravel(), districts)[:, None] * tightness / years * np.ones(years)
    )
    limits = Limits(
        (589e3 * share.sum(axis=0)).round(),
        (260 * share.sum(axis=0)).round(),
        (1.3 * 589e3 * share).round(),
        (1.1 * 260 * share).round(),
    )
    return Problem(
        lines,
        candidate,
        year,
        benefit.ravel().round(),
        starts * cost.reshape(-1, 1).round(),
        starts * work.reshape(-1, 1).round(),
        limits,
        district,
        deadline,
        alternative > 0,
        members[::17].tolist(),
    )
