"""What an import left as it was, and what is doubtful in its rows."""

from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import Catalogue, Message, Values

_LEVELS = {"line": Phrase("Line"), "pylon": Phrase("Pylon"), "component": Phrase("Component")}


def _level(t: Locale, values: Values) -> str:
    return in_sentence(t.named(_LEVELS, values["level"]))


NOTICES = Catalogue(
    {
        "no_rows": Message("critical", "There were no rows, so nothing changed."),
        "kept_as_attribute": Message(
            "warning",
            "'{column}' is about a {level}, but stands in rows that name none. There it is only "
            "kept as an attribute. Is a column missing or not recognised?",
            shown={"level": _level},
        ),
        "bare_lines": Message(
            "warning",
            "{count} new lines have nothing but an id. The first is '{line}' in row {row:d}. "
            "Check that it is a line, not a note.",
            one="One new line has nothing but an id: '{line}' in row {row:d}. Check that it is a "
            "line, not a note.",
        ),
        "still_retired": Message(
            "info",
            "{count} rows describe records that have been retired or replaced. They stay so.",
            one="One row describes a record that has been retired or replaced. It stays so.",
        ),
        "absent_not_retired": Message(
            "warning", "Nothing absent was retired, since the delivery is empty or has bad rows."
        ),
        "absent_but_in_use": Message(
            "warning",
            "{count} lines or pylons are absent but stay in service, since something that this "
            "source did not deliver sits on them.",
            one="One line or pylon is absent but stays in service, since something that this "
            "source did not deliver sits on it.",
        ),
        "missing_years": Message(
            "warning", "{count} records have no build year.", one="One record has no build year."
        ),
        "placeholder_years": Message(
            "warning",
            "{count} years are placeholders, and so count as unknown.",
            one="One year is a placeholder, and so counts as unknown.",
        ),
        "duplicate_rows": Message(
            "info",
            "{count} rows repeat an earlier one, and count once.",
            one="One row repeats an earlier one, and counts once.",
        ),
        "duplicate_positions": Message(
            "warning",
            "{count} pylons share a position with another.",
            one="One pylon shares a position with another.",
        ),
        "pylons_far_from_line": Message(
            "warning",
            "{count} pylons are far from their line.",
            one="One pylon is far from its line.",
        ),
    }
)
notice = NOTICES.notice
