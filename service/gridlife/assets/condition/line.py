"""The condition of a line or of its stretches: the spread of grades, their mean and the worst."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any
from uuid import UUID

import numpy as np
from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from gridlife.assets.condition.extent import Extent, extent_of
from gridlife.assets.condition.notices import notice
from gridlife.assets.condition.schemas import (
    ConditionOverview,
    ConditionQuery,
    Finding,
    LineCondition,
    LineStretches,
    Stretch,
    StretchesQuery,
)
from gridlife.assets.condition.tally import Grading, Tally
from gridlife.assets.inspections.graded import GIVEN_LINE, GIVEN_MOMENT, current_grades
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.inspections.uncounted import uncounted_grades
from gridlife.assets.register.tables import Component, Pylon
from gridlife.engine.condition import worst_run
from gridlife.kit import clock
from gridlife.kit.schemas import Notice

FLAGS = ("danger_to_public", "climbing_ban", "unwanted_component", "unwanted_design")
"""The gravest first."""
WORST_OF_A_STRETCH = 3

_STANDING = select(Component.pylon_id, Component.kind).where(
    Component.line_id == GIVEN_LINE, Component.stood_at(GIVEN_MOMENT)
)


@dataclass
class Spot:
    """What stands at one pylon or, with no id, along the whole line."""

    id: UUID | None = None
    external_id: str | None = None
    kinds: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def line_condition(session: Session, line_id: UUID, query: ConditionQuery) -> LineCondition:
    as_of = query.as_of or clock.today()
    grading = Grading.load(session, query)
    extent = extent_of(session, line_id, query, as_of)
    spots, along = _spots(session, extent, as_of)
    if extent.whole:
        spots.append(along)
    overview = grading.overview(_tally(spots))
    return LineCondition(
        **dict(overview),
        line_id=line_id,
        as_of=as_of,
        worst=_worst(spots, query.worst_limit),
        parameters=[grading.version],
        warnings=[
            *_gaps(overview),
            *grading.warnings,
            *([] if extent.whole else _of_stretches(extent, along)),
            *uncounted(session, line_id, as_of),
        ],
    )


def line_stretches(session: Session, line_id: UUID, query: StretchesQuery) -> LineStretches:
    as_of = query.as_of or clock.today()
    grading = Grading.load(session, query)
    extent = extent_of(session, line_id, query, as_of)
    spots, along = _spots(session, extent, as_of)
    length = min(query.pylons_per_stretch, len(spots) or 1)

    def stretch(start: int) -> Stretch:
        run = spots[start : start + length]
        assert run[0].id
        assert run[-1].id
        return Stretch(
            **dict(grading.overview(_tally(run))),
            from_pylon_id=run[0].id,
            from_pylon_external_id=run[0].external_id,
            to_pylon_id=run[-1].id,
            to_pylon_external_id=run[-1].external_id,
            worst=_worst(run, WORST_OF_A_STRETCH),
        )

    by_pylon = np.array([grading.count(spot.findings) for spot in spots])
    worst = worst_run(by_pylon, grading.weights, length) if spots else None
    overview = grading.overview(_tally(spots))
    return LineStretches(
        line_id=line_id,
        as_of=as_of,
        mean_grade=overview.mean_grade,
        stretches=[stretch(start) for start in range(0, len(spots), length)],
        worst_stretch=None if worst is None else stretch(worst),
        parameters=[grading.version],
        warnings=[
            *_gaps(overview),
            *grading.warnings,
            *_of_stretches(extent, along),
            *uncounted(session, line_id, as_of),
        ],
    )


@cache
def _findings() -> Select[*tuple[Any, ...]]:
    current = current_grades(GIVEN_MOMENT, GIVEN_LINE)
    return (
        select(
            *(column for column in current.c if column.name in Finding.model_fields),
            Pylon.external_id.label("pylon_external_id"),
            *(getattr(Observation, name) for name in (*FLAGS, "remark")),
        )
        .join_from(current, Observation, Observation.id == current.c.observation_id)
        .outerjoin(Pylon, Pylon.id == current.c.pylon_id)
        .order_by(current.c.checkpoint, current.c.component_id)
    )


def _spots(session: Session, extent: Extent, as_of: date) -> tuple[list[Spot], Spot]:
    """The extent's pylons in order, and what lies along the line at no pylon."""
    given = {"moment": clock.end_of(as_of), "line": extent.line_id}
    spots: defaultdict[UUID | None, Spot] = defaultdict(Spot)
    spots.update({pylon.id: Spot(pylon.id, pylon.external_id) for pylon in extent.pylons})
    found = session.execute(_findings(), given)
    names = list(found.keys())
    for row in found.all():
        finding = Finding.model_validate(dict(zip(names, row, strict=True)))
        spots[finding.pylon_id].findings.append(finding)
    for pylon_id, kind in session.execute(_STANDING, given):
        spots[pylon_id].kinds.append(kind)
    return [spots[p.id] for p in extent.pylons if p.stood or spots[p.id].findings], spots[None]


def _tally(spots: list[Spot]) -> Tally:
    findings = [finding for spot in spots for finding in spot.findings]
    of_components = [finding for finding in findings if finding.component_id]
    return Tally(
        grades=Counter((finding.checkpoint, finding.grade) for finding in findings),
        components=Counter(kind for spot in spots for kind in spot.kinds),
        graded_components=Counter(finding.checkpoint for finding in of_components),
        components_with_a_grade=len({finding.component_id for finding in of_components}),
        pylons=sum(1 for spot in spots if spot.id),
        graded_pylons=sum(1 for spot in spots if spot.id and spot.findings),
    )


def _worst(spots: Iterable[Spot], limit: int) -> list[Finding]:
    return sorted(
        (finding for spot in spots for finding in spot.findings),
        key=lambda finding: [getattr(finding, name) for name in ("grade", *FLAGS)],
        reverse=True,
    )[:limit]


def _gaps(overview: ConditionOverview) -> Iterator[Notice]:
    checkpoints = overview.checkpoints.items()
    if names := ", ".join(code for code, c in checkpoints if c.weight and c.mean_grade is None):
        yield notice("ungraded_checkpoints", checkpoints=names)
    if overview.ungraded_pylons and overview.worst_grade:
        yield notice("ungraded_pylons", count=overview.ungraded_pylons, pylons=overview.pylons)


def _of_stretches(extent: Extent, along: Spot) -> Iterator[Notice]:
    yield from extent.order_warnings()
    if count := len(along.findings):
        yield notice("grades_without_pylon", count=count)


def uncounted(session: Session, line_id: UUID, as_of: date) -> Iterator[Notice]:
    if count := uncounted_grades(session, line_id, clock.end_of(as_of)):
        yield notice("uncounted_grades", count=count)
