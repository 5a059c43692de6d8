"""The warnings that a decision keeps. Each has a code and values, so that it can be translated."""

from gridlife.kit.schemas import Notice

MESSAGES = {
    "chosen_risk_not_acceptable": "The risk of the chosen alternative is not acceptable.",
    "chosen_leaves_grade_5": "Components of grade 5 that the chosen alternative leaves: {count}.",
    "grade_5_waits": "Components of grade 5 that wait for the work planned for {year}: {count}. "
    "They are an immediate danger, and need a work order of their own.",
    "risk_waits": "The line's risk is not acceptable as it is, and stays so until the work "
    "planned for {year} is done.",
    "priced_as_done_now": "The work is planned for {year}, but its costs and risk were assessed "
    "as if it were done at once.",
    "replaced_since": "Components that get no task, having left the line since the survey: "
    "{count}. The estimated cost has not been reduced for them.",
    "next_survey_overdue": "The survey interval ran out on {due_on}, so a survey is due now.",
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code].format(**values), values=values)
