"""An alternative's dated actions, gathered into the work of each year."""

from collections.abc import Sequence

from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.actions import CostBenefitAction
from gridlife.renewal.cost_benefit.amounts import distribution_of
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.timeline import Done, Timeline, Touch
from gridlife.renewal.proposals.schemas import RepairedComponent, ReplacedComponent, WorkStage

ROUNDS_WITHIN_YEARS = 10
"""Recurring work is listed so far ahead, and its first round whenever that is."""


def years_of(alternative: Alternative) -> set[int]:
    rounds = [each.years(max(each.year, ROUNDS_WITHIN_YEARS)) for each in alternative.actions]
    changes = alternative.operation.model_dump(exclude_none=True)
    now = alternative.replace or alternative.investment != 0 or changes
    return {year for each in rounds for year in each} | ({0} if now else set())


def stages_of(
    alternative: Alternative,
    components: Sequence[AnalysedComponent],
    parts: Sequence[ReplacedComponent],
    length_km: float | None,
) -> list[WorkStage]:
    """In order of time. `parts` are the `components`, index by index."""
    actions, years = alternative.actions, years_of(alternative)
    end = max(years)
    timeline = Timeline(alternative, components, end)
    stages = {year: WorkStage(after_years=year, cost=0) for year in sorted(years)}
    if 0 in stages:
        stages[0].cost = distribution_of(alternative.investment).mean
    for number, (action, done) in enumerate(zip(actions, timeline.done, strict=True)):
        for year in stages.keys() & set(action.years(end)):
            stages[year].actions.append(number)
            stages[year].added += action.add
            stages[year].cost += _price(action, done, year, length_km)
    for place, part in enumerate(parts):
        for touch in _last_of_each_year(timeline.touches.get(place, [])):
            if (stage := stages.get(touch.year)) is None:
                continue
            fields = dict(part) | {"new_material": touch.material}
            if touch.to_grade:
                stage.repaired.append(RepairedComponent(**fields, to_grade=touch.to_grade))
            else:
                listed = stage.removed if touch.removes else stage.replaced
                listed.append(ReplacedComponent(**fields))
            if part.component_id and touch.year and not touch.singly:
                stage.with_successors.append(part.component_id)
    return list(stages.values())


def _last_of_each_year(touches: Sequence[Touch]) -> list[Touch]:
    """A repair of what the same year replaces changes nothing."""
    repairs_first = sorted(touches, key=lambda touch: not touch.to_grade)
    return list({touch.year: touch for touch in repairs_first}.values())


def _price(action: CostBenefitAction, done: Done, year: int, length_km: float | None) -> float:
    once, per_km, each = (
        distribution_of(amount).mean
        for amount in (action.cost, action.cost_per_km, action.cost_per_component)
    )
    return once + per_km * (action.length_km or length_km or 0) + each * done.priced(year)
