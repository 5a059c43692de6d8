"""What surveys are worth on one line: at another interval, and as one more before a decision."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.case import Case
from gridlife.engine.expectation import all_costs, mean_failures, outage_price
from gridlife.engine.upkeep.phases import STATES
from gridlife.engine.upkeep.plans import COUNT, PACES, QUANTITY, REPLACED, SIZE, WEAR, Item, Steps

_MOST_SURVEYS, _FEWEST_SURVEYS, _READINGS = 4000, 200, 1_000_000


class Information(NamedTuple):
    value: float
    probability_other_choice: float


def totals_by_schedule(case: Case, schedules: Flags) -> Floats:
    """The first option's cost with each row as its surveys."""
    option, plan = case.options[0], case.plans[0]
    varied = replace(
        case, options=[replace(option, plan=replace(plan, surveys=s)) for s in schedules]
    )
    return np.array([costs.total for costs in all_costs(varied, mean_failures(varied))])


def information(
    case: Case, totals: Floats, options: Sequence[int], rng: np.random.Generator
) -> Information:
    """What reading every component now adds to choosing among `options`, which cost `totals`.

    Surveys are simulated, and each is weighed by Bayes' rule: its readings tell of the components
    that were read, and of the pace of all of their kind. The options stay as they are.
    """
    assert case.upkeep is not None
    line = case.upkeep.line
    if len(options) < 2:
        return Information(0.0, 0.0)
    surveys = int(np.clip(_READINGS // max(len(line.items), 1), _FEWEST_SURVEYS, _MOST_SURVEYS))
    after = np.tile(totals, (surveys, 1))
    for number, kind in enumerate(line.kinds):
        places = [place for place, item in enumerate(line.items) if item and item.kind == number]
        if not places:
            continue
        states, readings = line.states[:, places], kind.model.ageing.readings
        counts = line.amounts[places, COUNT].round().astype(np.int64)
        chances = np.maximum(states @ readings.T, 1e-300)
        seen = _read(rng, kind.paces, chances, counts, surveys)
        with np.errstate(divide="ignore"):
            logs = np.log(kind.paces) + seen @ np.log(chances).reshape(PACES, -1).T
        paces = special.softmax(logs, axis=1)
        for column, option in enumerate(options):
            weighted = states * _values(case, option, number)[:, places]
            given_reading = (weighted @ readings.T / chances).reshape(PACES, -1)
            before = kind.paces @ weighted.sum(axis=2) @ counts
            after[:, column] += (paces * (seen @ given_reading.T)).sum(axis=1) - before
    regret = after[:, np.argmin(totals)] - after.min(axis=1)
    changed = regret > 1e-10 * np.abs(totals).max()
    return Information(float(np.mean(regret * changed)), float(changed.mean()))


def _read(
    rng: np.random.Generator, paces: Floats, chances: Floats, counts: Ints, surveys: int
) -> Floats:
    """A row for each survey: how many in each place got each grade."""
    by_pace = zip(chances, rng.multinomial(surveys, paces), strict=True)
    seen = [
        rng.multinomial(counts, own / own.sum(axis=1, keepdims=True), (number, len(counts)))
        for own, number in by_pace
    ]
    return rng.permutation(np.vstack(seen).reshape(surveys, -1)).astype(np.float64)


def _values(case: Case, index: int, kind: int) -> Floats:
    """What one component will cost in that option, by pace, place and state today."""
    assert case.upkeep is not None
    line, plan, money = case.upkeep.line, case.plans[index], case.discounting
    own, payments = line.kinds[kind], case.payments[index]
    outage = outage_price(case, case.options[index], case.wear_outage, own.type_shares, case.means)

    def per_unit(item: Item, steps: Steps) -> tuple[Floats, Floats]:
        """Of quantity and of size."""
        assert case.upkeep is not None
        each_state = np.tile(np.eye(STATES), (PACES, 1, 1))
        strands, taken = line.follow(item, each_state, np.ones(STATES), steps, plan.surveys)
        priced, wear = np.zeros((2, PACES, STATES))
        for what, mass, yearly in strands:
            value = money.present_value(np.moveaxis(yearly, 3, 0))
            if mass is not None:
                value = mass * (line.inherited(what) @ value)
            priced += value[REPLACED] * what.price * case.upkeep.cost_factor
            wear += value[WEAR]
        for step, what, gone in taken:
            if worth := plan.worth[step.work, step.year]:
                price = payments.full_price(case.means, step.work, step.year)
                priced -= gone * what.price / worth * price * payments.weights[step.year]
        return priced, wear * own.level * outage

    values = np.zeros(line.states.shape)
    for (item, steps), places in line.cohorts(plan).items():
        if item and item.kind == kind:
            each = line.amounts[places] / line.amounts[places][:, [COUNT]]
            for amount, value in zip((QUANTITY, SIZE), per_unit(item, steps), strict=True):
                values[:, places] += each[:, amount, None] * value[:, None]
    return values
