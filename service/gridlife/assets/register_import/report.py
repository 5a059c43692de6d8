"""An import's outcome and the quality of its data, as a page and as a workbook."""

from gridlife.assets.register_import.notices import NOTICES
from gridlife.assets.register_import.quality import COUNTERS
from gridlife.assets.register_import.schemas import (
    RegisterCounts,
    RegisterFileOptions,
    RegisterFinding,
    RegisterImportResult,
)
from gridlife.kit import report
from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.report import Column, Html, KeyFigure
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular.notices import NOTICES as OF_TABLES
from gridlife.kit.tabular.report import error_section, error_sheet, other_warnings, outcome
from gridlife.kit.workbook import Sheet, warning_sheet

_SHOWN = 25
_COUNTS = list(RegisterCounts.model_fields)
_FINDINGS: dict[str, tuple[Phrase, Phrase, Phrase | None]] = {
    "missing_year": (
        Phrase("No build year"),
        Phrase("Their age is unknown."),
        None,
    ),
    "placeholder_year": (
        Phrase("Placeholder year"),
        Phrase("The year is taken to mean unknown, and never replaces a stored one."),
        Phrase("Year given"),
    ),
    "duplicate_row": (
        Phrase("Repeated row"),
        Phrase("These count once."),
        Phrase("Repeats row"),
    ),
    "duplicate_position": (
        Phrase("Same position"),
        Phrase("Another pylon of the line stands at the same point."),
        None,
    ),
    "far_from_line": (
        Phrase("Far from the line"),
        Phrase("The distance is to the line's geometry or, if it has none, to its nearest pylon."),
        Phrase("Metres"),
    ),
}


def _levels(result: RegisterImportResult) -> list[tuple[Phrase, RegisterCounts]]:
    return [
        (Phrase("Lines"), result.lines),
        (Phrase("Pylons"), result.pylons),
        (Phrase("Components"), result),
    ]


def untold_warnings(result: RegisterImportResult) -> list[Notice]:
    """Those that neither the outcome nor the section on quality tells of."""
    return [each for each in other_warnings(result) if each.code not in COUNTERS.values()]


def _findings(t: Locale, code: str, total: int, findings: list[RegisterFinding]) -> Html:
    title, gloss, figure = _FINDINGS[code]
    shown = [finding for finding in findings if finding.code == code][:_SHOWN]
    columns: list[str | Column] = [t("Row"), t("Line"), t("Pylon")]
    columns += [t("Component"), *([Column(t(figure))] if figure else [])]
    written = t.number if code == "far_from_line" else "{:.0f}".format
    rows = (
        [str(f.row), f.line, f.pylon, f.component, *([written(f.value)] if figure else [])]
        for f in shown
    )
    more = t(
        "The first {count} of {total} are shown. See the workbook for more.",
        count=len(shown),
        total=t.number(total),
    )
    return report.subsection(
        t(title),
        report.paragraph(t(gloss)),
        report.table(columns, rows),
        report.note(more) if total > len(shown) else None,
    )


def quality_section(t: Locale, result: RegisterImportResult) -> Html:
    totals = {code: getattr(result.quality, counter) for code, counter in COUNTERS.items()}
    return report.section(
        t("Data quality"),
        report.key_figures(
            *(KeyFigure(t(_FINDINGS[code][0]), t.number(n)) for code, n in totals.items())
        ),
        *(_findings(t, code, n, result.quality.findings) for code, n in totals.items() if n),
    )


def page(options: RegisterFileOptions, result: RegisterImportResult, lang: Language) -> str:
    t = Locale(lang)
    headings = [t("Created"), t("Updated"), t("Unchanged")]
    counts = report.section(
        t("What would change") if result.dry_run else t("Changes"),
        report.table(
            ["", *map(Column, [*headings, t.within("records of the register", "Retired")])],
            (
                [t(name), *(t.number(getattr(level, count)) for count in _COUNTS)]
                for name, level in _levels(result)
            ),
        ),
        report.note(
            t("Kept as attributes:"),
            ", ".join(result.attribute_columns),
        )
        if result.attribute_columns
        else None,
    )
    return report.page(
        t,
        t("Register import"),
        outcome(t, result),
        report.warnings(t, untold_warnings(result), NOTICES, OF_TABLES),
        counts if options.skip_bad_rows or not result.bad_rows else None,
        error_section(t, result),
        quality_section(t, result),
    )


def sheets(options: RegisterFileOptions, result: RegisterImportResult) -> list[Sheet]:
    fields = list(RegisterFinding.model_fields)
    counts = (
        [name.english, *(getattr(level, c) for c in _COUNTS)] for name, level in _levels(result)
    )
    return [
        Sheet("Counts", ["records", *_COUNTS], counts),
        error_sheet(result),
        Sheet(
            "Quality", fields, ([getattr(f, n) for n in fields] for f in result.quality.findings)
        ),
        warning_sheet(result.warnings),
    ]
