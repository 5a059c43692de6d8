"""Where the sheet's reasons and warnings come from."""

from gridlife.assets.condition.notices import NOTICES as OF_CONDITION
from gridlife.kit.locale import ENGLISH, Locale, Phrase
from gridlife.maintenance.work_orders.notices import NOTICES as OF_WORK_ORDERS
from gridlife.renewal.assessments.notices import NOTICES as OF_ASSESSMENTS
from gridlife.renewal.cost_benefit.notices import NOTICES as OF_COST_BENEFIT
from gridlife.renewal.decisions.notices import NOTICES as OF_DECISIONS
from gridlife.renewal.proposals.notices import NOTICES as OF_PROPOSALS
from gridlife.renewal.rcm.notices import NOTICES as OF_RCM
from gridlife.renewal.risk.notices import NOTICES as OF_RISK
from gridlife.renewal.triggers.schemas import CandidateReason

CATALOGUES = (
    OF_ASSESSMENTS,
    OF_DECISIONS,
    OF_PROPOSALS,
    OF_RISK,
    OF_RCM,
    OF_COST_BENEFIT,
    OF_CONDITION,
    OF_WORK_ORDERS,
)
"""For all but the cost calculation's own warnings, where the same codes may say other things."""

_TRIGGERS = {
    "mean_grade": Phrase("The line's grade is {value}; the limit is {threshold}."),
    "worst_stretch": Phrase(
        "From pylon {from_pylon} to {to_pylon} the grade is {value}; the limit is {threshold}."
    ),
    "grade_count": Phrase(
        "{value} of the {grades} grades are at least {min_grade}; the limit is {threshold}."
    ),
    "age": Phrase("{count} of {dated} parts are at least {threshold} years old."),
    "unwanted_components": Phrase("Unwanted components: {value}; the limit is {threshold}."),
    "overdue_survey": Phrase("Days that the survey is overdue: {value}; the limit is {threshold}."),
    "wear_faults": Phrase(
        "Wear faults in the last {period_years} years: {value}, of which {feeder_faults} are "
        "known only by the feeder; the limit is {threshold}."
    ),
}


def trigger_text(t: Locale, reason: CandidateReason) -> str:
    """Its own message is English, and also names what the rule was limited to."""
    if t.lang == ENGLISH.lang or reason.type not in _TRIGGERS:
        return reason.message
    if reason.value is None:
        return t("The line has never been surveyed.")
    figures = {"value": t.exact(round(reason.value, 2)), "threshold": t.exact(reason.threshold)}
    return t(_TRIGGERS[reason.type], **reason.values | figures)
