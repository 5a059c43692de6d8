"""The parts of a report that every import has."""

from gridlife.kit import report
from gridlife.kit.report import Html, Locale
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular.results import ImportResult
from gridlife.kit.workbook import Sheet

_ERRORS_SHOWN = 200


def outcome(t: Locale, result: ImportResult) -> Html:
    """Whether anything was stored."""
    rows = t.count(result.rows, ("row", "rad"), ("rows", "rader"))
    bad = t.count(result.bad_rows, ("row has", "rad har"), ("rows have", "rader har"))
    if result.dry_run:
        verdict = t(
            "This was a dry run: nothing was stored.", "Dette var en prøve: intet er lagret."
        )
    elif not result.applied:
        verdict = t("Nothing was stored.", "Ingenting er lagret.")
    elif result.bad_rows:
        verdict = t("The rows without faults were taken in.", "Radene uten feil er lest inn.")
    else:
        verdict = t("The file was taken in.", "Filen er lest inn.")
    counts = t(f"The file has {rows}", f"Filen har {rows}")
    if result.bad_rows:
        counts += t(f", and {bad} faults", f", og {bad} feil")
    doubtful = result.bad_rows or not result.applied
    return report.lead(f"{verdict} {counts}.", tone="caution" if doubtful else "plain")


def error_section(t: Locale, result: ImportResult) -> Html:
    if not result.errors:
        return Html()
    shown = result.errors[:_ERRORS_SHOWN]
    more = t(
        f"The first {len(shown)} faults are shown. The workbook lists the rest.",
        f"De første {len(shown)} feilene vises. Regnearket har resten.",
    )
    return report.section(
        t("Rows to mend", "Rader som må rettes"),
        report.table(
            [t("Row", "Rad"), t("Column", "Kolonne"), t("Fault", "Feil")],
            ([str(error.row), error.column or "", error.message] for error in shown),
        ),
        report.note(english) if (english := t("", "Feilene er beskrevet på engelsk.")) else None,
        report.note(more) if len(shown) < len(result.errors) else None,
    )


def change_figures(t: Locale, created: int, updated: int, unchanged: int) -> Html:
    return report.key_figures(
        report.KeyFigure(t("New", "Nye"), t.number(created)),
        report.KeyFigure(t("Changed", "Endret"), t.number(updated)),
        report.KeyFigure(t("Already stored", "Lagret fra før"), t.number(unchanged)),
    )


def other_warnings(result: ImportResult) -> list[Notice]:
    """All but those on bad rows, which `outcome` tells of."""
    return [each for each in result.warnings if not each.code.startswith("bad_rows")]


def summary_sheet(result: ImportResult, *more_counts: str) -> Sheet:
    names = ["applied", "rows", "created", "updated", "unchanged", *more_counts, "bad_rows"]
    return Sheet("Summary", names, [[getattr(result, name) for name in names]])


def error_sheet(result: ImportResult) -> Sheet:
    rows = ([error.row, error.column, error.message] for error in result.errors)
    return Sheet("Errors", ["row", "column", "message"], rows)
