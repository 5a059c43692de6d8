"""The spread between years, by drawing faults and looking up their outcomes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gridlife.engine.network.interruptions import Interruptions
from gridlife.engine.network.model import Reals

DRAWS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Spread:
    values: Reals
    """One for each simulated year."""

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def standard_deviation(self) -> float:
        return float(self.values.std(ddof=1)) if len(self.values) > 1 else 0.0

    @property
    def standard_error(self) -> float:
        return self.standard_deviation / float(np.sqrt(len(self.values)))

    def percentile(self, percent: float) -> float:
        return float(np.percentile(self.values, percent))


def simulate(
    cuts: Interruptions,
    customers: Reals,
    average_mw: Reals,
    *,
    years: int,
    seed: int,
    extra: Mapping[str, Reals] | None = None,
) -> dict[str, Spread]:
    """`saifi`, `saidi_hours` and `maifi` if there are customers, `ens_mwh`, and each of `extra`:
    an amount, such as a cost, that one occurrence of each row of `cuts` brings.

    Faults are independent, so storms that bring many at once are not in the spread.
    """
    hours = cuts.hours * cuts.sustained
    amounts = {"ens_mwh": cuts.summed(average_mw) * hours, **(extra or {})}
    if served := customers[cuts.outcomes.supplied].sum():
        share = cuts.summed(customers) / served
        amounts["saifi"] = share * cuts.sustained
        amounts["saidi_hours"] = share * hours
        amounts["maifi"] = share * ~cuts.sustained

    # The rows of one event happen together: a fault hits all its loads in the same year.
    pools = cuts.pool * (len(cuts.pool_rate) + 1) + cuts.first_pool + 1
    keys = (pools * 3 + cuts.effects.fuse[cuts.group]) * 2 + cuts.transferred
    _, first, event = np.unique(keys, return_index=True, return_inverse=True)
    rate = cuts.rate[first]
    per_event = np.array([np.bincount(event, each, len(rate)) for each in amounts.values()])
    totals = _draw(rate, per_event, years, np.random.default_rng(seed))
    return {name: Spread(values) for name, values in zip(amounts, totals, strict=True)}


def _draw(rate: Reals, amounts: Reals, years: int, random: np.random.Generator) -> Reals:
    """Draws each fault where faults are fewer than kinds of event, and else each kind's count."""
    totals, expected = np.zeros((len(amounts), years)), float(rate.sum())
    if not expected:
        return totals
    cumulative = np.cumsum(rate)
    at_once = max(1, int(DRAWS_AT_ONCE / max(1, min(expected, len(rate)))))
    for start in range(0, years, at_once):
        count = min(at_once, years - start)
        if expected > len(rate):
            drawn = amounts @ random.poisson(rate, (count, len(rate))).T
        else:
            faults = random.poisson(expected * count)
            year = random.integers(count, size=faults)
            event = np.searchsorted(cumulative, np.sort(random.random(faults)) * cumulative[-1])
            drawn = np.array([np.bincount(year, each[event], count) for each in amounts])
        totals[:, start : start + count] = drawn
    return totals
