"""The arithmetic of calibrating a reliability model and of appraising a measure with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.money import Discounting

LONG_CLASS_MINUTES = ((300.0, 479.99), (480.0, 719.99), (720.0, math.inf))
"""Where the mean of each class of long faults must lie: 5-8 h, 8-12 h and over 12 h."""


def misfit(pairs: Sequence[tuple[float, float]]) -> float:
    """The mean of modelled / observed. Its inverse is the factor of a calibration step."""
    return sum(modelled / observed for modelled, observed in pairs) / len(pairs)


def scaled_long_minutes(minutes: Sequence[float], factor: float) -> list[float]:
    """The mean durations of the long classes times `factor`, each kept within its class."""
    return [
        min(max(mean * factor, low), high)
        for mean, (low, high) in zip(minutes, LONG_CLASS_MINUTES, strict=True)
    ]


def scaled_shares(shares: Sequence[float], factor: float, whole: float = 1.0) -> list[float]:
    """The shares times `factor`, or as far as they can go together without passing `whole`."""
    total = sum(shares)
    if total * factor >= whole:
        factor = whole / total * (1 - 1e-12)
    return [share * factor for share in shares]


def count_interval(expected: float, confidence: float) -> tuple[int, int]:
    """The central range that a Poisson count keeps within, with at least this probability."""
    if expected <= 0:
        return 0, 0
    tail, reach = (1 - confidence) / 2, 8 * math.sqrt(expected) + 12
    counts = np.arange(max(0, int(expected - reach)), int(expected + reach) + 1)
    low, high = counts[np.searchsorted(special.pdtr(counts, expected), [tail, 1 - tail])]
    return int(low), int(high)


def gain(before: float | None, after: float | None) -> float | None:
    """1 − after / before: the share that a measure takes away."""
    return 1 - after / before if before and after is not None else None


@dataclass(frozen=True)
class Outlay:
    """An amount in today's prices. With a life, what outlasts the horizon is credited."""

    amount: float
    life_years: float | None = None
    year: float = 0.0

    def present_value(self, money: Discounting) -> float:
        """Something that wears out within the horizon is bought again, as its benefit goes on."""
        if self.life_years is None:
            return self.amount * float(money.investment_weight(None, self.year))
        years = np.arange(self.year, money.horizon, self.life_years, dtype=np.float64)
        return self.amount * float(money.investment_weight(self.life_years, years).sum())


@dataclass(frozen=True)
class Appraisal:
    investments: float
    savings: float
    upkeep: float
    avoided: float
    payback_years: float | None

    @property
    def net(self) -> float:
        return self.savings + self.avoided - self.upkeep - self.investments


def appraise(
    money: Discounting,
    investments: Sequence[Outlay],
    avoided: Sequence[Outlay],
    yearly_saving: float,
    yearly_upkeep: float,
) -> Appraisal:
    """Present values, and the simple payback: investment over saving less upkeep."""
    level = float(money.present_value(np.ones(money.horizon)))
    spent, back = sum(outlay.amount for outlay in investments), yearly_saving - yearly_upkeep
    return Appraisal(
        investments=sum(outlay.present_value(money) for outlay in investments),
        savings=yearly_saving * level,
        upkeep=yearly_upkeep * level,
        avoided=sum(outlay.present_value(money) for outlay in avoided),
        payback_years=spent / back if back > 0 else None,
    )
