"""Signing: checking what the approver saw, freezing it, and starting the follow-up."""

from hashlib import sha256
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.webhooks.events import EventType
from gridlife.kit import clock
from gridlife.kit.errors import Conflict, GridlifeError
from gridlife.kit.roles import Caller
from gridlife.kit.tables import add, fetch, fetch_to_change
from gridlife.renewal.assessments import progress
from gridlife.renewal.assessments.basis import basis_of, outdated_by
from gridlife.renewal.assessments.store import mark_decided
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.decisions import follow_up, store
from gridlife.renewal.decisions.choice import choose
from gridlife.renewal.decisions.schemas import DecisionSigning
from gridlife.renewal.decisions.tables import Decision

SIGNED = EventType(name="decision.signed", summary="An approver signed a decision.")
SUPERSEDED = EventType(
    name="decision.superseded", summary="A later decision on the line took a decision's place."
)
DECISION_EVENTS = [SIGNED, SUPERSEDED]

_TOLD = (
    *("id", "assessment_id", "line_id", "alternative", "follows_recommendation", "signed_by"),
    *("signed_at", "follow_up", "work_order_id", "plan_item_id", "next_survey_on"),
    *("supersedes_id", "basis_sha256"),
)


class PreconditionRequired(GridlifeError):
    status = 428
    default_code = "precondition_required"


def sign(
    session: Session,
    assessment_id: UUID,
    if_match: str | None,
    terms: DecisionSigning,
    approver: Caller,
) -> Decision:
    assessment = _as_seen(session, assessment_id, if_match)
    basis = basis_of(session, assessment)
    choice = choose(basis, terms)
    line = session.get_one(Line, assessment.line_id)
    if line.retired_at is not None:
        raise Conflict("The line is retired. Cancel the assessment.", code="retired")
    outdated = outdated_by(session, assessment)
    if outdated and not terms.acknowledge_outdated:
        lead = (
            "The assessment is outdated. Have its steps taken again, "
            "or set acknowledge_outdated to sign it as it is."
        )
        raise progress.refusal("assessment_outdated", lead, outdated)

    id: UUID = session.execute(select(func.new_id())).scalar_one()
    before = store.in_force(session, line.id)
    settled = follow_up.settle_earlier(session, line.id, terms.earlier_follow_up, id)
    started = follow_up.start(session, id, basis, choice, terms)
    frozen = basis.model_dump_json()
    decision = Decision(
        id=id,
        assessment_id=assessment.id,
        line_id=line.id,
        job_id=basis.job_id,
        alternative=choice.name,
        recommended_alternative=basis.recommendation.name,
        follows_recommendation=choice.name == basis.recommendation.name,
        reason=terms.reason,
        signed_by=approver.name,
        signed_by_id=approver.id,
        signed_at=clock.now(),
        acknowledged_outdated=[each.model_dump() for each in outdated],
        follow_up=started.follow_up,
        work_order_id=started.work_order_id,
        plan_item_id=started.plan_item_id,
        planned_year=started.planned_year,
        due_on=started.due_on,
        later_work=[each.model_dump(mode="json") for each in started.later_work],
        next_survey_on=started.next_survey_on,
        supersedes_id=before.id if before else None,
        earlier_follow_up=[each.model_dump(mode="json") for each in settled],
        warnings=[each.model_dump() for each in choice.warnings + started.warnings],
        basis_json=frozen,
        basis_sha256=sha256(frozen.encode()).hexdigest(),
    )
    add(session, decision)
    mark_decided(session, assessment)
    told = {name: getattr(decision, name) for name in _TOLD}
    SIGNED.emit(session, **told, line_external_id=line.external_id)
    if before:
        SUPERSEDED.emit(
            session,
            id=before.id,
            line_id=line.id,
            line_external_id=line.external_id,
            superseded_by_id=id,
        )
    return decision


def _as_seen(session: Session, id: UUID, if_match: str | None) -> Assessment:
    """A line has one open assessment, so its lock lets one approver at a time sign on the line."""
    assessment = fetch(session, Assessment, id, lock=True)
    if signed := session.scalar(select(Decision).filter_by(assessment_id=id)):
        raise Conflict(
            f"{signed.signed_by} has signed this assessment, as the decision {signed.id}. "
            "To supersede it, open a new assessment of the line.",
            code="already_decided",
        )
    progress.require_open(assessment)
    progress.require_step(session, assessment, "decision")
    if if_match is None or "*" in if_match:
        raise PreconditionRequired(
            "Read the assessment and send its ETag as If-Match, so that you sign what you saw."
        )
    return fetch_to_change(session, Assessment, id, if_match)
