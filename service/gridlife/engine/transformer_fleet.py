"""A transformer's yearly risk with one measure in each of many start years.

The figures are those of `transformer_costs.expected_cost`. Where a failure costs the same in every
model, whole years are exact, and all start years are found at once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.engine.transformer_costs import Measure, failure_probabilities


@dataclass(frozen=True)
class Exposure:
    """One unit. What it gives for a measure has a row a start year and a column a year."""

    lifetimes: Sequence[Lifetime]
    money: Discounting
    starts: int

    @cached_property
    def probability(self) -> Floats:
        """Of the first failure falling in each year, if nothing is done."""
        logs = self._logs.sum(axis=0)
        return _failing(logs[:-1], logs[1:])

    def likeliest(self, years: int) -> int:
        """The model that by itself is likeliest to fail within so many years."""
        return int(self._logs[:, years].argmin())

    def risk(self, costs: Sequence[float]) -> Floats:
        """In each year, given each model's cost per failure."""
        if len(set(costs)) <= 1:
            return self.probability * max(costs, default=0.0)
        return np.asarray((self._by_model * costs).sum(axis=1))

    def risk_if_renewed(self, costs: Sequence[float], renewed: Mapping[int, Lifetime]) -> Floats:
        horizon = self.money.horizon
        if len(set(costs)) > 1:
            plans = ([Measure(year, 0, None, lifetimes=renewed)] for year in range(self.starts))
            by_model = [failure_probabilities(self.lifetimes, plan, horizon) for plan in plans]
            return np.asarray((np.array(by_model) * costs).sum(axis=2))
        kept = self._logs[[n for n in range(len(costs)) if n not in renewed]].sum(axis=0)
        fresh = np.sum([_yearly_logs(life, horizon) for life in renewed.values()], axis=0)
        since = _years_since(self.starts, horizon)
        age = np.maximum(since, 0)
        after = _failing(kept[:-1] + fresh[age], kept[1:] + fresh[age + 1])
        return np.where(since < 0, self.probability, after) * costs[0]

    def risk_if_milder(self, costs: Sequence[float], milder: Sequence[float], years: int) -> Floats:
        since = _years_since(self.starts, self.money.horizon)
        return np.where((since >= 0) & (since < years), self.risk(milder), self.risk(costs))

    def benefits(self, saved: Floats, cost: float, life: float) -> Floats:
        """The present value of the risk `saved`, less an outlay that a failure may pre-empt."""
        outlay = cost * self._standing * _outlay_weights(self.money, life, self.starts)
        return self.money.present_value(saved) - outlay

    @cached_property
    def _standing(self) -> Floats:
        return np.asarray(np.exp(self._logs[:, : self.starts].sum(axis=0)))

    @cached_property
    def _logs(self) -> Floats:
        horizon = self.money.horizon
        logs = np.array([_yearly_logs(life, horizon) for life in self.lifetimes])
        return logs.reshape(-1, horizon + 1)

    @cached_property
    def _by_model(self) -> Floats:
        return failure_probabilities(self.lifetimes, [], self.money.horizon)


def _failing(begins: Floats, ends: Floats) -> Floats:
    return np.asarray(np.exp(begins) * (0.0 - np.expm1(np.minimum(ends - begins, 0.0))))


@lru_cache(maxsize=4096)
def _yearly_logs(lifetime: Lifetime, horizon: int) -> Floats:
    """Floored where survival is zero to a float anyway, so that differences stay finite."""
    return np.maximum(lifetime.log_survival(np.arange(horizon + 1.0)), -1e6)


@lru_cache(maxsize=16)
def _years_since(starts: int, horizon: int) -> Ints:
    return np.arange(horizon) - np.arange(starts)[:, None]


@lru_cache(maxsize=256)
def _outlay_weights(money: Discounting, life: float, starts: int) -> Floats:
    return money.investment_weight(life, np.arange(float(starts)))
