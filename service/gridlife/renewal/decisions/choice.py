"""The alternative that the approver chose, as the basis describes it."""

from dataclasses import dataclass, field, replace
from uuid import UUID

from gridlife.kit.errors import Conflict, Invalid, unknown
from gridlife.kit.locale import ENGLISH
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.cost_benefit.actions import AddedComponents
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative
from gridlife.renewal.cost_benefit.result import AlternativeResult
from gridlife.renewal.cost_benefit.words import action_name
from gridlife.renewal.decisions.notices import notice
from gridlife.renewal.decisions.schemas import DecisionSigning
from gridlife.renewal.proposals.schemas import RepairedComponent, ReplacedComponent, WorkStage
from gridlife.renewal.proposals.standard import RENEW


@dataclass(frozen=True)
class Choice:
    """The work to do now. Each of `later` is the work of one later year."""

    name: str
    warnings: list[Notice]
    investment: float = 0
    """Its mean, where it was given as a distribution."""
    currency: str = ""
    hours: float | None = None
    replaced: list[ReplacedComponent] = field(default_factory=list)
    operation_changes: list[str] = field(default_factory=list)
    renews_line: bool = False
    removed: list[ReplacedComponent] = field(default_factory=list)
    repaired: list[RepairedComponent] = field(default_factory=list)
    added: list[AddedComponents] = field(default_factory=list)
    other_work: list[str] = field(default_factory=list)
    """The actions that touch no component, by name."""
    with_successors: frozenset[UUID] = frozenset()
    """The components whose work is on whatever stands in their place by then."""
    after_years: int = 0
    later: list["Choice"] = field(default_factory=list)
    nothing_now: bool = False
    unplanned_rounds: int = 0
    """Of recurring work: costed, but too far ahead to be among `later`."""

    @property
    def grade_5_replaced(self) -> int:
        return sum(each.grade == 5 for each in (*self.replaced, *self.removed, *self.repaired))

    def title(self, basis: Basis) -> str:
        line = basis.line.name or basis.line.external_id
        return (f"{line[:98]}: {self.name}" if line else self.name)[:200]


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
    gone = replaced + (effect.removed if effect else [])
    kept = {each.id for each in basis.components} - {each.component_id for each in gone}
    alternative = next(each for each in basis.alternatives if each.name == name)
    choice = Choice(
        name,
        warnings,
        investment=costs.investment,
        currency=basis.result.currency,
        hours=basis.prices[name].crew_hours if name in basis.prices else None,
        replaced=replaced,
        operation_changes=list(alternative.operation.model_dump(exclude_none=True)),
        renews_line=bool(gone) and ((name == RENEW and name in basis.prices) or not kept),
    )
    return (
        _staged(choice, alternative, effect.stages, costs) if effect and effect.stages else choice
    )


def _staged(
    whole: Choice, plan: Alternative, stages: list[WorkStage], costs: AlternativeResult
) -> Choice:
    """What lies beyond the horizon was not costed, and so is not decided."""
    rounds = [year for action in costs.actions for year in action.years]
    works: list[Choice] = []
    for stage in (each for each in stages if each.after_years in (0, *rounds)):
        actions = [plan.actions[number] for number in stage.actions]
        names = [action_name(ENGLISH, each.kind, each.name) for each in actions]
        changes = [
            name for each in actions for name in each.operation.model_dump(exclude_none=True)
        ]
        later = stage.after_years > 0
        works.append(
            Choice(
                f"{whole.name} ({', '.join(dict.fromkeys(names))})" if later else whole.name,
                [],
                investment=stage.cost,
                currency=whole.currency,
                replaced=stage.replaced,
                operation_changes=[
                    *dict.fromkeys(changes if later else whole.operation_changes + changes)
                ],
                removed=stage.removed,
                repaired=stage.repaired,
                added=stage.added,
                other_work=[
                    name
                    for name, each in zip(names, actions, strict=True)
                    if not (each.rules or each.remove_all or each.add)
                ],
                with_successors=frozenset(stage.with_successors),
                after_years=stage.after_years,
            )
        )
    if not works:
        raise Conflict(
            f"All the work of {whole.name!r} lies beyond the horizon, so it has no costs. Take the "
            "cost step with a longer horizon, or choose another alternative.",
            code="work_beyond_horizon",
        )
    planned = {work.after_years for work in works}
    return replace(
        works[0] if 0 in planned else Choice(whole.name, [], nothing_now=True),
        warnings=whole.warnings,
        renews_line=whole.renews_line,
        later=[work for work in works if work.after_years],
        unplanned_rounds=sum(year not in planned for year in rounds),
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
