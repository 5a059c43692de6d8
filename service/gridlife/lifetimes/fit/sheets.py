"""A fit as a workbook."""

from gridlife.kit.schemas import Schema
from gridlife.kit.workbook import Cell, Sheet, record_sheet, warning_sheet
from gridlife.lifetimes.fit.request import LifetimeFitInputs
from gridlife.lifetimes.fit.result import (
    FailuresByAge,
    FamilyScore,
    FittedValue,
    KaplanMeierStep,
    LifetimeFitResult,
)


def _cells(value: FittedValue | None) -> list[Cell]:
    return [value.estimate, value.low, value.high] if value else [None] * 3


def _records(inputs: LifetimeFitInputs) -> Sheet:
    """In the form that `imports/lifetime-records` reads."""
    given = [(n, values) for n, values in inputs.records if n != "covariates" and values]
    given += inputs.records.covariates.items()
    return Sheet("Records", [name for name, _ in given], zip(*(v for _, v in given), strict=True))


def result_sheets(inputs: LifetimeFitInputs, result: LifetimeFitResult) -> list[Sheet]:
    headline = (
        "status",
        "family",
        "reason",
        "confidence",
        "log_likelihood",
        "aic",
        "used_prior",
    )
    summary = [*((name, getattr(result, name)) for name in headline), *result.evidence]
    estimates = list(result.intervals.items())
    estimates += [
        (f"coefficient {effect.name}", effect.coefficient) for effect in result.covariates
    ]
    estimates += [
        (n, v) for n in ("p10_years", "median_years", "mean_years") if (v := getattr(result, n))
    ]
    summary += [(f"curve for {effect.name}", effect.value) for effect in result.covariates]
    dropped = []
    if account := result.account:
        summary += [
            (n, v) for n, v in [*account.population, *account] if not isinstance(v, list | Schema)
        ]
        rows: list[list[Cell]] = [
            [g.reason, g.components, g.wear_faults, " ".join(map(str, g.example_ids))]
            for g in account.dropped
        ]
        dropped = [Sheet("Dropped", ["reason", "components", "wear_faults", "example_ids"], rows)]
    return [
        Sheet("Summary", ["name", "value"], summary),
        warning_sheet(result.warnings),
        Sheet(
            "Estimates",
            ["name", "estimate", "low", "high", "standard_error"],
            ([name, *_cells(value), value.standard_error] for name, value in estimates),
        ),
        record_sheet("Families", FamilyScore, result.comparison, "parameters"),
        Sheet(
            "Survival",
            ["age_years", "fitted", "low", "high", "kaplan_meier", "expert"],
            (
                [p.age_years, *_cells(p.fitted), p.kaplan_meier, p.expert]
                for p in sorted([*result.curve, *result.survival], key=lambda p: p.age_years)
            ),
        ),
        record_sheet("Kaplan-Meier", KaplanMeierStep, result.kaplan_meier),
        record_sheet("Failures by age", FailuresByAge, result.failures_by_age),
        *dropped,
        _records(inputs),
    ]
