"""Reading decisions."""

from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.kit.tables import fetch
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.decisions import schemas
from gridlife.renewal.decisions.tables import Decision


def to_schema(row: Decision) -> schemas.Decision:
    summary = schemas.DecisionSummary.model_validate(row)
    return schemas.Decision(**dict(summary), basis=Basis.model_validate_json(row.basis_json))


def read(session: Session, id: UUID) -> schemas.Decision:
    return to_schema(fetch(session, Decision, id))


def in_force(session: Session, line_id: UUID) -> Decision | None:
    latest = select(Decision).filter_by(line_id=line_id, superseded_by_id=None)
    return session.scalars(latest).one_or_none()
