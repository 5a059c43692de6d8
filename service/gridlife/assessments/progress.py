"""Which step an assessment is at, and what that step lacks. Worked out, never stored."""

from collections.abc import Sequence
from typing import get_args

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assessments.notices import notice
from gridlife.assessments.schemas import RiskStep, Step
from gridlife.assessments.tables import Assessment
from gridlife.inspections.graded import current_grades
from gridlife.jobs.tables import UNFINISHED, Job
from gridlife.kit import clock
from gridlife.kit.errors import Cause, Conflict
from gridlife.kit.schemas import Notice

STEPS: tuple[Step, ...] = get_args(Step)


def standing(session: Session, assessment: Assessment) -> tuple[Step, list[Notice]]:
    if assessment.survey is None:
        return "survey", [notice("survey_missing")]
    if assessment.risk is None:
        return "risk", [notice("risk_missing")]
    if assessment.early_end is not None:
        if assessment.status == "open" and (count := grades_of_5_today(session, assessment)):
            return "survey", [notice("grade_5_since", count=count)]
    elif lacks := _risk_lacks(RiskStep.model_validate(assessment.risk)):
        return "risk", lacks
    elif lack := _cost_lack(session, assessment):
        return "cost", [lack]
    return "decision", [notice("signature_missing")]


def grades_of_5_today(session: Session, assessment: Assessment) -> int:
    grades = current_grades(clock.end_of(clock.today()), assessment.line_id)
    return session.scalar(select(func.count()).where(grades.c.grade == 5)) or 0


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
