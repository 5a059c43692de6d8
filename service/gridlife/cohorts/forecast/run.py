"""Runs a forecast: the curves, their bands, the strategies and the inverse question."""

from collections.abc import Iterator, Sequence
from typing import Any

from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.model import Model, band_lifetimes
from gridlife.cohorts.forecast.notices import notice
from gridlife.cohorts.forecast.request import BudgetQuestion, ForecastTarget, Strategy
from gridlife.cohorts.forecast.result import (
    Band,
    ForecastComparison,
    ForecastDifference,
    ForecastResult,
    SmallestBudget,
    StrategyOutcome,
    UnitTotal,
)
from gridlife.cohorts.forecast.summary import Summary, failures_per_unit_year
from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import finite
from gridlife.engine.cohorts.forecast import Cap, Fleet, Flows, forecast
from gridlife.engine.cohorts.inverse import smallest_cap
from gridlife.engine.lifetimes import Lifetime
from gridlife.kit.schemas import Notice


def run(inputs: ForecastInputs, progress: Progress) -> ForecastResult:
    model = Model(inputs)
    lifetimes = [cohort.lifetime.build() for cohort in inputs.cohorts]
    fleet = model.fleet(lifetimes)
    main = _on_curves(model, lifetimes, fleet)
    progress(0.25)
    bands = []
    if (shift := inputs.band_shift_years) is not None:
        longer, shorter = zip(*(band_lifetimes(c, shift) for c in inputs.cohorts), strict=True)
        bands.append(Band(name="optimistic", **_on_curves(model, longer)))
        progress(0.45)
        bands.append(Band(name="pessimistic", **_on_curves(model, shorter)))
    progress(0.65)
    strategies = [_outcome(model, fleet, strategy) for strategy in inputs.strategies]
    smallest = None
    if inputs.smallest_budget is not None and inputs.target is not None:
        smallest = _smallest_budget(model, fleet, inputs.smallest_budget, inputs.target, progress)
    return ForecastResult(
        **main,
        first_year=inputs.first_year,
        horizon_years=inputs.horizon_years,
        unit=inputs.cohorts[0].unit if len(model.rows) == 1 else None,
        currency=inputs.currency,
        discount_rate=inputs.discount_rate,
        bands=bands,
        strategies=strategies,
        smallest_budget=smallest,
        comparison=_comparison(model, main["totals"]),
        parameters=inputs.parameters,
        warnings=[
            *inputs.warnings,
            *_of_grades(model, lifetimes),
            *_warnings(strategies, smallest),
        ],
    )


def _on_curves(
    model: Model, lifetimes: Sequence[Lifetime], fleet: Fleet | None = None
) -> dict[str, Any]:
    summary = Summary(model, forecast(fleet or model.fleet(lifetimes)))
    return summary.projection() | {"cohorts": summary.cohorts(lifetimes)}


def _outcome(model: Model, fleet: Fleet, strategy: Strategy) -> StrategyOutcome:
    cap = None
    if strategy.budget_per_year is not None:
        cap = Cap(strategy.budget_per_year, model.usage(money=True))
    elif strategy.kind != "follow_curves":
        cap = Cap(strategy.quantity_per_year or 0.0, model.usage(money=False))
    return StrategyOutcome(
        **strategy.model_dump(exclude={"unit"}), **Summary(model, forecast(fleet, cap)).projection()
    )


def _smallest_budget(
    model: Model, fleet: Fleet, question: BudgetQuestion, target: ForecastTarget, progress: Progress
) -> SmallestBudget:
    unit, first_year = target.unit, model.inputs.first_year
    assert unit is not None
    from_year = question.from_year or first_year

    def highest(flows: Flows) -> tuple[float, float]:
        total, held = flows.total(model.rows[unit]), slice(from_year - first_year, None)
        return float(failures_per_unit_year(total, unit)[held].max()), float(
            total.backlog[held].max()
        )

    def holds(flows: Flows) -> bool:
        progress(0.8)
        limits = zip(highest(flows), (target.failures_per_unit_year, target.backlog), strict=True)
        return all(limit is None or worst <= limit * (1 + 1e-12) for worst, limit in limits)

    money = question.measure == "money"
    usage = model.usage(money=money)
    limit = smallest_cap(fleet, usage, holds)
    strategy = Strategy.model_construct(
        kind="follow_curves" if limit is None else "capped",
        name="follow the curves" if limit is None else "smallest budget",
        budget_per_year=limit if money else None,
        quantity_per_year=None if money else limit,
    )
    rate, backlog = highest(forecast(fleet, None if limit is None else Cap(limit, usage)))
    return SmallestBudget(
        status="unreachable" if limit is None else "found",
        budget_per_year=strategy.budget_per_year,
        quantity_per_year=strategy.quantity_per_year,
        from_year=from_year,
        unit=unit,
        highest_failures_per_unit_year=finite(rate),
        highest_backlog=backlog,
        outcome=_outcome(model, fleet, strategy),
    )


def _comparison(model: Model, totals: Sequence[UnitTotal]) -> ForecastComparison | None:
    if not any(cohort.compared_lifetime for cohort in model.cohorts):
        return None
    other = _on_curves(model, [(c.compared_lifetime or c.lifetime).build() for c in model.cohorts])
    differences = [
        ForecastDifference(
            year=ours.year,
            unit=total.unit,
            need=ours.need,
            compared_need=theirs.need,
            difference=theirs.need - ours.need,
            ratio=theirs.need / ours.need if ours.need > 1e-12 * total.quantity else None,
        )
        for total, compared in zip(totals, other["totals"], strict=True)
        for ours, theirs in zip(total.years, compared.years, strict=True)
        if ours.need is not None
    ]
    return ForecastComparison(**other, differences=differences)


def _of_grades(model: Model, lifetimes: Sequence[Lifetime]) -> Iterator[Notice]:
    for row, cohort in enumerate(model.cohorts):
        if (share := model.share_doubled(row, lifetimes[row])) > 0.05:
            yield notice("grades_double_lives", name=cohort.name, percent=round(100 * share))


def _warnings(
    strategies: Sequence[StrategyOutcome], smallest: SmallestBudget | None
) -> Iterator[Notice]:
    for each in strategies:
        deferred = any(total.end_backlog > 1e-9 * total.quantity for total in each.totals)
        if deferred and each.present_value is not None:
            yield notice("backlog_not_priced", name=each.name)
    if smallest is not None and smallest.status == "unreachable":
        yield notice("target_unreachable", year=str(smallest.from_year))
