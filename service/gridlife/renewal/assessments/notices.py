"""All that an assessment says in words."""

from datetime import date

from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.report.matrix import ZONES
from gridlife.renewal.cost_benefit.words import quoted
from gridlife.renewal.risk.notices import RISK_NAMES

_LINE_FIELDS = {
    "length_km": Phrase("length", "of a line"),
    "installed_year": Phrase("build year", "of a line"),
    "voltage_kv": Phrase("voltage", "of a line"),
    "interruption_cost_per_hour": Phrase("outage cost", "of a line"),
    "outage_duration_minutes": Phrase("length of outages", "of a line"),
    "survey_interval_years": Phrase("survey interval", "of a line"),
}


_CAUSES = {
    "risk": Phrase("its risk is not acceptable"),
    "leaves_grade_5": Phrase("it leaves a component of grade 5 in place"),
    "leaves_danger": Phrase("it leaves a climbing ban or a danger to the public"),
    "replaces_nothing": Phrase("it replaces nothing"),
    "risk_until_work": Phrase("its risk is not acceptable until the work is done"),
    "safer_is_practicable": Phrase("its risk can be lowered at a reasonable cost"),
}


def _fields(t: Locale, values: Values) -> str:
    return t.listing([t.named(_LINE_FIELDS, name) for name in str(values["fields"]).split(", ")])


NOTICES = Catalogue(
    {
        # What is lacking
        "survey_missing": Message(
            "warning", "The survey has not been accepted. Take the survey step."
        ),
        "no_grades": Message("critical", "The line has no grade as of {as_of}. Survey it first."),
        "coverage_too_low": Message(
            "critical",
            "Grades from the last {years:g} years cover {share:.0%} of the line, and {needed:.0%} "
            "is needed. Survey the rest, or say why this will do in `coverage_acknowledgement`.",
            one="Grades from the last year cover {share:.0%} of the line, and {needed:.0%} is "
            "needed. Survey the rest, or say why this will do in `coverage_acknowledgement`.",
            counted="years",
        ),
        "risk_missing": Message("warning", "There is no risk analysis yet. Take the risk step."),
        "alternatives_missing": Message(
            "warning",
            "There is no alternative to doing nothing. Take the risk step again with some, or end "
            "the assessment early.",
        ),
        "cost_missing": Message(
            "warning", "The costs have not been calculated. Take the cost step."
        ),
        "cost_running": Message(
            "info",
            "The cost calculation is {status}. Wait for it with GET /v1/jobs/{job_id}?wait=30.",
        ),
        "cost_failed": Message(
            "critical", "The cost calculation failed: {error} Take the cost step again."
        ),
        "cost_cancelled": Message(
            "warning", "The cost calculation was cancelled. Take the cost step again."
        ),
        "grade_5_since": Message(
            "critical",
            "The line has {count} grades of 5 that the accepted survey lacks. Take the survey "
            "step again, as of today.",
            one="The line has one grade of 5 that the accepted survey lacks. Take the survey step "
            "again, as of today.",
        ),
        "danger_since": Message(
            "critical",
            "The line has {count} climbing bans or dangers to the public that the accepted survey "
            "lacks. Take the survey step again, as of today.",
            one="The line has one climbing ban or danger to the public that the accepted survey "
            "lacks. Take the survey step again, as of today.",
        ),
        "signature_missing": Message("warning", "An approver has yet to sign the decision."),
        # Why it cannot end early
        "grade_5": Message(
            "critical",
            "{count} findings have grade 5, an immediate danger.",
            one="One finding has grade 5, an immediate danger.",
        ),
        "danger_flagged": Message(
            "critical",
            "{count} findings have a climbing ban or a danger to the public.",
            one="One finding has a climbing ban or a danger to the public.",
        ),
        "grade_too_high": Message(
            "warning",
            "{count} grades are worse than {limit}.",
            one="One grade is worse than {limit}.",
        ),
        "mean_grade_too_high": Message(
            "warning", "The line's grade is {mean_grade:.2f}, and the limit is {limit:g}."
        ),
        "mean_grade_unknown": Message(
            "warning", "No checkpoint that counts in the line's grade is graded."
        ),
        "risk_too_high": Message(
            "warning",
            "As the line is, its risk for {dimension_name} is {zone}, and the limit is {limit}.",
            shown={"limit": lambda t, values: in_sentence(t.named(ZONES, values["limit"]))},
        ),
        # The recommendation
        "acceptable_as_it_is": Message(
            "info",
            "The line's grade is {mean_grade:.2f}, its worst grade {worst_grade} and its worst "
            "risk {zone}, all within the limits.",
        ),
        "cheapest": Message("info", "It has the lowest expected cost, {cost:,.0f} {currency}."),
        "cheapest_acceptable": Message(
            "info",
            "It has the lowest expected cost of those that are acceptable, {cost:,.0f} "
            "{currency}, which is {extra_cost:,.0f} more than {cheapest}.",
        ),
        "cheapest_overruled": Message(
            "warning",
            "{cheapest} is the cheapest, but {because}, so {recommended} is recommended at an "
            "extra cost of {extra_cost:,.0f} {currency}.",
            shown={
                "because": lambda t, values: t(_CAUSES.get(str(values["cause"]), _CAUSES["risk"]))
            },
        ),
        "left_to_upkeep": Message(
            "info",
            "Replacing what wears out is expected to cost upkeep {cost_per_year:,.0f} {currency} a "
            "year, on average over {years} years.",
            one="Replacing what wears out is expected to cost upkeep {cost_per_year:,.0f} "
            "{currency} in the next year.",
            counted="years",
        ),
        "risk_acceptable": Message("info", "Its worst risk is {zone}, and it leaves no grade 5."),
        "not_needed": Message("info", "The line is acceptable as it is, so this was not costed."),
        "costs_more": Message(
            "info", "It is expected to cost {extra_cost:,.0f} {currency} more than {recommended}."
        ),
        "none_acceptable": Message(
            "critical",
            "Every alternative has an unacceptable risk, leaves a grade 5 or a danger, or has "
            "rules that replace nothing. Add one without these faults.",
        ),
        "leaves_danger": Message(
            "critical",
            "It leaves {count} components with a climbing ban or a danger to the public in place.",
            one="It leaves one component with a climbing ban or a danger to the public in place.",
        ),
        "leaves_grade_5": Message(
            "critical",
            # As release 0.1.0 answered for a stored assessment.
            "Components of grade 5 that it leaves in place: {count}.",
            plain="It leaves {count} components of grade 5 in place.",
            plain_one="It leaves one component of grade 5 in place.",
        ),
        "replaces_nothing": Message("critical", "Its replacement rules match nothing on the line."),
        "risk_until_work": Message(
            "critical",
            "It does nothing for {years} years, and the line's risk is not acceptable as it is.",
            one="It does nothing for a year, and the line's risk is not acceptable as it is.",
            counted="years",
        ),
        "safer_is_practicable": Message(
            "critical",
            "Its risk is yellow, and {alternative} lowers it at a cost that is reasonably "
            "practicable.",
        ),
        # What has changed since
        "newer_grades": Message(
            "warning",
            "{count} grades have been given since those that the survey step accepted, the worst "
            "a {worst_grade}.",
            one="One grade, a {worst_grade}, has been given since those that the survey step "
            "accepted.",
        ),
        "late_grades": Message(
            "warning",
            "{count} grades dated {as_of} or earlier came to count after the survey step, the "
            "worst a {worst_grade}.",
            one="One grade dated {as_of} or earlier, a {worst_grade}, came to count after the "
            "survey step.",
        ),
        "corrected_grades": Message(
            "warning",
            "{count} accepted grades have been corrected or withdrawn.",
            one="One accepted grade has been corrected or withdrawn.",
        ),
        "grades_no_longer_count": Message(
            "warning",
            "{count} accepted grades no longer count on this line.",
            one="One accepted grade no longer counts on this line.",
        ),
        "line_changed": Message("warning", "The line has changed in the register: {fields}."),
        "line_retired": Message("critical", "The line has been retired."),
        "network_changed": Message(
            "warning", "The network {name}, which the outage costs came from, has changed."
        ),
        "pylons_changed": Message(
            "warning", "The pylons in the register have changed: {added} added, {removed} removed."
        ),
        "components_changed": Message(
            "warning",
            "The components in the register have changed: {added} added, {removed} removed, "
            "{changed} changed.",
        ),
        "risk_analysis_edited": Message(
            "warning",
            "The risk analysis has been edited: the risk step took version {taken}, and it is now "
            "at {current}.",
        ),
        "newer_parameters": Message(
            "warning",
            "The {kind} set {name} has a newer version: the assessment used version {taken}, and "
            "it is now at {current}.",
        ),
        # Warnings
        "coverage_acknowledged": Message(
            "warning",
            "Recent grades cover only {share:.0%} of the line. {by} accepted this: "
            "{acknowledgement}",
        ),
        "rating_holds_from_now": Message(
            "warning",
            "The risk of {alternative} is taken to be as rated from its first work on. Check that "
            "the ratings do not count on its later work.",
        ),
        "removes_line": Message(
            "warning",
            "{alternative} removes the line and adds nothing. Check that its price covers "
            "supplying the customers in another way.",
        ),
        "harm_before_work": Message(
            "info",
            "{alternative} does nothing now, so it is costed with the line's present harms, and "
            "not with its own event tree.",
        ),
        "harm_stated": Message(
            "info",
            "The harm to {dimension_name} with {alternative} was stated, so the event trees' "
            "figures for it are not used.",
        ),
    },
    shown={
        **RISK_NAMES,
        "alternative": lambda t, values: quoted(t, str(values["alternative"])),
        "cheapest": lambda t, values: quoted(t, str(values["cheapest"])),
        "recommended": lambda t, values: quoted(t, str(values["recommended"])),
        "currency": lambda t, values: t.currency(str(values["currency"])),
        "as_of": lambda t, values: t.date(date.fromisoformat(str(values["as_of"]))),
        "fields": _fields,
    },
)
notice = NOTICES.notice
