"""The figures of a screening as arrays, from its frozen inputs."""

from dataclasses import dataclass

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.grading import UNGRADED, Condition
from gridlife.engine.money import Discounting
from gridlife.engine.screening import Holdings, Wear, benefits, wear_by_state
from gridlife.renewal.screening.inputs import ScreeningInputs


@dataclass(frozen=True)
class Figures:
    """Rows are lines, unless said otherwise. Columns are years."""

    wear: Wear
    failures: Floats
    outages: Floats
    risk: Floats
    present_value: Floats
    parts: Floats
    """The present value, with a column for each of interruptions, repairs, safety, environment."""
    per_outage: Floats
    holdings: Holdings
    held_risk: Floats
    """The present value for each entry of `holdings`."""
    first_work: Ints
    """The rows below are alternatives, line after line. This is where each line's begin."""
    removed: Floats
    added: Floats
    benefits: Floats


def figures_of(inputs: ScreeningInputs, progress: Progress) -> Figures:
    economics, lines, models = inputs.economics, inputs.lines, inputs.lifetime_models
    money = Discounting(economics.discount_rate, economics.inflation, economics.horizon_years)
    material = economics.material_cost_per_failure
    by_state = _wear(inputs, progress)
    holdings = Holdings.of([line.states for line in lines], [line.counts for line in lines])
    wear = by_state.of(holdings)

    wear_repair, random_repair = (
        duration.build().mean * economics.repair_cost_per_hour
        for duration in (models.wear_outage, models.random_outage)
    )
    costs = [line.per_outage for line in lines]
    of_wear = np.reshape(
        [(c.wear_interruptions, wear_repair, c.safety, c.environment) for c in costs], (-1, 4)
    )
    of_random = np.reshape(
        [
            (c.random_interruptions, random_repair + material, c.safety, c.environment)
            for c in costs
        ],
        (-1, 4),
    )
    per_outage = of_wear.sum(1)
    random = np.array([line.random_failures_per_year for line in lines])[:, None]
    risk = wear.cost(material, per_outage) + random * of_random.sum(1, keepdims=True)
    parts = of_wear * money.present_value(wear.outages)[:, None]
    parts += of_random * random * money.weights.sum()
    parts[:, 1] += material * money.present_value(wear.failures)
    held_risk = holdings.count * (
        material * money.present_value(by_state.failures)[holdings.state]
        + per_outage[holdings.owner] * money.present_value(by_state.outages)[holdings.state]
    )

    work = [each for line in lines for each in line.alternatives]
    sizes = np.array([len(line.alternatives) for line in lines], dtype=np.int64)
    line_of = np.repeat(np.arange(len(lines)), sizes)
    old = Holdings.of([lines[row].states for row in line_of], [each.removed for each in work])
    new = Holdings.of(
        [[len(inputs.states) + model for model in each.new_models] for each in work],
        [each.new_counts for each in work],
    )
    removed, added = (by_state.of(own).cost(material, per_outage[line_of]) for own in (old, new))
    cost = np.array([each.cost for each in work])
    life = np.array([each.economic_life_years for each in work])
    return Figures(
        wear=wear,
        failures=wear.failures + random,
        outages=wear.outages + random,
        risk=risk,
        present_value=money.present_value(risk),
        parts=parts,
        per_outage=per_outage,
        holdings=holdings,
        held_risk=held_risk,
        first_work=np.concatenate([[0], sizes.cumsum()]),
        removed=removed,
        added=added,
        benefits=benefits(removed, added, cost, life, money, inputs.plan_years),
    )


def _wear(inputs: ScreeningInputs, progress: Progress) -> Wear:
    """For each of the inputs' states, and after them for a new component of each model."""
    models, states = inputs.lifetime_models.models, inputs.states
    new = [0.0] * len(models)
    condition = Condition(
        np.array([state.age_years for state in states] + new),
        np.array([state.grade or UNGRADED for state in states] + [UNGRADED] * len(models)),
        np.array([state.age_when_graded_years for state in states] + new),
    )
    return wear_by_state(
        [model.lifetime.build() for model in models],
        np.array([model.outage_share for model in models]),
        np.array([*(state.model for state in states), *range(len(models))]),
        condition,
        inputs.grade_bands.build(),
        inputs.economics.horizon_years,
        progress,
    )
