"""Which lines are due for a survey, an inspection or a patrol, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from math import ceil
from typing import Literal
from uuid import UUID

from sqlalchemy import exists, func, select, union_all
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import counted
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.maintenance.assignments.intervals import INTERVALS, InspectionIntervals, months_after
from gridlife.maintenance.assignments.progress import coverage, progress_of
from gridlife.maintenance.assignments.schemas import AssignmentKind, DueLine, DueReason
from gridlife.maintenance.assignments.tables import Assignment, NextSurvey

KINDS: tuple[AssignmentKind, ...] = ("survey", "inspection", "patrol")
"""The most thorough first. Each also does the work of those after it."""


@dataclass(frozen=True)
class _Done:
    at: datetime
    source: Literal["assignment", "observations"]


_Key = tuple[UUID, str]
"""A line's id and a kind of work."""


def _served_by(kind: str) -> tuple[AssignmentKind, ...]:
    return KINDS[KINDS.index(kind) :]


def set_next_survey(
    session: Session, line_id: UUID, due_on: date | None, reason: str | None = None
) -> NextSurvey:
    """The date holds in place of the interval until the line is next surveyed. None clears it."""
    values = {"due_on": due_on, "reason": reason, "set_at": clock.now()}
    stored = (
        insert(NextSurvey)
        .values(line_id=line_id, **values)
        .on_conflict_do_update(index_elements=["line_id"], set_=values)
        .returning(NextSurvey)
    )
    return session.scalars(stored, execution_options={"populate_existing": True}).one()


def _graded(
    session: Session, moment: datetime, sizes: dict[UUID, int], share: float
) -> dict[UUID, datetime]:
    """By line, the latest time since which enough of its pylons have been graded.

    So a few fresh grades do not pass for a survey, and one that took weeks still counts.
    """
    lighter = exists().where(
        Assignment.id == Observation.assignment_id, Assignment.kind != "survey"
    )
    grades = (
        counted(),
        Observation.grade.is_not(None),
        Observation.observed_at <= moment,
        ~lighter,
    )
    seen = union_all(
        select(Observation.pylon_id, Observation.observed_at).where(*grades),
        select(Component.pylon_id, Observation.observed_at)
        .join(Component, Component.id == Observation.component_id)
        .where(*grades, Observation.pylon_id.is_(None)),
    ).subquery()
    latest = (
        select(Pylon.line_id, func.max(seen.c.observed_at).label("at"))
        .join(seen, seen.c.pylon_id == Pylon.id)
        .where(Pylon.line_id == among(list(sizes)), Pylon.not_retired_by(moment))
        .group_by(Pylon.id)
        .subquery()
    )
    found = {}
    by_line = select(latest.c.line_id, func.array_agg(latest.c.at)).group_by(latest.c.line_id)
    for line_id, times in session.execute(by_line):
        enough = max(1, ceil(round(share * sizes[line_id], 9)))
        if len(times) >= enough:
            found[line_id] = sorted(times)[-enough]
    return found


def _last_done(
    session: Session, moment: datetime, sizes: dict[UUID, int], share: float
) -> dict[_Key, _Done]:
    last: dict[_Key, _Done] = {}
    graded = _graded(session, moment, sizes, share)
    completed = (
        select(Assignment)
        .where(Assignment.completed_at <= moment, Assignment.line_ids.overlap(list(sizes)))
        .order_by(Assignment.completed_at.desc())
    )
    for assignment in session.scalars(completed).all():
        lines = [id for id in assignment.line_ids if (id, assignment.kind) not in last]
        covered = assignment.coverage or {}
        if any(covered[str(id)] < share for id in lines):
            covered = coverage(progress_of(session, assignment))  # Uploads may have come since.
        for id in lines:
            if (at := assignment.completed_at) is None or covered[str(id)] < share:
                continue
            if assignment.kind == "survey" and assignment.created_at <= graded.get(id, at) <= at:
                at = graded.get(id, at)  # The line may have been walked long before the last one.
            for kind in _served_by(assignment.kind):
                if (id, kind) not in last or at > last[id, kind].at:
                    last[id, kind] = _Done(at, "assignment")
    for id, at in graded.items():
        for kind in KINDS:
            if (id, kind) not in last or at > last[id, kind].at + clock.CLOCK_SKEW:
                last[id, kind] = _Done(at, "observations")
    return last


def _open_assignments(session: Session) -> dict[_Key, Assignment]:
    found: dict[_Key, Assignment] = {}
    rows = select(Assignment).filter_by(status="open").order_by(Assignment.due_on, Assignment.id)
    for assignment in session.scalars(rows):
        for line_id in assignment.line_ids:
            for kind in _served_by(assignment.kind):
                found.setdefault((line_id, kind), assignment)
    return found


def _when(
    kind: str, months: int, done: _Done | None, built: int | None, as_of: date
) -> tuple[DueReason, date | None, str]:
    """The reason, the due date and the explanation, by the interval."""
    every = f"the {kind} interval is {months} months"
    if done is not None:
        day = clock.local_date(done.at)
        return "interval", months_after(day, months), f"Last done on {day}, and {every}."
    if built is not None and (first := months_after(date(built, 12, 31), months)) >= as_of:
        return "new_line", first, f"Built in {built}, and {every}."
    return "no_record", None, f"No {kind} of most of the line is on record."


def urgency(line: DueLine) -> tuple[date, UUID, int]:
    return line.due_on or date.min, line.line_id, KINDS.index(line.kind)


def due_lines(
    session: Session,
    as_of: date,
    intervals: InspectionIntervals | None = None,
    *,
    kinds: Sequence[AssignmentKind] = KINDS,
    within_days: int = 0,
    line_ids: Sequence[UUID] | None = None,
) -> list[DueLine]:
    """An entry for each line and kind of work that is due: no record first, then by date."""
    intervals = intervals or load(session, INTERVALS)[0]
    moment, horizon = clock.end_of(as_of), as_of + timedelta(days=within_days)
    pylons = select(func.count()).where(Pylon.line_id == Line.id, Pylon.not_retired_by(moment))
    rows = select(
        Line.id, Line.external_id, Line.name, Line.installed_year, pylons.scalar_subquery()
    ).where(Line.not_retired_by(moment))
    rows = rows.where(func.coalesce(Line.installed_year, 0) <= as_of.year)
    if line_ids is not None:
        rows = rows.where(Line.id == among(list(line_ids)))
    lines = session.execute(rows.add_columns(Line.survey_interval_years)).all()
    sizes = {id: size for id, _, _, _, size, _ in lines}
    last = _last_done(session, moment, sizes, intervals.min_covered_share)
    assigned = _open_assignments(session)
    dated = select(NextSurvey).where(NextSurvey.due_on.is_not(None), NextSurvey.set_at <= moment)
    set_dates = {row.line_id: row for row in session.scalars(dated)}

    found = []
    for id, external_id, name, built, size, own_years in lines:
        for kind in kinds:
            done, months = last.get((id, kind)), intervals.months(kind)
            if kind == "survey" and own_years is not None:
                months = 12 * own_years
            chosen = set_dates.get(id) if kind == "survey" else None
            reason: DueReason
            if chosen and (done is None or done.at < chosen.set_at):
                reason, due_on = "set_date", chosen.due_on
                explanation = f"The next survey is set to {due_on}. {chosen.reason or ''}".strip()
            elif months and size:
                reason, due_on, explanation = _when(kind, months, done, built, as_of)
            else:
                continue
            if due_on is not None and due_on > horizon:
                continue
            assignment = assigned.get((id, kind))
            found.append(
                DueLine(
                    line_id=id,
                    line_external_id=external_id,
                    line_name=name,
                    pylons=size,
                    kind=kind,
                    reason=reason,
                    explanation=explanation,
                    due_on=due_on,
                    days_overdue=(as_of - due_on).days if due_on else None,
                    last_done_on=clock.local_date(done.at) if done else None,
                    last_done_source=done.source if done else None,
                    assignment_id=assignment.id if assignment else None,
                    assignment_due_on=assignment.due_on if assignment else None,
                )
            )
    return sorted(found, key=urgency)
