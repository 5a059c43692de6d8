"""A forecast as a workbook: every yearly series, in long tables that pivot well."""

from collections.abc import Iterable, Iterator, Sequence

from gridlife.cohorts.forecast.inputs import ForecastInputs
from gridlife.cohorts.forecast.result import (
    CohortForecast,
    ForecastDifference,
    ForecastResult,
    ForecastYear,
    Projection,
    SmallestBudget,
    UnitTotal,
)
from gridlife.kit.schemas import Schema
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet


def _columns(schema: type[Schema], *but: str) -> list[str]:
    return [name for name in schema.model_fields if name not in but]


def _cells(record: Schema, columns: Sequence[str]) -> list[Cell]:
    return [getattr(record, column) for column in columns]


_YEAR = _columns(ForecastYear)
_TOTAL = _columns(UnitTotal, "years")
_COHORT = _columns(CohortForecast, "years")
_ASSUMED = [
    *("unit_cost", "crew_hours_per_unit", "repair_cost"),
    *("failures_per_unit_year", "new_failures_per_unit_year", "failure_growth"),
]


def _yearly(projection: Projection, *keys: Cell) -> Iterator[list[Cell]]:
    """Rows for each unit. They add up to the whole, so no row repeats another's money."""
    for total in projection.totals:
        for year in total.years:
            yield [*keys, total.unit, *_cells(year, _YEAR)]


def _by_cohort(cohorts: Iterable[CohortForecast], *keys: Cell) -> Iterator[list[Cell]]:
    for cohort in cohorts:
        for year in cohort.years:
            yield [*keys, cohort.name, cohort.unit, *_cells(year, _YEAR)]


def _forecast(result: ForecastResult) -> Iterator[Sheet]:
    yield Sheet("Years", ["unit", *_YEAR], _yearly(result))
    if result.unit is None:
        money = ["year", "failures", "renewal_cost", "repair_cost", "cost", "crew_hours"]
        yield Sheet("Years, all units", money, (_cells(year, money) for year in result.years))
    yield Sheet("Cohort years", ["cohort", "unit", *_YEAR], _by_cohort(result.cohorts))
    if result.bands:
        rows = (row for band in result.bands for row in _yearly(band, band.name))
        yield Sheet("Band years", ["band", "unit", *_YEAR], rows)
        rows = (row for band in result.bands for row in _by_cohort(band.cohorts, band.name))
        yield Sheet("Band cohort years", ["band", "cohort", "unit", *_YEAR], rows)
    if compared := result.comparison:
        yield Sheet("Compared years", ["unit", *_YEAR], _yearly(compared))
        yield Sheet(
            "Compared cohort years", ["cohort", "unit", *_YEAR], _by_cohort(compared.cohorts)
        )
        yield record_sheet("Differences", ForecastDifference, compared.differences)


def _strategies(result: ForecastResult) -> Iterator[Sheet]:
    if result.strategies:
        rows = (row for each in result.strategies for row in _yearly(each, each.name))
        yield Sheet("Strategy years", ["strategy", "unit", *_YEAR], rows)
    if budget := result.smallest_budget:
        yield record_sheet("Smallest budget", SmallestBudget, [budget], "outcome")
        yield Sheet("Smallest budget years", ["unit", *_YEAR], _yearly(budget.outcome))


def _summary(result: ForecastResult) -> Sheet:
    runs: list[tuple[str, str | None, Projection]] = [("forecast", None, result)]
    runs += [("band", band.name, band) for band in result.bands]
    runs += [("strategy", strategy.name, strategy) for strategy in result.strategies]
    if result.comparison:
        runs.append(("comparison", None, result.comparison))
    if result.smallest_budget:
        runs.append(("smallest_budget", None, result.smallest_budget.outcome))
    return Sheet(
        "Summary",
        ["run", "name", "present_value_all_units", "currency", "discount_rate", *_TOTAL],
        (
            [
                *(run, name, None if number else projection.present_value),
                *(result.currency, result.discount_rate, *_cells(total, _TOTAL)),
            ]
            for run, name, projection in runs
            for number, total in enumerate(projection.totals)
        ),
    )


def _basis(inputs: ForecastInputs, result: ForecastResult) -> Iterator[Sheet]:
    given = {cohort.name: cohort for cohort in inputs.cohorts}
    yield Sheet(
        "Cohorts",
        [*_COHORT, *_ASSUMED, "lifetime"],
        (
            [
                *_cells(cohort, _COHORT),
                *_cells(given[cohort.name], _ASSUMED),
                given[cohort.name].lifetime.model_dump_json(exclude_none=True),
            ]
            for cohort in result.cohorts
        ),
    )
    stock = ["installed_year", "quantity", "grade"]
    yield Sheet(
        "Stock",
        ["cohort", "unit", *stock],
        ([c.name, c.unit, *_cells(row, stock)] for c in inputs.cohorts for row in c.stock),
    )
    yield warning_sheet(result.warnings)


def sheets(inputs: ForecastInputs, result: ForecastResult) -> list[Sheet]:
    return [_summary(result), *_forecast(result), *_strategies(result), *_basis(inputs, result)]
