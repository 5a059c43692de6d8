"""Expected failures, risk and the benefit of replacement for many lines at once.

All of it is linear in the number of components. So the failures of each distinct state (a lifetime
and a condition) are worked out once, and a line is a sparse row of counts. In the results a row is
a line or a measure, and a column is a year.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.grading import Bands, Condition
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.engine.renewal import expected_failures


@dataclass(frozen=True)
class Holdings:
    """How many components of which state each owner, a line or a measure, has. An entry a pair."""

    owners: int
    owner: Ints
    state: Ints
    count: Floats

    @classmethod
    def of(cls, states: Sequence[Sequence[int]], counts: Sequence[Sequence[int]]) -> "Holdings":
        sizes = np.fromiter(map(len, states), np.int64)
        return cls(
            len(states),
            np.repeat(np.arange(len(states)), sizes),
            np.fromiter(chain.from_iterable(states), np.int64),
            np.fromiter(chain.from_iterable(counts), np.float64),
        )

    def total(self, by_state: Floats) -> Floats:
        """The sum of the components' rows, for each owner."""
        from scipy.sparse import csr_array

        shape = (self.owners, len(by_state))
        return np.asarray(csr_array((self.count, (self.owner, self.state)), shape) @ by_state)


@dataclass(frozen=True)
class Wear:
    """Expected wear failures, and those among them that cut off supply."""

    failures: Floats
    outages: Floats

    def of(self, holdings: Holdings) -> "Wear":
        return Wear(holdings.total(self.failures), holdings.total(self.outages))

    def cost(self, per_failure: float, per_outage: Floats) -> Floats:
        """`per_outage` has an amount for each row."""
        return self.failures * per_failure + self.outages * per_outage[:, None]


def wear_by_state(
    lifetimes: Sequence[Lifetime],
    outage_shares: Floats,
    model: Ints,
    condition: Condition,
    bands: Bands,
    horizon: int,
    progress: Callable[[float], None],
) -> Wear:
    """Of one component in each state. What fails is replaced by its like, which can fail too."""
    failures = np.zeros((len(model), horizon))
    for index in np.unique(model).tolist():
        progress(index / len(lifetimes))
        rows, lifetime = model == index, lifetimes[index]
        own = Condition(condition.age[rows], condition.grade[rows], condition.age_when_graded[rows])
        failures[rows] = expected_failures(lifetime.remaining(own, bands), lifetime, horizon)
    return Wear(failures, failures * outage_shares[model, None])


def benefits(
    removed: Floats, added: Floats, cost: Floats, life: Floats, money: Discounting, starts: int
) -> Floats:
    """The present value that each measure saves if it is done in year 0, 1, … `starts` − 1.

    Work in year τ is paid for then and counts from year τ + 1: it ends the `removed` yearly risk,
    which goes by the calendar, and brings the `added` one, which goes by the years since.
    """
    found = np.empty((len(cost), starts))
    for delay in range(starts):
        saved = np.zeros_like(removed)
        saved[:, delay:] = removed[:, delay:] - added[:, : money.horizon - delay]
        found[:, delay] = money.present_value(saved) - cost * money.investment_weight(life, delay)
    return found
