"""What a lifetime does to a cohort's stock, before any strategy acts on it.

Arrays over time have an entry for the start of each year, and one for the end of the last.
"""

from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.grading import UNGRADED, Bands, Condition
from gridlife.engine.lifetimes import Herz, Lifetime

_CHUNK = 2000


@dataclass(frozen=True)
class Decay:
    """Of one cohort: today's stock, and one unit that is installed later."""

    surviving: Floats
    """Today's stock that has not yet fallen due."""
    installed_sum: Floats
    """Its quantity times its install year, counted from the first year."""
    life_left: Floats
    """Its quantity times its mean residual life."""
    new_surviving: Floats
    """Of a unit that enters whole at age 1."""
    new_life_left: Floats


def decay(
    lifetime: Lifetime, quantity: Floats, condition: Condition, bands: Bands | None, horizon: int
) -> Decay:
    """Ages are whole years. Without `bands`, grades are ignored."""
    years = np.arange(horizon + 1.0)
    graded = (condition.grade != UNGRADED) & (bands is not None)
    ages, row = np.unique(np.append(condition.age[~graded], 1.0), return_inverse=True)
    table = np.arange(ages[-1] + horizon + 1)
    reached = (ages[:, None] + years).astype(np.int64)
    logs = lifetime.log_survival(table)[reached]
    with np.errstate(invalid="ignore"):
        share = _shares(logs - logs[:, :1])
        life = np.where(share > 0, share * lifetime.mean_residual(table)[reached], 0.0)
    by_age = np.bincount(row[:-1], quantity[~graded], len(ages)).astype(np.float64)
    sums = _sums(by_age, ages, share, life)
    if bands is not None:
        rows = np.flatnonzero(graded)
        times = np.append(years, horizon + _tail(lifetime))
        for start in range(0, len(rows), _CHUNK):
            some = rows[start : start + _CHUNK]
            known = Condition(
                condition.age[some], condition.grade[some], condition.age_when_graded[some]
            )
            alive = _shares(lifetime.remaining(known, bands).log_survival(times))
            areas = (alive[:, 1:] + alive[:, :-1]) / 2 * np.diff(times)
            beyond = np.cumsum(areas[:, ::-1], axis=1)[:, ::-1]
            sums += _sums(
                quantity[some], known.age, alive[:, : horizon + 1], beyond[:, : horizon + 1]
            )
    return Decay(sums[0], sums[1], sums[2], share[row[-1]], life[row[-1]])


def shifted(lifetime: Lifetime, years: float) -> Lifetime:
    """A band's curve, whose median life is `years` longer. Raises `ValueError` if there is none.

    A Herz curve moves as a whole, or is refitted if its first age would be negative. The other
    families begin at age 0 and cannot move, so they are stretched.
    """
    t50, t10 = (float(age) for age in lifetime.quantile(np.array([0.5, 0.9])))
    if t50 + years < 1:
        raise ValueError("the median life would be under a year")
    if not isinstance(lifetime, Herz):
        return lifetime.stretched(1 + years / t50)
    if lifetime.c + years >= 0:
        return Herz(lifetime.a, lifetime.b, lifetime.c + years)
    return Herz.from_ages(0.0, t50 + years, t10 + years)


def _shares(logs: Floats) -> Floats:
    """Survival from its logarithm. What is too old to have any falls due in the first year."""
    share = np.exp(np.where(np.isnan(logs), -np.inf, logs))
    share[:, 0] = 1.0
    return np.minimum.accumulate(share, axis=1)


def _sums(quantity: Floats, age: Floats, share: Floats, life: Floats) -> Floats:
    pairs = ((quantity, share), (-age * quantity, share), (quantity, life))
    return np.array([np.einsum("r,rt->t", *pair) for pair in pairs])


def _tail(lifetime: Lifetime) -> Floats:
    """Ever longer steps past the horizon, far enough for a life that a good grade has stretched."""
    end = 5 * float(lifetime.quantile(np.array(1 - 1e-6)))
    steps = int(np.log1p(0.05 * end) / np.log(1.05)) + 1
    return np.cumsum(1.05 ** np.arange(steps))
