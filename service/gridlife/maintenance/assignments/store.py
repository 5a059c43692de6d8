"""An assignment's life: made, changed, and completed or cancelled."""

from uuid import UUID

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gridlife.assets.register.tables import Line
from gridlife.core.access.tables import ApiKey, User
from gridlife.core.webhooks.events import EventType
from gridlife.kit import clock
from gridlife.kit.database import actor_of
from gridlife.kit.errors import Cause, Conflict, Invalid
from gridlife.kit.roles import FIELD_WORKERS
from gridlife.kit.tables import add, change, refuse_nulls
from gridlife.maintenance.assignments.progress import coverage, progress_of
from gridlife.maintenance.assignments.schemas import (
    AssignmentChange,
    AssignmentCompletion,
    AssignmentProgress,
    NewAssignment,
)
from gridlife.maintenance.assignments.tables import Assignment, OverdueNotice

_CREATED = EventType(
    name="assignment.created", summary="An inspector has been given lines to walk."
)
_CHANGED = EventType(
    name="assignment.changed", summary="An open assignment was changed or handed over."
)
_COMPLETED = EventType(name="assignment.completed", summary="An assignment has been completed.")
_CANCELLED = EventType(name="assignment.cancelled", summary="An assignment has been cancelled.")
_OVERDUE = EventType(
    name="assignment.overdue", summary="An open assignment has passed its due date."
)
ASSIGNMENT_EVENTS = [_CREATED, _CHANGED, _COMPLETED, _CANCELLED, _OVERDUE]

_MOST_NAMED = 200


def _emit(session: Session, event: EventType, assignment: Assignment, **more: object) -> None:
    shown = ("id", "external_id", "kind", "line_ids", "inspector", "due_on")
    event.emit(session, **{name: getattr(assignment, name) for name in shown}, **more)


def _check_lines(session: Session, ids: list[UUID]) -> None:
    lines = select(Line.id, Line.retired_at).where(Line.id.in_(ids))
    retired = {line.id: line.retired_at for line in session.execute(lines)}
    for index, id in enumerate(ids):
        field = f"line_ids[{index}]"
        if id not in retired:
            raise Invalid(f"no line has the id {id}.", code="unknown_line", field=field)
        if retired[id] is not None:
            raise Invalid(f"the line {id} is retired.", code="retired", field=field)
        if id in ids[:index]:
            raise Invalid(f"the line {id} is given twice.", field=field)


def _check_inspector(session: Session, name: str) -> None:
    keys = select(ApiKey.roles).where(ApiKey.name == name, ApiKey.revoked_at.is_(None))
    holders = keys.union_all(select(User.roles).where(User.name == name))
    if all(FIELD_WORKERS.isdisjoint(roles) for roles in session.scalars(holders)):
        raise Invalid(
            f"no valid key or user that may do field work is named {name!r}. "
            "An admin can issue a key with the role `inspector`; a user must have signed in once.",
            code="unknown_inspector",
            field="inspector",
        )


def _require_open(assignment: Assignment) -> None:
    if assignment.status != "open":
        raise Conflict(
            f"The assignment is {assignment.status}. Make a new one for further work.",
            code=f"assignment_{assignment.status}",
        )


def create(session: Session, new: NewAssignment) -> Assignment:
    _check_lines(session, new.line_ids)
    _check_inspector(session, new.inspector)
    assignment = add(session, Assignment(**new.model_dump(), status="open", earlier_inspectors=[]))
    _emit(session, _CREATED, assignment)
    return assignment


def update(session: Session, assignment: Assignment, patch: AssignmentChange) -> None:
    refuse_nulls(patch, but={"external_id", "instructions"})
    _require_open(assignment)
    if patch.line_ids is not None:
        _check_lines(session, patch.line_ids)
    version = assignment.version
    if patch.inspector is not None and patch.inspector != assignment.inspector:
        _check_inspector(session, patch.inspector)
        assignment.earlier_inspectors = [*assignment.earlier_inspectors, assignment.inspector]
    if change(session, assignment, patch).version != version:
        _emit(session, _CHANGED, assignment)


def _incomplete(progress: AssignmentProgress) -> Conflict:
    missing = [pylon for pylon in progress.pylons if pylon.status in ("pending", "started")]
    causes = [
        Cause(
            message=f"Pylon {pylon.pylon_external_id or pylon.pylon_id} on line {pylon.line_id} "
            + (
                f"needs a grade for {', '.join(pylon.missing_checkpoints) or 'any checkpoint'}."
                if pylon.missing_checkpoints or pylon.status == "started"
                else "has not been visited."
            )
        )
        for pylon in missing[:_MOST_NAMED]
    ]
    held = "".join(f" {warning.message}" for warning in progress.warnings)
    return Conflict(
        f"Pylons neither done nor skipped: {len(missing)} of {progress.total}; the assignment's "
        "progress lists them all. Upload what is missing, skip them with a reason, or send "
        f"`acknowledge_missing`.{held}",
        code="assignment_incomplete",
        errors=causes,
    )


def complete(session: Session, assignment: Assignment, completion: AssignmentCompletion) -> None:
    if assignment.status == "completed":
        return
    _require_open(assignment)
    # A device's clock may be wrong, and the line's next due date is counted from this time.
    ended = min(max(completion.completed_at or clock.now(), assignment.created_at), clock.now())
    progress = progress_of(session, assignment)
    missing = progress.pending + progress.started
    if missing and not completion.acknowledge_missing:
        raise _incomplete(progress)
    assignment.status, assignment.completed_at = "completed", ended
    assignment.closed_by, assignment.closing_remark = actor_of(session), completion.remark
    assignment.coverage = coverage(progress)
    session.flush()
    pylons = {"done": progress.done, "skipped": progress.skipped, "missing": missing}
    _emit(session, _COMPLETED, assignment, completed_at=ended, pylons=pylons)


def cancel(session: Session, assignment: Assignment, remark: str | None) -> None:
    if assignment.status == "cancelled":
        return
    _require_open(assignment)
    assignment.status, assignment.cancelled_at = "cancelled", clock.now()
    assignment.closed_by, assignment.closing_remark = actor_of(session), remark
    session.flush()
    _emit(session, _CANCELLED, assignment)


def emit_overdue(session: Session) -> None:
    """Once for each due date that an assignment passes."""
    told = exists().where(
        OverdueNotice.assignment_id == Assignment.id, OverdueNotice.due_on == Assignment.due_on
    )
    late = select(Assignment).where(
        Assignment.status == "open", Assignment.due_on < clock.today(), ~told
    )
    for assignment in session.scalars(late).all():
        add(session, OverdueNotice(assignment_id=assignment.id, due_on=assignment.due_on))
        _emit(session, _OVERDUE, assignment)
