"""A calibration as a workbook."""

from collections.abc import Iterator, Sequence

from gridlife.cohorts.calibration.request import CalibrationInputs
from gridlife.cohorts.calibration.result import CohortCalibrationResult
from gridlife.kit.schemas import Schema
from gridlife.kit.workbook import Cell, Sheet, warning_sheet


def _flat(record: Schema, prefix: str = "") -> Iterator[tuple[str, Cell]]:
    """Its single values, those of nested records under dotted names."""
    for name, value in record:
        if isinstance(value, Schema):
            yield from _flat(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            if value and isinstance(value[0], float):
                yield from ((f"{prefix}{name}.{n}", each) for n, each in enumerate(value, 1))
        elif value is not None:
            yield prefix + name, value


def _listed(name: str, records: Sequence[Schema]) -> Sheet:
    rows = [dict(_flat(record)) for record in records]
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return Sheet(name, columns, ([row.get(column) for column in columns] for row in rows))


def result_sheets(inputs: CalibrationInputs, result: CohortCalibrationResult) -> list[Sheet]:
    settings = ("upper_percent", "lower_percent", "rate_change")
    summary = [*_flat(result), *((name, getattr(inputs, name)) for name in settings)]
    return [
        Sheet("Summary", ["name", "value"], summary),
        warning_sheet(result.warnings),
        _listed("Survival", result.curve),
        _listed("Years", result.years),
        _listed("Rates", inputs.rates),
    ]
