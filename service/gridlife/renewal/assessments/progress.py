"""Which step an assessment is at, and what that step lacks. Worked out, never stored."""

from collections.abc import Sequence
from typing import get_args

from sqlalchemy.orm import Session

from gridlife.core.jobs.tables import UNFINISHED, Job
from gridlife.kit.errors import Cause, Conflict
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.dangers import unsurveyed
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import RiskStep, Step
from gridlife.renewal.assessments.tables import Assessment

STEPS: tuple[Step, ...] = get_args(Step)


def standing(session: Session, assessment: Assessment) -> tuple[Step, list[Notice]]:
    if assessment.survey is None:
        return "survey", [notice("survey_missing")]
    if assessment.status == "open" and (lacks := unsurveyed(session, assessment)):
        return "survey", lacks
    if assessment.risk is None:
        return "risk", [notice("risk_missing")]
    if assessment.early_end is None:
        if lacks := _risk_lacks(RiskStep.model_validate(assessment.risk)):
            return "risk", lacks
        if lack := _cost_lack(session, assessment):
            return "cost", [lack]
    return "decision", [notice("signature_missing")]


def _risk_lacks(risk: RiskStep) -> list[Notice]:
    return [
        *risk.evaluation.lacks,
        *([] if risk.alternatives else [notice("alternatives_missing")]),
    ]


def _cost_lack(session: Session, assessment: Assessment) -> Notice | None:
    if assessment.job_id is None:
        return notice("cost_missing")
    job = session.get_one(Job, assessment.job_id)
    if job.status in UNFINISHED:
        return notice("cost_running", status=job.status, job_id=str(job.id))
    if job.status == "failed":
        return notice("cost_failed", error=(job.error or {}).get("detail", ""))
    return notice("cost_cancelled") if job.status == "cancelled" else None


def refusal(code: str, lead: str, causes: Sequence[Notice]) -> Conflict:
    detail = " ".join([lead, *(cause.message for cause in causes[:5])])
    return Conflict(detail, code=code, errors=[Cause(message=c.message) for c in causes[:100]])


def require_open(assessment: Assessment) -> None:
    if assessment.status != "open":
        raise Conflict(
            f"The assessment is {assessment.status}. Open a new one of the line.",
            code=f"assessment_{assessment.status}",
        )


def require_step(session: Session, assessment: Assessment, wanted: Step) -> None:
    """Refuse unless every step before `wanted` is complete."""
    step, lacks = standing(session, assessment)
    if STEPS.index(step) < STEPS.index(wanted):
        lead = f"The {step} step must be complete before the {wanted} step."
        raise refusal("step_out_of_order", lead, lacks)
