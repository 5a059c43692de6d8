"""The Monte Carlo simulation of a case.

Iterations come in blocks whose size follows from the case alone, each with its own stream of
random numbers. So it does not matter who simulates which block, or in what order.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gridlife.engine import dated_work, money
from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.case import Case, Stock
from gridlife.engine.failure_draws import Failures, dated_failures, random_failures, wear_failures
from gridlife.engine.ledger import Ledger
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.outages import Duration

_IRR_RESOLUTION = 128
_UPKEEP_WORK = 10
"""A draw under upkeep takes about as long as so many others."""


@dataclass(frozen=True)
class Block:
    """Simulated costs. The first axis is the option, the second the iteration."""

    yearly: Floats
    """In today's prices, by year from 1 along the third axis."""
    investment: Floats
    """All that is paid today. Like later investments, it is net of residual value."""
    total: Floats
    expected: Floats | None = None
    """Under upkeep: the mean of `total`, given the models and prices that the iteration drew."""


def draws_per_iteration(case: Case) -> float:
    """About how many lifetimes and random failures one iteration takes, at most."""
    horizon = case.discounting.horizon
    lives = sum(
        int(stock.count.sum())
        * (1 + (stock.last_year(horizon) - stock.start) / min(c.mean for c in stock.curves))
        for stock in case.stocks
    )
    if case.upkeep:
        lives += case.upkeep.draws(case.plans)
    random = math.fsum(_random_rates(case).max(axis=0))
    return lives + random + float(_series(case).max(axis=0).sum())


def work_per_iteration(case: Case) -> float:
    return draws_per_iteration(case) * (_UPKEEP_WORK if case.upkeep else 1)


def uncertain_rows(case: Case) -> int:
    """The pairs of a likely curve and a distinct component. Every block works through each."""
    return sum(len(stock.likely) * len(stock.count) for stock in case.stocks)


def block_size(case: Case) -> int:
    """Iterations in a block: bounded in memory, and to a fraction of a second."""
    by_memory = 2_000_000 // (len(case.options) * case.discounting.horizon)
    by_time = int(1e8 / (1 + work_per_iteration(case)))
    return max(1, min(10_000, by_memory, by_time))


def generator(seed: int, block: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))))


def given_series(case: Case) -> Iterator[tuple[list[float], Floats]]:
    """For each type that has any: the shares that name it, and the rates by option and year."""
    for number, rates in enumerate(_series(case).swapaxes(0, 1)):
        if rates.any():
            yield [float(own == number) for own in range(1, len(case.failure_types) + 1)], rates


def simulate(case: Case, seed: int, block: int, iterations: int) -> Block:
    """Simulate block number `block`, of `iterations` iterations. Not for a case under upkeep."""
    rng = generator(seed, block)
    horizon = case.discounting.horizon
    values = {name: given.draw(rng, iterations) for name, given in case.inputs.items()}
    ledger = Ledger(case, values, iterations, rng)

    drawn: dict[tuple[Lifetime, ...], Ints] = {}
    for stock in case.stocks:
        if not stock.likely:
            failures = _failures(case, rng, stock, stock.lifetime, iterations)
        else:
            if stock.likely not in drawn:
                drawn[stock.likely] = rng.integers(len(stock.likely), size=iterations)
            failures = _failures_by_curve(case, rng, stock, drawn[stock.likely])
        kept = None
        if stock.ends:
            kept = (case.discounting.years <= np.array(stock.ends)[:, None]).astype(np.float64)
        shares = stock.outage_share, stock.type_shares
        ledger.charge(failures, stock.options, case.wear_outage, *shares, kept)

    def charge_by_year(rates: Floats, duration: Duration, type_shares: Sequence[float]) -> None:
        most = rates.max(axis=0)
        failures, kept = dated_failures(rng, most, iterations), rates / np.where(most, most, 1)
        ledger.charge(failures, range(len(rates)), duration, 1.0, type_shares, kept)

    rates, random_shares = _random_rates(case), [own.random_share for own in case.failure_types]
    if (rates != rates[:, :1]).any():
        charge_by_year(rates, case.random_outage, random_shares)
    else:
        # An option with a higher rate has the random failures of the lower rates, and some more.
        for below, rate in pairwise(sorted({0.0, *rates[:, 0].tolist()})):
            options = np.flatnonzero(rates[:, 0] >= rate).tolist()
            failures = random_failures(rng, rate - below, iterations, horizon)
            ledger.charge(failures, options, case.random_outage, 1.0, random_shares)
    for only, rates in given_series(case):
        charge_by_year(rates, case.wear_outage, only)

    yearly = ledger.costs[:, :, :horizon]
    investment = np.empty((len(case.options), iterations))
    for index, option in enumerate(case.options):
        investment[index] = case.net_investment(option, values)
        if option.works:
            paid = case.payments[index].drawn(values, iterations)
            investment[index] += paid[:, 0]
            yearly[index] += paid[:, 1:]
    return Block(yearly, investment, case.discounting.present_value(yearly) + investment)


def rates_of_return(case: Case, block: Block) -> Floats:
    """Each option's IRR against the reference in each iteration; NaN where there is none."""
    rates, reference = np.full(block.total.shape, np.nan), case.reference
    for index, option in enumerate(case.options):
        outlay = block.investment[index] - block.investment[reference]
        dated = bool(option.works or case.options[reference].works or case.upkeep)
        if index == reference or not (dated or (outlay > 0).any()):
            continue
        savings = (block.yearly[reference] - block.yearly[index]) * case.discounting.price_levels
        if dated:
            flows, rate = np.column_stack([-outlay, savings]), case.discounting.rate
            rates[index] = dated_work.rate_of_return(flows, rate, resolution=_IRR_RESOLUTION)
        else:
            rates[index] = money.irr(outlay, savings, resolution=_IRR_RESOLUTION)
    return rates


def _failures(
    case: Case, rng: np.random.Generator, stock: Stock, curve: Lifetime, iterations: int
) -> Iterator[Failures]:
    remaining, successor = case.remaining(curve, stock.condition), case.successor(curve)
    span = stock.last_year(case.discounting.horizon) - stock.start
    for iteration, year in wear_failures(rng, remaining, stock.count, successor, iterations, span):
        yield iteration, year + np.uint8(stock.start) if stock.start else year


def _failures_by_curve(
    case: Case, rng: np.random.Generator, stock: Stock, drawn: Ints
) -> Iterator[Failures]:
    """`drawn` tells which of the stock's likely curves holds in each iteration."""
    for number, curve in enumerate(stock.likely):
        if len(own := np.flatnonzero(drawn == number)):
            for iteration, year in _failures(case, rng, stock, curve, len(own)):
                yield own[iteration], year


def _random_rates(case: Case) -> Floats:
    """By option and year."""
    return np.array([case.by_year(o, "random_failures_per_year", case.means) for o in case.options])


def _series(case: Case) -> Floats:
    """By option, failure type and year."""
    none = np.zeros((1 + len(case.failure_types), case.discounting.horizon))
    return np.array([none if option.series is None else option.series for option in case.options])
