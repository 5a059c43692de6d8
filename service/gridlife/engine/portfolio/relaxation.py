"""Prices on the limits, the bound that they prove, and a plan rounded from the relaxation.

At any prices, no plan is worth more than the priced limits plus each unit's best choice net of
what it uses. That bound is worked out here, so it rests on no tolerance of the solver. A plan
with a given option falls short of the bound by at least the option's *regret*.
"""

from dataclasses import dataclass

import numpy as np

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.portfolio.greedy import Ledger, fill
from gridlife.engine.portfolio.highs import Clock, Programme
from gridlife.engine.portfolio.model import EMPTY, Model

PASSES = 25
CONVERGED = 1e-4
STEPS = 150
FIXED_PER_ROUND = 0.2
LARGEST = (12, 12)
"""How many of the largest units are settled by branching, in each of the first rounds."""
LARGEST_OPTIONS, LARGEST_GAP, LARGEST_NODES = 600, 5e-4, 20


@dataclass(frozen=True)
class Pricing:
    prices: Floats
    bound: float
    regret: Floats
    """Of each of the options that were priced."""
    best: Floats
    """By unit: the regret of leaving it out."""


def price(model: Model, options: Ints, room: Floats, prices: Floats) -> Pricing:
    regret, best = model.regrets(options, (model.benefit - prices @ model.load)[options])
    paid = prices > 0
    return Pricing(prices, float(best.sum() + prices[paid] @ room.ravel()[paid]), regret, best)


def rough_prices(model: Model, options: Ints, clock: Clock) -> Floats:
    """Raise the price of what is overbooked and lower the rest, in ever smaller steps."""
    limit = model.limit.ravel()
    load = model.load[:, options]
    total = load.sum(axis=1)
    cells = (total > limit) & (limit > 0)
    by_resource = total.reshape(-1, 2, model.years)[0].sum(axis=1)
    typical = np.abs(model.benefit[options]).sum() / np.maximum(by_resource, 1e-300)
    prices = np.where(cells, 0.1 * typical[np.arange(limit.size) // model.years % 2], 0)
    for step in range(STEPS):
        if not clock.left():
            break
        regret, _ = model.regrets(options, model.benefit[options] - prices @ load)
        demand = (load @ (regret == 0))[cells] / limit[cells]
        prices[cells] *= np.exp(0.5 * 0.97**step * np.clip(demand - 1, -1, 1))
    return prices


def relax(
    model: Model, options: Ints, room: Floats, prices: Floats, core: Ints, clock: Clock, passes: int
) -> tuple[Pricing, Ints, Floats]:
    """Solve over the options of least regret, price all of them, and repeat.

    Returns the pricing with the lowest bound, and the options in use with their shares.
    """
    best = latest = price(model, options, room, prices)
    support, shares = EMPTY, np.zeros(0)
    count = min(len(options) - 1, 2 * len(np.unique(model.candidate[options])) + 100)
    worthwhile = np.partition(latest.regret, count)[count]
    for _ in range(passes):
        core = np.union1d(core, options[latest.regret <= worthwhile])
        solved = Programme(model, core, room, model.forced).relax(clock)
        if solved is None:
            break
        share, prices, value = solved
        support, shares = core[share > 1e-6], share[share > 1e-6]
        latest, worthwhile = price(model, options, room, prices), 0.0
        best = min(best, latest, key=lambda pricing: pricing.bound)
        if best.bound - value <= CONVERGED * abs(value):
            break
    return best, support, shares


def dive(
    model: Model, options: Ints, pricing: Pricing, support: Ints, shares: Floats, clock: Clock
) -> Ints:
    """Fix the largest jobs and solve again for the rest, round by round.

    Small jobs come last and fill what rounding the large ones left. The result keeps the limits,
    but may lack mandatory work.
    """
    ledger = Ledger(model)
    liked = options[np.argsort(pricing.regret, kind="stable")]
    counts = iter(LARGEST)
    while len(support):
        size = np.bincount(
            model.unit[support], (pricing.prices @ model.load)[support] * shares, model.units
        )
        units = np.flatnonzero(model.covered(support))
        units = units[np.argsort(-size[units], kind="stable")]
        spent = _settle(ledger, units[: next(counts, 0)], options, pricing, support, clock)
        if spent is None:
            spent = _round(ledger, pricing, support, shares)
        selection = ledger.selection
        room = model.room(selection)
        options = np.setdiff1d(options, spent, assume_unique=True)
        options = options[~model.covered(selection)[model.unit[options]]]
        options = model.complete(model.fitting(options, room))
        if not len(options):
            break
        core = np.intersect1d(support, options)
        pricing, support, shares = relax(model, options, room, pricing.prices, core, clock, 2)
    forced_first = np.argsort(~model.forced[model.unit[liked]], kind="stable")
    return fill(model, ledger.selection, liked[forced_first])


def _settle(
    ledger: Ledger, units: Ints, options: Ints, pricing: Pricing, support: Ints, clock: Clock
) -> Ints | None:
    """Place these units by branching, since rounding a job that fills most of a year costs much.

    Returns the options that were tried, or `None` if nothing was decided.
    """
    model = ledger.model
    unit = model.unit[options]
    units = units[np.cumsum(np.bincount(unit, minlength=model.units)[units]) <= LARGEST_OPTIONS]
    if not len(units):
        return None
    large = np.isin(unit, units)
    weight = np.maximum((pricing.prices @ model.load)[options], 1e-9)
    near = options[~large][np.argsort((pricing.regret / weight)[~large], kind="stable")]
    paying = options[large & ((pricing.regret < pricing.best[unit]) | model.forced[unit])]
    core = np.unique(np.concatenate([support, near[: 3 * len(support)], paying]))
    programme = Programme(model, core, model.room(ledger.selection), model.forced)
    chosen = programme.settle(np.isin(model.unit[core], units), clock, LARGEST_GAP, LARGEST_NODES)
    if chosen is None or not len(chosen):
        return None
    wanted = model.by_unit(chosen)
    for each in units:
        ledger.place(wanted[each])
    return chosen


def _round(ledger: Ledger, pricing: Pricing, support: Ints, shares: Floats) -> Ints:
    """Place mandatory and large units as the relaxation has them. Returns what was turned down."""
    model = ledger.model
    unit = model.unit[support]
    size = np.bincount(unit, (pricing.prices @ model.load)[support], model.units) / np.maximum(
        np.bincount(unit, minlength=model.units) / model.size, 1
    )
    units = np.flatnonzero(model.covered(support))
    units = units[np.lexsort((-size[units], ~model.forced[units]))]
    units = units[: int(FIXED_PER_ROUND * len(units)) + 3]
    taken = np.bincount(unit, shares, model.units) / model.size
    top = np.zeros(model.units)
    np.maximum.at(top, unit, shares)
    wanted = model.by_unit(support[np.argsort(-shares, kind="stable")])
    refused = [EMPTY]
    for each in units[np.argsort(-top[units].round(6), kind="stable")]:
        if taken[each] < 0.5 or not ledger.place(wanted[each]):
            refused.append(wanted[each])
    return np.concatenate(refused)
