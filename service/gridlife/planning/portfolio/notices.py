"""A portfolio's warnings."""

import math
from collections.abc import Sequence
from datetime import date

from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.schemas import Notice

RULE_NAMES = {
    "oldest_first": Phrase("Oldest first"),
    "worst_grade_first": Phrase("Worst grade first"),
}
_FIELDS = {"age_years": Phrase("age"), "grade": Phrase("grade")}


def _factors(t: Locale, values: Values) -> str:
    factors = str(values["names"]).split(", ")
    return ", ".join(each if each == "…" else t.percent(float(each), None) for each in factors)


def _gap(t: Locale, values: Values) -> str:
    """Rounded up, as the gap on the page is."""
    return t.exact(math.ceil(round(float(values["gap_percent"]) * 100, 6)) / 100)


NOTICES = Catalogue(
    {
        "screening_years_unused": Message(
            "warning",
            "The screening has no work that starts in {names}, so no screened line is planned "
            "then.",
        ),
        "lines_not_screened": Message(
            "warning",
            "The screening could not judge {count} lines ({names}), so they get no work.",
            one="The screening could not judge one line ({names}), so it gets no work.",
        ),
        "work_done_since_screening": Message(
            "warning",
            "Planned work has been done on {count} lines since the screening ({names}). Screen "
            "again, or the same work may be planned twice.",
            one="Planned work has been done on one line since the screening ({names}). Screen "
            "again, or the same work may be planned twice.",
        ),
        "ranking_years_unused": Message(
            "warning",
            "The transformer ranking has no work that starts in {names}, so no ranked transformer "
            "is planned then.",
        ),
        "transformers_not_assessed": Message(
            "critical",
            "{count} transformers need an expert's assessment ({names}). The benefit of work on "
            "them is understated, so the plan may wrongly pass them by.",
            one="One transformer needs an expert's assessment ({names}). The benefit of work on "
            "it is understated, so the plan may wrongly pass it by.",
        ),
        "transformers_retired": Message(
            "info",
            "{count} transformers have been retired since the ranking, and get no work ({names}).",
            one="One transformer has been retired since the ranking, and gets no work ({names}).",
        ),
        "work_done_since_ranking": Message(
            "warning",
            "Work has been done on {count} transformers since the ranking ({names}). Rank again, "
            "or the same work may be planned twice.",
            one="Work has been done on one transformer since the ranking ({names}). Rank again, "
            "or the same work may be planned twice.",
        ),
        "sources_of_different_days": Message(
            "warning",
            "The screening and the transformer ranking are as at {early} and {late}. The earlier "
            "one leaves out what has been found since.",
        ),
        "grade_5_not_removable": Message(
            "critical",
            "{count} lines have components of grade 5 that no screened alternative removes "
            "({names}). They need work that is not in this plan.",
            one="One line has components of grade 5 that no screened alternative removes "
            "({names}). It needs work that is not in this plan.",
        ),
        "grade_5_not_required": Message(
            "critical",
            "{count} lines have components of grade 5 whose removal was not required ({names}). "
            "The plan may leave them as they are.",
            one="One line has components of grade 5 whose removal was not required ({names}). The "
            "plan may leave them as they are.",
        ),
        "grade_5_on_committed_line": Message(
            "warning",
            "{count} lines whose work is already settled have components of grade 5 ({names}). "
            "Check that this work removes them by {year}.",
            one="One line whose work is already settled has components of grade 5 ({names}). "
            "Check that this work removes them by {year}.",
        ),
        "commitments_outside_years": Message(
            "info",
            "{count} settled jobs lie outside the plan's years ({names}). They take nothing of "
            "these limits, and nothing else is planned on their lines.",
            one="One settled job lies outside the plan's years ({names}). It takes nothing of "
            "these limits, and nothing else is planned on its line.",
        ),
        "decisions_on_other_lines": Message(
            "warning",
            "Signed decisions have {count} open jobs on lines that are not among the candidates. "
            "They are not counted against the limits.",
            one="A signed decision has one open job on a line that is not among the candidates. "
            "It is not counted against the limits.",
        ),
        "commitments_without_benefit": Message(
            "info",
            "For {count} settled jobs ({names}), the benefit and the effect on risk are not known "
            "on this plan's assumptions. Their cost and hours count, and their benefit counts as "
            "0.",
            one="For one settled job ({names}), the benefit and the effect on risk are not known "
            "on this plan's assumptions. Its cost and hours count, and its benefit counts as 0.",
        ),
        "commitments_without_estimate": Message(
            "warning",
            "{count} settled jobs lack a cost or hours ({names}). They will take more of the "
            "limits than is shown.",
            one="One settled job lacks a cost or hours ({names}). It will take more of the limits "
            "than is shown.",
        ),
        "decisions_overdue": Message(
            "warning",
            "{count} signed jobs have a deadline before the plan's first year ({names}). They are "
            "placed in {year}.",
            one="One signed job has a deadline before the plan's first year ({names}). It is "
            "placed in {year}.",
        ),
        "hours_not_given": Message(
            "warning",
            "{count} candidates have an option that states no hours ({names}). They take nothing "
            "of the limits on hours.",
            one="One candidate has an option that states no hours ({names}). It takes nothing of "
            "the limits on hours.",
        ),
        "district_without_candidates": Message(
            "warning",
            "No candidate is in these districts, so their limits have no effect: {names}. Check "
            "the spelling.",
            one="No candidate is in the district {names}, so its limits have no effect. Check the "
            "spelling.",
        ),
        "candidates_without_district": Message(
            "warning",
            "{count} candidates have no district, and so count against no district's limits "
            "({names}).",
            one="One candidate has no district, and so counts against no district's limits "
            "({names}).",
        ),
        "risk_partly_known": Message(
            "info",
            "The risk covers {count} of the {total} candidates; that of the rest is unknown.",
        ),
        "comparison_partly_known": Message(
            "info",
            "{count} candidates have no {field}, and come last under {rule}.",
            one="One candidate has no {field}, and comes last under {rule}.",
        ),
        "mandatory_work_does_not_pay": Message(
            "info",
            "{count} mandatory jobs have a negative benefit ({names}), {benefit:.0f} {currency} "
            "in all. It is included in the plan's benefit.",
            one="One mandatory job ({names}) has a negative benefit, {benefit:.0f} {currency}. It "
            "is included in the plan's benefit.",
        ),
        "time_limit_reached": Message(
            "warning",
            "The time limit cut the search short, so another run may give another plan or curve. "
            "The plan is within {gap_percent:.2f}% of the best possible.",
        ),
        "curve_points_rough": Message(
            "info",
            "At these budget factors the best plan may be over 2% better than the curve shows: "
            "{names}.",
            shown={"names": _factors},
        ),
        "curve_points_unknown": Message(
            "info",
            "Time ran out before a plan was found for these budget factors, which are left out of "
            "the curve: {names}.",
            shown={"names": _factors},
        ),
    },
    shown={
        "rule": lambda t, values: t.quote(t.named(RULE_NAMES, values["rule"])),
        "field": lambda t, values: t.named(_FIELDS, values["field"]),
        "currency": lambda t, values: t.currency(str(values["currency"])),
        "early": lambda t, values: t.date(date.fromisoformat(str(values["early"]))),
        "late": lambda t, values: t.date(date.fromisoformat(str(values["late"]))),
        "gap_percent": _gap,
    },
)
notice = NOTICES.notice


def some(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (", …" if len(names) > 5 else "")


def about(code: str, names: Sequence[str], **values: str | int | float) -> list[Notice]:
    """One warning that counts and names what it is about, or none if there is nothing."""
    return [notice(code, count=len(names), names=some(names), **values)] if names else []
