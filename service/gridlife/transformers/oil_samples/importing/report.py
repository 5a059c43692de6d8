"""The report and the workbook of an import of samples."""

from gridlife.kit.locale import Language, Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Content, note, page, section, table, warnings
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES
from gridlife.kit.tabular.report import (
    change_figures,
    error_section,
    error_sheet,
    other_warnings,
    outcome,
    summary_sheet,
)
from gridlife.kit.workbook import Sheet, warning_sheet
from gridlife.transformers.oil_samples.importing.schemas import (
    OilSampleImportOptions,
    OilSampleImportResult,
)
from gridlife.transformers.oil_samples.notices import NOTICES

_SAMPLES_SHOWN = 100


def report(_: OilSampleImportOptions, result: OilSampleImportResult, lang: Language) -> str:
    t = Locale(lang)
    return page(
        t,
        t("Import of oil samples"),
        outcome(t, result),
        change_figures(t, result.created, result.updated, result.unchanged),
        warnings(t, other_warnings(result), NOTICES, OF_TABLES),
        error_section(t, result),
        _implausible(t, result) if result.implausible else None,
    )


def _implausible(t: Locale, result: OilSampleImportResult) -> Content:
    more = t("The workbook lists more.")
    return section(
        t("Samples to check"),
        table(
            [t("Transformer"), t("Row"), t("Doubt")],
            (
                [
                    s.transformer or str(s.transformer_id),
                    str(s.row or "–"),
                    render(t, doubt, NOTICES),
                ]
                for s in result.implausible[:_SAMPLES_SHOWN]
                for doubt in s.warnings
            ),
        ),
        note(more) if len(result.implausible) > _SAMPLES_SHOWN else None,
    )


def sheets(_: OilSampleImportOptions, result: OilSampleImportResult) -> list[Sheet]:
    return [
        summary_sheet(result),
        error_sheet(result),
        Sheet(
            "Implausible",
            ["transformer", "transformer_id", "row", "code", "message"],
            (
                [s.transformer, str(s.transformer_id), s.row, doubt.code, doubt.message]
                for s in result.implausible
                for doubt in s.warnings
            ),
        ),
        warning_sheet(result.warnings),
    ]
