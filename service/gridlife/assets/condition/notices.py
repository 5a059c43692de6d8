"""What a line's grade, its trend and its rank leave out."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "ungraded_checkpoints": Message(
            "warning",
            "The line's grade omits these checkpoints, where nothing is graded: {checkpoints}.",
        ),
        "ungraded_pylons": Message(
            "warning",
            "{count} of the {pylons} pylons have no grade.",
            one="One of the {pylons} pylons has no grade.",
        ),
        "uncounted_grades": Message(
            "warning",
            "{count} grades are not counted on this line. They are held for review, or were given "
            "to something retired or not yet installed.",
            one="One grade is not counted on this line. It is held for review, or was given to "
            "something retired or not yet installed.",
        ),
        "unknown_checkpoints": Message(
            "warning",
            "These have weights, but are not checkpoints that take a grade: {checkpoints}.",
        ),
        "pylon_order_assumed": Message(
            "info",
            "{count} pylons have no sequence. They are taken to come last, in the order of their "
            "external ids.",
            one="One pylon has no sequence. It is taken to come last.",
        ),
        "grades_without_pylon": Message(
            "warning",
            "{count} grades are left out, since their components are at no pylon. The whole "
            "line's condition has them.",
            one="One grade is left out, since its component is at no pylon. The whole line's "
            "condition has it.",
        ),
        "too_few_inspections": Message(
            "critical",
            "A trend needs two inspections. Lower gap_days, or give dates, to split one.",
        ),
        "too_many_inspections": Message(
            "info", "Only the last {count} inspections are compared. Give dates for the others."
        ),
        "checkpoints_graded_once": Message(
            "info",
            "The means omit these checkpoints, graded on only one of the days: {checkpoints}.",
        ),
        "not_regraded": Message(
            "info",
            "{count} grades were not renewed in the period. They count as unchanged in "
            "with_replaced, and are left out of like_for_like.",
            one="One grade was not renewed in the period. It counts as unchanged in "
            "with_replaced, and is left out of like_for_like.",
        ),
        "improved_without_replacement": Message(
            "warning",
            "{count} grades improved with no replacement in the register. Look for unrecorded "
            "work, or for inspectors who grade differently.",
            one="One grade improved with no replacement in the register. Look for unrecorded "
            "work, or for inspectors who grade differently.",
        ),
        "unranked_lines": Message(
            "warning",
            "{count} lines lack the grades or pylons to be ranked by. They come last, which does "
            "not mean that they are sound.",
            one="One line lacks the grades or pylons to be ranked by. It comes last, which does "
            "not mean that it is sound.",
        ),
        "partly_graded_lines": Message(
            "warning",
            "{count} lines have pylons with no grade. What is ungraded scores nothing, so also "
            "rank by score_per_graded_pylon.",
            one="One line has pylons with no grade. What is ungraded scores nothing, so also rank "
            "by score_per_graded_pylon.",
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice
