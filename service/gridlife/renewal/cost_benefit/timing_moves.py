"""An alternative with its one-off work moved to other years."""

from gridlife.renewal.cost_benefit.actions import ActionOperationChanges, CostBenefitAction
from gridlife.renewal.cost_benefit.request import Alternative, OperationChanges

_OF_ACTIONS = tuple(ActionOperationChanges.model_fields)


def _acts_today(plan: Alternative) -> bool:
    """By its plain `investment`, `replace` or `operation`."""
    return plan.investment != 0 or bool(plan.replace) or plan.operation != OperationChanges()


def planned_start(plan: Alternative) -> int | None:
    """The year of its first one-off work, if it has any."""
    if _acts_today(plan):
        return 0
    return min((action.year for action in plan.actions if not action.every_years), default=None)


def steps(plan: Alternative, horizon: int) -> list[int]:
    """The years from the start to each one-off action that some start brings within the horizon."""
    start = planned_start(plan) or 0
    later = (action.year - start for action in plan.actions if not action.every_years)
    return [years for years in later if years <= horizon]


def changes_consequences(plan: Alternative) -> bool:
    """Whether it changes what an outage costs, which no action can do."""
    return any(value is not None for name, value in plan.operation if name not in _OF_ACTIONS)


def moved(plan: Alternative, years: int) -> Alternative:
    """With its one-off work so many years later, and its plain work as one more action, first.

    What it changes in the cost of an outage stays in `operation`, and so still holds from today.
    """
    plain = CostBenefitAction.model_construct(
        kind="other",
        year=max(years, 0),
        cost=plan.investment,
        economic_life_years=plan.economic_life_years,
        replace=plan.replace,
        operation=ActionOperationChanges(**{n: getattr(plan.operation, n) for n in _OF_ACTIONS}),
    )
    actions = [action if action.every_years else action.shifted(years) for action in plan.actions]
    return plan.model_copy(
        update={
            "investment": 0.0,
            "replace": [],
            "operation": plan.operation.model_copy(update=dict.fromkeys(_OF_ACTIONS)),
            "actions": [plain, *actions],
        }
    )
