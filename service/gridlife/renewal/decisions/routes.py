from typing import Annotated
from uuid import UUID

from fastapi import Header, Query, Response
from sqlalchemy import select

from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import READERS, Role, Roles
from gridlife.kit.routing import CurrentCaller, Db, Routes
from gridlife.kit.tables import fetch
from gridlife.renewal.assessments.basis import Basis
from gridlife.renewal.decisions import signing, store, tables
from gridlife.renewal.decisions.schemas import Decision, DecisionSigning, DecisionSummary, FollowUp

APPROVERS: Roles = frozenset({Role.approver})
"""Not admins: running the service is no authority to commit the company's money."""

Seen = Annotated[
    str | None, Header(description="The `ETag` of the assessment as you read it. Required.")
]

routes = Routes("Decisions")


class DecisionQuery(PageQuery):
    line_id: UUID | None = None
    assessment_id: UUID | None = None
    job_id: UUID | None = None
    follow_up: FollowUp | None = None
    follows_recommendation: bool | None = None
    superseded: bool | None = None
    """False gives the decisions in force."""


@routes.create("/assessments/{id}/decisions", APPROVERS)
def sign_decision(
    id: UUID, db: Db, who: CurrentCaller, body: DecisionSigning | None = None, if_match: Seen = None
) -> Decision:
    """Sign the assessment as you read it: freeze its basis, and start the follow-up."""
    return store.to_schema(signing.sign(db, id, if_match, body or DecisionSigning(), who))


@routes.get("/decisions", READERS)
def list_decisions(query: Annotated[DecisionQuery, Query()], db: Db) -> Page[DecisionSummary]:
    """Signed decisions without their bases, the oldest first."""
    table = tables.Decision
    wanted = equal_to(
        table, query, "line_id", "assessment_id", "job_id", "follow_up", "follows_recommendation"
    )
    if query.superseded is not None:
        wanted.append(table.superseded_by_id.is_not(None) == query.superseded)
    return page(db, select(table).where(*wanted), query, DecisionSummary, table.id)


@routes.get("/decisions/{id}", READERS)
def get_decision(id: UUID, db: Db) -> Decision:
    """A decision, with all that it rested on when it was signed."""
    return store.read(db, id)


@routes.get("/decisions/{id}/basis", READERS, response_model=Basis)
def get_decision_basis(id: UUID, db: Db) -> Response:
    """The frozen basis, byte for byte. Its SHA-256 is the decision's `basis_sha256`."""
    return Response(fetch(db, tables.Decision, id).basis_json, media_type="application/json")
