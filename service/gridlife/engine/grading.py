"""What an inspection grade says about a component's place on its survival curve.

A grade is a band of survival probability. Through the curve it is also a band of ages, and the
updates here work on those ages, so they hold for any family of lifetime.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats, Ints

UNGRADED = 0

AgeAt = Callable[[Floats], Floats]
"""The age at which a curve's log survival has fallen to the given value."""


@dataclass(frozen=True)
class Bands:
    """The bounds on survival for grades 1 to 5, and the years that a grade looks ahead."""

    lower: tuple[float, ...]
    upper: tuple[float, ...]
    window: float

    def ages(self, grade: Ints, age_at: AgeAt) -> tuple[Floats, Floats]:
        """The youngest and oldest age in each grade's band. Ungraded spans every age."""
        youngest = np.array([0, 0, *age_at(np.log(self.upper[1:]))])
        oldest = np.array([np.inf, *age_at(np.log(self.lower[:-1])), np.inf])
        return youngest[grade], oldest[grade]


@dataclass(frozen=True)
class Condition:
    """What is known of some components: an entry for each."""

    age: Floats
    grade: Ints
    age_when_graded: Floats


def update(
    condition: Condition, bands: Bands, age_at: AgeAt, *, wears_out: bool
) -> tuple[Floats, Floats]:
    """The stretch of time and the effective age today that each component's grade implies.

    With T the age when graded, Δ the window and t* the age at the nearer edge of the grade's band:
    a better grade than expected stretches time by (T + Δ) / t*, and a worse one moves the age at
    the survey to t* − Δ. Where the hazard falls with age, a higher age would be a reward, so there
    a worse grade shrinks time instead.
    """
    if not condition.grade.any():
        return np.ones_like(condition.age), condition.age
    ahead = condition.age_when_graded + bands.window
    youngest, oldest = bands.ages(condition.grade, age_at)
    # A grade is the expected one from where the band before it ends, gap included.
    _, better_band_ends = bands.ages(np.maximum(condition.grade - 1, UNGRADED), age_at)
    worse = ahead <= np.where(condition.grade > 1, better_band_ends, -np.inf)
    edge = np.where(worse, youngest, np.minimum(ahead, oldest))
    older = worse & wears_out
    return np.where(older, 1.0, ahead / edge), condition.age + np.where(older, edge - ahead, 0.0)


def spreadsheet_stretch(condition: Condition, bands: Bands, age_at: AgeAt) -> Floats:
    """The old tool's update: (T + Δ) / t*, where t* is T clipped into the grade's band.

    A new component of grade 1 has t* = 0, where the old tool divides by zero. It keeps its curve.
    """
    edge = np.clip(condition.age_when_graded, *bands.ages(condition.grade, age_at))
    changed = (condition.grade != UNGRADED) & (edge > 1e-9)
    ahead = condition.age_when_graded + bands.window
    return np.divide(ahead, edge, out=np.ones_like(edge), where=changed)
