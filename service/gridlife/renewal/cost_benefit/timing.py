"""Adds the break-evens to a result and, where asked for, the saving by start year."""

from collections.abc import Sequence

import numpy as np

from gridlife.engine.expectation import OptionCosts
from gridlife.engine.timing import best_start, first_paying_start
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.break_even import ROUNDING, break_even
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.repricing import Repricing
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.cost_benefit.study import Study
from gridlife.renewal.cost_benefit.timing_moves import planned_start, steps
from gridlife.renewal.cost_benefit.timing_schemas import AlternativeTiming, TimingYear

MAX_STARTS = 1000
MAX_WORK = 5_000_000
"""In rows of components gone through, over all starts. Each takes a few microseconds."""
_STOCK_WORK = 50
_COHORT_WORK = 1000
_YEARS_PAST_PLANNED = 10


def check_timing(study: Study) -> None:
    inputs, horizon = study.inputs, study.inputs.economics.horizon_years
    if inputs.timing is None:
        return
    if (inputs.timing.latest_start_year or 0) >= horizon:
        raise Invalid(
            f"at most {horizon - 1}: work must be done before the horizon to have any effect.",
            field="timing.latest_start_year",
        )
    for name in inputs.timing.alternatives or []:
        if name not in study.names:
            raise unknown("alternative", name, study.names[1:], field="timing.alternatives")
        if name in (BASELINE, inputs.reference):
            raise Invalid(
                f"{name!r} is not moved: the baseline and the reference stay as they are.",
                field="timing.alternatives",
            )
    tried = {index: len(_starts(inputs, plan)) for index, plan in _asked(inputs).items()}
    starts = sum(tried.values())
    work = sum(_work(study, index, count) for index, count in tried.items() if count)
    most = min(MAX_STARTS, starts * MAX_WORK // max(work, 1))
    if starts > most:
        raise Invalid(
            f"{starts:,} starts would be tried, and the limit for this line is {most:,}. Name "
            "fewer alternatives, or give an earlier latest_start_year.",
            code="timing_too_large",
            field="timing",
        )


def _work(study: Study, index: int, starts: int) -> int:
    plan, timeline = study.inputs.alternatives[index - 1], study.timelines[index]
    rules = len(plan.replace) + sum(len(each.rules) for each in plan.actions)
    rows = len(timeline.places)
    touched = sum(map(len, timeline.installed.values()))
    stocks = sum(index in stock.options for stock in study.case.stocks)
    if upkeep := study.case.upkeep:
        touched += _COHORT_WORK * len(upkeep.line.cohorts(study.case.plans[index]))
    once = rows * max([1, *map(len, study.likely.values())])
    return once + starts * (rows * (1 + rules) + touched + _STOCK_WORK * stocks)


def with_timing(
    study: Study, result: CostBenefitResult, costs: Sequence[OptionCosts]
) -> CostBenefitResult:
    """`costs` are each alternative's over all the years that are valued."""
    inputs, case, options = study.inputs, study.case, list(result.alternatives)
    reference, against = options[case.reference], costs[case.reference]
    repricing, asked = Repricing(study), _asked(inputs)
    warnings = []
    for index, plan in enumerate([Alternative(name=BASELINE), *inputs.alternatives]):
        if (option := options[index]) is reference:
            continue
        weight, own = case.investment_weight(case.options[index]), costs[index]
        of_failures = own.failure_cost, against.failure_cost
        even = break_even(plan, option, reference, weight, of_failures, inputs.failure_scales)
        timing = (
            _timing(inputs, repricing, index, own.total, against.total) if index in asked else None
        )
        options[index] = option.model_copy(update={"break_even": even, "timing": timing})
        if timing and timing.best_year and timing.grade_5_waiting:
            found = {"year": timing.best_year, "count": timing.grade_5_waiting}
            warnings.append(notice("grade_5_cannot_wait", alternative=plan.name, **found))
        if timing and timing.best_drops_actions:
            warnings.append(_past_horizon(plan, timing, inputs.valued_years))
    return result.model_copy(
        update={"alternatives": options, "warnings": [*warnings, *result.warnings]}
    )


def _past_horizon(plan: Alternative, timing: AlternativeTiming, horizon: int) -> Notice:
    whole = timing.years[: horizon - max(steps(plan, horizon)) + 1]
    best = max(whole, key=lambda year: year.saving)
    return notice(
        "best_year_drops_actions",
        alternative=plan.name,
        year=timing.best_year or 0,
        count=timing.best_drops_actions,
        whole_year=best.start_year,
        whole_saving=round(best.saving),
    )


def _asked(inputs: CostBenefitInputs) -> dict[int, Alternative]:
    """By their index in the result."""
    if inputs.timing is None:
        return {}
    names = inputs.timing.alternatives
    return {
        index: plan
        for index, plan in enumerate(inputs.alternatives, 1)
        if plan.name != inputs.reference and (names is None or plan.name in names)
    }


def _obstacle(inputs: CostBenefitInputs, plan: Alternative) -> AlternativeTiming | None:
    if inputs.method == "spreadsheet":
        return AlternativeTiming(status="spreadsheet_method")
    if plan.failure_series is not None:
        return AlternativeTiming(status="ready_made_series")
    return AlternativeTiming(status="nothing_to_move") if planned_start(plan) is None else None


def _starts(inputs: CostBenefitInputs, plan: Alternative) -> range:
    if inputs.timing is None or _obstacle(inputs, plan):
        return range(0)
    last = inputs.timing.latest_start_year or (planned_start(plan) or 0) + _YEARS_PAST_PLANNED
    return range(min(last + 1, inputs.economics.horizon_years))


def _timing(
    inputs: CostBenefitInputs,
    repricing: Repricing,
    index: int,
    own: float,
    reference: float,
) -> AlternativeTiming:
    """`own` and `reference` are the total costs as planned."""
    plan = inputs.alternatives[index - 1]
    if obstacle := _obstacle(inputs, plan):
        return obstacle
    planned, starts = planned_start(plan) or 0, _starts(inputs, plan)
    priced = repricing.by_start(index, {*starts, planned + 1, 1})
    savings = np.array([reference - priced[start].total for start in starts])
    noise = ROUNDING * (own + reference)
    best, horizon = best_start(savings, noise), inputs.valued_years
    return AlternativeTiming(
        status="calculated",
        planned_start_year=planned,
        best_year=best,
        best_saving=savings[best],
        best_is_last_tried=0 < best == starts[-1],
        best_drops_actions=sum(best + years > horizon for years in steps(plan, horizon)),
        first_paying_year=first_paying_start(savings, noise),
        cost_of_waiting_one_year=priced[planned + 1].total - own,
        grade_5_waiting=priced[1].grade_5_left,
        years=[
            TimingYear(
                start_year=start,
                saving=savings[start],
                failures=priced[start].failures,
                cost_of_waiting=savings[0] - savings[start],
                cost_of_waiting_one_more_year=savings[start] - savings[start + 1]
                if start + 1 in starts
                else None,
            )
            for start in starts
        ],
    )
