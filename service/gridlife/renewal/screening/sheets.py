"""A screening as a workbook: every line, with a column for each year where it has a series."""

from collections.abc import Iterator

from gridlife.kit.report import worksheets
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet
from gridlife.renewal.assumptions.schemas import FigureSource
from gridlife.renewal.screening.inputs import ScreeningInputs
from gridlife.renewal.screening.result import (
    ScreenedLine,
    ScreeningLineFacts,
    ScreeningOffer,
    ScreeningResult,
    ScreeningRiskParts,
    ScreeningUpkeep,
)

_NAMING = ("rank", "line_id", "external_id", "name")
_OF_LINE = (
    *_NAMING,
    *("risk_present_value", "best_alternative", "best_year", "best_benefit", "cost_per_outage"),
    *(field for field in ScreeningLineFacts.model_fields if field not in _NAMING),
)
_OF_ALTERNATIVE = (*ScreeningOffer.model_fields, "best_year", "best_benefit")
_SERIES = {"risk_cost": "Risk cost", "failures": "Failures", "outages": "Outages"}
_OF_CONDITION = {
    "wear_outages": "Wear outages",
    "weather_faults": "Weather faults",
    "replacements": "Replacements",
}
_OF_SKIPPED = ("line_id", "external_id", "name", "district", "grade_5_count")


def sheets(inputs: ScreeningInputs, result: ScreeningResult) -> list[Sheet]:
    totals = result.totals
    summary = {name: value for name, value in result if not isinstance(value, list)}
    summary["totals"] = totals.model_dump(exclude={*_SERIES, *_OF_CONDITION})
    basis = inputs.model_dump(
        mode="json",
        include={"plan_years", "economics", "parameters", "lifetime_models", "grade_bands"},
    )
    series, more = _SERIES, []
    if inputs.condition:
        series = _SERIES | _OF_CONDITION
        basis["condition_models"] = inputs.condition.models.model_dump(mode="json")
        more = [_upkeep(result), record_sheet("Sources", FigureSource, result.sources)]
    else:
        del summary["method"]
    by_year = zip(result.years, *(getattr(totals, field) for field in series), strict=True)
    skipped = (
        [*_cells(line, _OF_SKIPPED), line.reason.code, line.reason.message]
        for line in result.skipped
    )
    return [
        worksheets.of_values("Summary", summary),
        _ranking(result),
        _alternatives(result),
        Sheet("Years", ["year", *series], by_year),
        *(_series(result, field, title) for field, title in series.items()),
        *more,
        Sheet("Rests on", [*_NAMING, "code", "message"], _rests_on(result)),
        Sheet("Not ranked", [*_OF_SKIPPED, "code", "message"], skipped),
        worksheets.of_values("Assumptions", basis),
        warning_sheet(result.warnings),
    ]


def _cells(record: object, fields: tuple[str, ...]) -> list[Cell]:
    return [getattr(record, field) for field in fields]


def _ranking(result: ScreeningResult) -> Sheet:
    def row(line: ScreenedLine) -> list[Cell]:
        return [
            *_cells(line, _OF_LINE),
            *(amount for _, amount in line.risk_parts),
            " ".join(reason.message for reason in line.reasons),
            ", ".join(dict.fromkeys(notice.code for notice in line.rests_on)),
        ]

    parts = (f"risk_parts.{part}" for part in ScreeningRiskParts.model_fields)
    return Sheet("Ranking", [*_OF_LINE, *parts, "reasons", "rests_on"], map(row, result.lines))


def _alternatives(result: ScreeningResult) -> Sheet:
    benefits = (f"benefit_{year}" for year in result.start_years)
    rows = (
        [*_cells(line, _NAMING), *_cells(option, _OF_ALTERNATIVE), *option.benefits]
        for line in result.lines
        for option in line.alternatives
    )
    return Sheet("Alternatives", [*_NAMING, "alternative", *_OF_ALTERNATIVE[1:], *benefits], rows)


def _series(result: ScreeningResult, field: str, title: str) -> Sheet:
    rows = ([*_cells(line, _NAMING), *getattr(line, field)] for line in result.lines)
    return Sheet(title, [*_NAMING, *map(str, result.years)], rows)


def _upkeep(result: ScreeningResult) -> Sheet:
    fields = tuple(name for name in ScreeningUpkeep.model_fields if name != "cost")
    rows = ([*_cells(line, _NAMING), *_cells(line.upkeep, fields)] for line in result.lines)
    return Sheet("Upkeep", [*_NAMING, *fields], rows)


def _rests_on(result: ScreeningResult) -> Iterator[list[Cell]]:
    for line in result.lines:
        for notice in line.rests_on:
            yield [*_cells(line, _NAMING), notice.code, notice.message]
