"""The warnings that a decision keeps."""

from datetime import date

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "chosen_risk_not_acceptable": Message(
            "critical", "The risk of the chosen alternative is not acceptable."
        ),
        "chosen_leaves_grade_5": Message(
            "critical",
            "The chosen alternative leaves {count} components of grade 5.",
            one="The chosen alternative leaves one component of grade 5.",
        ),
        "grade_5_waits": Message(
            "critical",
            "{count} components of grade 5 wait for the work planned for {year}. They are an "
            "immediate danger, and need a work order of their own.",
            one="One component of grade 5 waits for the work planned for {year}. It is an "
            "immediate danger, and needs a work order of its own.",
        ),
        "risk_waits": Message(
            "critical",
            "The line's risk is not acceptable as it is, and stays so until the work planned for "
            "{year} is done.",
        ),
        "priced_as_done_now": Message(
            "info",
            "The work is planned for {year}, but its costs and risk were assessed as if it were "
            "done at once.",
        ),
        "replaced_since": Message(
            "warning",
            "{count} components get no task, having left the line since the survey. The estimated "
            "cost has not been reduced for them.",
            one="One component gets no task, having left the line since the survey. The estimated "
            "cost has not been reduced for it.",
        ),
        "later_work_overdue": Message(
            "warning",
            "The work that was costed for {due_year} is overdue, and is planned for {year}.",
        ),
        "rounds_not_planned": Message(
            "info",
            "{count} rounds of recurring work lie over ten years ahead, and get no plan item.",
            one="One round of recurring work lies over ten years ahead, and gets no plan item.",
        ),
        "added_not_registered": Message(
            "warning",
            "The components that the work adds must be entered in the register once it is done.",
        ),
        "next_survey_overdue": Message(
            "warning",
            "The survey interval ran out on {due_on}, so a survey is due now.",
            shown={"due_on": lambda t, values: t.date(date.fromisoformat(str(values["due_on"])))},
        ),
    }
)
notice = NOTICES.notice
