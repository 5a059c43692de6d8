"""An alternative's dated actions, gathered into the work of each year."""

from collections.abc import Sequence

from gridlife.lifetimes.components import AnalysedComponent
from gridlife.renewal.cost_benefit.actions import CostBenefitAction
from gridlife.renewal.cost_benefit.amounts import distribution_of
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.timeline import Done, Timeline
from gridlife.renewal.proposals.schemas import ReplacedComponent, WorkStage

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
    # One year more, so that what stands to the end is told from what the last action removes.
    end = max(years) + 1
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
        put_in = timeline.installed.get(place, [])
        left = put_in[-1].end if put_in else timeline.leaves.get(place, end)
        for year, material in {each.start: each.material for each in put_in}.items():
            if year in stages and year != left:
                stages[year].replaced.append(part.model_copy(update={"new_material": material}))
        if left in stages:
            stages[left].removed.append(part.model_copy(update={"new_material": None}))
    return list(stages.values())


def _price(action: CostBenefitAction, done: Done, year: int, length_km: float | None) -> float:
    once, per_km, each = (
        distribution_of(amount).mean
        for amount in (action.cost, action.cost_per_km, action.cost_per_component)
    )
    return once + per_km * (action.length_km or length_km or 0) + each * done.priced(year)
