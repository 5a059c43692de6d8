"""What to look into when work is ordered or done, and why an order has its rank."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values


def _differences(t: Locale, values: Values) -> str:
    """A sentence for each field that has the values `stored_FIELD` and `reported_FIELD`."""
    fields = [name.removeprefix("stored_") for name in values if name.startswith("stored_")]
    return "".join(
        " "
        + t(
            "Its {field} is {stored}, not {reported}.",
            field=field,
            stored=values[f"stored_{field}"],
            reported=values[f"reported_{field}"],
        )
        for field in fields
    )


NOTICES = Catalogue(
    {
        "deviations_raised": Message(
            "warning",
            "{count} deviations were raised because the line will be disconnected. Review them, "
            "and add those that are accepted as tasks.",
            one="One deviation was raised because the line will be disconnected. Review it, and "
            "add it as a task if it is accepted.",
        ),
        "grounds_gone": Message(
            "warning", "No observation gives grounds any longer for a deviation in this order."
        ),
        "also_in_another_order": Message(
            "warning", "The open order “{title}” covers some of the same work."
        ),
        "already_replaced": Message(
            "warning",
            "The register already had a new {kind} in this place, so it was left as it "
            "is.{differences}",
            shown={"differences": _differences},
        ),
        "done_before_ordered": Message(
            "warning",
            "{count} tasks are dated before the work was ordered on {ordered_on}.",
            one="One task is dated before the work was ordered on {ordered_on}.",
        ),
        "deviation_still_open": Message(
            "warning",
            "A deviation where a component was replaced was in no task, and is still open. Close "
            "it if the replacement put it right.",
        ),
        "observed_after_work": Message(
            "warning",
            "A finding was made after the work was done, so the work did not put it right. Check "
            "`done_at`, and review the open deviations in that place.",
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice

REASONS = Catalogue(
    {
        "danger_to_public": Message("critical", "It removes a danger to the public."),
        "severity": Message(
            "info",
            "The worst severity among its open deviations is {severity}, which {count} of them "
            "have.",
            one="The worst severity among its open deviations is {severity}, which one of them "
            "has.",
        ),
        "no_deviation": Message("info", "It answers no open deviation."),
        "grounds_gone": Message(
            "info",
            "{count} deviations have lost their grounds, and do not count.",
            one="One deviation has lost its grounds, and does not count.",
        ),
        "no_due_date": Message("info", "It has no due date."),
        "overdue": Message("warning", "It was due on {due_on}."),
        "due": Message("info", "It is due on {due_on}."),
    }
)
reason = REASONS.notice
