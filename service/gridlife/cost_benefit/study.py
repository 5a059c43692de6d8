"""Turns a job's frozen inputs into the engine's case."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gridlife.cost_benefit.amounts import Money, distribution_of
from gridlife.cost_benefit.inputs import AnalysedComponent, CostBenefitInputs
from gridlife.cost_benefit.replacements import new_materials
from gridlife.cost_benefit.request import BASELINE, Alternative, Economics
from gridlife.cost_benefit.uncertain_models import curves_to_draw
from gridlife.engine.case import FIGURES, Case, Figure, Input, Option, Stock
from gridlife.engine.distributions import Distribution
from gridlife.engine.grading import UNGRADED, Condition
from gridlife.engine.lifetimes import Lifetime
from gridlife.engine.money import Discounting
from gridlife.lifetimes.schemas import LifetimeModel

ModelKey = tuple[str, str | None]
"""Kind and material."""
State = tuple[float, int, float]
"""Age, grade and age when graded."""

_NEW: State = (0.0, UNGRADED, 0.0)


@dataclass(frozen=True)
class Study:
    """The inputs with their case. Every list has the baseline first."""

    inputs: CostBenefitInputs
    names: list[str]
    replaced: list[dict[int, str | None]]
    """For each alternative, the new material by the index of the replaced component."""
    models: dict[ModelKey, LifetimeModel]
    """Those in use."""
    case: Case
    likely: dict[ModelKey, tuple[Lifetime, ...]]
    """For each model in use, the curves to draw from; none where its own is taken as certain."""


def prepare(inputs: CostBenefitInputs) -> Study:
    alternatives = [Alternative(name=BASELINE), *inputs.alternatives]
    replaced = [new_materials(alternative, inputs.components) for alternative in alternatives]
    models: dict[ModelKey, LifetimeModel] = {
        (model.kind, model.material): model for model in inputs.lifetime_models.models
    }
    groups = _groups(inputs.components, replaced, set(models))
    distributions, options = _options(inputs, alternatives)
    economics = inputs.economics
    used = {key: models[key] for key, _ in sorted(groups)}
    likely = {
        key: curves_to_draw(model) if inputs.parameter_uncertainty else ()
        for key, model in used.items()
    }
    case = Case(
        spreadsheet=inputs.method == "spreadsheet",
        discounting=Discounting(
            economics.discount_rate, economics.inflation, economics.horizon_years
        ),
        load_growth=economics.load_growth,
        length_km=inputs.line.length_km or 0.0,
        bands=inputs.grade_bands.build(),
        wear_outage=inputs.lifetime_models.wear_outage.build(),
        random_outage=inputs.lifetime_models.random_outage.build(),
        inputs=distributions,
        options=options,
        stocks=[
            Stock(
                lifetime=models[key].lifetime.build(),
                outage_share=models[key].outage_share,
                condition=condition_of(sorted(counts)),
                count=np.array([counts[state] for state in sorted(counts)]),
                options=present,
                likely=likely[key],
            )
            # Sorted, so that the order of the components does not change what a seed gives.
            for (key, present), counts in sorted(groups.items())
        ],
    )
    names = [alternative.name for alternative in alternatives]
    return Study(inputs, names, replaced, used, case, likely)


def state_of(component: AnalysedComponent) -> State:
    age = component.age_years or 0.0
    if component.grade is None:
        return age, UNGRADED, age
    graded = component.age_when_graded_years
    return age, component.grade, age if graded is None else graded


def condition_of(states: Iterable[State]) -> Condition:
    age, grade, graded = zip(*states, strict=True)
    return Condition(np.array(age, dtype=float), np.array(grade), np.array(graded, dtype=float))


def _groups(
    components: list[AnalysedComponent],
    replaced: list[dict[int, str | None]],
    modelled: set[ModelKey],
) -> dict[tuple[ModelKey, tuple[int, ...]], Counter[State]]:
    """Count the old and new components by model and by the alternatives that have them."""
    groups: dict[tuple[ModelKey, tuple[int, ...]], Counter[State]] = defaultdict(Counter)
    for index, component in enumerate(components):
        if (component.kind, component.material) not in modelled:
            continue
        old = (component.material, state_of(component))
        present: dict[tuple[str | None, State], list[int]] = defaultdict(list)
        for option, materials in enumerate(replaced):
            present[(materials[index], _NEW) if index in materials else old].append(option)
        for (material, state), options in present.items():
            groups[(component.kind, material), tuple(options)][state] += component.count
    return groups


def _options(
    inputs: CostBenefitInputs, alternatives: list[Alternative]
) -> tuple[dict[Input, Distribution], list[Option]]:
    """A figure that an alternative leaves, or repeats unchanged, is the baseline's own input."""
    distributions: dict[Input, Distribution] = {}
    options = []
    by_tariff = inputs.interruptions.outage_costs() if inputs.interruptions else None
    for index, alternative in enumerate(alternatives):
        changes = {name: value for name, value in alternative.operation if value is not None}
        operation = inputs.operation.model_copy(update=changes)
        sources: dict[Figure, Input] = {}
        for figure in FIGURES:
            holder: object = inputs.economics if figure in Economics.model_fields else operation
            amount: Money | None = reduce(  # type: ignore[assignment]
                getattr, figure.split("."), alternative if figure == "investment" else holder
            )
            distribution = distribution_of(0.0 if amount is None else amount)
            sources[figure] = (
                figure,
                0 if distributions.get((figure, 0)) == distribution else index,
            )
            distributions[sources[figure]] = distribution
        options.append(
            Option(
                inputs=sources,
                economic_life=alternative.economic_life_years,
                inspection_interval=operation.inspection_interval_years,
                survey_interval=operation.survey_interval_years,
                outage_cost=by_tariff[index] if by_tariff else None,
            )
        )
    return distributions, options
