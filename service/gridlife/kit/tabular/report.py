"""The parts of a report that every import has."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.kit.tabular.results import ImportResult
from gridlife.kit.workbook import Sheet

_ERRORS_SHOWN = 200


def outcome(t: Locale, result: ImportResult) -> Html:
    """Whether anything was stored."""
    rows = t.count(result.rows, "row", "rows")
    if result.dry_run:
        verdict = t("This was a dry run: nothing was stored.")
    elif not result.applied:
        verdict = t("Nothing was stored.")
    elif result.bad_rows:
        verdict = t("The rows without faults were taken in.")
    else:
        verdict = t("The file was taken in.")
    counts = t("The file has {rows}.", rows=rows)
    if bad := result.bad_rows:
        counts = t.plural(
            bad,
            "The file has {rows}, and {bad_rows} has faults.",
            "The file has {rows}, and {bad_rows} have faults.",
            rows=rows,
            bad_rows=t.count(bad, "row", "rows"),
        )
    doubtful = result.bad_rows or not result.applied
    return report.lead(f"{verdict} {counts}", tone="caution" if doubtful else "plain")


def error_section(t: Locale, result: ImportResult) -> Html:
    if not result.errors:
        return Html()
    shown = result.errors[:_ERRORS_SHOWN]
    more = t("The first {count} faults are shown. The workbook lists the rest.", count=len(shown))
    return report.section(
        t("Rows to mend"),
        report.table(
            [t("Row"), t("Column"), t("Fault")],
            ([str(error.row), error.column or "", error.message] for error in shown),
        ),
        report.note(t("The faults are described in English.")) if t.lang != "en" else None,
        report.note(more) if len(shown) < len(result.errors) else None,
    )


def change_figures(t: Locale, created: int, updated: int, unchanged: int) -> Html:
    return report.key_figures(
        report.KeyFigure(t("New"), t.number(created)),
        report.KeyFigure(t("Changed"), t.number(updated)),
        report.KeyFigure(t("Already stored"), t.number(unchanged)),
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
