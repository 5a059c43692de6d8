"""What bars an alternative whatever its rating and cost, and what to mind about dated work."""

from collections.abc import Iterator, Sequence

from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments import dangers
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative
from gridlife.renewal.proposals.schemas import ProposalEffect
from gridlife.renewal.risk.schemas import RiskEvaluation


def objections(
    found: dangers.Findings,
    alternatives: Sequence[Alternative],
    effects: Sequence[ProposalEffect],
    evaluation: RiskEvaluation,
) -> dict[str, list[Notice]]:
    """A danger must go now, and a rating for work that is years away does not hold today."""
    gone = {effect.name: effect.replaced + effect.removed for effect in effects} | {BASELINE: []}
    against = {
        name: [notice("leaves_danger", count=count)]
        for name, parts in gone.items()
        if (count := dangers.flagged_left(found, parts))
    }
    for plan, effect in zip(alternatives, effects, strict=True):
        rules = plan.replace or any(action.rules for action in plan.actions)
        dated = any(each.replaced or each.removed or each.repaired for each in effect.stages)
        if rules and not (effect.replaced or dated):
            against.setdefault(plan.name, []).append(notice("replaces_nothing"))
        if effect.waits_years and not evaluation.of(BASELINE).acceptable:
            waits = notice("risk_until_work", years=effect.waits_years)
            against.setdefault(plan.name, []).append(waits)
    return against


def cautions(
    alternatives: Sequence[Alternative], effects: Sequence[ProposalEffect]
) -> Iterator[Notice]:
    for plan, effect in zip(alternatives, effects, strict=True):
        if len(effect.stages) > 1 and not effect.waits_years:
            yield notice("rating_holds_from_now", alternative=plan.name)
        if any(a.remove_all for a in plan.actions) and not any(a.add for a in plan.actions):
            yield notice("removes_line", alternative=plan.name)
