"""How far an assignment has come. It is worked out when read, so late uploads count too."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from uuid import UUID

from sqlalchemy import and_, exists, func, select, union
from sqlalchemy.orm import Session, aliased

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import counted
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock
from gridlife.maintenance.assignments.notices import notice
from gridlife.maintenance.assignments.schemas import (
    AssignmentProgress,
    LineProgress,
    ProgressCounts,
    PylonProgress,
    PylonStatus,
)
from gridlife.maintenance.assignments.tables import Assignment, Visit

_HEAD_START = timedelta(days=30)
"""An assignment may be entered after the work began, but old grades make no new survey."""
_NAMED = aliased(Component)  # Made once, since a new alias is slow to use.


def _made_for(session: Session, assignment: Assignment) -> list[UUID]:
    """Observations that name it, its inspector's others while it was open, and corrections."""
    end = assignment.completed_at or assignment.cancelled_at or clock.now()
    made = union(
        select(Observation.id).where(
            Observation.assignment_id == assignment.id,
            Observation.observed_at >= assignment.created_at - _HEAD_START,
        ),
        select(Observation.id).where(
            Observation.inspector.in_([assignment.inspector, *assignment.earlier_inspectors]),
            Observation.observed_at.between(
                assignment.created_at - clock.CLOCK_SKEW, end + clock.CLOCK_SKEW
            ),
            ~exists().where(Assignment.id == Observation.assignment_id),
        ),
    )
    found = new = set(session.scalars(made))
    while new:
        corrections = select(Observation.id).where(Observation.corrects_id == among(list(new)))
        new = set(session.scalars(corrections)) - found
        found = found | new
    return list(found)


def _needed(session: Session, assignment: Assignment, moment: datetime) -> dict[UUID, set[str]]:
    """By pylon, the first graded checkpoint of each kind of component that it carries."""
    first: dict[str | None, str] = {}
    for code, checkpoint in by_code(session, Checkpoint).items():
        if checkpoint.takes == "grade":
            first.setdefault(checkpoint.kind, code)
    carried = (
        select(Component.pylon_id, func.array_agg(Component.kind))
        .where(Component.line_id == among(assignment.line_ids), Component.stood_at(moment))
        .group_by(Component.pylon_id)
    )
    return {
        pylon_id: {first[kind] for kind in kinds if kind in first}
        for pylon_id, kinds in session.execute(carried)
        if pylon_id is not None
    }


def _counts(pylons: Sequence[PylonProgress]) -> dict[str, int]:
    found = Counter[str](pylon.status for pylon in pylons)
    return {name: found[name] for name in ProgressCounts.model_fields} | {"total": len(pylons)}


def progress_of(session: Session, assignment: Assignment) -> AssignmentProgress:
    moment = assignment.completed_at or assignment.cancelled_at or clock.now()
    made = Observation.id == among(_made_for(session, assignment))
    named = _NAMED
    place = func.coalesce(Observation.pylon_id, named.pylon_id)
    graded = func.array_agg(Observation.checkpoint).filter(Observation.grade.is_not(None))
    observed = (
        select(place, func.count(), graded)
        .select_from(Observation)
        .outerjoin(
            named, and_(Observation.pylon_id.is_(None), named.id == Observation.component_id)
        )
        .where(made, counted())
        .group_by(place)
    )
    seen = {id: (count, set(codes or ())) for id, count, codes in session.execute(observed)}
    marks = select(Visit.pylon_id, Visit.outcome, Visit.reason).filter_by(
        assignment_id=assignment.id
    )
    visits = {id: (outcome, reason) for id, outcome, reason in session.execute(marks)}
    survey = assignment.kind == "survey"
    needed = _needed(session, assignment, moment) if survey else {}

    by_line: dict[UUID, list[PylonProgress]] = defaultdict(list)
    along = (
        select(Pylon.id, Pylon.external_id, Pylon.line_id)
        .where(Pylon.line_id == among(assignment.line_ids), Pylon.not_retired_by(moment))
        .order_by(Pylon.sequence, Pylon.id)
    )
    for id, external_id, line_id in session.execute(along):
        count, codes = seen.get(id, (0, set()))
        outcome, reason = visits.get(id, (None, None))
        missing = needed.get(id, set()) - codes
        reached = count > 0 or outcome == "visited"
        status: PylonStatus = "started" if reached else "pending"
        if (codes and not missing) if survey else reached:
            status = "done"
        elif outcome == "skipped":
            status = "skipped"
        by_line[line_id].append(
            PylonProgress(
                pylon_id=id,
                pylon_external_id=external_id,
                line_id=line_id,
                status=status,
                observations=count,
                missing_checkpoints=sorted(missing),
                skip_reason=reason if status == "skipped" else None,
            )
        )

    warnings = []
    if held := session.scalar(select(func.count()).where(made, Observation.status == "held")):
        warnings.append(notice("held_observations", count=held))
    pylons = [pylon for line_id in assignment.line_ids for pylon in by_line[line_id]]
    return AssignmentProgress(
        **_counts(pylons),
        lines=[LineProgress(line_id=id, **_counts(by_line[id])) for id in assignment.line_ids],
        pylons=pylons,
        warnings=warnings,
    )


def coverage(progress: AssignmentProgress) -> dict[str, float]:
    """By line id, the share of its pylons that are done. A skipped pylon was not looked at."""
    return {
        str(line.line_id): line.done / line.total if line.total else 1.0 for line in progress.lines
    }
