"""An import's outcome and the quality of its data, as a page and as a workbook."""

from gridlife.assets.register_import.quality import COUNTERS
from gridlife.assets.register_import.schemas import (
    RegisterCounts,
    RegisterFileOptions,
    RegisterFinding,
    RegisterImportResult,
)
from gridlife.kit import report
from gridlife.kit.report import Column, Html, KeyFigure, Locale, Phrase
from gridlife.kit.schemas import Language, Notice
from gridlife.kit.tabular.report import error_section, error_sheet, outcome
from gridlife.kit.workbook import Sheet, warning_sheet

_SHOWN = 25
_COUNTS = list(RegisterCounts.model_fields)
_FINDINGS: dict[str, tuple[Phrase, Phrase, Phrase | None]] = {
    "missing_year": (
        ("No build year", "Mangler byggeår"),
        ("Their age is unknown.", "Alderen er ukjent."),
        None,
    ),
    "placeholder_year": (
        ("Placeholder year", "Fiktivt byggeår"),
        (
            "The year is taken to mean unknown, and never replaces a stored one.",
            "Året tolkes som ukjent og erstatter aldri et lagret år.",
        ),
        ("Year given", "Oppgitt år"),
    ),
    "duplicate_row": (
        ("Repeated row", "Gjentatt rad"),
        ("These count once.", "Disse telles én gang."),
        ("Repeats row", "Gjentar rad"),
    ),
    "duplicate_position": (
        ("Same position", "Samme posisjon"),
        (
            "Another pylon of the line stands at the same point.",
            "En annen mast på linjen står i samme punkt.",
        ),
        None,
    ),
    "far_from_line": (
        ("Far from the line", "Langt fra linjen"),
        (
            "The distance is to the line's geometry or, if it has none, to its nearest pylon.",
            "Avstanden er til linjens geometri eller, uten geometri, til nærmeste mast.",
        ),
        ("Metres", "Meter"),
    ),
}
NORWEGIAN_NOTICES = {
    "kept_as_attribute": (
        "«{column}» står i rader uten anlegget som kolonnen gjelder, og er der bare beholdt som "
        "attributt. Mangler en kolonne, eller er den ikke gjenkjent?"
    ),
    "no_rows": "Filen har ingen rader, så ingenting er endret.",
    "bare_lines": (
        "Nye linjer med bare en id: {count}. Den første er «{line}» i rad {row}. "
        "Kontroller at det er en linje, ikke en merknad."
    ),
    "still_retired": "{count} rader gjelder nedlagte eller erstattede anlegg. De forblir det.",
    "ids_as_numbers": (
        "Kolonnen {column} har id-er lagret som tall, som kan ha mistet innledende nuller."
    ),
}


def _levels(result: RegisterImportResult) -> list[tuple[Phrase, RegisterCounts]]:
    return [
        (("Lines", "Linjer"), result.lines),
        (("Pylons", "Master"), result.pylons),
        (("Components", "Komponenter"), result),
    ]


def _notice(t: Locale, notice: Notice) -> str:
    return t(notice.message, NORWEGIAN_NOTICES[notice.code].format(**notice.values))


def _findings(t: Locale, code: str, total: int, findings: list[RegisterFinding]) -> Html:
    title, gloss, figure = _FINDINGS[code]
    shown = [finding for finding in findings if finding.code == code][:_SHOWN]
    columns: list[str | Column] = [t("Row", "Rad"), t("Line", "Linje"), t("Pylon", "Mast")]
    columns += [t("Component", "Komponent"), *([Column(t(*figure))] if figure else [])]
    written = t.number if code == "far_from_line" else "{:.0f}".format
    rows = (
        [str(f.row), f.line, f.pylon, f.component, *([written(f.value)] if figure else [])]
        for f in shown
    )
    more = t(
        f"The first {len(shown)} of {t.number(total)} are shown. See the workbook for more.",
        f"De første {len(shown)} av {t.number(total)} vises. Regnearket har flere.",
    )
    return report.subsection(
        t(*title),
        report.paragraph(t(*gloss)),
        report.table(columns, rows),
        report.note(more) if total > len(shown) else None,
    )


def quality_section(t: Locale, result: RegisterImportResult) -> Html:
    totals = {code: getattr(result.quality, counter) for code, (counter, _) in COUNTERS.items()}
    return report.section(
        t("Data quality", "Datakvalitet"),
        report.key_figures(
            *(KeyFigure(t(*_FINDINGS[code][0]), t.number(n)) for code, n in totals.items())
        ),
        *(_findings(t, code, n, result.quality.findings) for code, n in totals.items() if n),
    )


def page(options: RegisterFileOptions, result: RegisterImportResult, lang: Language) -> str:
    t = Locale(lang)
    headings = [t("Created", "Nye"), t("Updated", "Endret"), t("Unchanged", "Uendret")]
    counts = report.section(
        t("What would change", "Dette ville blitt endret")
        if result.dry_run
        else t("Changes", "Endringer"),
        report.table(
            ["", *map(Column, [*headings, t("Retired", "Nedlagt")])],
            (
                [t(*name), *(t.number(getattr(level, count)) for count in _COUNTS)]
                for name, level in _levels(result)
            ),
        ),
        report.note(
            t("Kept as attributes:", "Beholdt som attributter:"),
            ", ".join(result.attribute_columns),
        )
        if result.attribute_columns
        else None,
    )
    return report.page(
        t,
        t("Register import", "Import av anleggsregister"),
        outcome(t, result),
        report.warnings(t, [_notice(t, n) for n in result.warnings if n.code in NORWEGIAN_NOTICES]),
        counts if options.skip_bad_rows or not result.bad_rows else None,
        error_section(t, result),
        quality_section(t, result),
    )


def sheets(options: RegisterFileOptions, result: RegisterImportResult) -> list[Sheet]:
    fields = list(RegisterFinding.model_fields)
    counts = ([name[0], *(getattr(level, c) for c in _COUNTS)] for name, level in _levels(result))
    return [
        Sheet("Counts", ["records", *_COUNTS], counts),
        error_sheet(result),
        Sheet(
            "Quality", fields, ([getattr(f, n) for n in fields] for f in result.quality.findings)
        ),
        warning_sheet(result.warnings),
    ]
