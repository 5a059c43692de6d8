"""Lifetimes made of others: what is left after some years, and the first of several to end."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes.base import Aged, Lifetime, mean_and_std


@dataclass(frozen=True)
class Survivor(Lifetime):
    """The life that is left to one that has lasted `elapsed` years of `whole`."""

    whole: Lifetime
    elapsed: float

    @cached_property
    def log_survived(self) -> float:
        return float(self.whole.log_survival(np.array([self.elapsed]))[0])

    def log_survival(self, age: Floats) -> Floats:
        return np.minimum(self.whole.log_survival(age + self.elapsed) - self.log_survived, 0.0)

    def age_at(self, log_survival: Floats) -> Floats:
        return np.maximum(self.whole.age_at(log_survival + self.log_survived) - self.elapsed, 0.0)

    def log_hazard(self, age: Floats) -> Floats:
        return self.whole.log_hazard(age + self.elapsed)

    def stretched(self, factor: float) -> Self:
        return type(self)(self.whole.stretched(factor), self.elapsed * factor)

    @cached_property
    def mean(self) -> float:
        return float(self.whole.mean_residual(np.array([self.elapsed]))[0])

    @property
    def wears_out(self) -> bool:
        return self.whole.wears_out


@dataclass(frozen=True)
class FirstOf(Lifetime):
    """The shortest of independent lives: F = 1 − Π(1 − F_j)."""

    parts: tuple[Lifetime, ...]

    def log_survival(self, age: Floats) -> Floats:
        logs: Floats = np.sum([part.log_survival(age) for part in self.parts], axis=0)
        return logs

    def age_at(self, log_survival: Floats) -> Floats:
        """By bisection. No part is past the target by then, and one is past its even share."""
        low, high = (
            np.min([part.age_at(log_survival / share) for part in self.parts], axis=0)
            for share in (len(self.parts), 1)
        )
        for _ in range(50):
            middle = (low + high) / 2
            before = self.log_survival(np.where(np.isfinite(middle), middle, 0.0)) > log_survival
            low, high = np.where(before, middle, low), np.where(before, high, middle)
        age: Floats = (low + high) / 2
        return age

    def log_hazard(self, age: Floats) -> Floats:
        logs: Floats = np.logaddexp.reduce([part.log_hazard(age) for part in self.parts], axis=0)
        return logs

    def stretched(self, factor: float) -> Self:
        return type(self)(tuple(part.stretched(factor) for part in self.parts))

    @cached_property
    def mean(self) -> float:
        return mean_and_std(from_start(self), 0)[0]

    @property
    def wears_out(self) -> bool:
        return all(part.wears_out for part in self.parts)


def from_start(lifetime: Lifetime) -> Aged:
    """One component at the start of the curve."""
    return Aged(lifetime, np.ones(1), np.zeros(1), np.zeros(1))


def annual_probability(lifetime: Lifetime, years: int) -> Floats:
    """F(y) − F(y − 1) for y = 1 … years: as seen from the start, and so not a hazard."""
    logs = lifetime.log_survival(np.arange(1.0, years + 1))
    logs = np.minimum.accumulate(np.concatenate([[0.0], logs]))
    annual: Floats = np.exp(logs[:-1]) * (0.0 - np.expm1(np.diff(logs)))
    return annual
