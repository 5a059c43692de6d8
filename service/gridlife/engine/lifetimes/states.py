"""The states family: a sojourn in each of the grades 1 to 4, and failure on leaving the last."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from gridlife.engine.lifetimes.base import Lifetime
from gridlife.engine.lifetimes.by_grade import ByGrade
from gridlife.engine.lifetimes.gamma import Gamma
from gridlife.engine.lifetimes.gamma_sum import GammaSum

UNSPENT = {"+": 0.83, "": 0.5, "-": 0.17}
"""The share of a state that is left, by the sign after its number."""
STATE_OF_GRADE = ("new", "1", "2", "3", "4", "4-")
"""Where each grade starts. An ungraded component is followed from new."""

_PHASE_SHAPES = (1 + 1e-6, 200)


@dataclass(frozen=True)
class States(ByGrade):
    """Four independent sojourn times. As a plain curve it is the life from new."""

    sojourns: tuple[Gamma, ...]

    def from_state(self, state: str) -> Lifetime:
        """The life that is left in a state such as "2+", "3", "4-" or "new"."""
        if state == "new":
            return _life_left(self.sojourns, 1.0)
        return _life_left(self.sojourns[int(state[0]) - 1 :], UNSPENT[state[1:]])

    def from_grade(self, grade: int) -> Lifetime:
        return self.from_state(STATE_OF_GRADE[grade])

    def stretched(self, factor: float) -> Self:
        return type(self)(tuple(sojourn.stretched(factor) for sojourn in self.sojourns))

    @property
    def mean(self) -> float:
        return sum(sojourn.mean for sojourn in self.sojourns)

    @property
    def wears_out(self) -> bool:
        """Certain where each sojourn's hazard rises; otherwise it is looked for along the curve."""
        if self._from_new.wears_out:
            return True
        ages = self.age_at(-np.geomspace(1e-6, 20, 200))
        return bool((np.diff(self.log_hazard(ages)) > -1e-5).all())


@lru_cache(maxsize=1024)
def _life_left(sojourns: tuple[Gamma, ...], unspent: float) -> Lifetime:
    """The `unspent` share of the first sojourn, and all of the others."""
    current, *later = sojourns
    if all(_PHASE_SHAPES[0] < sojourn.shape <= _PHASE_SHAPES[1] for sojourn in sojourns):
        terms = _without_first(_phases(current), (1 - unspent) * current.mean)
        terms += [phases for sojourn in later for phases in _phases(sojourn)]
    else:
        terms = [Gamma(unspent * current.shape, current.scale), *later]
    return terms[0] if len(terms) == 1 else GammaSum(tuple(terms))


def _phases(sojourn: Gamma) -> list[Gamma]:
    """⌈shape⌉ exponential phases with the sojourn's mean and variance: all equal but the last."""
    count = math.ceil(sojourn.shape - 1e-9)
    equal = count - 1
    each = sojourn.mean * (1 + math.sqrt(max(count / sojourn.shape - 1, 0) / equal)) / count
    return [Gamma(equal, each), Gamma(1, sojourn.mean - equal * each)]


def _without_first(runs: list[Gamma], years: float) -> list[Gamma]:
    """Take `years` of mean from the front of runs of phases: whole ones, then part of the next."""
    kept = []
    for run in runs:
        left = max(run.shape - years / run.scale, 0.0)
        years = max(years - run.mean, 0.0)
        whole = math.floor(left + 1e-9)
        if left - whole > 1e-9:
            kept.append(Gamma(1, (left - whole) * run.scale))
        if whole:
            kept.append(Gamma(whole, run.scale))
    return kept
