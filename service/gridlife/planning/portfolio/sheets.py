"""A portfolio as a workbook: every table in full, and the options that it was chosen from."""

from collections.abc import Iterator

from gridlife.kit.report import worksheets
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet
from gridlife.planning.portfolio.inputs import PortfolioInputs
from gridlife.planning.portfolio.result import (
    PortfolioComparison,
    PortfolioCurvePoint,
    PortfolioDeferred,
    PortfolioResult,
    PortfolioRiskYear,
    PortfolioSelected,
    PortfolioShortfall,
    PortfolioUse,
)

_OPTION_COLUMNS = (
    *("id", "label", "district", "mandatory", "deadline_year"),
    *("name", "year", "cost", "hours", "benefit", "selected"),
)


def sheets(inputs: PortfolioInputs, result: PortfolioResult) -> list[Sheet]:
    summary = {name: value for name, value in result if not isinstance(value, list)}
    summary |= inputs.model_dump(include={"time_limit_seconds", "gap_tolerance"})
    groups: list[list[Cell]] = [
        [number, id] for number, ids in enumerate(inputs.together, 1) for id in ids
    ]
    blocked = (
        [work.id, work.label, *(value for _, value in limit)]
        for work in result.deferred
        for limit in work.blocked_by
    )
    return [
        worksheets.of_values("Summary", summary),
        record_sheet("Selected", PortfolioSelected, result.selected),
        record_sheet("Use of limits", PortfolioUse, result.use),
        record_sheet("Deferred", PortfolioDeferred, result.deferred, "blocked_by"),
        Sheet("Blocked by", ["id", "label", *PortfolioShortfall.model_fields], blocked),
        record_sheet("Risk", PortfolioRiskYear, result.risk),
        record_sheet("Budget curve", PortfolioCurvePoint, result.budget_curve),
        record_sheet("Simple rules", PortfolioComparison, result.comparisons),
        Sheet("Options", _OPTION_COLUMNS, _options(inputs, result)),
        Sheet("Together", ["group", "id"], groups),
        warning_sheet(result.warnings),
    ]


def _options(inputs: PortfolioInputs, result: PortfolioResult) -> Iterator[list[Cell]]:
    chosen = {(work.id, work.name, work.year) for work in result.selected}
    for subject in inputs.candidates:
        for option in subject.options:
            yield [
                *(subject.id, subject.label, subject.district),
                *(subject.mandatory, subject.deadline_year),
                *(option.name, option.year, option.cost, option.hours, option.benefit),
                (subject.id, option.name, option.year) in chosen,
            ]
