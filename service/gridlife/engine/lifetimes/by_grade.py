"""Lifetimes that have a curve for each grade, and the family that states those curves outright."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from gridlife.engine import grading
from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.lifetimes.base import Lifetime, Remaining
from gridlife.engine.lifetimes.gamma import Gamma

_NEGLIGIBLE = 1e-6


class ByGrade(Lifetime):
    """A grade picks a curve whose clock starts at the inspection. The plain curve is from new."""

    @abstractmethod
    def from_grade(self, grade: int) -> Lifetime:
        """The life that is left when a grade is given. For `UNGRADED`, the life from new."""

    def remaining(self, condition: grading.Condition, bands: grading.Bands) -> Remaining:
        """From each grade, given survival since it was set. The bands play no part."""
        graded = condition.grade != grading.UNGRADED
        elapsed = np.maximum(condition.age - np.where(graded, condition.age_when_graded, 0.0), 0.0)
        curves = tuple(map(self.from_grade, range(6)))
        survived = _log_survival(curves, condition.grade, elapsed)
        return SinceGraded(curves, condition.grade, elapsed, survived)

    def log_survival(self, age: Floats) -> Floats:
        return self._from_new.log_survival(age)

    def age_at(self, log_survival: Floats) -> Floats:
        return self._from_new.age_at(log_survival)

    def log_hazard(self, age: Floats) -> Floats:
        return self._from_new.log_hazard(age)

    @cached_property
    def _from_new(self) -> Lifetime:
        return self.from_grade(grading.UNGRADED)


class Crossing(NamedTuple):
    """The years after an inspection by which a grade is likelier to have failed than the next."""

    better_grade: int
    worse_grade: int
    first_year: int
    last_year: int


@dataclass(frozen=True)
class GradeCurves(ByGrade):
    """A residual life for each of the grades 1 to 5. That of grade 1 is also the life from new."""

    curves: tuple[Gamma, ...]

    def from_grade(self, grade: int) -> Gamma:
        return self.curves[max(grade, 1) - 1]

    def mean_residual(self, age: Floats) -> Floats:
        return self.curves[0].mean_residual(age)

    def stretched(self, factor: float) -> Self:
        return type(self)(tuple(curve.stretched(factor) for curve in self.curves))

    @property
    def mean(self) -> float:
        return self.curves[0].mean

    @property
    def wears_out(self) -> bool:
        return self.curves[0].wears_out


def crossings(lifetime: Lifetime, horizon: int) -> Iterator[Crossing]:
    """Between neighbouring grades. Only curves that were set one by one can cross."""
    if not isinstance(lifetime, GradeCurves):
        return
    failed = [curve.cdf(np.arange(1.0, horizon + 1)) for curve in lifetime.curves]
    for grade, (better, worse) in enumerate(pairwise(failed), start=1):
        if len(years := np.flatnonzero(better - worse > _NEGLIGIBLE) + 1):
            yield Crossing(grade, grade + 1, int(years[0]), int(years[-1]))


@dataclass(frozen=True)
class SinceGraded:
    """Components that have each lasted `elapsed` years on the curve of their grade."""

    curves: tuple[Lifetime, ...]
    grade: Ints
    elapsed: Floats
    log_survived: Floats

    def __len__(self) -> int:
        return len(self.grade)

    def __getitem__(self, components: slice) -> Self:
        return type(self)(
            self.curves,
            self.grade[components],
            self.elapsed[components],
            self.log_survived[components],
        )

    def log_survival(self, years: Floats) -> Floats:
        logs = _log_survival(self.curves, self.grade, self.elapsed[:, None] + years)
        return np.minimum(logs - self.log_survived[:, None], 0.0)

    def quantile(self, component: int, probability: Floats) -> Floats:
        curve: Lifetime = self.curves[self.grade[component]]
        end = curve.age_at(self.log_survived[component] + np.log1p(-probability))
        years: Floats = end - self.elapsed[component]
        return np.maximum(years, 0.0)


def _log_survival(curves: tuple[Lifetime, ...], grade: Ints, time: Floats) -> Floats:
    logs = np.empty(time.shape)
    for index, curve in enumerate(curves):
        if (rows := grade == index).any():
            logs[rows] = curve.log_survival(time[rows])
    return logs
