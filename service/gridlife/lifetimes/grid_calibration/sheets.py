"""A grid's calibration as a workbook."""

from gridlife.kit.workbook import Sheet, record_sheet, warning_sheet
from gridlife.lifetimes.grid_calibration.request import GridCalibrationInputs
from gridlife.lifetimes.grid_calibration.result import (
    GridCalibrationResult,
    GridCheck,
    GridFigure,
    GridLogYear,
)


def sheets(inputs: GridCalibrationInputs, result: GridCalibrationResult) -> list[Sheet]:
    kinds = result.models.kinds
    return [
        record_sheet("Checks", GridCheck, result.checks),
        record_sheet("Figures", GridFigure, result.figures),
        Sheet(
            "Ageing",
            ["kind", *(f"share_in_grade_{n}" for n in range(1, 5)), "spread", "earlier_pace"],
            ([each.kind, *each.grade_shares, each.spread, each.earlier_pace] for each in kinds),
        ),
        Sheet(
            "Groups",
            ["kind", "attribute", "value", "factor", "uncertainty"],
            (
                [each.kind, group.attribute, group.value, group.factor, group.uncertainty]
                for each in kinds
                for group in each.groups
            ),
        ),
        record_sheet("Fault log", GridLogYear, result.log),
        warning_sheet(result.warnings),
    ]
