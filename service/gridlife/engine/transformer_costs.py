"""The present cost of a plan for a transformer, in the deterministic form of Furnes (2016).

A measure falls at the start of a year and a failure at its end. A measure restarts the clock of
each failure model that it changes, and what follows is not weighted by that model's survival until
then. Nothing follows a failure. So the yearly probabilities can sum to more than 1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting

_STEPS = 24
"""Steps a year, within which a failure is shared among the models by their hazards."""


@dataclass(frozen=True)
class Measure:
    year: int
    """Whole years after the start."""
    cost: float
    life: float | None
    """The economic life; an expense has none."""
    outage_cost: float = 0.0
    lifetimes: Mapping[int, Lifetime] = field(default_factory=dict)
    """The remaining life afterwards, by the number of each model that it changes."""


@dataclass(frozen=True)
class Expected:
    """Present values, and the probabilities behind them."""

    by_model: Floats
    """The probability of failure in each year (rows) by each model (columns)."""
    carried_out: Floats
    """For each measure, the probability that no failure has come before it."""
    measures: Floats
    planned_outages: Floats
    repair: float
    outage: float

    @property
    def annual(self) -> Floats:
        return np.asarray(self.by_model.sum(axis=1))

    @property
    def total(self) -> float:
        return float(self.measures.sum() + self.planned_outages.sum()) + self.repair + self.outage


def lost_production(yearly_values: Floats, storage_months: Floats, months: Floats) -> Floats:
    """For outages of so many `months`, summed over the reservoirs."""
    spilling = np.maximum(months[:, None] - storage_months, 0.0)
    return np.asarray((spilling * yearly_values).sum(axis=1) / 12)


def restarts(measures: Sequence[Measure]) -> list[int]:
    """The years in which a segment begins: the start, and each change of state."""
    return sorted({0, *(measure.year for measure in measures if measure.lifetimes)})


def failure_probabilities(
    lifetimes: Sequence[Lifetime], measures: Sequence[Measure], horizon: int
) -> Floats:
    """Of the first failure among independent models: a row a year, a column a model."""
    begins, ends = np.empty((2, horizon * _STEPS, len(lifetimes)))
    changes = [(0, dict(enumerate(lifetimes)))]
    changes += [(m.year, dict(m.lifetimes)) for m in sorted(measures, key=lambda m: m.year)]
    for year, changed in changes:
        for model, lifetime in changed.items():
            logs = _log_survival(lifetime, horizon)[: (horizon - year) * _STEPS + 1]
            begins[year * _STEPS :, model], ends[year * _STEPS :, model] = logs[:-1], logs[1:]
    hazards = np.maximum(begins - ends, 0.0)
    hazard = hazards.sum(axis=1, keepdims=True)
    failing = np.exp(begins.sum(axis=1, keepdims=True)) * -np.expm1(-hazard)
    shares = np.divide(hazards, hazard, out=np.zeros_like(hazards), where=hazard > 0)
    return np.asarray((failing * shares).reshape(horizon, _STEPS, -1).sum(axis=1))


def expected_cost(
    lifetimes: Sequence[Lifetime],
    measures: Sequence[Measure],
    repair: float | Floats,
    outage: float | Floats,
    money: Discounting,
) -> Expected:
    """`repair` and `outage` are per failure: one figure, one a model, or one a year and model."""
    by_model = failure_probabilities(lifetimes, measures, money.horizon)
    before = np.concatenate([[0.0], by_model.sum(axis=1).cumsum()])
    carried_out = np.maximum(1 - before[[m.year for m in measures]], 0.0)
    investments = np.array([m.cost * money.investment_weight(m.life, m.year) for m in measures])
    outages = np.array([m.outage_cost * money.weight(m.year) for m in measures])
    return Expected(
        by_model=by_model,
        carried_out=carried_out,
        measures=carried_out * investments,
        planned_outages=carried_out * outages,
        repair=float(money.present_value((by_model * repair).sum(axis=1))),
        outage=float(money.present_value((by_model * outage).sum(axis=1))),
    )


@lru_cache(maxsize=1024)
def _log_survival(lifetime: Lifetime, horizon: int) -> Floats:
    """Floored where survival is zero to a float anyway, so that differences stay finite."""
    return np.maximum(lifetime.log_survival(np.arange(horizon * _STEPS + 1) / _STEPS), -1e6)
