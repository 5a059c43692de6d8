from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.schemas import Record
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.renewal.assessments import progress, steps, store, tables
from gridlife.renewal.assessments.basis import Basis, basis_of
from gridlife.renewal.assessments.schemas import (
    Assessment,
    AssessmentCancellation,
    AssessmentQuery,
    AssessmentSummary,
    CostSubmission,
    NewAssessment,
    RiskSubmission,
    SurveyAcceptance,
)

routes = Routes("Assessments")


def _open(session: Session, id: UUID, if_match: str | None) -> tables.Assessment:
    assessment = fetch_to_change(session, tables.Assessment, id, if_match)
    progress.require_open(assessment)
    return assessment


@routes.create("/assessments", PLANNERS)
def create_assessment(body: NewAssessment, db: Db) -> Assessment:
    """Open an assessment of a line. A line has at most one that is open."""
    return store.to_schema(db, store.create(db, body))


@routes.get("/assessments", READERS)
def list_assessments(query: Annotated[AssessmentQuery, Query()], db: Db) -> Page[AssessmentSummary]:
    """Assessments, oldest first, each with its step and what it lacks."""
    table = tables.Assessment
    rows = select(table).where(*equal_to(table, query, "external_id", "line_id", "status"))
    found = page(db, rows, query, Record, table.id)
    whole = select(table).where(table.id.in_([item.id for item in found.items])).order_by(table.id)
    items = [store.summary(db, row) for row in db.scalars(whole).all()]
    return Page(items=items, next_cursor=found.next_cursor)


@routes.get("/assessments/{id}", READERS)
def get_assessment(id: UUID, db: Db) -> Assessment:
    """One assessment: its steps, what it lacks, its recommendation and what has outdated it."""
    return store.to_schema(db, fetch(db, tables.Assessment, id))


@routes.get("/assessments/{id}/basis", READERS)
def get_assessment_basis(id: UUID, db: Db) -> Basis:
    """All that a decision would rest on. 409 until the step is `decision`."""
    return basis_of(db, fetch(db, tables.Assessment, id))


@routes.create("/assessments/{id}/survey", PLANNERS, status_code=200)
def take_survey_step(
    id: UUID, db: Db, body: SurveyAcceptance | None = None, if_match: IfMatch = None
) -> Assessment:
    """Accept and freeze the line's grades. Any later steps are voided."""
    assessment = _open(db, id, if_match)
    steps.take_survey(db, assessment, body or SurveyAcceptance())
    return store.to_schema(db, assessment)


@routes.create("/assessments/{id}/risk", PLANNERS, status_code=200)
def take_risk_step(id: UUID, body: RiskSubmission, db: Db, if_match: IfMatch = None) -> Assessment:
    """Freeze a risk analysis and the alternatives. Any later steps are voided."""
    assessment = _open(db, id, if_match)
    steps.take_risk(db, assessment, body)
    return store.to_schema(db, assessment)


@routes.create("/assessments/{id}/early-end", PLANNERS, status_code=200)
def end_assessment_early(id: UUID, db: Db, if_match: IfMatch = None) -> Assessment:
    """Skip the cost step, since condition and risk are acceptable, and recommend no action."""
    assessment = _open(db, id, if_match)
    steps.end_early(db, assessment)
    return store.to_schema(db, assessment)


@routes.create("/assessments/{id}/cost", PLANNERS, status_code=200)
def take_cost_step(
    id: UUID, db: Db, body: CostSubmission | None = None, if_match: IfMatch = None
) -> Assessment:
    """Start the cost-benefit job. The step is complete once `job` has succeeded."""
    assessment = _open(db, id, if_match)
    steps.take_cost(db, assessment, body or CostSubmission())
    return store.to_schema(db, assessment)


@routes.post("/assessments/{id}/cancel", PLANNERS)
def cancel_assessment(
    id: UUID, body: AssessmentCancellation, db: Db, if_match: IfMatch = None
) -> Assessment:
    """Close an assessment with no decision. It stays readable, and a running job is stopped."""
    assessment = fetch_to_change(db, tables.Assessment, id, if_match)
    store.cancel(db, assessment, body.reason)
    return store.to_schema(db, assessment)
