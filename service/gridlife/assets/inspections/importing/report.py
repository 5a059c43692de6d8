"""The report and the workbook of an import of observations."""

from gridlife.assets.inspections.importing.schemas import (
    ObservationImportOptions,
    ObservationImportResult,
)
from gridlife.assets.inspections.schemas import HeldReason
from gridlife.kit.report import (
    Column,
    Content,
    KeyFigure,
    Locale,
    Phrase,
    facts,
    key_figures,
    note,
    page,
    section,
    table,
    warnings,
)
from gridlife.kit.schemas import Language
from gridlife.kit.tabular.report import (
    error_section,
    error_sheet,
    other_warnings,
    outcome,
    summary_sheet,
)
from gridlife.kit.workbook import Sheet, warning_sheet

WARNINGS: dict[str, Phrase] = {
    "held_observations": (
        "Rows that are held, and so count in no grade: {}. Where a pylon is unknown, add it to "
        "the register and import the file again.",
        "Rader som er holdt tilbake og ikke teller i noen karakter: {}. Der masten er ukjent, "
        "legg den inn i registeret og importer filen på nytt.",
    ),
    "worse_grade_stands": (
        "Rows that lose to a worse grade of the same place, checkpoint and time: {}. To correct "
        "a grade, name it in the column corrects_id.",
        "Rader som taper mot en dårligere karakter for samme sted, kontrollpunkt og tid: {}. "
        "For å rette en karakter, oppgi den i kolonnen corrects_id.",
    ),
    "ids_as_numbers": (
        "Column {column} has ids with leading zeros beside ids stored as numbers, which may have "
        "lost theirs.",
        "Kolonnen {column} har ID-er med innledende nuller ved siden av ID-er lagret som tall, "
        "som kan ha mistet sine.",
    ),
    "no_rows": ("The file has headings but no rows.", "Filen har overskrifter, men ingen rader."),
}
_REASONS: dict[HeldReason, Phrase] = {
    "unknown_pylon": ("The pylon is not in the register", "Masten er ikke i registeret"),
    "ambiguous_pylon": ("Several lines have such a pylon", "Flere linjer har en slik mast"),
    "unknown_component": ("The component is unknown", "Komponenten er ukjent"),
    "future_time": ("Dated in the future", "Datert fram i tid"),
    "implausibly_old": ("Dated implausibly long ago", "Datert urimelig langt tilbake"),
    "wrong_clock": ("The device's clock was wrong", "Klokken på enheten gikk feil"),
    "corrects_another_sender": ("Corrects what another sent", "Retter noe en annen har sendt"),
}
_HELD_SHOWN = 50


def report(
    options: ObservationImportOptions, result: ObservationImportResult, lang: Language
) -> str:
    t = Locale(lang)
    notices = [
        t(*WARNINGS[notice.code]).format(
            t.number(int(notice.values.get("rows", 0))), **notice.values
        )
        if notice.code in WARNINGS
        else notice.message
        for notice in other_warnings(result)
    ]
    return page(
        t,
        t("Import of observations", "Import av observasjoner"),
        outcome(t, result),
        key_figures(
            KeyFigure(t("New", "Nye"), t.number(result.created)),
            KeyFigure(t("Already stored", "Lagret fra før"), t.number(result.unchanged)),
            KeyFigure(t("Held", "Holdt tilbake"), t.number(result.held)),
            KeyFigure(t("No longer held", "Frigitt"), t.number(result.updated)),
        ),
        warnings(t, notices),
        error_section(t, result),
        _grades(t, result),
        _held(t, result),
        section(
            t("How the file was read", "Slik ble filen lest"),
            facts(
                [
                    (t("Default scale", "Standardskala"), options.scale),
                    (
                        t("Columns not read", "Kolonner som ikke er lest"),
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
        t("Grades in the file", "Karakterer i filen"),
        table(
            [t("Checkpoint", "Kontrollpunkt"), *(Column(str(grade)) for grade in range(1, 6))],
            ([t(row.name_en, row.name_nb), *map(t.number, row.counts)] for row in result.grades),
        ),
        note(
            t(
                "1 is as new and 5 is worst. If the counts look reversed, check the scale.",
                "1 er som ny og 5 er verst. Ser tallene speilvendt ut, kontroller skalaen.",
            )
        ),
    )


def _held(t: Locale, result: ObservationImportResult) -> Content:
    if not (shown := result.held_rows[:_HELD_SHOWN]):
        return None
    more = t("The workbook lists more.", "Regnearket viser flere.")
    return section(
        t("Held rows", "Rader som er holdt tilbake"),
        table(
            [t("Row", "Rad"), t("Line", "Linje"), t("Pylon", "Mast"), t("Why", "Årsak")],
            ([str(held.row), held.line, held.pylon, t(*_REASONS[held.reason])] for held in shown),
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
