"""The cost step's request to the cost-benefit analysis, and what would outdate its result."""

from collections.abc import Sequence

from pydantic import ValidationError

from gridlife.assets.register.tables import Line
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion
from gridlife.lifetimes.condition_models.parameters import CONDITION_MODELS
from gridlife.lifetimes.models.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.reliability.tariffs.shipped import TARIFFS
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import CostSubmission, RiskStep, SurveyStep
from gridlife.renewal.assumptions.parameters import ASSUMPTIONS
from gridlife.renewal.assumptions.resolving import COST, DURATION, INTERVAL, given_in
from gridlife.renewal.cost_benefit.inputs import CostBenefitInputs
from gridlife.renewal.cost_benefit.operation import StatedOperation
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative, CostBenefitRequest
from gridlife.renewal.proposals.schemas import ProposalEffect
from gridlife.renewal.proposals.unit_costs import UNIT_COSTS


def request_of(
    body: CostSubmission, survey: SurveyStep, risk: RiskStep, effects: Sequence[ProposalEffect]
) -> tuple[CostBenefitRequest, list[Notice]]:
    waiting = {effect.name for effect in effects if effect.waits_years}
    operation, alternatives, warnings = _with_harms(body.operation, risk, waiting)
    try:
        request = CostBenefitRequest(
            **given_in(body) | {"operation": operation, "parameters": body.parameters.model_copy()},
            line_id=survey.condition.line_id,
            as_of=survey.as_of,
            alternatives=alternatives,
        )
    except ValidationError as error:
        why = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise Invalid(f"{why}.", field="method") from None
    # Upkeep is priced from the same catalogue as the proposals that it is weighed against.
    priced = next((each for each in risk.parameters if each.kind == UNIT_COSTS.name), None)
    if priced and request.method == "condition" and request.parameters.unit_costs is None:
        request.parameters.unit_costs = ParameterChoice(name=priced.name, version=priced.version)
    return request, warnings


def followed(body: CostSubmission, inputs: CostBenefitInputs) -> list[ParameterVersion]:
    """The sets that were chosen without a version."""
    chosen: dict[str, ParameterChoice | None] = {
        LIFETIME_MODELS.name: body.parameters.lifetime_models,
        GRADE_BANDS.name: body.parameters.grade_bands,
        CONDITION_MODELS.name: body.parameters.condition_models,
        ASSUMPTIONS.name: body.parameters.assumptions,
        TARIFFS.name: inputs.operation.tariff,
    }
    latest = {kind for kind, choice in chosen.items() if choice is None or choice.version is None}
    return [used for used in inputs.parameters if used.kind in latest]


def line_figures(line: Line, inputs: CostBenefitInputs) -> dict[str, float | None]:
    """The line's own, of those that it gave or would have given."""
    open_to_line = {s.name for s in inputs.sources if s.source not in ("request", "network")}
    names = sorted(open_to_line & {COST, INTERVAL} | ({DURATION} if inputs.sources else set()))
    return {name: getattr(line, name) for name in names}


def _with_harms(
    stated: StatedOperation, risk: RiskStep, waiting: set[str]
) -> tuple[StatedOperation, list[Alternative], list[Notice]]:
    """Puts in the harms that the event trees priced.

    A stated harm wins. One stated for the baseline displaces every tree in its dimension.
    Otherwise a stated figure before would be set against a tree's figure after, and the gap
    between the two sources would be counted as the alternative's saving.
    """
    operation = stated.model_copy()
    alternatives = [alternative.model_copy(deep=True) for alternative in risk.alternatives]
    trees = {a.name: a.harms for a in risk.evaluation.alternatives if a.harms is not None}
    warnings = []
    for dimension in ("safety", "environment") if trees else ():
        if dimension in stated.model_fields_set:
            warnings.append(notice("harm_stated", dimension=dimension, alternative=BASELINE))
            continue
        if BASELINE in trees:
            setattr(operation, dimension, getattr(trees[BASELINE], dimension))
        for alternative in alternatives:
            name = alternative.name
            if name not in trees:
                continue
            if name in waiting:
                if trees[name] != trees.get(BASELINE):
                    warnings.append(notice("harm_before_work", alternative=name))
                continue
            if getattr(alternative.operation, dimension) is not None:
                warnings.append(notice("harm_stated", dimension=dimension, alternative=name))
            elif (harm := getattr(trees[name], dimension)) != getattr(operation, dimension):
                setattr(alternative.operation, dimension, harm)
    return operation, alternatives, warnings
