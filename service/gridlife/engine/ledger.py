"""Prices simulated failures, and books each in every option that has it."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats, Ints, Singles, Value
from gridlife.engine.case import Case, Consequence, Input
from gridlife.engine.failure_draws import Failures
from gridlife.engine.outages import Duration


class _FailurePrice:
    """What a failure costs in one option. Each term is a number or has one per iteration."""

    def __init__(self, priced: Consequence, *, spreadsheet: bool) -> None:
        figure, tariff = priced.figure, priced.tariff
        hours, upstream = figure["switching_minutes"] / 60, figure["upstream_cost_per_hour"]
        per_outage = (
            figure["safety.probability"] * figure["safety.value"]
            + figure["environment.probability"] * figure["environment.value"]
            + (hours * upstream if spreadsheet else 0.0)
            + priced.per_event
        )
        per_hour = figure["interruption_cost_per_hour"] + figure["repair_cost_per_hour"]
        material = figure["material_cost_per_failure"]
        terms = (per_hour, hours, 0.0 if spreadsheet else upstream, per_outage + material, material)
        self._terms = [np.asarray(term, dtype=np.float32) for term in terms]
        self._tariff = tariff
        self._price_list = tariff.price_list(float(hours)) if tariff else None

    def same_as(self, other: "_FailurePrice") -> bool:
        return self._tariff is other._tariff and all(map(np.array_equal, self._terms, other._terms))

    def of(
        self, iteration: Ints, hours: Singles, place: Ints | int, without_outage: Ints | None
    ) -> Floats:
        per_hour, switching, upstream, fixed, material = (
            term.take(iteration) if term.ndim else term for term in self._terms
        )
        cost: Singles = hours.clip(0, switching)
        cost *= upstream
        cost += hours * per_hour
        cost += fixed
        if self._price_list:
            cost += self._price_list.of(place, hours)
        if without_outage is not None:
            cost[without_outage] = material[without_outage] if material.ndim else material
        return cost.astype(np.float64)


class Ledger:
    """Running costs by option, iteration and year, with a spare year for what falls outside."""

    def __init__(
        self, case: Case, values: Mapping[Input, Value], iterations: int, rng: np.random.Generator
    ) -> None:
        self._rng = rng
        tariff = case.options[0].outage_cost
        self._place_limits = np.cumsum(tariff.shares)[:-1] if tariff else np.empty(0)
        self.costs = np.empty((len(case.options), iterations, case.discounting.horizon + 1))
        for costs, option in zip(self.costs, case.options, strict=True):
            planned = case.losses(option, values) + case.inspections(option, values)
            costs[:] = np.concatenate([planned, np.zeros((*planned.shape[:-1], 1))], axis=-1)
        self._durations = [None, *(own.duration for own in case.failure_types)]
        self._prices: list[list[_FailurePrice]] = []
        for own in (None, *case.failure_types):
            prices: list[_FailurePrice] = []
            for option in case.options:
                priced = case.consequence(option, own, values)
                price = _FailurePrice(priced, spreadsheet=case.spreadsheet)
                prices.append(next(filter(price.same_as, prices), price))
            self._prices.append(prices)

    def charge(
        self,
        failures: Iterable[Failures],
        options: Sequence[int],
        duration: Duration,
        outage_share: float = 1.0,
        type_shares: Sequence[float] = (),
        kept: Floats | None = None,
    ) -> None:
        """Draw each failure's outage once, and add its cost to every option that has it.

        `kept` is the share of the failures that each of `options` has in each year; all if None.
        It may have an axis for the iteration in between.
        An option with a larger share has those of the smaller, and some more.
        """
        rng = self._rng
        shares = None if kept is None else np.pad(kept, [(0, 0)] * (kept.ndim - 1) + [(0, 1)])
        accounts = [self._accounts(prices, options) for prices in self._prices]
        for iteration, year in failures:
            hours = duration.draw(rng, len(year))
            silent = rng.random(len(year)) >= outage_share if outage_share < 1 else None
            place = None
            if len(self._place_limits):
                place = np.searchsorted(self._place_limits, rng.random(len(year)))
            cell = iteration * self.costs.shape[2]
            cell += year
            level = None if shares is None else rng.random(len(year))
            when = cell if shares is not None and shares.ndim == 3 else year
            for number, rows in self._by_type(len(year), type_shares, silent):
                lasting = hours[rows]
                if fixed := self._durations[number]:
                    lasting = fixed.draw(rng, len(lasting))
                without_outage = None if silent is None else np.flatnonzero(silent[rows])
                where = 0 if place is None else place[rows]
                for price, alike in accounts[number].items():
                    cost = price.of(iteration[rows], lasting, where, without_outage)
                    for position, account in alike:
                        own = cost
                        if shares is not None and level is not None:
                            own = cost * (level[rows] < shares[position].take(when[rows]))
                        np.add.at(account, cell[rows], own)

    def _accounts(
        self, prices: Sequence[_FailurePrice], options: Sequence[int]
    ) -> dict[_FailurePrice, list[tuple[int, Floats]]]:
        accounts: dict[_FailurePrice, list[tuple[int, Floats]]] = {}
        for position, index in enumerate(options):
            accounts.setdefault(prices[index], []).append((position, self.costs[index].reshape(-1)))
        return accounts

    def _by_type(
        self, count: int, shares: Sequence[float], silent: NDArray[np.bool_] | None
    ) -> list[tuple[int, Ints | slice]]:
        """Each type's failures. Type 0 is the ordinary one, and has those without an outage."""
        if not any(shares):
            return [(0, slice(None))]
        drawn = np.searchsorted(np.cumsum(shares), self._rng.random(count), side="right")
        types = (drawn + 1) % (len(shares) + 1)
        if silent is not None:
            types[silent] = 0
        return [(number, np.flatnonzero(types == number)) for number in np.unique(types).tolist()]
