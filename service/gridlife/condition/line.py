"""A line's condition: the spread of its grades, their weighted mean, and the worst of them."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.catalogue.store import by_code
from gridlife.catalogue.tables import Checkpoint
from gridlife.condition.weights import GRADE_WEIGHTS
from gridlife.inspections.graded import current_grades
from gridlife.inspections.uncounted import uncounted_grades
from gridlife.kit import clock
from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.parameters.store import load
from gridlife.register.tables import Component, Pylon

WORST_SHOWN = 20


class CheckpointCondition(Schema):
    mean_grade: float | None
    counts: list[int]
    """How many have grade 1, 2, 3, 4 and 5."""
    ungraded: int
    """Components of the checkpoint's kind that have no grade."""
    weight: float


class Finding(Schema):
    pylon_id: UUID | None
    pylon_external_id: str | None
    component_id: UUID | None
    checkpoint: str
    grade: int
    observed_at: datetime
    observation_id: UUID


class LineCondition(Schema):
    line_id: UUID
    as_of: date
    mean_grade: float | None
    """The weighted mean of the checkpoints' mean grades; null if nothing is graded."""
    checkpoints: dict[str, CheckpointCondition]
    worst: list[Finding]
    """The 20 worst grades, worst first. A good mean can hide them."""
    parameters: list[ParameterVersion]
    warnings: list[Notice]


def line_condition(session: Session, line_id: UUID, as_of: date) -> LineCondition:
    moment = clock.end_of(as_of)
    weights, version = load(session, GRADE_WEIGHTS)
    current = current_grades(moment, line_id)
    findings = session.execute(
        select(current, Pylon.external_id.label("pylon_external_id"))
        .outerjoin(Pylon, Pylon.id == current.c.pylon_id)
        .order_by(current.c.grade.desc(), Pylon.sequence, Pylon.id, current.c.checkpoint)
    ).all()
    standing = select(Component.kind).filter_by(line_id=line_id).where(Component.stood_at(moment))
    components = Counter(session.scalars(standing))
    graded_components = Counter(found.checkpoint for found in findings if found.component_id)
    tally = Counter((found.checkpoint, found.grade) for found in findings)

    checkpoints = {}
    for code, checkpoint in by_code(session, Checkpoint).items():
        counts = [tally[code, grade] for grade in range(1, 6)]
        if any(counts) or weights.weights.get(code):
            total = sum(grade * count for grade, count in enumerate(counts, 1))
            checkpoints[code] = CheckpointCondition(
                mean_grade=total / sum(counts) if total else None,
                counts=counts,
                ungraded=components[checkpoint.kind or ""] - graded_components[code],
                weight=weights.weights.get(code, 0),
            )
    means = {code: checkpoint.mean_grade for code, checkpoint in checkpoints.items()}
    ungraded = [code for code in weights.weights if means.get(code) is None]
    return LineCondition(
        line_id=line_id,
        as_of=as_of,
        mean_grade=weights.line_grade(means),
        checkpoints=checkpoints,
        worst=[Finding.model_validate(found) for found in findings[:WORST_SHOWN]],
        parameters=[version],
        warnings=list(_warnings(ungraded, uncounted_grades(session, line_id, moment))),
    )


def _warnings(ungraded: list[str], uncounted: int) -> Iterator[Notice]:
    if names := ", ".join(ungraded):
        yield Notice(
            code="ungraded_checkpoints",
            message=f"The line's grade omits these checkpoints, where nothing is graded: {names}.",
            values={"checkpoints": names},
        )
    if uncounted:
        yield Notice(
            code="uncounted_grades",
            message=f"Grades not counted: {uncounted}. They are held for review, or were given to "
            "something that the register has as retired.",
            values={"count": uncounted},
        )
