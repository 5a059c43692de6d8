"""The alternative that the approver chose, as the basis describes it."""

from dataclasses import dataclass, field

from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.decisions.notices import notice
from gridlife.renewal.decisions.schemas import DecisionSigning
from gridlife.renewal.proposals.schemas import ReplacedComponent
from gridlife.renewal.proposals.standard import RENEW


@dataclass(frozen=True)
class Choice:
    name: str
    warnings: list[Notice]
    investment: float = 0
    """Its mean, where it was given as a distribution."""
    currency: str = ""
    hours: float | None = None
    replaced: list[ReplacedComponent] = field(default_factory=list)
    operation_changes: list[str] = field(default_factory=list)
    renews_line: bool = False

    @property
    def grade_5_replaced(self) -> int:
        return sum(each.grade == 5 for each in self.replaced)


def choose(basis: Basis, terms: DecisionSigning) -> Choice:
    name = _name(basis, terms)
    acceptable = basis.evaluation.of(name).acceptable
    warnings = [] if acceptable else [notice("chosen_risk_not_acceptable")]
    if basis.result is None:
        return Choice(name, warnings)
    costs = next(each for each in basis.result.alternatives if each.name == name)
    effect = next((each for each in basis.effects if each.name == name), None)
    graded_5 = effect.counts_after[4] if effect else sum(g.grade == 5 for g in basis.grades)
    if left := max(costs.grade_5_left, graded_5):
        warnings.append(notice("chosen_leaves_grade_5", count=left))
    if name == BASELINE:
        return Choice(name, warnings)
    replaced = effect.replaced if effect else []
    kept = {each.id for each in basis.components} - {each.component_id for each in replaced}
    alternative = next(each for each in basis.alternatives if each.name == name)
    return Choice(
        name,
        warnings,
        investment=costs.investment,
        currency=basis.result.currency,
        hours=basis.prices[name].crew_hours if name in basis.prices else None,
        replaced=replaced,
        operation_changes=list(alternative.operation.model_dump(exclude_none=True)),
        renews_line=bool(replaced) and ((name == RENEW and name in basis.prices) or not kept),
    )


def _name(basis: Basis, terms: DecisionSigning) -> str:
    recommended = basis.recommendation.name
    name = terms.alternative or recommended
    if name is None:
        raise Conflict(
            "No alternative is acceptable, so none is recommended. Have a better one assessed, "
            "or choose one in `alternative` and give a `reason`.",
            code="no_recommendation",
        )
    known = [BASELINE, *(alternative.name for alternative in basis.alternatives)]
    if name not in known:
        raise unknown("alternative", name, known, field="alternative")
    if name != BASELINE and basis.result is None:
        raise Conflict(
            f"The assessment ended early, so {name!r} has no costs. Take the cost step first.",
            code="step_out_of_order",
        )
    if name != recommended and terms.reason is None:
        raise Invalid(
            f"{name!r} is not the recommendation, so say why it is chosen.",
            code="reason_required",
            field="reason",
        )
    return name
