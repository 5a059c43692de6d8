from gridlife.kit.schemas import Notice
from gridlife.maintenance.plan_items.tables import PlanItem

_MESSAGES = {
    "overloaded": "Limits that the plan exceeds: {count}. See `overloads`.",
    "no_limit": "{year} has work and no limit, so no overload can show there.",
    "stale_estimates": "Items whose figures the portfolio did not compute for their year, or whose "
    "benefit rests on another cost: {count}. Plan again to renew them.",
    "hours_unknown": "Items without hours, which count as none: {count}.",
    "decision_outside_plan": "Items on lines where a signed decision has work open outside the "
    "plan: {count}. Plan again, so that the work is not done twice.",
    "year_passed": "{year} has passed.",
    "subject_has_other_work": "The plan has other open work in the same place: “{name}” in {year}.",
    "deadline_dropped": "“{name}” was to be done by {deadline_on}, and the plan no longer has it "
    "by then.",
    "not_reconsidered": "Items that stay though the new portfolio neither weighed nor counted "
    "them: {count}. Cancel those that are no longer wanted.",
    "overdue_decision": "“{name}” stays in {year}, since its deadline has passed. The portfolio "
    "counted it in {counted_in}.",
    "register_not_renewed": "No task replaces a component, so completing the order leaves the "
    "register as it is. Add tasks to the order if it should not.",
    "log_the_measure": "When the work is done, log it as a measure on the transformer and take a "
    "new sample. Until then a ranking offers the same work again.",
    "revisions_replaced": "Items whose revised cost or hours gave way to the new portfolio's: "
    "{count}. Lock an item to keep its figures.",
    "done_before": "“{name}” is planned again, though it was done in {year}. Check that the "
    "portfolio rests on a new screening or on new candidates.",
    "grade_5_left": "Components of grade 5 on the line that this order does not replace: {count}.",
    "scope_differs": "Components that the alternative replaces: {count}. The screening priced "
    "{priced}, so check the tasks and the estimates.",
    "default_materials": "The screening had unit costs of its own, which are not stored. The new "
    "components' materials are those of the default unit costs.",
    "line_decided": "A signed decision has work open on this line, outside the plan. Plan again, "
    "or order this item by itself if both are wanted.",
    "just_cancelled": "Its work order was cancelled just now. Ask again to give it a new one.",
    "earlier_order": "An earlier order for this item was cancelled with work done. The estimates "
    "are still those of the whole item.",
    "overdue": "The work order is due on {due_on}, which has passed.",
    "year_overloaded": "{year} exceeds limits: {count}. The work was not held back for that.",
    "forecast_over_limit": "The forecast for {year} is {forecast:,.0f}, against a limit on "
    "{resource} of {limit:,.0f}.",
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_MESSAGES[code].format(**values), values=values)


def deadline_dropped(item: PlanItem, year: int | None) -> list[Notice]:
    if item.deadline_on is None or (year is not None and year <= item.deadline_on.year):
        return []
    return [notice("deadline_dropped", name=item.name, deadline_on=str(item.deadline_on))]
