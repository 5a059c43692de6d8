"""The report and the workbook of an import of faults."""

from gridlife.assets.faults.causes import CauseClass
from gridlife.assets.faults.importing.schemas import FaultImportOptions, FaultImportResult
from gridlife.assets.faults.notices import MESSAGES
from gridlife.kit.report import (
    Column,
    Content,
    Locale,
    Phrase,
    note,
    page,
    section,
    table,
    warnings,
)
from gridlife.kit.schemas import Language, Notice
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
    "wear": ("Wear", "Slitasje"),
    "random": ("Random", "Tilfeldig"),
    "unknown": ("Unclassified", "Uklassifisert"),
}
_LINKS: dict[str, Phrase] = {
    "component": ("A component", "En komponent"),
    "pylon": ("A pylon only", "Bare en mast"),
    "line": ("A line only", "Bare en linje"),
    "feeder": ("A feeder only", "Bare en avgang"),
}
_CAUSES_SHOWN = 50


def report(_: FaultImportOptions, result: FaultImportResult, lang: Language) -> str:
    t = Locale(lang)
    notices = [_text(t, each) for each in other_warnings(result)]
    rows = t("The workbook lists the rows concerned.", "Regnearket viser radene det gjelder.")
    return page(
        t,
        t("Import of faults", "Import av feil"),
        outcome(t, result),
        change_figures(t, result.created, result.updated, result.unchanged),
        warnings(t, notices),
        note(rows) if result.doubtful_rows else None,
        error_section(t, result),
        *((_causes(t, result), _links(t, result)) if result.causes else ()),
    )


def _text(t: Locale, notice: Notice) -> str:
    if notice.code not in MESSAGES:
        return notice.message
    count = t.number(int(notice.values["count"]))
    return t(*MESSAGES[notice.code]).format_map(notice.values | {"count": count})


def _causes(t: Locale, result: FaultImportResult) -> Content:
    used = result.parameters[0]
    more = t("The workbook lists more.", "Regnearket viser flere.")
    return section(
        t("Causes", "Årsaker"),
        table(
            [t("Cause", "Årsak"), t("Class", "Klasse"), Column(t("Rows", "Rader"))],
            (
                [each.cause, t(*_CLASSES[each.cause_class]), t.number(each.rows)]
                for each in result.causes[:_CAUSES_SHOWN]
            ),
        ),
        note(
            t(
                f"Classed by the parameter set {used.name}, version {used.version}. Only wear "
                "counts in lifetimes.",
                f"Klassifisert etter parametersettet {used.name}, versjon {used.version}. Bare "
                "slitasje teller i levetider.",
            )
        ),
        note(more) if len(result.causes) > _CAUSES_SHOWN else None,
    )


def _links(t: Locale, result: FaultImportResult) -> Content:
    return section(
        t("Links to the register", "Kobling til registeret"),
        table(
            [t("Tied to", "Knyttet til"), Column(t("Rows", "Rader"))],
            ([t(*_LINKS[name]), t.number(count)] for name, count in result.linked_to),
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
