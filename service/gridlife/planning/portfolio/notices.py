"""A portfolio's warnings. Each has a code and values, so that it can be translated."""

from collections.abc import Sequence

from gridlife.kit.schemas import Notice

MESSAGES = {
    "screening_years_unused": "The screening has no work that starts in {names}, so no screened "
    "line is planned then.",
    "lines_not_screened": "Lines that the screening could not judge, and that get no work: "
    "{count} ({names}).",
    "work_done_since_screening": "Lines on which planned work has been done since the screening: "
    "{count} ({names}). Screen again, or the same work may be planned twice.",
    "ranking_years_unused": "The transformer ranking has no work that starts in {names}, so no "
    "ranked transformer is planned then.",
    "transformers_not_assessed": "Transformers that need an expert's assessment: {count} "
    "({names}). The benefit of work on them is understated, so the plan may wrongly pass them by.",
    "transformers_retired": "Transformers that have been retired since the ranking, and get no "
    "work: {count} ({names}).",
    "work_done_since_ranking": "Transformers on which work has been done since the ranking: "
    "{count} ({names}). Rank again, or the same work may be planned twice.",
    "sources_of_different_days": "The screening and the transformer ranking are as at {early} and "
    "{late}. The earlier one leaves out what has been found since.",
    "grade_5_not_removable": "Lines with components of grade 5 that no screened alternative "
    "removes: {count} ({names}). They need work that is not in this plan.",
    "grade_5_not_required": "Lines with components of grade 5 whose removal was not required: "
    "{count} ({names}). The plan may leave them as they are.",
    "grade_5_on_committed_line": "Lines with components of grade 5 whose work is already settled: "
    "{count} ({names}). Check that this work removes them by {year}.",
    "commitments_outside_years": "Settled work outside the plan's years: {count} ({names}). It "
    "takes nothing of these limits, and nothing else is planned on its lines.",
    "decisions_on_other_lines": "Open work of signed decisions on lines that are not among the "
    "candidates: {count}. It is not counted against the limits.",
    "commitments_without_benefit": "Settled work whose benefit and effect on risk are not known "
    "on this plan's assumptions: {count} ({names}). Its cost and hours count, and its benefit "
    "counts as 0.",
    "commitments_without_estimate": "Settled work that lacks a cost or hours: {count} ({names}). "
    "It will take more of the limits than is shown.",
    "decisions_overdue": "Signed work whose deadline is before the plan's first year: {count} "
    "({names}). It is placed in {year}.",
    "hours_not_given": "Candidates with an option that states no hours: {count} ({names}). They "
    "take nothing of the limits on hours.",
    "district_without_candidates": "No candidate is in these districts, so their limits have no "
    "effect: {names}. Check the spelling.",
    "candidates_without_district": "Candidates that have no district, and so count against no "
    "district's limits: {count} ({names}).",
    "risk_partly_known": "The risk covers {count} of the {total} candidates; that of the rest is "
    "unknown.",
    "comparison_partly_known": "Candidates without {field}, which come last under {rule}: {count}.",
    "mandatory_work_does_not_pay": "Mandatory work with a negative benefit: {count} ({names}), "
    "{benefit:,.0f} {currency} in all. It is included in the plan's benefit.",
    "time_limit_reached": "The time limit cut the search short, so another run may give another "
    "plan or curve. The plan is within {gap_percent:.2f} % of the best possible.",
    "curve_points_rough": "At these budget factors the best plan may be over 2 % better than the "
    "curve shows: {names}.",
    "curve_points_unknown": "Time ran out before a plan was found for these budget factors, "
    "which are left out of the curve: {names}.",
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=MESSAGES[code].format(**values), values=values)


def some(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (", …" if len(names) > 5 else "")


def about(code: str, names: Sequence[str], **values: str | int | float) -> list[Notice]:
    """One warning that counts and names what it is about, or none if there is nothing."""
    return [notice(code, count=len(names), names=some(names), **values)] if names else []
