"""The report and the workbook of an import of faults."""

from gridlife.assets.faults.causes import CauseClass
from gridlife.assets.faults.importing.schemas import FaultImportOptions, FaultImportResult
from gridlife.assets.faults.notices import NOTICES
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Column, Content, note, page, section, table, warnings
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

_CLASSES: dict[CauseClass, Phrase] = {
    "wear": Phrase("Wear"),
    "random": Phrase("Random"),
    "unknown": Phrase("Unclassified"),
}
_LINKS: dict[str, Phrase] = {
    "component": Phrase("A component"),
    "pylon": Phrase("A pylon only"),
    "line": Phrase("A line only"),
    "feeder": Phrase("A feeder only"),
}
_CAUSES_SHOWN = 50


def report(_: FaultImportOptions, result: FaultImportResult, lang: Language) -> str:
    t = Locale(lang)
    rows = t("The workbook lists the rows concerned.")
    return page(
        t,
        t("Import of faults"),
        outcome(t, result),
        change_figures(t, result.created, result.updated, result.unchanged),
        warnings(t, other_warnings(result), NOTICES, OF_TABLES),
        note(rows) if result.doubtful_rows else None,
        error_section(t, result),
        *((_causes(t, result), _links(t, result)) if result.causes else ()),
    )


def _causes(t: Locale, result: FaultImportResult) -> Content:
    used = result.parameters[0]
    more = t("The workbook lists more.")
    return section(
        t("Causes"),
        table(
            [t("Cause"), t("Class"), Column(t("Rows"))],
            (
                [each.cause, t(_CLASSES[each.cause_class]), t.number(each.rows)]
                for each in result.causes[:_CAUSES_SHOWN]
            ),
        ),
        note(
            t(
                "Classed by the parameter set {name}, version {version}. Only wear counts in "
                "lifetimes.",
                name=used.name,
                version=used.version,
            )
        ),
        note(more) if len(result.causes) > _CAUSES_SHOWN else None,
    )


def _links(t: Locale, result: FaultImportResult) -> Content:
    return section(
        t("Links to the register"),
        table(
            [t("Tied to"), Column(t("Rows"))],
            ([t(_LINKS[name]), t.number(count)] for name, count in result.linked_to),
        ),
    )


def sheets(_: FaultImportOptions, result: FaultImportResult) -> list[Sheet]:
    return [
        summary_sheet(result),
        error_sheet(result),
        Sheet(
            "Causes",
            ["cause", "cause_class", "rows"],
            ([each.cause, each.cause_class, each.rows] for each in result.causes),
        ),
        Sheet("Links", ["linked_to", "rows"], list(result.linked_to)),
        Sheet("Doubtful rows", ["row", "code"], ([d.row, d.code] for d in result.doubtful_rows)),
        warning_sheet(result.warnings),
    ]
