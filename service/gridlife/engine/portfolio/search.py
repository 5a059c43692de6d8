"""The search for the best plan on one set of limits.

Every step is bounded by a count and not by time, so a search that the clock does not stop gives
the same answer each time.
"""

from dataclasses import replace

import numpy as np

from gridlife.engine.arrays import Flags, Ints
from gridlife.engine.portfolio.greedy import fill, mandatory_work
from gridlife.engine.portfolio.highs import Clock, Programme
from gridlife.engine.portfolio.model import EMPTY, Model
from gridlife.engine.portfolio.problem import Shortfall, Solution
from gridlife.engine.portfolio.relaxation import PASSES, dive, price, relax, rough_prices

SMALL = 200
"""Up to this many options, the optimum itself is sought whatever gap was asked for."""
SMALL_NODES = 2000
NEIGHBOURHOOD = 120
"""How many options are tried against the present plan at a time."""
NOISE = 1e-9


class Search:
    def __init__(self, model: Model, gap: float) -> None:
        self.model, self.target = model, gap
        self.options = model.complete(model.fitting(model.valid, model.limit))
        self.pricing = price(model, self.options, model.limit, np.zeros(model.limit.size))
        self.bound = self.pricing.bound
        self.selection: Ints | None = None
        self.worth = -np.inf
        self.impossible = bool((model.forced & ~model.covered(self.options)).any())
        self.shortfalls: tuple[Shortfall, ...] = ()
        self.timed_out = False
        self.random = np.random.default_rng(0)

    @property
    def gap(self) -> float:
        if self.selection is None:
            return np.inf
        gap = (self.bound - self.worth) / (max(abs(self.bound), abs(self.worth)) or 1.0)
        return gap if gap > NOISE else 0.0

    @property
    def open(self) -> bool:
        return self.selection is not None and self.gap > self.target

    def offer(self, selection: Ints | None) -> bool:
        """Keep it if it is feasible and better."""
        if selection is None or (worth := self.model.worth(selection)) <= self.worth:
            return False
        if not self.model.feasible(selection):
            return False
        self.selection, self.worth, self.impossible = selection, worth, False
        return True

    def begin(self, clock: Clock) -> None:
        """Find a good plan and a bound, or what the mandatory work lacks."""
        model = self.model
        if model.conflicts:
            return
        self._place_mandatory_work(clock)
        if self.selection is None or not len(self.options):
            return
        required = self.selection
        self.offer(fill(model, required, self._liked()))
        if self.gap and len(self.options) <= SMALL:
            self._branch(self.options, model.forced, clock, 0.0, SMALL_NODES)
        if not self.gap or (len(self.options) <= SMALL and not self.open):
            return
        prices = rough_prices(model, self.options, clock)
        self.pricing, support, shares = relax(
            model, self.options, model.limit, prices, required, clock, PASSES
        )
        self.bound = min(self.bound, self.pricing.bound)
        if not self.offer(dive(model, self.options, self.pricing, support, shares, clock)):
            self.offer(fill(model, required, self._liked()))

    def improve(self, clock: Clock, rounds: int, patience: int) -> None:
        """Solve small parts of the plan again, until `patience` in a row bring nothing."""
        idle = 0
        for _ in range(rounds):
            if not self.open or idle >= patience or not clock.left():
                return
            idle = 0 if self.offer(self._neighbour(clock)) else idle + 1

    def prove(self, clock: Clock) -> None:
        """Branch over every option that a better plan could hold."""
        if self.open:
            slack = self.pricing.bound - self.worth + NOISE * np.abs(self.pricing.best).sum()
            forced = self.model.forced | (self.pricing.best > slack)
            options = self.options[self.pricing.regret <= slack]
            if len(options):
                self._branch(options, forced, clock, self.target, None)
            else:
                self.bound = self.worth

    def solution(self) -> Solution:
        if self.selection is None:
            proven = self.impossible or bool(self.model.conflicts)
            return Solution(
                "infeasible" if proven else "unknown",
                timed_out=self.timed_out,
                shortfalls=self.shortfalls,
                conflicts=self.model.conflicts,
            )
        plan = self.model.plan(self.selection)
        bound = self.bound if self.gap else self.worth
        solution = Solution("optimal", plan, bound, self.gap, self.timed_out)
        return replace(solution, status="feasible") if self.open else solution

    def _liked(self) -> Ints:
        """By regret; among equals, by benefit for the money."""
        model, options = self.model, self.options
        money = model.use[options, : model.years].sum(axis=1)
        return options[np.lexsort((-model.benefit[options] / (money + 1), self.pricing.regret))]

    def _branch(
        self, options: Ints, forced: Flags, clock: Clock, gap: float, nodes: int | None
    ) -> None:
        answer = Programme(self.model, options, self.model.limit, forced).solve(clock, gap, nodes)
        self.offer(answer.selection)
        # A bound below a plan in hand is numerical trouble, and proves nothing.
        if answer.bound >= self.worth - 1e-6 * np.abs(self.model.benefit[options]).max():
            self.bound = min(self.bound, answer.bound)

    def _place_mandatory_work(self, clock: Clock) -> None:
        model = self.model
        attempt = mandatory_work(model)
        if self.offer(attempt):
            return
        required = model.valid[model.forced[model.unit[model.valid]]]
        elastic = Programme(model, required, model.limit, model.forced)
        least = elastic.least_overrun(clock, SMALL_NODES if len(required) <= SMALL else 1)
        if self.offer(least):
            return
        if not self.impossible:
            required = np.intersect1d(required, self.options)
            programme = Programme(model, required, model.limit, model.forced)
            programme.cost[:] = 0
            answer = programme.solve(clock, 0.0)
            self.offer(answer.selection)
            self.impossible = answer.bound == -np.inf
        self.shortfalls = model.shortfalls(model.used(attempt if least is None else least))

    def _neighbour(self, clock: Clock) -> Ints | None:
        """The best plan that differs only in a few years, and mostly in one district."""
        model, options, random = self.model, self.options, self.random
        selection = EMPTY if self.selection is None else self.selection
        years = np.argsort(
            np.abs(np.arange(model.years) - random.uniform(-1, model.years))
            + random.exponential(2, model.years)
        )
        inside = np.isin(model.year, years[: random.integers(2, 5)])
        local = np.isfinite(model.limit[1:]).any()
        if local and random.random() < 0.8:
            inside &= model.area == model.area[random.choice(options)]
        pinned = model.covered(selection) & ~model.covered(selection[inside[selection]])
        pool = inside[options] & ~pinned[model.unit[options]] & ~np.isin(options, selection)
        regret = self.pricing.regret[pool] * random.uniform(0.3, 1, pool.sum())
        tried = options[pool][np.argsort(regret, kind="stable")[:NEIGHBOURHOOD]]
        held = selection[inside[selection]]
        cheap = np.argsort(self.pricing.best[model.unit[held]], kind="stable")[: NEIGHBOURHOOD // 4]
        free = model.covered(tried) | model.covered(held[cheap])
        slots = model.unit * model.years + model.year
        partners = options[np.isin(slots[options], slots[tried[model.size[model.unit[tried]] > 1]])]
        moving = free[model.unit[selection]]
        kept = selection[~moving]
        room = model.room(kept)
        tried = np.union1d(model.fitting(np.union1d(tried, partners), room), selection[moving])
        if not len(tried):
            return None
        return Programme(model, tried, room, model.forced).solve(clock, 1e-4, 1, kept).selection
