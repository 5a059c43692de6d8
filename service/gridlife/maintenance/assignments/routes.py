from datetime import date
from typing import Annotated
from uuid import UUID

from fastapi import Header, Query, Request, Response
from sqlalchemy import and_, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import NotFound
from gridlife.kit.paging import Page, equal_to, page, read_cursor, write_cursor
from gridlife.kit.roles import EDITORS, EVERYONE, FIELD_WORKERS, READERS, Caller, Roles
from gridlife.kit.routing import CurrentCaller, Db, IfMatch, Routes
from gridlife.kit.schemas import ParameterChoice
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.maintenance.assignments import download, due, store, tables, visits
from gridlife.maintenance.assignments.intervals import INTERVALS
from gridlife.maintenance.assignments.notices import notice
from gridlife.maintenance.assignments.progress import progress_of
from gridlife.maintenance.assignments.schemas import (
    Assignment,
    AssignmentCancellation,
    AssignmentChange,
    AssignmentCompletion,
    AssignmentProgress,
    AssignmentQuery,
    DueLines,
    DueQuery,
    NewAssignment,
    NewNextSurvey,
    NextSurvey,
    VisitBatch,
    VisitResults,
)

routes = Routes("Assignments")

_ETAG = {"ETag": {"description": "Send it as `If-None-Match`.", "schema": {"type": "string"}}}


def _own(session: Session, id: UUID, who: Caller, or_roles: Roles) -> tables.Assignment:
    """The caller's assignment, or anyone's with one of the roles. Others seem not to exist."""
    assignment = fetch(session, tables.Assignment, id)
    if assignment.inspector != who.name and not who.roles & or_roles:
        raise NotFound(f"No assignment has the id {id}.")
    return assignment


@routes.create("/assignments", EDITORS)
def create_assignment(body: NewAssignment, db: Db) -> Assignment:
    """Give an inspector lines to patrol, inspect or survey."""
    return Assignment.model_validate(store.create(db, body))


@routes.get("/assignments", EVERYONE)
def list_assignments(
    query: Annotated[AssignmentQuery, Query()], db: Db, who: CurrentCaller
) -> Page[Assignment]:
    """Assignments, oldest first. An inspector gets only their own."""
    table = tables.Assignment
    rows = select(table).where(
        *equal_to(table, query, "external_id", "kind", "status", "inspector")
    )
    if not who.roles & READERS:
        rows = rows.where(table.inspector == who.name)
    if query.line_id is not None:
        rows = rows.where(table.line_ids.contains([query.line_id]))
    if query.overdue is not None:
        overdue = and_(table.status == "open", table.due_on < clock.today())
        rows = rows.where(overdue if query.overdue else ~overdue)
    return page(db, rows, query, Assignment, table.id)


@routes.get("/assignments/{id}", EVERYONE)
def get_assignment(id: UUID, db: Db, who: CurrentCaller) -> Assignment:
    """One assignment."""
    return Assignment.model_validate(_own(db, id, who, READERS))


@routes.patch("/assignments/{id}", EDITORS)
def update_assignment(
    id: UUID, body: AssignmentChange, db: Db, if_match: IfMatch = None
) -> Assignment:
    """Change an open assignment, or hand it to another inspector. Its progress stays."""
    assignment = fetch_to_change(db, tables.Assignment, id, if_match)
    store.update(db, assignment, body)
    return Assignment.model_validate(assignment)


@routes.get("/assignments/{id}/progress", EVERYONE)
def get_assignment_progress(id: UUID, db: Db, who: CurrentCaller) -> AssignmentProgress:
    """Which pylons are done, skipped or left."""
    return progress_of(db, _own(db, id, who, READERS))


@routes.get(
    "/assignments/{id}/download",
    EVERYONE,
    responses={
        200: {"model": download.AssignmentDownload, "headers": _ETAG},
        304: {"description": "Nothing has changed.", "headers": _ETAG},
    },
)
def download_assignment(
    id: UUID,
    request: Request,
    db: Db,
    who: CurrentCaller,
    if_none_match: Annotated[
        str | None, Header(description="The `ETag` of the copy that the tablet has.")
    ] = None,
) -> Response:
    """All that the tablet needs offline, compressed if `Accept-Encoding` allows gzip."""
    content = download.gather(db, _own(db, id, who, READERS))
    return download.answer(content, if_none_match or "", request.headers.get("accept-encoding", ""))


@routes.create("/assignments/{id}/visits", FIELD_WORKERS, status_code=200, itemised=True)
def record_visits(id: UUID, body: VisitBatch, db: Db, who: CurrentCaller) -> VisitResults:
    """Mark pylons as visited with no findings, or as skipped. Sending them again is harmless."""
    assignment = fetch(db, tables.Assignment, id, lock=True)
    if who.name not in assignment.earlier_inspectors:
        _own(db, id, who, EDITORS)
    return VisitResults(results=visits.record(db, assignment, body.visits))


@routes.post("/assignments/{id}/complete", FIELD_WORKERS)
def complete_assignment(
    id: UUID, db: Db, who: CurrentCaller, body: AssignmentCompletion | None = None
) -> Assignment:
    """End the work. Gives 409 if pylons are left, unless acknowledged; repeating is harmless."""
    fetch(db, tables.Assignment, id, lock=True)
    assignment = _own(db, id, who, EDITORS)
    store.complete(db, assignment, body or AssignmentCompletion())
    return Assignment.model_validate(assignment)


@routes.post("/assignments/{id}/cancel", EDITORS)
def cancel_assignment(
    id: UUID, db: Db, body: AssignmentCancellation | None = None, if_match: IfMatch = None
) -> Assignment:
    """Call off an open assignment. What was observed stays."""
    assignment = fetch_to_change(db, tables.Assignment, id, if_match)
    store.cancel(db, assignment, body.remark if body else None)
    return Assignment.model_validate(assignment)


@routes.get("/due-lines", READERS)
def list_due_lines(query: Annotated[DueQuery, Query()], db: Db) -> DueLines:
    """Lines that are due for a survey, an inspection or a patrol, the most overdue first."""
    after = read_cursor(query.cursor, date, UUID, int) if query.cursor is not None else None
    as_of = query.as_of or clock.today()
    intervals, version = load(db, INTERVALS, ParameterChoice(name=query.intervals), "intervals")
    found = due.due_lines(
        db,
        as_of,
        intervals,
        kinds=[query.kind] if query.kind else due.KINDS,
        within_days=query.within_days,
        line_ids=[fetch(db, Line, query.line_id, field="line_id").id] if query.line_id else None,
    )
    if query.assigned is not None:
        found = [line for line in found if (line.assignment_id is not None) == query.assigned]
    warnings = []
    if unknown := len({line.line_id for line in found if line.reason == "no_record"}):
        warnings.append(notice("no_record", lines=unknown))
    rest = [line for line in found if after is None or due.urgency(line) > after]
    shown = rest[: query.limit]
    return DueLines(
        items=shown,
        next_cursor=write_cursor(due.urgency(shown[-1])) if len(rest) > len(shown) else None,
        as_of=as_of,
        total=len(found),
        parameters=[version],
        warnings=warnings,
    )


@routes.put("/lines/{id}/next-survey", EDITORS)
def set_next_survey(id: UUID, body: NewNextSurvey, db: Db) -> NextSurvey:
    """Set the date of a line's next survey, in place of the interval."""
    line = fetch(db, Line, id)
    return NextSurvey.model_validate(due.set_next_survey(db, line.id, body.due_on, body.reason))
