"""Why what a pull fetched cannot be taken for the whole collection."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "empty_pull": Message(
            "critical", "The service gave no features. Nothing is retired for being absent."
        ),
        "incomplete_pull": Message(
            "critical",
            "Some features may not have been fetched. Nothing is retired for being absent.",
        ),
    }
)
notice = NOTICES.notice
