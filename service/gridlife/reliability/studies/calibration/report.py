"""A calibration as a report and as spreadsheet tables."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.locale import Language, Locale
from gridlife.kit.report import Axis, Column, Html, KeyFigure, Series
from gridlife.kit.workbook import Cell, Sheet
from gridlife.reliability.studies import report_parts
from gridlife.reliability.studies.calibration.schemas import (
    ReliabilityCalibrationInputs,
    ReliabilityCalibrationResult,
    ReliabilityCalibrationRound,
    ReliabilityFeederCheck,
    ReliabilityFit,
)
from gridlife.reliability.studies.sensitivity.parameters import varied_parameters

_FEEDERS_SHOWN = 25


def render(
    inputs: ReliabilityCalibrationInputs, result: ReliabilityCalibrationResult, lang: Language
) -> str:
    t = Locale(lang)
    rate, time = t.number(result.rate_factor, 2), t.number(result.time_factor, 2)
    met = t(
        "The model meets the statistics with rates times {rate} and times multiplied by {time}.",
        rate=rate,
        time=time,
    )
    missed = t("Scaling the fault-rate set does not make the model meet the statistics.")
    errors = [
        KeyFigure(label, t.percent(error, 1), t("from the observed"))
        for label, error in (
            (t("Frequency"), result.fit.frequency_error),
            (t("Duration"), result.fit.duration_error),
        )
    ]
    method = t(
        "All rates are scaled by one factor, and all times and shares of long faults by another."
    )
    return report.page(
        t,
        t("Calibration of reliability"),
        report.lead(met) if result.converged else report.lead(missed, tone="caution"),
        report.key_figures(*errors, KeyFigure(t("Rounds"), str(len(result.rounds) - 1))),
        report_parts.cautions(t, result.warnings),
        _indices(t, inputs, result),
        _feeders(t, t("Faults by feeder"), result.fit, inputs.confidence),
        _feeders(
            t,
            t("Faults by feeder in other years"),
            result.validation,
            inputs.confidence,
        ),
        report_parts.basis(
            t,
            inputs.model,
            method,
            (t("Tolerance"), t.percent(inputs.tolerance, None)),
        ),
        subject=inputs.model.network_name,
    )


def _indices(
    t: Locale, inputs: ReliabilityCalibrationInputs, result: ReliabilityCalibrationResult
) -> Html:
    cases = [
        (name, case.saifi or 0.0, case.saidi_hours or 0.0)
        for name, case in (
            (t("Model before"), result.before),
            (t("Model after"), result.after),
            (t("Observed"), inputs.observed),
            (t("Observed in other years"), inputs.validation),
        )
        if case
    ]
    names, _, hours = zip(*cases, strict=True)
    axis = Axis(t("SAIDI, hours a year"))
    return report.section(
        t("Model and statistics"),
        report.figure(report.stacked_bars(t, names, [Series("SAIDI", hours)], axis)),
        report.table(
            ["", Column("SAIFI"), Column("SAIDI", t("hours"))],
            [[name, t.number(saifi, 3), t.number(saidi, 3)] for name, saifi, saidi in cases],
        ),
    )


def _feeders(t: Locale, title: str, fit: ReliabilityFit | None, confidence: float) -> Html | None:
    if not fit or not fit.feeders:
        return None
    shown = sorted(
        fit.feeders, key=lambda f: (f.within_range, -abs(f.observed_faults - f.expected_faults))
    )[:_FEEDERS_SHOWN]
    columns: list[str | Column] = [
        t("Feeder"),
        Column(t("Observed")),
        Column(t("Expected")),
        Column(t("Range"), t.percent(confidence, None)),
        t("Within it"),
    ]
    rows = [
        [
            feeder.id,
            t.number(feeder.observed_faults),
            t.number(feeder.expected_faults, 1),
            f"{t.number(feeder.low_faults)}\N{EN DASH}{t.number(feeder.high_faults)}",
            t("yes") if feeder.within_range else t("no"),
        ]
        for feeder in shown
    ]
    rest = t("The spreadsheet has every feeder.")
    return report.section(
        title,
        report.table(
            columns, rows, highlight=[n for n, f in enumerate(shown) if not f.within_range]
        ),
        report.note(rest) if len(shown) < len(fit.feeders) else None,
    )


def sheets(
    inputs: ReliabilityCalibrationInputs, result: ReliabilityCalibrationResult
) -> Sequence[Sheet]:
    fits = {"observed": result.fit} | (
        {"validation": result.validation} if result.validation else {}
    )
    summary: list[list[Cell]] = [
        [name, getattr(result, name)] for name in ("converged", "rate_factor", "time_factor")
    ]
    for period, fit in fits.items():
        for source, names in (
            (getattr(inputs, period), ("saifi", "saidi_hours")),
            (fit, ("frequency_error", "duration_error")),
        ):
            summary += [[f"{period}_{name}", getattr(source, name)] for name in names]
    calibrated = varied_parameters(result.parameter_set.content) if result.parameter_set else ()
    values = zip(varied_parameters(inputs.model.fault_rates), calibrated, strict=False)
    return [
        Sheet("Summary", ["field", "value"], summary),
        report_parts.indices_sheet([("before", result.before), ("after", result.after)]),
        Sheet(
            "Calibrated set",
            ["parameter", "before", "after"],
            [[old.path, old.value, new.value] for old, new in values],
        ),
        Sheet(
            "Rounds",
            list(ReliabilityCalibrationRound.model_fields),
            [[value for _, value in each] for each in result.rounds],
        ),
        Sheet(
            "Feeders",
            ["period", *ReliabilityFeederCheck.model_fields],
            (
                [period, *dict(each).values()]
                for period, fit in fits.items()
                for each in fit.feeders
            ),
        ),
        *report_parts.closing_sheets(inputs.model, result.warnings),
    ]
