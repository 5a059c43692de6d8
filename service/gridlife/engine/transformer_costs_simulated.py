"""A transformer's costs, simulated with renewal. The earliest failure among the models decides.

After a failure the unit is either replaced, which renews every model and drops the later measures
that would change its state, or repaired, which restarts only the model that failed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.engine.transformer_costs import Measure

_SHARED_FAILURES = 4
"""So many failures of a run use the same random numbers in every plan."""


@dataclass(frozen=True)
class Outcomes:
    """What a failure leads to."""

    probabilities: Floats
    """By year, model and scenario."""
    repair: Floats
    """By scenario, as the next two."""
    outage: Floats
    replaced: Flags
    deviations: Floats
    """How far each duration's interruption cost lies from the mean that `outage` holds."""
    deviation_probabilities: Floats


@dataclass(frozen=True)
class Runs:
    """A row for each run."""

    costs: Floats
    """Present values of measures, planned outages, repairs and outages."""
    failures: Ints
    """By model."""
    first_failure: Ints
    """The year's number from 0, or the horizon if there was none."""


def most_failures(lifetimes: Iterable[Lifetime], horizon: int) -> float:
    """A bound on the mean number of failures of a model that is renewed to any of `lifetimes`."""
    years = np.geomspace(1e-9, horizon, 400)
    lived = (np.exp(each.log_survival(years[1:])) @ np.diff(years) for each in lifetimes)
    return 2 * horizon / max(float(min(lived)), 1e-9)


def simulate(
    lifetimes: Sequence[Lifetime],
    new_unit: Sequence[Lifetime],
    measures: Sequence[Measure],
    outcomes: Outcomes,
    money: Discounting,
    runs: int,
    seed: Sequence[int],
) -> Runs:
    """Plans with the same `seed` share their random numbers, which steadies their differences."""
    units = _Units(lifetimes, new_unit, outcomes, money, runs, seed)
    for measure in sorted(measures, key=lambda measure: measure.year):
        units.run_until(measure.year)
        units.carry_out(measure)
    units.run_until(money.horizon)
    return Runs(units.costs, units.failures, units.first_failure)


class _Units:
    """The same unit in many runs."""

    def __init__(
        self,
        lifetimes: Sequence[Lifetime],
        new_unit: Sequence[Lifetime],
        outcomes: Outcomes,
        money: Discounting,
        runs: int,
        seed: Sequence[int],
    ) -> None:
        models = len(lifetimes)
        self.lifetimes, self.new_unit = list(lifetimes), new_unit
        self.outcomes, self.money = outcomes, money
        self.streams = [np.random.default_rng([*seed, model + 1]) for model in range(models)]
        self.spare = np.random.default_rng([*seed, models + 1])
        self.shared = self.spare.random((_SHARED_FAILURES, runs, models + 2))
        self.due = np.column_stack(
            [
                life.quantile(stream.random(runs))
                for life, stream in zip(lifetimes, self.streams, strict=True)
            ]
        )
        self.replaced = np.zeros(runs, dtype=np.bool_)
        self.costs = np.zeros((runs, 4))
        self.failures = np.zeros((runs, models), dtype=np.int64)
        self.first_failure = np.full(runs, money.horizon, dtype=np.int64)

    def carry_out(self, measure: Measure) -> None:
        done = ~self.replaced if measure.lifetimes else np.ones_like(self.replaced)
        money = self.money
        self.costs[done, 0] += measure.cost * money.investment_weight(measure.life, measure.year)
        self.costs[done, 1] += measure.outage_cost * money.weight(measure.year)
        for model, lifetime in measure.lifetimes.items():
            self.lifetimes[model] = lifetime
            draws = self.streams[model].random(len(done))
            self.due[done, model] = measure.year + lifetime.quantile(draws[done])

    def run_until(self, year: int) -> None:
        rows = np.arange(len(self.due))
        while len(rows := rows[self.due[rows].min(axis=1) < year]):
            self._fail(rows)

    def _fail(self, rows: Ints) -> None:
        outcomes = self.outcomes
        failed = self.due[rows].argmin(axis=1)
        time = self.due[rows, failed]
        year = time.astype(np.int64)
        draws = self._draws(rows)
        scenario = _pick(outcomes.probabilities[year, failed], draws[:, -1])
        duration = _pick(outcomes.deviation_probabilities, draws[:, -2])
        outage = np.maximum(outcomes.outage[scenario] + outcomes.deviations[duration], 0.0)
        self.costs[rows, 2] += outcomes.repair[scenario] * self.money.weights[year]
        self.costs[rows, 3] += outage * self.money.weights[year]
        self.failures[rows, failed] += 1
        self.first_failure[rows] = np.minimum(self.first_failure[rows], year)

        renewed = outcomes.replaced[scenario]
        self.replaced[rows] |= renewed
        successor = self.replaced[rows]
        for model, pair in enumerate(zip(self.lifetimes, self.new_unit, strict=True)):
            restarted = renewed | (failed == model)
            for lifetime, unit in zip(pair, (~successor, successor), strict=True):
                if (these := restarted & unit).any():
                    life = lifetime.quantile(draws[these, model])
                    self.due[rows[these], model] = time[these] + life

    def _draws(self, rows: Ints) -> Floats:
        earlier = self.failures[rows].sum(axis=1)
        draws = self.spare.random((len(rows), self.shared.shape[2]))
        few = earlier < _SHARED_FAILURES
        draws[few] = self.shared[earlier[few], rows[few]]
        return draws


def _pick(probabilities: Floats, draws: Floats) -> Ints:
    """The outcome of each draw, by probabilities along the last axis."""
    edges = probabilities.cumsum(axis=-1)
    return np.asarray((draws[:, None] * edges[..., -1:] >= edges[..., :-1]).sum(axis=1))
