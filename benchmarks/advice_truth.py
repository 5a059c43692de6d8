"""What work on a synthetic line is truly worth, from its hidden state, exactly and by drawing.

Amounts are present values at the start of 2026. Planned work is done at the start of its year,
upkeep replaces in the spring, and outages come at mid-year. Only the price list is the service's.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.special import ndtr

from gridlife.renewal.proposals.pricing import PriceList
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS
from gridlife.server.examples.hidden_wear import Flags, Floats, Places, hours, scatter
from gridlife.server.examples.synthetic_history import LAST_YEAR, History

FIRST_YEAR, YEARS, PLAN_YEARS = LAST_YEAR + 1, 100, 10
RATE, UNPLANNED, REPAIR_PER_HOUR = 0.045, 1.5, 2500
DRAWS = 40
PRICES = PriceList(UNIT_COSTS.shipped["default"])
T = np.arange(YEARS)
START, SPRING, MIDYEAR = ((1 + RATE) ** -(T + part) for part in (0, 0.2, 0.5))
Json = dict[str, Any]


def from_then_on(yearly: Floats) -> Floats:
    return np.cumsum(yearly[..., ::-1], axis=-1)[..., ::-1][..., :PLAN_YEARS]


def a_year_later(yearly: Floats) -> Floats:
    return np.concatenate([np.zeros_like(yearly[..., :1]), yearly[..., :-1]], axis=-1)


class TrueLine:
    """Arrays have a row for each of its places."""

    def __init__(self, history: History, number: int, surveyed: Flags) -> None:
        own = np.flatnonzero(history.places.line == number)
        parts = [history.held[place][1] for place in own]
        self.world = world = history.world
        self.surveyed, self.km = surveyed, history.km[number]
        self.places = Places(**{name: each[own] for name, each in vars(history.places).items()})
        self.grades = history.grades[own]
        self.per_hour = history.cost_per_hour[number] + REPAIR_PER_HOUR
        self.price = np.array(
            [PRICES.unit_cost(p.kind, None, "piece").price_per_unit for p in parts]
        )
        lives = [(world.lives[p.kind], p.material, p.kind) for p in parts]
        longer = [life[PRICES.successor(kind, old)] / life[old] for life, old, kind in lives]
        self.new_life = self.places.usual_life * longer
        spans = np.array([part.kind == "conductor" for part in parts])
        self.weather = history.weather_faults()[number]
        spared = self.weather - history.bare_faults[number] * world.covered_share
        self.spared = spans * spared / spans.sum()
        """The weather faults a year that end with each span, whose successor is covered."""

    def alternatives(self) -> dict[str, tuple[Flags, Floats, float]]:
        """What each takes, what it pays for each of them, and what it pays once."""
        costs = PRICES.costs
        line = self.km * (costs.new_line.price_per_km + costs.demolition.price_per_km)
        once = costs.mobilisation.price
        every = {
            "replace grade 5": (self.grades == 5, self.price, once),
            "replace grade 4 and worse": (self.grades >= 4, self.price, once),
            "renew": (self.grades >= 0, 0 * self.price, once + line),
        }
        return {name: each for name, each in every.items() if each[0].any()}

    def _ends(self, damage: Floats, level: Floats, surveyed: Flags) -> tuple[Floats, Floats]:
        """The chances, by year, that a component fails and that it is replaced in the spring."""
        world = self.world
        fails = world.outage_chance(damage, level)
        read_5 = ndtr(4 * (damage - 1) / np.hypot(world.reading_noise, world.inspector_noise))
        passes = (1 - surveyed * read_5) * (1 - world.patrol_chance(damage))
        stood = a_year_later(np.cumprod((1 - fails) * passes, axis=-1))
        stood[..., 0] = 1
        return stood * fails, a_year_later(stood * (1 - fails) * (1 - passes))

    def _new(self, life: float, level: float, price: float) -> tuple[Floats, ...]:
        """By year of installation, with all successors: outages and replacements by year, cost."""
        nodes, weights = np.polynomial.hermite_e.hermegauss(15)
        lives = life * np.exp(self.world.own_spread * nodes)
        damage = self.world.damage(T + 0.5, lives[:, None, None])
        cycle = int(np.diff(np.flatnonzero(self.surveyed))[0])
        surveyed = np.array(
            [np.resize(np.roll(self.surveyed[:cycle], -n), YEARS) for n in T[:cycle]]
        )
        age = T - T[:, None]
        fails, swaps = (
            np.average(each, 0, weights)[T[:, None] % cycle, age] * (age >= 0)
            for each in self._ends(damage, np.array(level), surveyed)
        )
        installs = np.linalg.inv(np.eye(YEARS) - swaps - a_year_later(fails))
        fails, swaps = installs @ fails, installs @ swaps
        return fails, swaps, self._cost(fails, swaps, price).sum(axis=-1)

    def _cost(self, fails: Floats, swaps: Floats, price: float) -> Floats:
        outage = self.world.wear_hours * self.per_hour
        return fails * MIDYEAR * (outage + UNPLANNED * price) + swaps * SPRING * UNPLANNED * price

    def exact(self) -> Json:
        """As a line of known-grid's truth.json, and with each alternative's full price."""
        at, shape = self.places, (len(self.price), PLAN_YEARS)
        damage = self.world.damage(FIRST_YEAR + T + 0.5 - at.born[:, None], at.life[:, None])
        fails, swaps = self._ends(damage, at.level[:, None], self.surveyed)
        fails[at.condemned], swaps[at.condemned] = 0, T == 0
        stands = 1 - a_year_later(np.cumsum(fails + swaps, axis=1))[:, :PLAN_YEARS]
        # From each start year on: if today's component stands then, whatever stands, and a new one.
        standing, whatever, new = np.zeros(shape), np.zeros(shape), np.zeros(shape)
        outages = replacements = 0.0
        for life in np.unique(at.usual_life):
            own = at.usual_life == life
            first = own.argmax()
            level, price = at.level[first], self.price[first]
            later_fails, later_swaps, later_cost = self._new(life, level, price)
            successors = swaps[own] * later_cost + fails[own] * np.append(later_cost[1:], 0)
            standing[own] = from_then_on(self._cost(fails[own], swaps[own], price) + successors)
            installs = swaps[own] + a_year_later(fails[own])
            failed = fails[own] + installs @ later_fails
            swapped = swaps[own] + installs @ later_swaps
            whatever[own] = from_then_on(self._cost(failed, swapped, price))
            new[own] = self._new(self.new_life[first], level, price)[2][:PLAN_YEARS]
            outages += failed[:, :PLAN_YEARS].sum() / PLAN_YEARS
            replacements += (failed + swapped)[:, :PLAN_YEARS].sum() / PLAN_YEARS
        per_fault = self.world.weather_hours * self.per_hour
        new -= self.spared[:, None] * per_fault * from_then_on(MIDYEAR)

        benefits, costs, start = {}, {}, START[:PLAN_YEARS]
        for name, (taken, each, once) in self.alternatives().items():
            paid = new + each[:, None] * start
            gain = whatever - paid if name == "renew" else standing - stands * paid
            benefits[name] = (gain[taken].sum(axis=0) - once * start).tolist()
            costs[name] = once + each[taken].sum()
        figures = {"wear_outages": outages, "replacements": replacements}
        return figures | {"weather_faults": self.weather, "benefits": benefits, "costs": costs}

    def realised(self, random: np.random.Generator) -> dict[str, list[float]]:
        """Savings in futures that may come, for work in the first year. What it leaves cancels."""
        world, savings = self.world, {}
        for name, (taken, each, once) in self.alternatives().items():
            copies = np.tile(np.flatnonzero(taken), DRAWS)
            old = Places(**{field: of[copies] for field, of in vars(self.places).items()})
            old.line = np.repeat(np.arange(DRAWS), taken.sum())
            new = replace(
                old,
                usual_life=self.new_life[copies],
                born=np.full(len(copies), FIRST_YEAR),
                life=self.new_life[copies] * random.lognormal(0, world.own_spread, len(copies)),
                condemned=np.zeros(len(copies), dtype=bool),
            )
            price = UNPLANNED * self.price[copies]
            saved = self._lived(old, price, random) - self._lived(new, price, random)
            storms = scatter(random, world.storm_spread, (DRAWS, YEARS))
            spared = random.poisson(self.spared[taken].sum() * storms).ravel()
            draw, year = np.divmod(np.repeat(np.arange(len(spared)), spared), YEARS)
            lasted = hours(random, world.weather_hours, len(draw))
            saved += np.bincount(draw, lasted * self.per_hour * MIDYEAR[year], DRAWS)
            savings[name] = (saved - once - each[taken].sum()).tolist()
        return savings

    def _lived(self, places: Places, price: Floats, random: np.random.Generator) -> Floats:
        cost = np.zeros(len(price))
        for t in T:
            year = places.live(self.world, random, FIRST_YEAR + t, np.full(DRAWS, self.surveyed[t]))
            lasted = hours(random, self.world.wear_hours, len(year.failed))
            cost[year.replaced] += price[year.replaced] * SPRING[t]
            cost[year.failed] += (price[year.failed] + lasted * self.per_hour) * MIDYEAR[t]
        return np.bincount(places.line, cost, DRAWS)


def perfect_plan(lines: list[Json], budget: float) -> float:
    """The most that can be earned with one piece of work a line, each at its full price."""
    options = [
        (number, year, line["costs"][name], benefit)
        for number, line in enumerate(lines)
        for name, benefits in line["benefits"].items()
        for year, benefit in enumerate(benefits)
        if benefit > 0
    ]
    number, year, cost, benefit = map(np.array, zip(*options, strict=True))
    limits = [
        LinearConstraint(np.unique(number)[:, None] == number, ub=1),
        LinearConstraint((T[:PLAN_YEARS, None] == year) * cost / budget, ub=1),
    ]
    best = milp(-benefit, constraints=limits, integrality=1, bounds=Bounds(0, 1))
    return float(-best.fun)


def truth_of(history: History, budget: float, sample: range) -> Json:
    """The lines in `sample` also get realised savings."""
    surveyed = np.array([history.surveyed(FIRST_YEAR + t) for t in T]).T
    random, lines = np.random.default_rng(0), {}
    for number, line in enumerate(history.lines):
        true = TrueLine(history, number, surveyed[number])
        drawn = {"realised": true.realised(random)} if number in sample else {}
        lines[line.fields["external_id"]] = true.exact() | drawn
    logged = sum(outage.place is not None for outage in history.outages)
    return {
        "perfect_plan": perfect_plan(list(lines.values()), budget),
        "wear_outages_in_log": {"logged": logged, "expected": history.expected_wear_outages},
        "lines": lines,
    }
