"""How a line's grades change between inspections, with and without what was replaced."""

from collections.abc import Collection, Iterator
from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import Date, cast, func, select
from sqlalchemy.orm import Session

from gridlife.assets.condition.extent import Extent, extent_of
from gridlife.assets.condition.line import uncounted
from gridlife.assets.condition.notices import notice
from gridlife.assets.condition.schemas import (
    MOST_DATES,
    GradeChange,
    GradeComparison,
    InspectionRound,
    LineTrend,
    TrendPeriod,
    TrendQuery,
)
from gridlife.assets.condition.tally import Grading
from gridlife.assets.inspections.graded import counted, current_grades
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.inspections.uncounted import on_line
from gridlife.assets.register.tables import Component
from gridlife.engine.arrays import Floats, finite
from gridlife.engine.condition import Counts, line_grade, mean_grades
from gridlife.kit import clock
from gridlife.kit.schemas import Notice
from gridlife.kit.settings import settings


class Reading(NamedTuple):
    component_id: UUID | None
    pylon_id: UUID | None
    checkpoint: str
    grade: int
    observed_at: datetime


State = dict[tuple[UUID | None, str], Reading]
"""A day's grades, by component (or pylon, where it has none) and checkpoint."""


def line_trend(session: Session, line_id: UUID, query: TrendQuery) -> LineTrend:
    as_of = max(query.dates, default=query.as_of or clock.today())
    grading = Grading.load(session, query)
    extent = extent_of(session, line_id, query, as_of)
    inspections = _inspections(session, extent, as_of, query.gap_days)
    days = sorted(set(query.dates)) or [inspection.last_on for inspection in inspections]
    warnings = [*grading.warnings, *([] if extent.whole else extent.order_warnings())]
    if len(days) < 2:
        warnings.append(notice("too_few_inspections"))
    elif len(days) > MOST_DATES:
        warnings.append(notice("too_many_inspections", count=MOST_DATES))
    states = {day: _state(session, extent, day) for day in days[-MOST_DATES:]}
    return LineTrend(
        line_id=line_id,
        as_of=as_of,
        inspections=inspections,
        periods=[
            _period(session, line_id, grading, states, start, end)
            for start, end in pairwise(states)
        ],
        parameters=[grading.version],
        warnings=[*warnings, *uncounted(session, line_id, as_of)],
    )


def _inspections(
    session: Session, extent: Extent, as_of: date, gap_days: int
) -> list[InspectionRound]:
    local = func.timezone(str(settings().time_zone), Observation.observed_at)
    day = cast(local, Date).label("day")
    days = (
        select(day, func.count())
        .select_from(Observation)
        .outerjoin(Component, Component.id == Observation.component_id)
        .where(on_line(extent.line_id), counted(), Observation.grade.is_not(None))
        .where(Observation.observed_at <= clock.end_of(as_of))
        .where(extent.holds(func.coalesce(Component.pylon_id, Observation.pylon_id)))
        .group_by("day")
        .order_by("day")
    )
    rounds: list[InspectionRound] = []
    for seen, count in session.execute(days):
        if not rounds or (seen - rounds[-1].last_on).days > gap_days:
            rounds.append(InspectionRound(first_on=seen, last_on=seen, observations=0))
        rounds[-1].last_on = seen
        rounds[-1].observations += count
    return rounds


def _state(session: Session, extent: Extent, day: date) -> State:
    current = current_grades(clock.end_of(day), extent.line_id).c
    rows = select(*(current[name] for name in Reading._fields))
    found = map(Reading._make, session.execute(rows.where(extent.holds(current.pylon_id))))
    return {(each.component_id or each.pylon_id, each.checkpoint): each for each in found}


def _renewals(session: Session, line_id: UUID, start: date, end: date) -> set[str | None]:
    """The kinds that were installed along the whole line between the two days."""
    since = Component.service_start()
    kinds = select(Component.kind).filter_by(line_id=line_id, pylon_id=None)
    return set(
        session.scalars(kinds.where(since > clock.end_of(start), since <= clock.end_of(end)))
    )


def _period(
    session: Session,
    line_id: UUID,
    grading: Grading,
    states: dict[date, State],
    start: date,
    end: date,
) -> TrendPeriod:
    before, after = states[start], states[end]
    # A conductor is graded at the pylons, which stay when it is replaced.
    renewed = _renewals(session, line_id, start, end)
    same = [
        (old, after[key])
        for key, old in before.items()
        if key in after and (old.component_id or grading.kinds.get(old.checkpoint) not in renewed)
    ]
    regraded = [(old, new) for old, new in same if new.observed_at > old.observed_at]
    improved = sum(new.grade < old.grade for old, new in regraded)
    with_replaced = _compare(grading, before.values(), after.values())
    return TrendPeriod(
        from_date=start,
        to_date=end,
        with_replaced=with_replaced,
        like_for_like=_compare(grading, [old for old, _ in regraded], [new for _, new in regraded]),
        replaced=len(before) - len(same),
        newly_graded=len(after) - len(same),
        not_regraded=len(same) - len(regraded),
        improved=improved,
        warnings=list(_warnings(with_replaced, improved, len(same) - len(regraded))),
    )


def _compare(
    grading: Grading, old: Collection[Reading], new: Collection[Reading]
) -> GradeComparison:
    before, after = grading.count(old), grading.count(new)
    weights = grading.weights * (before.any(1) & after.any(1))
    means = line_grade(before, weights), line_grade(after, weights)
    return GradeComparison(
        **_change(before.sum(0), after.sum(0), *means),
        checkpoints={
            code: GradeChange(**_change(was, now, mean_grades(was), mean_grades(now)))
            for code, was, now in zip(grading.kinds, before, after, strict=True)
            if was.any() or now.any()
        },
    )


def _change(before: Counts, after: Counts, old_mean: Floats, new_mean: Floats) -> dict[str, Any]:
    return {
        "mean_grade_before": finite(old_mean),
        "mean_grade_after": finite(new_mean),
        "change": finite(new_mean - old_mean),
        "counts_before": before.tolist(),
        "counts_after": after.tolist(),
    }


def _warnings(whole: GradeComparison, improved: int, not_regraded: int) -> Iterator[Notice]:
    if names := ", ".join(code for code, c in whole.checkpoints.items() if c.change is None):
        yield notice("checkpoints_graded_once", checkpoints=names)
    if not_regraded:
        yield notice("not_regraded", count=not_regraded)
    if improved:
        yield notice("improved_without_replacement", count=improved)
