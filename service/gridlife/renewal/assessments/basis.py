"""All that a decision rests on.

A signed decision keeps its `Basis` as JSON, and every later release must load it. So this schema
and those inside it may gain fields that have defaults, but may never lose one or grow stricter.
"""

from datetime import date, datetime
from uuid import UUID

from sqlalchemy.orm import Session

from gridlife import __version__
from gridlife.assets.condition.schemas import LineCondition
from gridlife.core.jobs.tables import Job
from gridlife.kit.schemas import ParameterVersion, Warnings
from gridlife.renewal.assessments import progress
from gridlife.renewal.assessments.limits import AssessmentLimits
from gridlife.renewal.assessments.outdated import outdated_by
from gridlife.renewal.assessments.recommendation import cost_result, recommendation_of
from gridlife.renewal.assessments.schemas import (
    AssessmentRecommendation,
    AssessmentTrigger,
    CostStep,
    RiskBasis,
    RiskStep,
    Step,
    SurveyStep,
    TakenStep,
)
from gridlife.renewal.assessments.surveyed import SurveyedLine, Surveyor
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.cost_benefit.request import Alternative
from gridlife.renewal.cost_benefit.result import CostBenefitResult
from gridlife.renewal.risk.schemas import RiskEvaluation

__all__ = ["Basis", "basis_of", "outdated_by"]


class CompletedStep(TakenStep):
    step: Step


class Basis(SurveyedLine, RiskBasis):
    """What the steps of an assessment accepted and found, with nothing left to look up."""

    assessment_id: UUID
    engine_version: str
    opened_by: str
    opened_at: datetime
    trigger: AssessmentTrigger
    steps: list[CompletedStep]
    as_of: date
    """The day whose register and grades count."""
    inspectors: list[Surveyor]
    covered_share: float
    coverage_acknowledgement: str | None
    condition: LineCondition
    limits: AssessmentLimits
    risk_analysis_id: UUID
    risk_analysis_version: int
    evaluation: RiskEvaluation
    alternatives: list[Alternative]
    """Without the baseline."""
    ended_early: bool
    """Condition and risk were acceptable, so no costs were calculated."""
    job_id: UUID | None
    result: CostBenefitResult | None
    parameters: list[ParameterVersion]
    recommendation: AssessmentRecommendation
    warnings: Warnings
    """Those of the steps. The condition, the evaluation and the result carry their own."""


def basis_of(session: Session, assessment: Assessment) -> Basis:
    """The basis, or a 409 that says what is missing before there can be a decision."""
    progress.require_step(session, assessment, "decision")
    survey = SurveyStep.model_validate(assessment.survey)
    risk = RiskStep.model_validate(assessment.risk)
    cost = CostStep.model_validate(assessment.cost) if assessment.cost else None
    job = session.get_one(Job, assessment.job_id) if assessment.job_id else None
    result = cost_result(session, assessment)
    taken: dict[Step, TakenStep | None] = {"survey": survey, "risk": risk, "cost": cost}
    versions = [*survey.parameters, *risk.parameters, *(result.parameters if result else [])]
    return Basis(
        **dict(SurveyedLine.model_validate(assessment.surveyed_line)),
        **dict(RiskBasis.model_validate(assessment.risk_basis)),
        assessment_id=assessment.id,
        engine_version=job.engine_version if job else __version__,
        opened_by=assessment.opened_by,
        opened_at=assessment.created_at,
        trigger=AssessmentTrigger.model_validate(assessment.trigger),
        steps=[
            CompletedStep(step=name, taken_by=step.taken_by, taken_at=step.taken_at)
            for name, step in taken.items()
            if step
        ],
        as_of=survey.as_of,
        inspectors=survey.inspectors,
        covered_share=survey.covered_share,
        coverage_acknowledgement=survey.coverage_acknowledgement,
        condition=survey.condition,
        limits=survey.limits,
        risk_analysis_id=risk.risk_analysis_id,
        risk_analysis_version=risk.risk_analysis_version,
        evaluation=risk.evaluation,
        alternatives=risk.alternatives,
        ended_early=assessment.early_end is not None,
        job_id=assessment.job_id,
        result=result,
        parameters=list({(v.kind, v.name, v.version): v for v in versions}.values()),
        recommendation=recommendation_of(survey, risk, result),
        warnings=[*survey.warnings, *risk.warnings, *(cost.warnings if cost else [])],
    )
