"""Grades of 5, climbing bans and dangers to the public: what no assessment may overlook."""

from collections.abc import Sequence
from datetime import date
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, Row, and_, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.inspections.graded import current_grades
from gridlife.assets.inspections.tables import Observation
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.maintenance.deviations.tables import OPEN, Deviation
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.surveyed import SurveyedLine
from gridlife.renewal.assessments.tables import Assessment
from gridlife.renewal.proposals.schemas import ReplacedComponent

Findings = Sequence[Row[*tuple[Any, ...]]]
_FLAGS = ("climbing_ban", "danger_to_public")


def findings(session: Session, line_id: UUID, day: date) -> Findings:
    """The grades of `day` that are a 5, or have a flag that no deviation has settled.

    An open deviation keeps its flag standing, though a later grade leaves the flag out.
    """
    grades = current_grades(clock.end_of(day), line_id)
    found = grades.c

    def stands(flag: str) -> ColumnElement[bool]:
        deviations = select(Deviation.id).where(
            or_(
                Deviation.component_id == found.component_id,
                and_(
                    Deviation.component_id.is_(None),
                    Deviation.pylon_id == found.pylon_id,
                ),
            ),
            Deviation.checkpoint == found.checkpoint,
            Deviation.trigger == flag,
            ~Deviation.withdrawn,
        )
        settled = deviations.where(
            or_(
                Deviation.observation_id == Observation.id,
                func.coalesce(Deviation.closed_at, Deviation.reviewed_at) >= found.observed_at,
            )
        )
        still_open = deviations.where(Deviation.status.in_(OPEN))
        return or_(still_open.exists(), and_(getattr(Observation, flag), ~settled.exists()))

    flags = [stands(flag).label(flag) for flag in _FLAGS]
    noted = [getattr(Observation, flag).label(f"{flag}_noted") for flag in _FLAGS]
    return session.execute(
        select(
            *(found[name] for name in ("component_id", "pylon_id", "checkpoint", "grade")),
            func.coalesce(Checkpoint.kind, Checkpoint.code).label("kind"),
            *flags,
            *noted,
        )
        .join_from(grades, Observation, Observation.id == found.observation_id)
        .join(Checkpoint, Checkpoint.code == found.checkpoint)
        .where(or_(found.grade == 5, *(stands(flag) for flag in _FLAGS)))
    ).all()


def flagged_left(found: Findings, replaced: Sequence[ReplacedComponent]) -> int:
    """How many of the flagged components are not among those replaced."""
    flagged = {
        row.component_id or (row.pylon_id, row.kind)
        for row in found
        if row.climbing_ban or row.danger_to_public
    }
    return len(flagged - {part.component_id or (part.pylon_id, part.kind) for part in replaced})


def unsurveyed(session: Session, assessment: Assessment) -> list[Notice]:
    """What is known today, and is not in the frozen survey."""
    today = findings(session, assessment.line_id, clock.today())
    if not today:
        return []
    grades = SurveyedLine.model_validate(assessment.surveyed_line).grades
    frozen = {(g.component_id or g.pylon_id, g.checkpoint): g for g in grades}
    fives = flagged = 0
    for row in today:
        then = frozen.get((row.component_id or row.pylon_id, row.checkpoint))
        fives += row.grade == 5 and not (then and then.grade == 5)
        flagged += any(
            getattr(row, f) and getattr(row, f"{f}_noted") and not (then and getattr(then, f))
            for f in _FLAGS
        )
    counts = {"grade_5_since": fives, "danger_since": flagged}
    return [notice(code, count=count) for code, count in counts.items() if count]
