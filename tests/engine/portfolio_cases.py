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


def small(seed, unit=1.0, noise=0):
    """Six candidates over three years, with every kind of limit and rule.

    Amounts are whole multiples of `unit`, so limits are often met exactly; `noise` adds up to that
    many kroner to each cost, so that they are often missed by next to nothing.
    """
    rng = np.random.default_rng(seed)
    candidate = rng.permutation(np.repeat(np.arange(6), rng.integers(1, 6, 6)))
    count = len(candidate)
    year = rng.integers(3, size=count)
    spans = np.eye(3)[year] + np.eye(3, k=1)[year] * (rng.random((count, 1)) < 0.2)

    def limit(shape, top, scale):
        values = np.where(rng.random(shape) < 0.2, np.inf, rng.integers(0, top, shape) + top // 4)
        return None if rng.random() < 0.2 else values * scale

    money = rng.integers(0, 8, (count, 3)) * unit + rng.integers(0, noise + 1, (count, 3))
    locked = np.full(6, -1)
    if rng.random() < 0.3:
        locked[candidate[0]] = 0
    return Problem(
        7,
        candidate,
        year,
        rng.integers(-5, 20, count) * unit,
        spans * money,
        spans * rng.integers(0, 8, (count, 3)),
        Limits(limit(3, 14, unit), limit(3, 16, 1), limit((2, 3), 12, unit), limit((2, 3), 12, 1)),
        rng.integers(-1, 2, 7),
        np.append(np.where(rng.random(6) < 0.2, rng.integers(1, 3, 6), -1), -1),
        rng.random(count) < 0.85,
        [rng.choice(6, 2, replace=False).tolist() for _ in range(rng.integers(3))],
        np.append(locked, -1),
        rng.random(count) < 0.08,
    )


def obeys(problem, choices):
    """For each row of `choices`, whether it keeps every limit and rule, by their definitions."""
    p, choices = problem, np.atleast_2d(choices)
    done = choices >= 0
    year = np.where(done, p.year[choices], -1)
    good = (~done | (p.candidate[choices] == np.arange(p.candidates))).all(axis=1)
    good &= ((p.deadline < 0) | (done & p.satisfies[choices] & (year <= p.deadline))).all(axis=1)
    if p.locked is not None:
        good &= ((p.locked < 0) | (choices == p.locked)).all(axis=1)
        good &= ~(done & p.excluded[choices]).any(axis=1)
    for group in p.groups:
        good &= np.ptp(year[:, group], axis=1) == 0
    for amounts, whole, local in (
        (p.money, p.limits.money, p.limits.district_money),
        (p.hours, p.limits.hours, p.limits.district_hours),
    ):
        used = amounts[choices] * done[:, :, None]
        if whole is not None:
            good &= (used.sum(axis=1) <= whole).all(axis=1)
        for district, limit in enumerate(() if local is None else local):
            good &= (used[:, p.district == district].sum(axis=1) <= limit).all(axis=1)
    return good


def exhaustive(problem):
    """The greatest benefit of all plans, or None if there is no plan."""
    own = [[-1, *np.flatnonzero(problem.candidate == c)] for c in range(problem.candidates)]
    choices = np.stack(np.meshgrid(*own), axis=-1).reshape(-1, problem.candidates)
    choices = choices[obeys(problem, choices)]
    return (problem.benefit[choices] * (choices >= 0)).sum(axis=1).max() if len(choices) else None
