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
    """Fix the largest jobs as the relaxation has them and solve again for the rest.

    Small jobs come last and fill what rounding the large ones left. The result keeps the limits,
    but may lack mandatory work.
    """
    ledger = Ledger(model)
    liked = options[np.argsort(pricing.regret, kind="stable")]
    while len(support):
        weight = (pricing.prices @ model.load)[support]
        size = np.bincount(model.unit[support], weight, model.units) / np.maximum(
            np.bincount(model.unit[support], minlength=model.units) / model.size, 1
        )
        units = np.flatnonzero(model.covered(support))
        units = units[np.lexsort((-size[units], ~model.forced[units]))]
        units = units[: int(FIXED_PER_ROUND * len(units)) + 3]
        taken = np.bincount(model.unit[support], shares, model.units) / model.size
        top = np.zeros(model.units)
        np.maximum.at(top, model.unit[support], shares)
        wanted = model.by_unit(support[np.argsort(-shares, kind="stable")])
        refused = [EMPTY]
        for unit in units[np.argsort(-top[units].round(6), kind="stable")]:
            if taken[unit] < 0.5 or not ledger.place(wanted[unit]):
                refused.append(wanted[unit])
        selection = ledger.selection
        room = model.room(selection)
        options = np.setdiff1d(options, np.concatenate(refused), assume_unique=True)
        options = options[~model.covered(selection)[model.unit[options]]]
        options = model.complete(model.fitting(options, room))
        if not len(options):
            break
        core = np.intersect1d(support, options)
        pricing, support, shares = relax(model, options, room, pricing.prices, core, clock, 2)
    forced_first = np.argsort(~model.forced[model.unit[liked]], kind="stable")
    return fill(model, ledger.selection, liked[forced_first])
