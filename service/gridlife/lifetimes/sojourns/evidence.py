"""Turns stored inspections or inline pairs into the pairs that the likelihood can use."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby, pairwise
from typing import Any
from uuid import UUID

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gridlife.assets.inspections.graded import readings_at
from gridlife.assets.inspections.tables import Observation
from gridlife.assets.register.tables import Component, Pylon
from gridlife.kit import clock
from gridlife.lifetimes.sojourns.schemas import (
    MAX_FLAGGED,
    Evidence,
    GradeImprovement,
    InspectionPair,
    PairSample,
)
from gridlife.maintenance.work_orders.tables import Task

_DAYS_PER_YEAR = 365.25


class _Tally:
    def __init__(self) -> None:
        self.sample = PairSample()
        self._usable: Counter[tuple[int, int, float]] = Counter()
        self._improvements: list[GradeImprovement] = []

    def add(
        self, first: int, second: int, years: float, count: int, worked_on: bool, **which: Any
    ) -> None:
        """Work censors a pair whatever its outcome; keeping only those that worsened would bias."""
        if worked_on:
            self.sample.pairs_censored += count
        elif second < first:
            self.sample.pairs_improved += count
            if len(self._improvements) < MAX_FLAGGED:
                flagged = GradeImprovement(from_grade=first, to_grade=second, count=count, **which)
                self._improvements.append(flagged)
        elif first == 5:
            self.sample.pairs_from_grade_5 += count
        else:
            self._usable[first, second, years] += count

    def evidence(self) -> Evidence:
        self.sample.pairs_used = self._usable.total()
        pairs = [(*key, count) for key, count in sorted(self._usable.items())]
        return Evidence(pairs=pairs, sample=self.sample, improvements=self._improvements)


def from_pairs(pairs: Sequence[InspectionPair]) -> Evidence:
    tally = _Tally()
    for index, pair in enumerate(pairs):
        tally.add(
            pair.from_grade,
            pair.to_grade,
            pair.interval_years,
            pair.count,
            pair.work_between is not None,
            pair_index=index,
            component=pair.component,
        )
    return tally.evidence()


@dataclass(frozen=True)
class _Visit:
    day: date
    at: datetime
    grade: int
    observation_id: UUID


def _visits(readings: Iterable[Any]) -> Iterator[_Visit]:
    """A component's grade at the end of each day it was seen: that of its worst checkpoint."""
    current: dict[str, int] = {}
    for day, seen in groupby(readings, lambda row: clock.local_date(row.observed_at)):
        for row in seen:
            current[row.checkpoint] = row.grade
        yield _Visit(day, row.observed_at, max(current.values()), row.observation_id)


def _repairs(session: Session) -> dict[UUID | None, list[datetime]]:
    """When each component was repaired; by pylon where the task names no component."""
    done = select(func.coalesce(Task.component_id, Task.pylon_id), Task.done_at).where(
        Task.kind == "repair", Task.status == "done"
    )
    repairs: dict[UUID | None, list[datetime]] = defaultdict(list)
    for target, moment in session.execute(done):
        if target and moment:
            repairs[target].append(moment)
    return dict(repairs)


def from_register(
    session: Session, kind: str, material: str | None, lines: Sequence[UUID] | None, as_of: date
) -> Evidence:
    """Successive gradings of each component, also of those that have since been replaced."""
    end = clock.end_of(as_of)
    # Each reading is taken at its own time. At one fixed moment only the survivors would count.
    readings = readings_at(Observation.observed_at, lines).c
    query = (
        select(
            readings.component_id,
            readings.pylon_id,
            readings.observation_id,
            readings.checkpoint,
            readings.grade,
            readings.observed_at,
            Component.retired_at,
            func.coalesce(Component.external_id, Pylon.external_id).label("name"),
        )
        .join(Component, Component.id == readings.component_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .where(Component.kind == kind, readings.observed_at <= end)
        .order_by(Component.id, readings.observed_at, readings.grade, readings.observation_id)
    )
    if material is not None:
        query = query.where(Component.material == material)

    repairs, tally = _repairs(session), _Tally()
    pairs: dict[tuple[UUID, UUID], tuple[_Visit, _Visit, Any]] = {}
    worked_on: set[tuple[UUID, UUID]] = set()
    components = once = censored = 0
    rows = session.execute(query.execution_options(yield_per=10_000))
    for id, group in groupby(rows, lambda row: row.component_id):
        history = list(group)
        component, visits = history[0], list(_visits(history))
        components += 1
        once += len(visits) == 1
        retired = component.retired_at is not None and component.retired_at <= end
        censored += retired and visits[-1].grade < 5
        repaired = repairs.get(id, []) + repairs.get(component.pylon_id, [])
        for first, second in pairwise(visits):
            # One grade for a pylon's two poles is one piece of evidence. Work on either censors it.
            key = first.observation_id, second.observation_id
            pairs.setdefault(key, (first, second, component))
            if any(first.at < moment <= second.at for moment in repaired):
                worked_on.add(key)
    for key, (first, second, component) in pairs.items():
        tally.add(
            first.grade,
            second.grade,
            (second.day - first.day).days / _DAYS_PER_YEAR,
            1,
            key in worked_on,
            component=component.name,
            component_id=component.component_id,
            from_date=first.day,
            to_date=second.day,
        )
    tally.sample.components = components
    tally.sample.components_graded_once = once
    tally.sample.components_censored = censored
    return tally.evidence()
