"""The comparison again, with one judgement at a time changed."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import permutations
from typing import get_args

from gridlife.core.jobs.kinds import Progress
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.families import check_two_point
from gridlife.lifetimes.models.residual_schemas import State
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.inputs import (
    FrozenTransformerMeasure,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.notices import notice
from gridlife.transformers.comparison.result import Judgement, TransformerRerun
from gridlife.transformers.comparison.study import Study, cheaper, ranks
from gridlife.transformers.life.schemas import AGEING, ModelState

GRADES: tuple[State, ...] = get_args(State)
"""From the best to the worst, three steps to a grade."""

_STEPS_TODAY = (-1, 1)
_STEPS_AFTER = (-1, 1, 2, 3)
_EFFECT_PERCENTS = (50, 0)
_ESTIMATES = (("life", 70, 70), ("life", 130, 130), ("p10", 100, 50))
"""What is varied, and the mean and the 10th percentile in per cent of the estimate."""

Inputs = TransformerComparisonInputs
Variant = tuple[Judgement, Notice, Study]


def rerun(study: Study, progress: Progress) -> list[TransformerRerun]:
    inputs = study.inputs
    variants = [*_grades(inputs), *_effects(inputs), *_estimates(inputs)]
    reruns = []
    for done, variant in enumerate(variants):
        progress(done / len(variants))
        reruns.append(_compared(study, *variant))
    return reruns


def _compared(main: Study, judgement: Judgement, change: Notice, other: Study) -> TransformerRerun:
    names = [each.name for each in main.inputs.alternatives]
    before, after = ([each.total for each in study.expected] for study in (main, other))
    order = sorted(zip(ranks(after), ranks(before), range(len(names)), strict=True))
    chosen = after[ranks(before).index(1)]
    return TransformerRerun(
        judgement=judgement,
        change=change,
        totals=after,
        failure_probabilities=[float(each.annual.sum()) for each in other.expected],
        ranking=[names[n] for *_, n in order],
        cheapest=names[order[0][-1]],
        cheapest_changed=order[0][-1] != ranks(before).index(1),
        ranking_changed=any(
            cheaper(after[a], after[b]) and not cheaper(before[a], before[b])
            for a, b in permutations(range(len(names)), 2)
        ),
        regret=chosen - min(after),
    )


def _grades(inputs: Inputs) -> Iterator[Variant]:
    today = next((each.state.grade for each in inputs.models if each.model == AGEING), None)
    for steps in _STEPS_TODAY:
        if today and (grade := _shifted(today, steps)) != today:
            changed = _with_today(inputs, AGEING, ModelState(grade=grade))
            yield "state_today", notice("grade_today", grade=grade), Study(changed)

    assumed = sorted({g for m in _measures(inputs) if (g := _judged_grade(m))}, key=GRADES.index)
    seen = [assumed]
    for steps in _STEPS_AFTER:
        if (grades := [_shifted(grade, steps) for grade in assumed]) not in seen:
            seen.append(grades)
            moves = dict(zip(assumed, grades, strict=True))
            shown = ", ".join(f"{old} → {new}" for old, new in moves.items())
            change = notice("grade_after_measure", grades=shown, steps=steps)
            yield "grade_after_measure", change, Study(_with_grades(inputs, moves))


def _judged_grade(measure: FrozenTransformerMeasure) -> State | None:
    """That a new unit is new is no judgement."""
    state = measure.state_after.get(AGEING)
    return None if state is None or measure.replaces_unit or state.grade == "new" else state.grade


def _shifted(grade: State, steps: int) -> State:
    if grade == "new":
        return grade
    return GRADES[min(max(GRADES.index(grade) + steps, 1), len(GRADES) - 1)]


def _with_grades(inputs: Inputs, moves: dict[State, State]) -> Inputs:
    def moved(measure: FrozenTransformerMeasure) -> FrozenTransformerMeasure:
        grade = _judged_grade(measure)
        return _with_state(measure, AGEING, ModelState(grade=moves[grade])) if grade else measure

    return _with_measures(inputs, moved)


def _effects(inputs: Inputs) -> Iterator[Variant]:
    if not any(measure.consequences_after for measure in _measures(inputs)):
        return
    for percent in _EFFECT_PERCENTS:
        change = notice("effect_share", percent=percent)
        yield "consequence_effect", change, Study(inputs, percent / 100)

    def limited(measure: FrozenTransformerMeasure) -> FrozenTransformerMeasure:
        effect, life = measure.consequences_after, measure.economic_life_years
        if effect is None or life is None or credited_years(inputs, measure) <= math.ceil(life):
            return measure
        effect = effect.model_copy(update={"lasts_years": math.ceil(life)})
        return measure.model_copy(update={"consequences_after": effect})

    if (changed := _with_measures(inputs, limited)) != inputs:
        yield "consequence_effect", notice("effect_for_economic_life"), Study(changed)


def credited_years(inputs: Inputs, measure: FrozenTransformerMeasure) -> int:
    left = inputs.horizon_years - measure.offset_years
    effect = measure.consequences_after
    return min(left, effect.lasts_years or left) if effect else 0


def _estimates(inputs: Inputs) -> Iterator[Variant]:
    for counted in inputs.models:
        model = counted.model
        for varied, mean, p10 in _ESTIMATES:
            if (state := _scaled(counted.state, mean, p10)) != counted.state:
                change = notice(f"{varied}_today", model=model, percent=p10)
                yield "expert_estimate", change, Study(_with_today(inputs, model, state))
            if (changed := _with_estimates(inputs, model, mean, p10)) != inputs:
                change = notice(f"{varied}_after_measure", model=model, percent=p10)
                yield "expert_estimate", change, Study(changed)


def _scaled(state: ModelState, mean_percent: int, p10_percent: int) -> ModelState:
    """The same state if it is a grade, or if no gamma distribution has the new numbers."""
    if state.mean_years and state.p10_years:
        mean, p10 = state.mean_years * mean_percent / 100, state.p10_years * p10_percent / 100
        with suppress(ValueError):
            check_two_point(mean, p10)
            return state.model_copy(update={"mean_years": mean, "p10_years": p10})
    return state


def _with_estimates(inputs: Inputs, model: Model, mean: int, p10: int) -> Inputs:
    def scaled(measure: FrozenTransformerMeasure) -> FrozenTransformerMeasure:
        state = measure.state_after.get(model)
        return _with_state(measure, model, _scaled(state, mean, p10)) if state else measure

    return _with_measures(inputs, scaled)


def _measures(inputs: Inputs) -> Iterator[FrozenTransformerMeasure]:
    return (measure for each in inputs.alternatives for measure in each.measures)


def _with_state(
    measure: FrozenTransformerMeasure, model: Model, state: ModelState
) -> FrozenTransformerMeasure:
    return measure.model_copy(update={"state_after": {**measure.state_after, model: state}})


def _with_today(inputs: Inputs, model: Model, state: ModelState) -> Inputs:
    models = [
        m.model_copy(update={"state": state}) if m.model == model else m for m in inputs.models
    ]
    return inputs.model_copy(update={"models": models})


def _with_measures(
    inputs: Inputs, change: Callable[[FrozenTransformerMeasure], FrozenTransformerMeasure]
) -> Inputs:
    alternatives = [
        each.model_copy(update={"measures": [change(measure) for measure in each.measures]})
        for each in inputs.alternatives
    ]
    return inputs.model_copy(update={"alternatives": alternatives})
