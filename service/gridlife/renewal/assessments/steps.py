"""Taking the steps. The caller holds the assessment's row lock, and has found it open."""

from typing import Any

from sqlalchemy.orm import Session

from gridlife.assets.condition.line import line_condition
from gridlife.assets.condition.schemas import ConditionQuery
from gridlife.assets.register.tables import Line
from gridlife.core.jobs import lifecycle
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import ParameterChoice
from gridlife.renewal.assessments import costing, dangers, outdated, progress, surveyed
from gridlife.renewal.assessments.alternatives import checked
from gridlife.renewal.assessments.duplicate_proposals import with_duplicates_merged
from gridlife.renewal.assessments.early_end import obstacles
from gridlife.renewal.assessments.limits import ASSESSMENT_LIMITS
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.objections import cautions, objections
from gridlife.renewal.assessments.progress import refusal
from gridlife.renewal.assessments.schemas import (
    CostStep,
    CostSubmission,
    RiskBasis,
    RiskStep,
    RiskSubmission,
    SurveyAcceptance,
    SurveyStep,
    TakenStep,
)
from gridlife.renewal.assessments.store import stop_job
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.cost_benefit.analysis import COST_BENEFIT
from gridlife.renewal.proposals.effects import effect_of
from gridlife.renewal.proposals.proposing import propose
from gridlife.renewal.proposals.schemas import ProposalQuery
from gridlife.renewal.risk import store as analyses
from gridlife.renewal.risk.evaluation import evaluate


def take_survey(session: Session, assessment: Assessment, body: SurveyAcceptance) -> None:
    as_of = body.as_of or clock.today()
    if as_of > clock.today():
        raise Invalid("it cannot be in the future.", field="as_of")
    limits, version = load(session, ASSESSMENT_LIMITS, body.limits, "limits")
    line = surveyed.read(session, assessment.line_id, as_of)
    if not line.grades:
        lack = notice("no_grades", as_of=str(as_of))
        raise refusal(lack.code, "There is no survey to accept.", [lack])
    condition = line_condition(session, assessment.line_id, ConditionQuery(as_of=as_of))
    years, needed = limits.max_grade_age_years, limits.min_covered_share
    share = surveyed.covered_share(line, condition.components, as_of, years)
    warnings, words = [], None
    if share < needed:
        if (words := body.coverage_acknowledgement) is None:
            lack = notice("coverage_too_low", share=share, needed=needed, years=years)
            raise refusal(lack.code, "The survey is incomplete.", [lack])
        by = actor_of(session)
        warnings.append(notice("coverage_acknowledged", share=share, by=by, acknowledgement=words))
    step = SurveyStep(
        **_taken(session),
        as_of=as_of,
        covered_share=share,
        coverage_acknowledgement=words,
        inspectors=surveyed.surveyors(line.grades),
        condition=condition,
        limits=limits,
        parameters=[version, *condition.parameters],
        warnings=warnings,
    )
    _void_cost(session, assessment)
    assessment.risk = assessment.risk_basis = None
    assessment.survey = step.model_dump(mode="json")
    assessment.surveyed_line = line.model_dump(mode="json")
    session.flush()


def take_risk(session: Session, assessment: Assessment, body: RiskSubmission) -> None:
    progress.require_step(session, assessment, "risk")
    survey = _unchanged_survey(session, assessment)
    analysis = analyses.fetch(session, body.risk_analysis_id, field="risk_analysis_id")
    if analysis.line_id != assessment.line_id:
        raise Invalid(
            "the analysis is of another line. Copy it to this one first.",
            code="risk_analysis_of_other_line",
            field="risk_analysis_id",
        )
    costs = body.unit_costs or ParameterChoice()
    (weights,) = survey.condition.parameters
    query = ProposalQuery(
        grade_weights=weights.name,
        grade_weights_version=weights.version,
        unit_costs=costs.name,
        unit_costs_version=costs.version,
    )
    if body.alternatives is None:
        offer = propose(session, assessment.line_id, survey.as_of, query)
        alternatives = [proposal.alternative for proposal in offer.proposals]
        warnings = [*offer.warnings, *(dropped.reason for dropped in offer.dropped)]
    else:
        offer, alternatives = None, body.alternatives
        warnings = checked(session, assessment.line_id, survey.as_of, alternatives)
    content = with_duplicates_merged(analyses.content_of(analysis), offer.dropped if offer else [])
    effects = effect_of(session, assessment.line_id, survey.as_of, alternatives, query)
    matrices, version = analyses.matrices_of(session, analysis)
    evaluation = evaluate(content, matrices, [alternative.name for alternative in alternatives])
    found = dangers.findings(session, assessment.line_id, survey.as_of)
    step = RiskStep(
        **_taken(session),
        risk_analysis_id=analysis.id,
        risk_analysis_version=analysis.version,
        alternatives=alternatives,
        proposed=offer is not None,
        currency=offer.currency if offer else None,
        evaluation=evaluation,
        objections=objections(found, alternatives, effects, evaluation),
        parameters=[version, *(offer.parameters if offer else [])],
        warnings=[*warnings, *cautions(alternatives, effects)],
    )
    basis = RiskBasis(
        risk_content=content,
        matrices=matrices,
        effects=effects,
        prices={proposal.name: proposal.price for proposal in offer.proposals} if offer else {},
    )
    _void_cost(session, assessment)
    assessment.risk = step.model_dump(mode="json")
    assessment.risk_basis = basis.model_dump(mode="json")
    session.flush()


def end_early(session: Session, assessment: Assessment) -> None:
    if assessment.risk is None:
        lacks = progress.standing(session, assessment)[1]
        raise refusal("step_out_of_order", "Only the cost step can be skipped.", lacks)
    _unchanged_survey(session, assessment)
    _unchanged_risk(session, assessment)
    if found := obstacles(assessment) or dangers.unsurveyed(session, assessment):
        raise refusal("cannot_end_early", "The line is not acceptable as it is.", found)
    _void_cost(session, assessment)
    assessment.early_end = TakenStep(**_taken(session)).model_dump(mode="json")
    session.flush()


def take_cost(session: Session, assessment: Assessment, body: CostSubmission) -> None:
    _void_cost(session, assessment)
    progress.require_step(session, assessment, "cost")
    survey, risk = _unchanged_survey(session, assessment), _unchanged_risk(session, assessment)
    effects = RiskBasis.model_validate(assessment.risk_basis).effects
    request, warnings = costing.request_of(body, survey, risk, effects)
    # Read first, so that a change while the inputs are gathered outdates the step.
    line = session.get_one(Line, assessment.line_id)
    frozen = COST_BENEFIT.gather(session, request)
    inputs = frozen.inputs
    if risk.currency not in (None, inputs.economics.currency):
        raise Invalid(
            f"the proposed alternatives are priced in {risk.currency}.",
            code="currency_mismatch",
            field="economics.currency",
        )
    # Again, since a grade may have arrived while the inputs were being read.
    _unchanged_survey(session, assessment)
    assessment.job_id = lifecycle.submit(session, COST_BENEFIT, frozen).id
    step = CostStep(
        **_taken(session),
        latest_parameters=costing.followed(body, inputs),
        network=inputs.interruptions.network if inputs.interruptions else None,
        line_figures=costing.line_figures(line, inputs),
        warnings=warnings,
    )
    assessment.cost = step.model_dump(mode="json")
    session.flush()


def _taken(session: Session) -> dict[str, Any]:
    return {"taken_by": actor_of(session), "taken_at": clock.now()}


def _void_cost(session: Session, assessment: Assessment) -> None:
    """Undo the cost step, or the early end that stood in for it."""
    stop_job(session, assessment)
    assessment.cost = assessment.job_id = assessment.early_end = None


def _unchanged_survey(session: Session, assessment: Assessment) -> SurveyStep:
    """Later steps read the line as of the survey's day, and must find what it accepted."""
    survey = SurveyStep.model_validate(assessment.survey)
    if changes := outdated.line_changes(session, assessment, survey.as_of):
        raise refusal("survey_outdated", "Take the survey step again.", changes)
    return survey


def _unchanged_risk(session: Session, assessment: Assessment) -> RiskStep:
    if changes := outdated.risk_changes(session, assessment):
        raise refusal("risk_outdated", "Take the risk step again.", changes)
    return RiskStep.model_validate(assessment.risk)
