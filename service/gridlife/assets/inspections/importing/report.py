"""The report and the workbook of an import of observations."""

from gridlife.assets.inspections.importing.schemas import (
    ObservationImportOptions,
    ObservationImportResult,
)
from gridlife.assets.inspections.notices import NOTICES
from gridlife.assets.inspections.schemas import HeldReason
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import (
    Column,
    Content,
    KeyFigure,
    facts,
    key_figures,
    note,
    page,
    section,
    table,
    warnings,
)
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES
from gridlife.kit.tabular.report import (
    error_section,
    error_sheet,
    other_warnings,
    outcome,
    summary_sheet,
)
from gridlife.kit.workbook import Sheet, warning_sheet

_REASONS: dict[HeldReason, Phrase] = {
    "unknown_pylon": Phrase("The pylon is not in the register"),
    "ambiguous_pylon": Phrase("Several lines have such a pylon"),
    "unknown_component": Phrase("The component is unknown"),
    "future_time": Phrase("Dated in the future"),
    "implausibly_old": Phrase("Dated implausibly long ago"),
    "wrong_clock": Phrase("The device's clock was wrong"),
    "corrects_another_sender": Phrase("Corrects what another sent"),
}
_HELD_SHOWN = 50


def report(
    options: ObservationImportOptions, result: ObservationImportResult, lang: Language
) -> str:
    t = Locale(lang)
    return page(
        t,
        t("Import of observations"),
        outcome(t, result),
        key_figures(
            KeyFigure(t("New"), t.number(result.created)),
            KeyFigure(t("Already stored"), t.number(result.unchanged)),
            KeyFigure(t("Held"), t.number(result.held)),
            KeyFigure(t("No longer held"), t.number(result.updated)),
        ),
        warnings(t, other_warnings(result), NOTICES, OF_TABLES),
        error_section(t, result),
        _grades(t, result),
        _held(t, result),
        section(
            t("How the file was read"),
            facts(
                [
                    (t("Default scale"), options.scale),
                    (
                        t("Columns not read"),
                        ", ".join(result.ignored_columns) or None,
                    ),
                ]
            ),
        ),
    )


def _grades(t: Locale, result: ObservationImportResult) -> Content:
    if not result.grades:
        return None
    return section(
        t("Grades in the file"),
        table(
            [t("Checkpoint"), *(Column(str(grade)) for grade in range(1, 6))],
            (
                [t.stored(row.name_en, row.name_nb), *map(t.number, row.counts)]
                for row in result.grades
            ),
        ),
        note(t("1 is as new and 5 is worst. If the counts look reversed, check the scale.")),
    )


def _held(t: Locale, result: ObservationImportResult) -> Content:
    if not (shown := result.held_rows[:_HELD_SHOWN]):
        return None
    more = t("The workbook lists more.")
    return section(
        t("Held rows"),
        table(
            [t("Row"), t("Line"), t("Pylon"), t.within("the cause", "Why")],
            ([str(held.row), held.line, held.pylon, t(_REASONS[held.reason])] for held in shown),
        ),
        note(more) if result.held > len(shown) else None,
    )


def sheets(_: ObservationImportOptions, result: ObservationImportResult) -> list[Sheet]:
    return [
        summary_sheet(result, "held"),
        error_sheet(result),
        Sheet(
            "Held",
            ["row", "line", "pylon", "reason"],
            ([h.row, h.line, h.pylon, h.reason] for h in result.held_rows),
        ),
        Sheet(
            "Grades",
            ["checkpoint", *(f"grade_{grade}" for grade in range(1, 6))],
            ([row.checkpoint, *row.counts] for row in result.grades),
        ),
        warning_sheet(result.warnings),
    ]
