"""Turns a job's frozen inputs into the engine's case."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gridlife.engine.case import Case, Stock
from gridlife.engine.grading import UNGRADED
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.kit.errors import Invalid
from gridlife.lifetimes.components import AnalysedComponent, ModelKey, State, condition_of, state_of
from gridlife.lifetimes.models.schemas import LifetimeModel
from gridlife.renewal.cost_benefit.condition.planning import under_upkeep
from gridlife.renewal.cost_benefit.condition.today import LineToday
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.options import Options
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative
from gridlife.renewal.cost_benefit.timeline import Timeline

_NEW: State = (0.0, UNGRADED, 0.0)
_SHORTEST_MEDIAN_YEARS = 0.5


@dataclass(frozen=True)
class Study:
    """The inputs with their case. Every list has the baseline first."""

    inputs: CostBenefitInputs
    names: list[str]
    timelines: list[Timeline]
    models: dict[ModelKey, LifetimeModel]
    """Those in use."""
    case: Case
    likely: dict[ModelKey, tuple[Lifetime, ...]]
    """For each model in use, the curves to draw from; none where its own is taken as certain."""
    today: LineToday | None = None
    """By the `condition` method, which uses no lifetime models."""


class _Group(NamedTuple):
    """What the components of one stock have in common."""

    model: ModelKey
    options: tuple[int, ...]
    start: int
    ends: tuple[int, ...]


def prepare(
    inputs: CostBenefitInputs, *, baseline: bool = True, today: LineToday | None = None
) -> Study:
    """Without the `baseline`, the inputs' reference and interruptions must leave it out too.

    `today` is that of an earlier study of the same line, to save filtering it again.
    """
    alternatives = [*([Alternative(name=BASELINE)] if baseline else []), *inputs.alternatives]
    names = [alternative.name for alternative in alternatives]
    horizon = inputs.valued_years
    timelines = [Timeline(each, inputs.components, horizon) for each in alternatives]
    models: dict[ModelKey, LifetimeModel] = {
        (model.kind, model.material): model
        for model in inputs.lifetime_models.models
        if not inputs.condition
    }
    groups = _groups(inputs.components, timelines, set(models), horizon)
    builder = Options(inputs)
    options = [builder.option(n, each, timelines[n].done) for n, each in enumerate(alternatives)]
    failure_types = builder.failure_types()
    economics = inputs.economics
    used = {key: models[key] for key, *_ in sorted(groups)}
    likely = {
        key: _curves_to_draw(model) if inputs.parameter_uncertainty else ()
        for key, model in used.items()
    }
    case = Case(
        spreadsheet=inputs.method == "spreadsheet",
        discounting=Discounting(
            economics.discount_rate,
            economics.inflation,
            horizon,
            residual_values=not inputs.condition,
        ),
        load_growth=economics.load_growth,
        length_km=inputs.line.length_km or 0.0,
        bands=inputs.grade_bands.build(),
        wear_outage=inputs.lifetime_models.wear_outage.build(),
        random_outage=inputs.lifetime_models.random_outage.build(),
        inputs=builder.distributions,
        options=options,
        stocks=[
            Stock(
                lifetime=models[key].lifetime.build(),
                outage_share=models[key].outage_share,
                condition=condition_of(sorted(counts)),
                count=np.array([counts[state] for state in sorted(counts)]),
                options=present,
                likely=likely[key],
                start=start,
                ends=ends if min(ends) < horizon else (),
                type_shares=tuple(own.share_of(key[0]) for own in inputs.failure_types),
            )
            # Sorted, so that the order of the components does not change what a seed gives.
            for (key, present, start, ends), counts in sorted(groups.items())
        ],
        reference=names.index(inputs.reference),
        failure_types=failure_types,
    )
    if inputs.condition:
        today = today or LineToday(inputs)
        case = under_upkeep(case, inputs, today, alternatives, timelines)
    return Study(inputs, names, timelines, used, case, likely, today)


def _groups(
    components: list[AnalysedComponent],
    timelines: list[Timeline],
    modelled: set[ModelKey],
    horizon: int,
) -> dict[_Group, Counter[State]]:
    """Count the old and new components by model, and by which alternatives have them when."""
    groups: dict[_Group, Counter[State]] = defaultdict(Counter)

    def count(ends: dict[int, int], model: ModelKey, state: State, start: int, number: int) -> None:
        ends = {option: end for option, end in ends.items() if end > start}
        if ends and model in modelled:
            groups[_Group(model, tuple(ends), start, tuple(ends.values()))][state] += number

    for index, component in enumerate(components):
        if (component.kind, component.material) not in modelled:
            continue
        old = (component.material, state_of(component), 0)
        present: dict[tuple[str | None, State, int], dict[int, int]] = defaultdict(dict)
        for option, timeline in enumerate(timelines):
            if end := timeline.leaves.get(index, horizon):
                present[old][option] = end
            for new in timeline.installed.get(index, ()):
                if new.end > new.start:
                    present[new.material, _NEW, new.start][option] = new.end
        for (material, state, start), ends in present.items():
            count(ends, (component.kind, material), state, start, component.count)

    # Alternatives that add the same in the same year share it, as they share a replacement.
    added: dict[tuple[ModelKey, int, int, int], dict[int, int]] = defaultdict(dict)
    for option, timeline in enumerate(timelines):
        seen: Counter[tuple[ModelKey, int, int]] = Counter()
        for index, place in enumerate(timeline.places[len(components) :], len(components)):
            for new in timeline.installed.get(index, ()):
                seen[alike := ((place.kind, new.material), new.start, place.count)] += 1
                added[*alike, seen[alike]][option] = new.end
    for (model, start, number, _), ends in added.items():
        count(ends, model, _NEW, start, number)
    return groups


def _curves_to_draw(model: LifetimeModel) -> tuple[Lifetime, ...]:
    """None for a model without an uncertainty. Refuses one that allows absurd curves."""
    if model.uncertainty is None:
        return ()
    try:
        with np.errstate(all="ignore"):
            curves = model.uncertainty.curves(model.lifetime.build())
            if all(map(_usable, curves)):
                return curves
    except (ArithmeticError, ValueError):
        pass
    raise Invalid(
        f"the lifetime of {model.kind} of {model.material} is too uncertain to simulate: it allows "
        "lives of months, or without end. Fit it again with the expert model as a prior.",
        code="uncertainty_too_wide",
        field="parameter_uncertainty",
    )


def _usable(curve: Lifetime) -> bool:
    median = float(curve.quantile(np.array(0.5)))
    return median >= _SHORTEST_MEDIAN_YEARS and math.isfinite(median + curve.mean)
