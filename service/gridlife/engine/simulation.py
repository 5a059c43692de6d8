"""The Monte Carlo simulation of a case.

Iterations come in blocks whose size follows from the case alone, each with its own stream of
random numbers. So it does not matter who simulates which block, or in what order.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gridlife.engine import money
from gridlife.engine.arrays import Floats, Ints, Singles, Value
from gridlife.engine.case import Case, Figure, Input, Stock
from gridlife.engine.failure_draws import Failures, random_failures, wear_failures
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.outage_costs import OutageCost
from gridlife.engine.outages import Duration

_IRR_RESOLUTION = 128


@dataclass(frozen=True)
class Block:
    """Simulated costs. The first axis is the option, the second the iteration."""

    yearly: Floats
    """Running costs in today's prices, by year along the third axis."""
    investment: Floats
    """Net of residual value."""
    total: Floats


def draws_per_iteration(case: Case) -> float:
    """About how many lifetimes and random failures one iteration takes, at most."""
    horizon = case.discounting.horizon
    lives = sum(
        int(stock.count.sum()) * (1 + horizon / min(curve.mean for curve in stock.curves))
        for stock in case.stocks
    )
    return lives + horizon * max(_random_rates(case))


def uncertain_rows(case: Case) -> int:
    """The pairs of a likely curve and a distinct component. Every block works through each."""
    return sum(len(stock.likely) * len(stock.count) for stock in case.stocks)


def block_size(case: Case) -> int:
    """Iterations in a block: bounded in memory, and to a fraction of a second."""
    by_memory = 2_000_000 // (len(case.options) * case.discounting.horizon)
    by_time = int(1e8 / (1 + draws_per_iteration(case)))
    return max(1, min(10_000, by_memory, by_time))


def simulate(case: Case, seed: int, block: int, iterations: int) -> Block:
    """Simulate block number `block`, of `iterations` iterations."""
    rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))))
    horizon = case.discounting.horizon
    values = {name: given.draw(rng, iterations) for name, given in case.inputs.items()}
    ledger = _Ledger(case, values, iterations, rng)

    drawn: dict[tuple[Lifetime, ...], Ints] = {}
    for stock in case.stocks:
        if not stock.likely:
            failures = _failures(case, rng, stock, stock.lifetime, iterations)
        else:
            if stock.likely not in drawn:
                drawn[stock.likely] = rng.integers(len(stock.likely), size=iterations)
            failures = _failures_by_curve(case, rng, stock, drawn[stock.likely])
        ledger.charge(failures, stock.options, case.wear_outage, stock.outage_share)

    # An option with a higher rate has the random failures of the lower rates, and some more.
    rates = _random_rates(case)
    for below, rate in pairwise(sorted({0.0, *rates})):
        options = tuple(index for index, own in enumerate(rates) if own >= rate)
        failures = random_failures(rng, rate - below, iterations, horizon)
        ledger.charge(failures, options, case.random_outage, 1.0)

    yearly = ledger.costs[:, :, :horizon]
    investment = np.empty((len(case.options), iterations))
    for index, option in enumerate(case.options):
        investment[index] = case.net_investment(option, values)
    return Block(yearly, investment, case.discounting.present_value(yearly) + investment)


def rates_of_return(case: Case, block: Block) -> Floats:
    """Each option's IRR against option 0 in each iteration; NaN where there is none."""
    rates = np.full(block.total.shape, np.nan)
    for index in range(1, len(case.options)):
        outlay = block.investment[index] - block.investment[0]
        if (outlay > 0).any():
            savings = (block.yearly[0] - block.yearly[index]) * case.discounting.price_levels
            rates[index] = money.irr(outlay, savings, resolution=_IRR_RESOLUTION)
    return rates


def _failures(
    case: Case, rng: np.random.Generator, stock: Stock, curve: Lifetime, iterations: int
) -> Iterator[Failures]:
    remaining, horizon = case.remaining(curve, stock.condition), case.discounting.horizon
    return wear_failures(rng, remaining, stock.count, case.successor(curve), iterations, horizon)


def _failures_by_curve(
    case: Case, rng: np.random.Generator, stock: Stock, drawn: Ints
) -> Iterator[Failures]:
    """`drawn` tells which of the stock's likely curves holds in each iteration."""
    for number, curve in enumerate(stock.likely):
        if len(own := np.flatnonzero(drawn == number)):
            for iteration, year in _failures(case, rng, stock, curve, len(own)):
                yield own[iteration], year


def _random_rates(case: Case) -> list[float]:
    return [case.means[option.inputs["random_failures_per_year"]] for option in case.options]


class _FailurePrice:
    """What a failure costs in one option. Each term is a number or has one per iteration."""

    def __init__(
        self, figure: Mapping[Figure, Value], tariff: OutageCost | None, *, spreadsheet: bool
    ) -> None:
        hours, upstream = figure["switching_minutes"] / 60, figure["upstream_cost_per_hour"]
        per_outage = (
            figure["safety.probability"] * figure["safety.value"]
            + figure["environment.probability"] * figure["environment.value"]
            + (hours * upstream if spreadsheet else 0.0)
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


class _Ledger:
    """Running costs by option, iteration and year, with a spare year for what falls outside."""

    def __init__(
        self, case: Case, values: Mapping[Input, Value], iterations: int, rng: np.random.Generator
    ) -> None:
        self._rng = rng
        tariff = case.options[0].outage_cost
        self._place_limits = np.cumsum(tariff.shares)[:-1] if tariff else np.empty(0)
        self.costs = np.empty((len(case.options), iterations, case.discounting.horizon + 1))
        self._prices: list[_FailurePrice] = []
        for costs, option in zip(self.costs, case.options, strict=True):
            planned = case.losses(option, values) + case.inspections(option, values)
            costs[:] = np.concatenate([planned, np.zeros((*planned.shape[:-1], 1))], axis=-1)
            figures = {name: values[source] for name, source in option.inputs.items()}
            price = _FailurePrice(figures, option.outage_cost, spreadsheet=case.spreadsheet)
            self._prices.append(next(filter(price.same_as, self._prices), price))

    def charge(
        self,
        failures: Iterable[Failures],
        options: tuple[int, ...],
        duration: Duration,
        outage_share: float,
    ) -> None:
        """Draw each failure's outage once, and add its cost to every option that has it."""
        accounts: dict[_FailurePrice, list[Floats]] = {}
        for index in options:
            accounts.setdefault(self._prices[index], []).append(self.costs[index].reshape(-1))
        for iteration, year in failures:
            hours = duration.draw(self._rng, len(year))
            without_outage = None
            if outage_share < 1:
                without_outage = np.flatnonzero(self._rng.random(len(year)) >= outage_share)
            place: Ints | int = 0
            if len(self._place_limits):
                place = np.searchsorted(self._place_limits, self._rng.random(len(year)))
            cell = iteration * self.costs.shape[2]
            cell += year
            for price, alike in accounts.items():
                cost = price.of(iteration, hours, place, without_outage)
                for account in alike:
                    np.add.at(account, cell, cost)
