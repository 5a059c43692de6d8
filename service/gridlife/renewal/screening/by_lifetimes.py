"""A screening's figures by the `standard` method."""

from collections.abc import Iterator

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.grading import UNGRADED, Condition
from gridlife.engine.screening import Holdings, Wear, benefits, wear_by_state
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import LifetimeModel
from gridlife.renewal.cost_benefit.lifetime_warnings import of_model
from gridlife.renewal.cost_benefit.notices import NOTICES as OF_COST_BENEFIT
from gridlife.renewal.screening.figures import (
    Figures,
    Held,
    Work,
    discounting,
    first_work,
    outage_costs,
)
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.notices import notice

HIGH_OUTAGES_PER_100_KM_YEAR = 1.5


def figures_of(inputs: ScreeningInputs, progress: Progress) -> Figures:
    assert inputs.lifetime_models is not None
    lines, models, money = inputs.lines, inputs.lifetime_models.models, discounting(inputs)
    material = inputs.economics.material_cost_per_failure
    by_state = _wear(inputs, models, progress)
    holdings = Holdings.of([line.states for line in lines], [line.counts for line in lines])
    wear = by_state.of(holdings)

    of_wear, of_random = outage_costs(inputs)
    of_random[:, 1] += material
    per_outage = of_wear.sum(1)
    random = np.array([line.random_failures_per_year or 0.0 for line in lines])[:, None]
    parts = of_wear * money.present_value(wear.outages)[:, None]
    parts += of_random * random * money.weights.sum()
    parts[:, 1] += material * money.present_value(wear.failures)
    held_risk = holdings.count * (
        material * money.present_value(by_state.failures)[holdings.state]
        + per_outage[holdings.owner] * money.present_value(by_state.outages)[holdings.state]
    )
    kinds = np.array([models[state.model].kind for state in inputs.states], dtype=str)
    grades = np.array([state.grade or 0 for state in inputs.states], dtype=np.int64)

    work = [each for line in lines for each in line.alternatives]
    line_of = np.repeat(np.arange(len(lines)), np.diff(first_work(inputs)))
    old = Holdings.of([lines[row].states for row in line_of], [each.removed for each in work])
    new = Holdings.of(
        [[len(inputs.states) + model for model in each.new_models] for each in work],
        [each.new_counts for each in work],
    )
    removed, added = (by_state.of(own).cost(material, per_outage[line_of]) for own in (old, new))
    cost, hours, life = (
        np.array([getattr(each, name) for each in work])
        for name in ("cost", "crew_hours", "economic_life_years")
    )
    starts = np.ones(inputs.plan_years)
    return Figures(
        failures=wear.failures + random,
        replacements=wear.failures,
        wear_outages=wear.outages,
        weather_faults=random * np.ones(money.horizon),
        risk=wear.cost(material, per_outage) + random * of_random.sum(1, keepdims=True),
        parts=parts,
        per_outage=per_outage,
        held=Held(
            holdings.owner, holdings.count, kinds[holdings.state], grades[holdings.state], held_risk
        ),
        work=Work(
            removed=removed,
            added=added,
            benefits=benefits(removed, added, cost, life, money, inputs.plan_years),
            costs=np.outer(cost, starts),
            hours=np.outer(hours, starts),
        ),
        warnings=list(_model_warnings(inputs, holdings, wear)),
    )


def _wear(inputs: ScreeningInputs, models: list[LifetimeModel], progress: Progress) -> Wear:
    """For each of the inputs' states, and after them for a new component of each model."""
    assert inputs.grade_bands is not None
    states = inputs.states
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


def _model_warnings(inputs: ScreeningInputs, holdings: Holdings, wear: Wear) -> Iterator[Notice]:
    assert inputs.lifetime_models is not None
    assert inputs.grade_bands is not None
    used = {state.model for state in inputs.states}
    used.update(m for line in inputs.lines for each in line.alternatives for m in each.new_models)
    models = {index: inputs.lifetime_models.models[index] for index in sorted(used)}
    horizon = inputs.economics.horizon_years
    held = np.bincount(holdings.state, holdings.count)
    for index, model in models.items():
        own = (
            (state.age_years, state.grade, int(number))
            for state, number in zip(inputs.states, held, strict=True)
            if state.model == index
        )
        yield from of_model(model, own, inputs.grade_bands, horizon)
    if experts := sum(model.basis == "expert" for model in models.values()):
        yield OF_COST_BENEFIT.notice("expert_lifetimes", count=experts, total=len(models))
    if not all(model.outage_share_calibrated for model in models.values()):
        yield OF_COST_BENEFIT.notice("outage_share_uncalibrated")
        lengths = np.array([line.length_km or 0.0 for line in inputs.lines])
        outages = float(wear.outages[lengths > 0, 0].sum())
        if 100 * outages > HIGH_OUTAGES_PER_100_KM_YEAR * lengths.sum():
            yield notice(
                "grid_outage_rate_high", rate=round(100 * outages / float(lengths.sum()), 2)
            )
