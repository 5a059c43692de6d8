"""The one lifetime interface. Time is in years.

Survival is handled as its logarithm, so that a very old component, whose survival from new is too
small for a float, still has a remaining life.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from gridlife.engine import grading
from gridlife.engine.arrays import Floats

# A double-exponential rule for means over a life, whose cumulative hazard at failure is Exp(1).
_STEPS = np.arange(-3.5, 3.6, 0.1)
_HAZARDS = np.exp(_STEPS - np.exp(-_STEPS))
_WEIGHTS = _HAZARDS * np.exp(-_HAZARDS) * (1 + np.exp(-_STEPS))
_WEIGHTS /= _WEIGHTS.sum()


class Remaining(Protocol):
    """The remaining lives of some components, counted from today."""

    def __len__(self) -> int: ...

    def __getitem__(self, components: slice) -> Self: ...

    def log_survival(self, years: Floats) -> Floats:
        """ln P(still working after `years`): a row for each component, a column for each time."""

    def quantile(self, component: int, probability: Floats) -> Floats:
        """The time by which one component has failed with each given probability."""


class Lifetime(ABC):
    """A survival curve from new. A family is an immutable, hashable subclass."""

    @abstractmethod
    def log_survival(self, age: Floats) -> Floats:
        """ln R(age)."""

    @abstractmethod
    def age_at(self, log_survival: Floats) -> Floats:
        """The inverse of `log_survival`."""

    @abstractmethod
    def log_hazard(self, age: Floats) -> Floats:
        """ln of the failure rate per year among those that have reached `age`."""

    @abstractmethod
    def stretched(self, factor: float) -> Self:
        """The same curve with every life `factor` times as long."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def wears_out(self) -> bool:
        """Whether the hazard never falls with age."""

    def cdf(self, age: Floats) -> Floats:
        return -np.expm1(self.log_survival(age))

    def quantile(self, probability: Floats) -> Floats:
        return self.age_at(np.log1p(-probability))

    def hazard(self, age: Floats) -> Floats:
        return np.exp(self.log_hazard(age))

    def mean_residual(self, age: Floats) -> Floats:
        """The mean remaining life of those that have reached `age`."""
        survived = self.log_survival(age)
        years = np.zeros(np.shape(age))
        for hazard, weight in zip(_HAZARDS, _WEIGHTS, strict=True):
            years += weight * np.maximum(self.age_at(survived - hazard) - age, 0.0)
        return years

    def remaining(self, condition: grading.Condition, bands: grading.Bands) -> Remaining:
        """Remaining lives, given the grades and survival until today.

        A family that models the grades themselves overrides this.
        """
        return self.aged(condition, bands)

    def aged(self, condition: grading.Condition, bands: grading.Bands) -> "Aged":
        """The components' places on this curve, with each grade read as a band of survival."""
        stretch, age = grading.update(condition, bands, self.age_at, wears_out=self.wears_out)
        return Aged(self, stretch, age, self.log_survival(age / stretch))


@dataclass(frozen=True)
class Aged:
    """Components some way along a curve: ln S(t) = ln R((age + t) / stretch) − log_survived."""

    lifetime: Lifetime
    stretch: Floats
    age: Floats
    log_survived: Floats

    def __len__(self) -> int:
        return len(self.age)

    def __getitem__(self, components: slice) -> Self:
        return type(self)(
            self.lifetime,
            self.stretch[components],
            self.age[components],
            self.log_survived[components],
        )

    def log_survival(self, years: Floats) -> Floats:
        on_curve = (self.age[:, None] + years) / self.stretch[:, None]
        return np.minimum(self.lifetime.log_survival(on_curve) - self.log_survived[:, None], 0.0)

    def hazard(self, years: Floats) -> Floats:
        """The failure rate after `years`, shaped as `log_survival`."""
        stretch = self.stretch[:, None]
        return self.lifetime.hazard((self.age[:, None] + years) / stretch) / stretch

    def quantile(self, component: int, probability: Floats) -> Floats:
        on_curve = self.lifetime.age_at(self.log_survived[component] + np.log1p(-probability))
        years: Floats = on_curve * self.stretch[component] - self.age[component]
        return np.maximum(years, 0.0)


def spreadsheet_remaining(
    lifetime: Lifetime, condition: grading.Condition, bands: grading.Bands
) -> Aged:
    """The old tool's lives: drawn from new, so a component may be overdue already."""
    stretch = grading.spreadsheet_stretch(condition, bands, lifetime.age_at)
    return Aged(lifetime, stretch, condition.age, np.zeros_like(stretch))


def mean_and_std(remaining: Remaining, component: int) -> tuple[float, float]:
    """Of one component's whole remaining life, with no horizon."""
    years = remaining.quantile(component, -np.expm1(-_HAZARDS))
    mean = float(_WEIGHTS @ years)
    return mean, float(np.sqrt(_WEIGHTS @ (years - mean) ** 2))
