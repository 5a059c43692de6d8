"""A ranking as a workbook: every unit, with a column for each year where it has a series."""

from gridlife.kit.report import worksheets
from gridlife.kit.workbook import Cell, Sheet, warning_sheet
from gridlife.transformers.fleet.inputs import TransformerRankingInputs
from gridlife.transformers.fleet.result import (
    RankedTransformer,
    TransformerFleetGrades,
    TransformerFleetMeasure,
    TransformerRanking,
)

_NAMING = ("rank", "transformer_id", "label")
_NESTED = ("grades", "failure_probability", "measures", "reasons", "rests_on")
_OF_UNIT = (*_NAMING, *(f for f in RankedTransformer.model_fields if f not in _NAMING + _NESTED))
_OF_MEASURE = tuple(field for field in TransformerFleetMeasure.model_fields if field != "benefits")


def sheets(inputs: TransformerRankingInputs, result: TransformerRanking) -> list[Sheet]:
    units, totals = result.transformers, result.totals
    summary = {name: value for name, value in result if not isinstance(value, list)}
    summary["totals"] = totals.model_dump(exclude={"failures", "risk_cost"})
    grades = (f"grade.{model}" for model in TransformerFleetGrades.model_fields)
    benefits = (f"benefit_{year}" for year in result.start_years)
    measures = (
        [*_cells(unit, _NAMING), *_cells(each, _OF_MEASURE), *each.benefits]
        for unit in units
        for each in unit.measures
    )
    chances = ([*_cells(unit, _NAMING), *unit.failure_probability] for unit in units)
    gaps = ([*_cells(u, _NAMING), gap.code, gap.message] for u in units for gap in u.rests_on)
    by_year = zip(result.years, totals.failures, totals.risk_cost, strict=True)
    basis = inputs.model_dump(mode="json", exclude={"prices", "units", "warnings"})
    return [
        worksheets.of_values("Summary", summary),
        Sheet("Ranking", [*_OF_UNIT, *grades, "reasons", "rests_on"], map(_ranked, units)),
        Sheet("Measures", [*_NAMING, "measure", *_OF_MEASURE[1:], *benefits], measures),
        Sheet("Failure probability", [*_NAMING, *map(str, result.years)], chances),
        Sheet("Years", ["year", "failures", "risk_cost"], by_year),
        Sheet("Rests on", [*_NAMING, "code", "message"], gaps),
        worksheets.of_values("Assumptions", basis),
        warning_sheet(result.warnings),
    ]


def _cells(record: object, fields: tuple[str, ...]) -> list[Cell]:
    return [getattr(record, field) for field in fields]


def _ranked(unit: RankedTransformer) -> list[Cell]:
    return [
        *_cells(unit, _OF_UNIT),
        *(grade for _, grade in unit.grades),
        " ".join(reason.message for reason in unit.reasons),
        ", ".join(dict.fromkeys(gap.code for gap in unit.rests_on)),
    ]
