"""Checking a planner's own alternatives when the risk step takes them."""

from collections.abc import Sequence
from datetime import date
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.core.parameters.store import load
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import ModelIndex
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.renewal.cost_benefit import checks, stored_line
from gridlife.renewal.cost_benefit.action_checks import MAX_COMPARISONS, MAX_TOUCHES
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.proposals.stages import years_of


def checked(
    session: Session, line_id: UUID, as_of: date, alternatives: Sequence[Alternative]
) -> list[Notice]:
    """Against the catalogue alone, since the models are chosen in the cost step."""
    models, _ = load(session, LIFETIME_MODELS)
    model_index = ModelIndex(materials_by_kind(session), models.model_copy(update={"models": []}))
    line, components, _ = stored_line.read_line(session, line_id, as_of, model_index, None)
    components += stored_line.unregistered_findings(session, line_id, as_of)
    _check_size(alternatives, len(components))
    for index, plan in enumerate(alternatives):
        for number, action in enumerate(plan.actions):
            at = f"alternatives[{index}].actions[{number}]"
            for name in ("remove", "replace", "improve"):
                for n, rule in enumerate(getattr(action, name)):
                    checks.check_rule(rule, components, model_index, f"{at}.{name}[{n}]")
            for n, new in enumerate(action.add):
                model_index.check(new.kind, new.material, f"{at}.add[{n}]")
            if action.cost_per_km != 0 and not (action.length_km or line.length_km):
                why = "cost_per_km needs a length, and the register has none for the line."
                raise Invalid(why, code="length_needed", field=f"{at}.length_km")
    return checks.check_replacements(alternatives, components, model_index)


def _check_size(alternatives: Sequence[Alternative], components: int) -> None:
    """Every year's components are listed in the basis."""
    rules = rounds = 0
    for plan in alternatives:
        last = max(years_of(plan), default=0)
        rules += sum(len(each.rules) for each in plan.actions)
        taking = (each for each in plan.actions if each.rules or each.remove_all)
        rounds += sum(len(each.years(last)) for each in taking)
    if rules * components > MAX_COMPARISONS or rounds * components > MAX_TOUCHES:
        raise Invalid(
            f"the actions have {rules:,} rules and {rounds:,} rounds, on {components:,} "
            "components. Assess fewer alternatives at once.",
            code="too_many_actions",
            field="alternatives",
        )
