"""All that an assessment says in words. Each has a code and values, for translation."""

from gridlife.kit.schemas import Notice

MESSAGES = {
    # What is lacking
    "survey_missing": "The survey has not been accepted. Take the survey step.",
    "no_grades": "The line has no grade as of {as_of}. Survey it first.",
    "coverage_too_low": "Grades from the last {years:g} years cover {share:.0%} of the line, and "
    "{needed:.0%} is needed. Survey the rest, or say why this will do in "
    "`coverage_acknowledgement`.",
    "risk_missing": "There is no risk analysis yet. Take the risk step.",
    "alternatives_missing": "There is no alternative to doing nothing. Take the risk step again "
    "with some, or end the assessment early.",
    "cost_missing": "The costs have not been calculated. Take the cost step.",
    "cost_running": "The cost calculation is {status}. Wait for it with "
    "GET /v1/jobs/{job_id}?wait=30.",
    "cost_failed": "The cost calculation failed: {error} Take the cost step again.",
    "cost_cancelled": "The cost calculation was cancelled. Take the cost step again.",
    "grade_5_since": "The line has grades of 5 that the accepted survey lacks: {count}. "
    "Take the survey step again, as of today.",
    "danger_since": "The line has climbing bans or dangers to the public that the accepted survey "
    "lacks: {count}. Take the survey step again, as of today.",
    "signature_missing": "An approver has yet to sign the decision.",
    # Why it cannot end early
    "grade_5": "Grades of 5, an immediate danger: {count}.",
    "grade_too_high": "Grades worse than {limit}: {count}.",
    "mean_grade_too_high": "The line's grade is {mean_grade:.2f}, and the limit is {limit:g}.",
    "mean_grade_unknown": "No checkpoint that counts in the line's grade is graded.",
    "danger_flagged": "Findings with a climbing ban or a danger to the public: {count}.",
    "risk_too_high": "As the line is, its {dimension} risk is {zone}, and the limit is {limit}.",
    # The recommendation
    "acceptable_as_it_is": "The line's grade is {mean_grade:.2f}, its worst grade {worst_grade} "
    "and its worst risk {zone}, all within the limits.",
    "cheapest": "It has the lowest expected cost, {cost:,.0f} {currency}.",
    "cheapest_acceptable": "It has the lowest expected cost of those that are acceptable, "
    "{cost:,.0f} {currency}, which is {extra_cost:,.0f} more than {cheapest}.",
    "risk_acceptable": "Its worst risk is {zone}, and it leaves no grade 5.",
    "none_acceptable": "Every alternative has an unacceptable risk, leaves a grade 5 or a danger, "
    "or has rules that replace nothing. Add one without these faults.",
    "leaves_danger": "Components with a climbing ban or a danger to the public that it leaves in "
    "place: {count}.",
    "replaces_nothing": "Its replacement rules match nothing on the line.",
    "safer_is_practicable": "Its risk is yellow, and {alternative} lowers it at a cost that is "
    "reasonably practicable.",
    "not_needed": "The line is acceptable as it is, so this was not costed.",
    "leaves_grade_5": "Components of grade 5 that it leaves in place: {count}.",
    "costs_more": "It is expected to cost {extra_cost:,.0f} {currency} more than {recommended}.",
    # What has changed since
    "newer_grades": "Grades given since those that the survey step accepted: {count}, "
    "the worst a {worst_grade}.",
    "late_grades": "Grades dated {as_of} or earlier that came to count after the survey step: "
    "{count}, the worst a {worst_grade}.",
    "corrected_grades": "Accepted grades that have been corrected or withdrawn: {count}.",
    "grades_no_longer_count": "Accepted grades that no longer count on this line: {count}.",
    "line_changed": "The line has changed in the register: {fields}.",
    "line_retired": "The line has been retired.",
    "network_changed": "The network {name}, which the outage costs came from, has changed.",
    "pylons_changed": "Pylons in the register: {added} added, {removed} removed.",
    "components_changed": "Components in the register: {added} added, {removed} removed, "
    "{changed} changed.",
    "risk_analysis_edited": "The risk analysis has been edited: the risk step took version "
    "{taken}, and it is now at {current}.",
    "newer_parameters": "The {kind} set {name} has a newer version: the assessment used version "
    "{taken}, and it is now at {current}.",
    # Warnings
    "coverage_acknowledged": "Recent grades cover only {share:.0%} of the line. {by} accepted "
    "this: {acknowledgement}",
    "harm_stated": "The {dimension} harm of {alternative} was stated, so the event trees' figures "
    "for it are not used.",
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code].format(**values), values=values)
