"""Work that is paid for in a year τ from 0 to the horizon, and takes effect from τ + 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gridlife.engine import money
from gridlife.engine.arrays import Floats, Value

Input = tuple[str, int]
"""A figure, and the index of the option that gave it. Options that share one share its draws."""


@dataclass(frozen=True)
class Charge:
    price: Input | None
    """None where `quantity` is money already, by the tariff."""
    quantity: Floats
    """For each year from 0."""


@dataclass(frozen=True)
class Work:
    """One action, with all its rounds."""

    life: float | None
    """None for an expense."""
    costs: Sequence[Charge]
    outage: Charge | None = None
    bought_again: Sequence[int] = ()
    """The years in which what its last round bought wears out. That counts under operations."""


@dataclass(frozen=True)
class Change:
    """Operating figures that hold after `year`."""

    year: int
    figures: Mapping[str, Input]
    intervals: Mapping[str, int]


class Payments:
    """What an option's work costs in each year from 0: in today's prices, net of residual value."""

    def __init__(
        self,
        works: Sequence[Work],
        discounting: money.Discounting,
        shares_paid: Mapping[tuple[int, int], float] | None = None,
    ) -> None:
        """`shares_paid` is by work and year, for rounds that find less to do than was priced."""
        years = np.arange(discounting.horizon + 1.0)
        self.weights = discounting.weight(years)
        self._works = works
        shares = np.ones((len(works), len(years)))
        for done, share in (shares_paid or {}).items():
            shares[done] = share
        again: list[int] = []
        rows: list[tuple[int, str, Charge, Value]] = []
        for number, work in enumerate(works):
            account = "operations" if work.life is None else "investment"
            used = discounting.share_used(work.life, years)
            for price, quantity in ((charge.price, charge.quantity) for charge in work.costs):
                rows.append((number, account, Charge(price, quantity * shares[number]), used))
                if work.bought_again and quantity.any():
                    later = np.isin(years, work.bought_again) * quantity[quantity > 0][-1]
                    again.append(len(rows))
                    rows.append((number, "operations", Charge(price, later), 1.0))
            if work.outage:
                rows.append((number, "interruptions", work.outage, 1.0))
        self.prices = [charge.price for _, _, charge, _ in rows]
        self._work = np.array([row[0] for row in rows], dtype=np.int64)
        self._account = np.array([row[1] for row in rows], dtype=str)
        shape = (len(rows), len(years))
        self._gross = np.array([charge.quantity for _, _, charge, _ in rows]).reshape(shape)
        self._gross[again] = 0
        self._net = np.array([charge.quantity * used for _, _, charge, used in rows]).reshape(shape)

    def by_year(self, values: Mapping[Input, float], account: str) -> Floats:
        """`account` is `investment`, `operations` or `interruptions`."""
        own = self._prices(values) * (self._account == account)
        return np.asarray(np.einsum("r,rn->n", own, self._net))

    def by_work(self, values: Mapping[Input, float]) -> Floats:
        """A row for each work: its cost as paid, that cost's present value before and after the
        residual value, and the present value of its outages."""
        prices, outage = self._prices(values), self._account == "interruptions"
        gross, net = (np.einsum("rn,n->r", of, self.weights) for of in (self._gross, self._net))
        costs = np.array([self._gross.sum(axis=1), gross, net]) * ~outage
        table = np.zeros((len(self._works), 4))
        np.add.at(table, self._work, (np.vstack([costs, net * outage]) * prices).T)
        return table

    def drawn(self, values: Mapping[Input, Value], iterations: int) -> Floats:
        """All accounts together, a row for each iteration."""
        paid = np.zeros((iterations, len(self.weights)))
        for price, quantity in zip(self.prices, self._net, strict=True):
            due = np.flatnonzero(quantity)
            paid[:, due] += np.multiply.outer(values[price] if price else 1.0, quantity[due])
        return paid

    def full_price(self, values: Mapping[Input, Value], work: int, year: int) -> Value:
        """Of one round, had it all to do."""
        costs = self._works[work].costs
        return sum((values[c.price] if c.price else 1.0) * float(c.quantity[year]) for c in costs)

    def _prices(self, values: Mapping[Input, float]) -> Floats:
        return np.array([values[price] if price else 1.0 for price in self.prices])


def rate_of_return(savings: Floats, rate: float, *, resolution: int = 4096) -> Floats:
    """The IRR of each row of yearly `savings` from year 0, whose outlay may come later; or NaN.

    The first amount must be an outlay. Later outlays can give several roots, so one is kept only
    if it lies on the same side of the discount `rate` as the present value does of zero.
    """
    size, years = np.abs(savings), np.arange(savings.shape[1])
    first = (size > 1e-9 * size.max(axis=1, keepdims=True)).argmax(axis=1)
    padded = np.hstack([savings, np.zeros_like(savings)])
    moved = np.take_along_axis(padded, first[:, None] + years, axis=1)
    rates = money.irr(-moved[:, 0], moved[:, 1:], resolution=resolution)
    pays = np.einsum("rn,n->r", moved, np.power(1.0 + rate, -years)) > 0
    return np.where((rates > rate) == pays, rates, np.nan)
