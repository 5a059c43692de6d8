"""Opening, showing and closing assessments."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.jobs import lifecycle
from gridlife.core.jobs.tables import UNFINISHED, Job
from gridlife.kit import clock
from gridlife.kit.database import actor_of, lock
from gridlife.kit.errors import Conflict, Invalid
from gridlife.kit.tables import add, fetch
from gridlife.renewal.assessments import progress, schemas
from gridlife.renewal.assessments.early_end import obstacles
from gridlife.renewal.assessments.outdated import outdated_by
from gridlife.renewal.assessments.recommendation import cost_result, recommendation_of
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.triggers.rules import reasons_for


def create(session: Session, body: schemas.NewAssessment) -> Assessment:
    line = fetch(session, Line, body.line_id, field="line_id")
    if line.retired_at is not None:
        raise Conflict("the line is retired.", code="retired", field="line_id")
    # The unique index would refuse a second too, but could not name the first.
    lock(session, f"assessments {line.id}")
    if other := session.scalar(select(Assessment.id).filter_by(line_id=line.id, status="open")):
        raise Conflict(
            f"the line already has the open assessment {other}. Go on with that, or cancel it.",
            code="assessment_open",
            field="line_id",
        )
    reasons = reasons_for(session, line.id, clock.today())
    if not reasons and body.reason is None:
        raise Invalid(
            "the line meets no trigger rule, so say why it is to be assessed.",
            code="reason_required",
            field="reason",
        )
    trigger = schemas.AssessmentTrigger(
        kind="manual" if body.reason else "candidate", reason=body.reason, candidate_reasons=reasons
    )
    return add(
        session,
        Assessment(
            line_id=line.id,
            external_id=body.external_id,
            opened_by=actor_of(session),
            trigger=trigger.model_dump(mode="json"),
        ),
    )


def stop_job(session: Session, assessment: Assessment) -> None:
    if assessment.job_id is not None:
        job = fetch(session, Job, assessment.job_id, lock=True)
        if job.status in UNFINISHED:
            lifecycle.cancel(session, job)


def cancel(session: Session, assessment: Assessment, reason: str) -> None:
    if assessment.status == "cancelled":
        return
    progress.require_open(assessment)
    stop_job(session, assessment)
    assessment.status, assessment.closed_at = "cancelled", clock.now()
    assessment.cancellation_reason = reason
    session.flush()


def mark_decided(session: Session, assessment: Assessment) -> None:
    """Close it, which lets its line be assessed anew."""
    progress.require_open(assessment)
    assessment.status, assessment.closed_at = "decided", clock.now()
    session.flush()


def summary(session: Session, assessment: Assessment) -> schemas.AssessmentSummary:
    step, lacks = progress.standing(session, assessment)
    stored = schemas.AssessmentSummary.model_fields.keys() - {"step", "lacks"}
    return schemas.AssessmentSummary(
        **{name: getattr(assessment, name) for name in stored},
        step=step,
        lacks=lacks if assessment.status == "open" else [],
    )


def to_schema(session: Session, assessment: Assessment) -> schemas.Assessment:
    is_open = assessment.status == "open"
    # Held here, so that the step and the job that are shown come from one reading of the job.
    job = session.get(Job, assessment.job_id) if assessment.job_id else None
    view = schemas.Assessment.model_validate(
        dict(summary(session, assessment))
        | {name: getattr(assessment, name) for name in ("survey", "risk", "early_end", "cost")}
        | {
            "early_end_obstacles": obstacles(assessment) if is_open else [],
            "job": job,
            "recommendation": None,
            "outdated_by": outdated_by(session, assessment) if is_open else [],
        }
    )
    if view.step == "decision" and view.survey and view.risk:
        result = cost_result(session, assessment)
        view.recommendation = recommendation_of(view.survey, view.risk, result)
    return view
