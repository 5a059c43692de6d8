"""What keeps a stored observation from counting as its sender would expect."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "pylon_retired": Message(
            "warning", "The register has the pylon as retired, so this grade does not count today."
        ),
        "before_installation": Message(
            "warning",
            "It is dated before the component was installed, so this grade does not count. Check "
            "observed_at, and the year in the register.",
        ),
        "rival_corrections": Message(
            "warning",
            "Another correction of the same observation also stands, and of two grades with one "
            "time the worse counts. Correct or withdraw the one that is wrong: this, or {others}.",
        ),
        "unknown_checklist": Message(
            "warning", "No checklist has version {version:d}. Download the assignment again."
        ),
        "original_not_arrived": Message(
            "info", "What it corrects has not arrived, and will be superseded when it does."
        ),
        "held_observations": Message(
            "warning",
            "{rows} rows are held, and so count in no grade. Where a pylon is unknown, add it to "
            "the register and import the file again.",
            one="One row is held, and so counts in no grade. If its pylon is unknown, add it to "
            "the register and import the file again.",
            counted="rows",
        ),
        "worse_grade_stands": Message(
            "warning",
            "{rows} rows lose to a worse grade of the same place, checkpoint and time. To correct "
            "a grade, name it in the column corrects_id.",
            one="One row loses to a worse grade of the same place, checkpoint and time. To "
            "correct a grade, name it in the column corrects_id.",
            counted="rows",
        ),
    }
)
notice = NOTICES.notice
