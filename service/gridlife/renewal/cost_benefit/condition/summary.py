"""The parts of a result that only the `condition` method has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gridlife.engine.upkeep import surveying
from gridlife.engine.upkeep.course import survey_years
from gridlife.engine.upkeep.plans import Item
from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.condition.notices import notice
from gridlife.renewal.cost_benefit.condition.planning import years_since_survey
from gridlife.renewal.cost_benefit.condition.schemas import (
    AlternativeUpkeep,
    ConditionBasis,
    LifeOnLine,
    SurveyAdvice,
    SurveyIntervalSaving,
)
from gridlife.renewal.cost_benefit.result import AlternativeResult
from gridlife.renewal.cost_benefit.study import Study

_INTERVALS = range(1, 11)
"""A longer one may save money, but is no responsible advice."""


def upkeep(study: Study, index: int) -> AlternativeUpkeep | None:
    if (own := study.case.upkeep) is None:
        return None
    plan, years = study.case.plans[index], study.inputs.economics.horizon_years
    replaced, costs = own.line.future(plan).replacements[:years], own.costs(plan)[:years]
    return AlternativeUpkeep(
        replacements=replaced.sum(),
        present_value=float(replace(study.case.discounting, horizon=years).present_value(costs)),
        cost_per_year=costs.mean(),
        replacements_by_year=replaced.tolist(),
        cost_by_year=costs.tolist(),
    )


def surveys(study: Study, alternatives: Sequence[AlternativeResult]) -> SurveyAdvice | None:
    if study.today is None:
        return None
    case, inputs = study.case, study.inputs
    own = inputs.operation.survey_interval_years
    intervals = np.array([*dict.fromkeys([own, *_INTERVALS])])
    since = np.full(len(intervals), years_since_survey(inputs, study.today))
    schedules = survey_years(since, intervals, case.discounting.horizon)
    totals = surveying.totals_by_schedule(case, schedules)
    best = int(totals.round(2).argmin())  # Its own is the first, and so wins a tie.

    every = range(len(alternatives))
    safe = [index for index in every if not alternatives[index].grade_5_left] or every
    costs = np.array([alternatives[index].mean_cost.total for index in safe])
    found = surveying.information(case, costs, safe, np.random.default_rng(inputs.seed))
    return SurveyAdvice(
        interval_years=own,
        best_interval_years=intervals[best],
        best_interval_saving=totals[0] - totals[best],
        intervals=[
            SurveyIntervalSaving(interval_years=years, saving=totals[0] - total)
            for years, total in sorted(zip(intervals.tolist(), totals.tolist(), strict=True))
        ],
        value_before_decision=found.value,
        probability_changes_choice=found.probability_other_choice,
        cost=case.means[case.options[0].inputs["survey_cost_per_km"]] * case.length_km,
    )


def basis(study: Study) -> ConditionBasis | None:
    if (today := study.today) is None or study.case.upkeep is None:
        return None
    line = study.case.upkeep.line
    lives: dict[tuple[str, str, float], float] = {}
    for item in _items(study):
        kind = line.kinds[item.kind]
        own = kind.paces @ line.inherited(item) @ kind.model.lives(item.life)
        lives.setdefault((today.kind_names[item.kind], item.material or "", item.life), float(own))
    return ConditionBasis(
        valued_years=study.case.discounting.horizon,
        lives=[
            LifeOnLine(kind=kind, material=material or None, usual_life_years=usual, life_years=own)
            for (kind, material, usual), own in sorted(lives.items())
        ],
        weather=today.given.models.weather,
        calibration=today.given.models.calibration,
    )


def unpriced(study: Study) -> Iterator[Notice]:
    names = study.today.kind_names if study.today else []
    if kinds := {names[item.kind] for item in _items(study) if not item.price}:
        yield notice("upkeep_not_priced", kinds=", ".join(sorted(kinds)))


def _items(study: Study) -> list[Item]:
    """Today's first, then those that any alternative puts in."""
    new = (step.new for plan in study.case.plans for own in plan.steps.values() for step in own)
    return [
        item for item in dict.fromkeys([*(study.today.items if study.today else ()), *new]) if item
    ]
