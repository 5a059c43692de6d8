"""What any import may have to say of its file."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values


def _unlisted(t: Locale, values: Values) -> str:
    if "faults" not in values:
        return ""
    faults, listed = (t.number(float(values[name])) for name in ("faults", "listed"))
    return " " + t("Of {faults} faults, {listed} are listed.", faults=faults, listed=listed)


NOTICES = Catalogue(
    {
        "bad_rows": Message(
            "critical",
            "{rows} rows are bad, so nothing was stored. Mend the file, or take the good rows "
            "with skip_bad_rows=true.{unlisted}",
            one="One row is bad, so nothing was stored. Mend the file, or take the good rows with "
            "skip_bad_rows=true.{unlisted}",
            counted="rows",
        ),
        "bad_rows_skipped": Message(
            "warning",
            "{rows} rows are bad and left out.{unlisted}",
            one="One row is bad and left out.{unlisted}",
            counted="rows",
        ),
        "no_rows": Message("critical", "The file has headings but no rows."),
        "ids_as_numbers": Message(
            "warning",
            "Column '{column}' has ids with leading zeros beside ids stored as numbers, which may "
            "have lost theirs.",
        ),
    },
    shown={"unlisted": _unlisted},
)
notice = NOTICES.notice
