"""What a planner must know after changing a plan, following it up or ordering its work."""

from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.maintenance.plan_items.tables import PlanItem

NOTICES = Catalogue(
    {
        "overloaded": Message(
            "critical",
            "The plan exceeds {count} limits. See `overloads`.",
            one="The plan exceeds one limit. See `overloads`.",
        ),
        "no_limit": Message(
            "warning", "{year} has work and no limit, so no overload can show there."
        ),
        "stale_estimates": Message(
            "warning",
            "{count} items have figures that the portfolio did not compute for their year, or a "
            "benefit that rests on another cost. Plan again to renew them.",
            one="One item has figures that the portfolio did not compute for its year, or a "
            "benefit that rests on another cost. Plan again to renew them.",
        ),
        "hours_unknown": Message(
            "warning",
            "{count} items have no hours, and count as taking none.",
            one="One item has no hours, and counts as taking none.",
        ),
        "decision_outside_plan": Message(
            "warning",
            "{count} items are on lines where a signed decision has work open outside the plan. "
            "Plan again, so that the work is not done twice.",
            one="One item is on a line where a signed decision has work open outside the plan. "
            "Plan again, so that the work is not done twice.",
        ),
        "year_passed": Message("warning", "{year} has passed."),
        "subject_has_other_work": Message(
            "warning", "The plan has other open work in the same place: “{name}” in {year}."
        ),
        "deadline_dropped": Message(
            "critical",
            "“{name}” was to be done by {deadline_on}, and the plan no longer has it by then.",
        ),
        "not_reconsidered": Message(
            "warning",
            "{count} items stay though the new portfolio neither weighed nor counted them. Cancel "
            "those that are no longer wanted.",
            one="One item stays though the new portfolio neither weighed nor counted it. Cancel "
            "it if it is no longer wanted.",
        ),
        "overdue_decision": Message(
            "warning",
            "“{name}” stays in {year}, since its deadline has passed. The portfolio counted it in "
            "{counted_in:d}.",
        ),
        "register_not_renewed": Message(
            "warning",
            "No task replaces a component, so completing the order leaves the register as it is. "
            "Add tasks to the order if it should not.",
        ),
        "log_the_measure": Message(
            "warning",
            "When the work is done, log it as a measure on the transformer and take a new sample. "
            "Until then a ranking offers the same work again.",
        ),
        "revisions_replaced": Message(
            "warning",
            "The revised cost or hours of {count} items gave way to the new portfolio's. Lock an "
            "item to keep its figures.",
            one="The revised cost or hours of one item gave way to the new portfolio's. Lock an "
            "item to keep its figures.",
        ),
        "done_before": Message(
            "warning",
            "“{name}” is planned again, though it was done in {year}. Check that the portfolio "
            "rests on a new screening or on new candidates.",
        ),
        "grade_5_left": Message(
            "critical",
            "The line has {count} components of grade 5 that this order does not replace.",
            one="The line has one component of grade 5 that this order does not replace.",
        ),
        "scope_differs": Message(
            "warning",
            "The alternative replaces {count} components. The screening priced {priced}, so check "
            "the tasks and the estimates.",
            one="The alternative replaces one component. The screening priced {priced}, so check "
            "the tasks and the estimates.",
        ),
        "default_materials": Message(
            "info",
            "The screening had unit costs of its own, which are not stored. The new components' "
            "materials are those of the default unit costs.",
        ),
        "line_decided": Message(
            "critical",
            "A signed decision has work open on this line, outside the plan. Plan again, or order "
            "this item by itself if both are wanted.",
        ),
        "just_cancelled": Message(
            "critical", "Its work order was cancelled just now. Ask again to give it a new one."
        ),
        "earlier_order": Message(
            "warning",
            "An earlier order for this item was cancelled with work done. The estimates are still "
            "those of the whole item.",
        ),
        "overdue": Message("warning", "The work order is due on {due_on}, which has passed."),
        "year_overloaded": Message(
            "warning",
            "{year} exceeds {count} limits. The work was not held back for that.",
            one="{year} exceeds one limit. The work was not held back for that.",
        ),
        "forecast_over_limit": Message(
            "warning",
            "The forecast for {year} is {forecast:.0f}, against a limit on {resource} of "
            "{limit:.0f}.",
        ),
    }
)
notice = NOTICES.notice


def deadline_dropped(item: PlanItem, year: int | None) -> list[Notice]:
    if item.deadline_on is None or (year is not None and year <= item.deadline_on.year):
        return []
    return [notice("deadline_dropped", name=item.name, deadline_on=str(item.deadline_on))]
