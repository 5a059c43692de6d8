"""What a result tells its reader to do, and what to beware of."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gridlife.engine.alarp import weigh
from gridlife.engine.arrays import Floats
from gridlife.engine.distributions import PositiveNormal
from gridlife.engine.renewal import failure_probability
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import ModelKey, condition_of, state_of
from gridlife.renewal.cost_benefit.lifetime_warnings import of_model
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.result import (
    Alarp,
    AlternativeResult,
    ComponentOutlook,
    Costs,
    Recommendation,
    WorstComponent,
)
from gridlife.renewal.cost_benefit.spreads import probability_cheapest
from gridlife.renewal.cost_benefit.study import Study

DANGEROUS_GRADE = 5
_WORST_SHOWN = 20
_WITHIN = ("grade_5_probability_in_5_years", "grade_5_probability_in_10_years")
_ADVISED_ITERATIONS = 1000
_LOGGED_OUTAGES_PER_100_KM_YEAR = 0.5


def dangerous_left(study: Study, index: int) -> dict[str, int]:
    """The components of grade 5 that an alternative does not clear today, counted by kind."""
    timeline = study.timelines[index]
    left: dict[str, int] = defaultdict(int)
    for number, component in enumerate(study.inputs.components):
        if component.grade == DANGEROUS_GRADE and not timeline.clears_today(number):
            left[component.kind] += component.count
    return left


def recommend(
    alternatives: list[AlternativeResult], totals: Floats, reference: int
) -> Recommendation:
    """By the exact mean saving, so that the seed cannot change it. A tie goes to the earlier."""
    ranked = sorted(range(len(alternatives)), key=lambda index: -alternatives[index].mean_saving)
    cheapest = alternatives[ranked[0]]
    safe = [index for index in ranked if not alternatives[index].grade_5_left]
    if not safe:
        return Recommendation(
            name=None,
            reason="all_leave_grade_5",
            cheapest=cheapest.name,
            mean_saving=None,
            probability_best=None,
            probability_saving=None,
            runner_up=None,
            margin=None,
        )
    best = alternatives[safe[0]]
    runner_up = alternatives[safe[1]] if len(safe) > 1 else None
    return Recommendation(
        name=best.name,
        reason="cheapest" if best is cheapest else "cheapest_without_grade_5",
        cheapest=cheapest.name,
        mean_saving=best.mean_saving,
        probability_best=probability_cheapest([totals[index] for index in safe])[0],
        probability_saving=float(np.mean(totals[safe[0]] < totals[reference])),
        runner_up=runner_up.name if runner_up else None,
        margin=best.mean_saving - runner_up.mean_saving if runner_up else None,
    )


def alarp(baseline: Costs, alternative: Costs, disproportion_factor: float) -> Alarp:
    reduction = (baseline.safety - alternative.safety) + (
        baseline.environment - alternative.environment
    )
    net_cost = alternative.total - baseline.total + reduction
    ratio, practicable = weigh(net_cost, reduction, disproportion_factor)
    return Alarp(
        risk_reduction=reduction,
        net_cost=net_cost,
        ratio=ratio,
        reasonably_practicable=practicable,
    )


def outlooks(study: Study) -> list[ComponentOutlook]:
    if study.today is None:
        return []
    chances = study.today.chances_of_grade_5(np.array([5.0, 10.0]))
    return [
        ComponentOutlook(**dict(each), **dict(zip(_WITHIN, chances.get(place, ()), strict=False)))
        for place, each in enumerate(study.inputs.components)
    ]


def worst_components(study: Study, known: list[ComponentOutlook]) -> list[WorstComponent]:
    components = study.inputs.components
    by_model: dict[ModelKey, list[int]] = defaultdict(list)
    for index, component in enumerate(components):
        by_model[component.kind, component.material].append(index)
    years = np.array([1.0, study.inputs.economics.horizon_years])
    outlook = study.today.chances_of_grade_5(years) if study.today else {}
    for key in by_model.keys() & study.models.keys():
        condition = condition_of(state_of(components[index]) for index in by_model[key])
        curves = study.likely[key] or [study.models[key].lifetime.build()]
        each = [failure_probability(study.case.remaining(c, condition), years) for c in curves]
        probabilities = np.mean(each, axis=0).tolist()
        outlook.update(zip(by_model[key], probabilities, strict=True))

    def badness(index: int) -> tuple[int, list[float]]:
        soon = [known[index].grade_5_probability_in_10_years or 0] if known else []
        return components[index].grade or 0, soon or outlook.get(index, [])[::-1]

    return [
        WorstComponent(
            **dict((known or components)[index]),
            failure_probability_next_year=outlook[index][0] if index in outlook else None,
            failure_probability_in_horizon=outlook[index][1] if index in outlook else None,
            replaced_in=[
                name
                for name, timeline in zip(study.names, study.timelines, strict=True)
                if index in timeline.replaced
            ],
        )
        for index in sorted(range(len(components)), key=badness, reverse=True)[:_WORST_SHOWN]
    ]


def warnings(
    study: Study, alternatives: list[AlternativeResult], recommendation: Recommendation
) -> list[Notice]:
    """Safety first, then the data, then the models."""
    return [
        *_safety_warnings(study, alternatives, recommendation),
        *study.inputs.warnings,
        *_model_warnings(study, alternatives[0]),
    ]


def _safety_warnings(
    study: Study, alternatives: list[AlternativeResult], recommendation: Recommendation
) -> Iterator[Notice]:
    if alternatives[0].grade_5_left:
        yield notice("grade_5", count=alternatives[0].grade_5_left)
    for name, timeline in zip(study.names, study.timelines, strict=True):
        late = [
            (touches[0].year, component.count)
            for place, touches in timeline.touches.items()
            if touches[0].year and (component := timeline.places[place]).grade == DANGEROUS_GRADE
        ]
        if late:
            count = sum(count for _, count in late)
            yield notice("grade_5_waits", alternative=name, count=count, year=max(late)[0])
    if recommendation.name is None:
        nearest = min(range(len(alternatives)), key=lambda i: alternatives[i].grade_5_left)
        yield notice("all_leave_grade_5", kinds=", ".join(sorted(dangerous_left(study, nearest))))
        return
    chosen = alternatives[study.names.index(recommendation.name)]
    removed = chosen.alarp.risk_reduction if chosen.alarp else 0.0
    for other in alternatives:
        test = other.alarp
        if other.grade_5_left or test is None:
            continue
        if test.reasonably_practicable and test.risk_reduction > removed:
            code = "alarp_against_reference" if study.case.reference else "alarp_favours_other"
            yield notice(code, alternative=other.name)


def _model_warnings(study: Study, baseline: AlternativeResult) -> Iterator[Notice]:
    models = study.models.values()
    if study.case.spreadsheet:
        yield notice("spreadsheet_method")
    bands, horizon = study.inputs.grade_bands, study.case.discounting.horizon
    for key, model in study.models.items():
        own = (
            (part.age_years or 0, part.grade, part.count)
            for part in study.inputs.components
            if (part.kind, part.material) == key
        )
        yield from of_model(
            model, own, bands, horizon, uses_grade_curves=not study.case.spreadsheet
        )
    if experts := sum(model.basis == "expert" for model in models):
        yield notice("expert_lifetimes", count=experts, total=len(models))
    if study.inputs.parameter_uncertainty:
        if certain := sum(not curves for curves in study.likely.values()):
            yield notice("lifetimes_taken_as_certain", count=certain, total=len(models))
    elif unused := sum(model.uncertainty is not None for model in models):
        yield notice("parameter_uncertainty_unused", count=unused)
    if not all(model.outage_share_calibrated for model in models):
        yield notice("outage_share_uncalibrated")
        rate = baseline.failures.wear_outages_per_100_km_year
        if rate is not None and rate > 3 * _LOGGED_OUTAGES_PER_100_KM_YEAR:
            yield notice("outage_rate_high", rate=rate, logged=_LOGGED_OUTAGES_PER_100_KM_YEAR)
    for (figure, _), given in study.case.inputs.items():
        if isinstance(given, PositiveNormal) and given.mean > 1.01 * given.centre:
            yield notice("normal_cut_at_zero", input=figure, given=given.centre, used=given.mean)
    if study.inputs.iterations < _ADVISED_ITERATIONS:
        yield notice(
            "few_iterations", iterations=study.inputs.iterations, advised=_ADVISED_ITERATIONS
        )
