"""Marking pylons as visited or skipped."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Pylon
from gridlife.kit import clock
from gridlife.kit.bodies import refuse_unstorable_text
from gridlife.kit.errors import Invalid
from gridlife.kit.problems import invalid
from gridlife.maintenance.assignments.schemas import NewVisit, VisitResult
from gridlife.maintenance.assignments.tables import Assignment, Visit


def _parse(item: Any, pylons: set[UUID]) -> NewVisit:
    try:
        visit = NewVisit.model_validate(item)
    except ValidationError as error:
        raise invalid(error.errors(), item) from None
    refuse_unstorable_text(item)
    if visit.pylon_id not in pylons:
        message = f"no pylon on the assignment's lines has the id {visit.pylon_id}."
        raise Invalid(message, code="unknown_pylon", field="pylon_id")
    if clock.in_future(visit.marked_at):
        message = "is in the future, and would outrank every later mark. Check the device's clock."
        raise Invalid(message, code="future_time", field="marked_at")
    return visit


def record(session: Session, assignment: Assignment, items: Sequence[Any]) -> list[VisitResult]:
    """Keep each pylon's latest mark. The caller has locked the assignment."""
    on_lines = select(Pylon.id).where(Pylon.line_id == among(assignment.line_ids))
    pylons = set(session.scalars(on_lines))
    stored = select(Visit.pylon_id, Visit.marked_at, Visit.outcome, Visit.reason).filter_by(
        assignment_id=assignment.id
    )
    marks = {id: (at, outcome, reason) for id, at, outcome, reason in session.execute(stored)}
    newer: dict[UUID, tuple[datetime, str, str]] = {}
    results = []
    for item in items:
        try:
            visit = _parse(item, pylons)
        except Invalid as error:
            results.append(
                VisitResult(
                    status="rejected", code=error.code, detail=error.detail, errors=error.errors
                )
            )
            continue
        mark = (visit.marked_at, visit.outcome, visit.reason or "")
        if visit.pylon_id not in marks or mark > marks[visit.pylon_id]:
            marks[visit.pylon_id] = newer[visit.pylon_id] = mark
        results.append(VisitResult(status="recorded"))
    if newer:
        names = ("marked_at", "outcome", "reason")
        new = insert(Visit).values(assignment_id=assignment.id)
        upsert = new.on_conflict_do_update(
            index_elements=["assignment_id", "pylon_id"],
            set_={name: new.excluded[name] for name in names},
        )
        rows = [dict(zip(names, mark, strict=True), pylon_id=id) for id, mark in newer.items()]
        session.execute(upsert, rows)
    return results
