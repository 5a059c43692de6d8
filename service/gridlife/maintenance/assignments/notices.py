"""What an assignment's progress and the list of due lines leave uncertain."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "held_observations": Message(
            "warning",
            "{count} observations wait for review, and are not counted.",
            one="One observation waits for review, and is not counted.",
        ),
        "no_record": Message(
            "warning",
            "{lines} lines are listed because no earlier work is on record. If they have been "
            "surveyed, import the grades.",
            one="One line is listed because no earlier work is on record. If it has been "
            "surveyed, import the grades.",
            counted="lines",
        ),
    }
)
notice = NOTICES.notice
