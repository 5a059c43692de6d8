"""The method's pitfalls, where a comparison has walked into one."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from gridlife.kit.schemas import Notice
from gridlife.transformers.comparison.inputs import (
    FrozenTransformerAlternative,
    TransformerComparisonInputs,
)
from gridlife.transformers.comparison.notices import notice
from gridlife.transformers.comparison.reruns import GRADES, credited_years
from gridlife.transformers.comparison.result import ComparedTransformerAlternative, TransformerRerun
from gridlife.transformers.comparison.study import Study
from gridlife.transformers.life.notices import GAPS
from gridlife.transformers.life.schemas import AGEING, MODELS

_LIKELY = 0.5
_CLOSE_IN_COST = 0.05
_APART_IN_RISK = 0.02
_TOO_SAFE = {*GAPS, "known_risk_left_out", "risk_before_first_year"}


def cautions(
    study: Study, compared: list[ComparedTransformerAlternative], reruns: list[TransformerRerun]
) -> list[Notice]:
    """Gaps in the evidence come first, then what bears on the choice."""
    inputs = study.inputs
    found = [each for each in inputs.warnings if each.code in _TOO_SAFE]
    found += [*_choice(compared, reruns), *_probabilities(compared)]
    for alternative in inputs.alternatives:
        found += [*_effects(inputs, alternative), *_paper(inputs, alternative)]
        found += _lives_after(study, alternative)
    found += [*_scope(inputs), *inputs.warnings]
    return list({each.message: each for each in found}.values())


def _choice(
    compared: list[ComparedTransformerAlternative], reruns: list[TransformerRerun]
) -> Iterator[Notice]:
    best, *others = sorted(compared, key=lambda each: each.rank)
    winners = Counter(each.cheapest for each in reruns if each.cheapest_changed)
    counts = {"total": len(reruns)}
    for other, count in winners.most_common():
        code = "cheapest_depends_on_judgement"
        yield notice(code, cheapest=best.name, other=other, count=count, **counts)
    if not winners and (count := sum(each.ranking_changed for each in reruns)):
        yield notice("ranking_depends_on_judgement", cheapest=best.name, count=count, **counts)

    for each in others:
        if best.simulated and each.simulated and each.simulated.rank == 1:
            ours, theirs = best.simulated.net_benefit, each.simulated.net_benefit
            if theirs.mean - ours.mean > 2 * math.hypot(ours.standard_error, theirs.standard_error):
                yield notice("simulation_disagrees", cheapest=best.name, other=each.name)
        extra = each.expected.total / best.expected.total - 1 if best.expected.total else math.inf
        safer = best.failure_probability - each.failure_probability >= _APART_IN_RISK
        if safer and extra <= _CLOSE_IN_COST:
            yield notice(
                "close_in_cost_not_in_risk",
                cheapest=best.name,
                other=each.name,
                percent=round(100 * extra, 1),
                risk=round(100 * best.failure_probability),
                other_risk=round(100 * each.failure_probability),
            )


def _probabilities(compared: list[ComparedTransformerAlternative]) -> Iterator[Notice]:
    for each in compared:
        if each.failure_probability > _LIKELY:
            above = each.failure_probability > 1 + 1e-9
            code = "probability_sum_above_one" if above else "high_failure_probability"
            percent = round(100 * each.failure_probability, 1)
            yield notice(code, alternative=each.name, percent=percent)


def _effects(
    inputs: TransformerComparisonInputs, alternative: FrozenTransformerAlternative
) -> Iterator[Notice]:
    """A monitor is paid for where it, or a later one, is within its economic life."""
    for n, measure in enumerate(alternative.measures):
        effect, life = measure.consequences_after, measure.economic_life_years
        if effect is None or life is None:
            continue
        years = set(range(credited_years(inputs, measure)))
        for later in alternative.measures[n + 1 :]:
            change = later.consequences_after
            if change and set(change.models or MODELS) >= set(effect.models or MODELS):
                begin = later.offset_years - measure.offset_years
                years -= set(range(begin, begin + credited_years(inputs, later)))
        if years and max(years) >= life:
            yield notice(
                "effect_beyond_economic_life",
                alternative=alternative.name,
                measure=measure.name,
                life=life,
                years=max(years) + 1,
            )


def _paper(
    inputs: TransformerComparisonInputs, alternative: FrozenTransformerAlternative
) -> Iterator[Notice]:
    own_paper, best_so_far = True, None
    for measure in alternative.measures:
        state = measure.state_after.get(AGEING)
        if measure.replaces_unit or measure.renews_paper:
            own_paper, best_so_far = False, None
        elif state and (grade := state.grade):
            number = 1 if grade == "new" else int(grade[0])
            if own_paper and inputs.paper_dp and inputs.paper_grade:
                if number < inputs.paper_grade:
                    yield notice(
                        "grade_better_than_paper",
                        measure=measure.name,
                        grade=grade,
                        dp=inputs.paper_dp,
                        paper_grade=inputs.paper_grade,
                    )
            elif own_paper:
                yield notice("paper_not_checked", measure=measure.name, grade=grade)
            if best_so_far and GRADES.index(grade) <= GRADES.index(best_so_far):
                code = "grade_restored_repeatedly"
                yield notice(code, alternative=alternative.name, grade=best_so_far)
            best_so_far = grade


def _lives_after(study: Study, alternative: FrozenTransformerAlternative) -> Iterator[Notice]:
    """A state after a measure that is worse than without it, or better than a new unit's."""
    current = {model: (life, 0) for model, life in enumerate(study.lifetimes)}
    for given, measure in zip(alternative.measures, study.measures(alternative), strict=True):
        for model, after in measure.lifetimes.items():
            life, since = current[model]
            before = float(life.mean_residual(np.array([float(measure.year - since)]))[0])
            current[model] = (after, measure.year)
            if after.mean < 0.95 * before:
                yield notice(
                    "measure_shortens_life",
                    alternative=alternative.name,
                    measure=given.name,
                    model=study.names[model],
                    before=round(before, 1),
                    after=round(after.mean, 1),
                )
            new = study.new_unit[model].mean
            if after.mean > 1.001 * new and not given.replaces_unit:
                yield notice(
                    "measure_better_than_new",
                    measure=given.name,
                    model=study.names[model],
                    after=round(after.mean, 1),
                    new=round(new, 1),
                )


def _scope(inputs: TransformerComparisonInputs) -> Iterator[Notice]:
    counted = [each.model for each in inputs.models]
    yield from (notice("model_not_counted", model=m) for m in MODELS if m not in counted)
    if len(counted) > 1:
        yield notice("models_independent")
    scenarios = inputs.consequences.scenarios
    if not any(each.outage_cost for each in scenarios):
        yield notice("no_outage_cost")
    prices = [m.cost for each in inputs.alternatives for m in each.measures if m.replaces_unit]
    renewing = [each for each in scenarios if each.unit_replaced]
    if inputs.iterations and prices and renewing:
        least = min(renewing, key=lambda each: each.repair_cost)
        if least.repair_cost < 0.75 * min(prices):
            yield notice(
                "failure_renews_cheaply",
                scenario=least.name,
                repair=least.repair_cost,
                replacement=min(prices),
            )
