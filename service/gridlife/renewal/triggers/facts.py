"""What the rules read. Each fact is fetched for all the lines at once, when first needed."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from uuid import UUID

import numpy as np
from sqlalchemy import case, func, select
from sqlalchemy.orm import Session

from gridlife.assets.condition.extent import Place, pylon_stood
from gridlife.assets.condition.grid import tallies
from gridlife.assets.condition.tally import Grading, Tally
from gridlife.assets.inspections.graded import current_grades
from gridlife.assets.register.areas import among
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.engine.arrays import finite
from gridlife.engine.condition import Counts, line_grade
from gridlife.kit import clock
from gridlife.maintenance.assignments.due import due_lines
from gridlife.maintenance.assignments.intervals import InspectionIntervals
from gridlife.maintenance.assignments.schemas import DueLine
from gridlife.renewal.triggers.flags import Flag, standing_flags

Years = Counter[tuple[str | None, int | None]]
"""How many there are by kind and year installed."""


@dataclass
class Facts:
    session: Session
    as_of: date
    line_ids: list[UUID]
    grading: Grading
    intervals: InspectionIntervals
    whole_grid: bool = False

    @property
    def moment(self) -> datetime:
        return clock.end_of(self.as_of)

    @cached_property
    def tallies(self) -> defaultdict[UUID, Tally]:
        return tallies(self.session, self.as_of, None if self.whole_grid else self.line_ids)

    @cached_property
    def mean_grades(self) -> dict[UUID, float | None]:
        counts = {id: self.grading.array(self.tallies[id].grades) for id in self.line_ids}
        return {id: finite(line_grade(each, self.grading.weights)) for id, each in counts.items()}

    def worst_grade(self, line_id: UUID) -> int | None:
        return max((grade for _, grade in self.tallies[line_id].grades), default=None)

    @cached_property
    def pylon_grades(self) -> dict[UUID, tuple[list[Place], Counts]]:
        """Each graded line's pylons in order, and their counts by checkpoint and grade."""
        codes = list(self.grading.kinds)
        current = current_grades(self.moment, None if self.whole_grid else self.line_ids).c
        cell = case({code: 5 * at for at, code in enumerate(codes)}, value=current.checkpoint)
        graded = (
            select(current.pylon_id, func.array_agg(cell + current.grade - 1))
            .where(current.checkpoint.in_(codes))
            .group_by(current.pylon_id)
        )
        cells: dict[UUID, list[int]] = dict(self.session.execute(graded).all())
        pylons = select(
            Pylon.line_id, Pylon.id, Pylon.external_id, Pylon.sequence, pylon_stood(self.as_of)
        ).where(Pylon.line_id == among([id for id in self.line_ids if self.tallies[id].grades]))
        places = defaultdict(list)
        for line_id, id, external_id, sequence, stood in self.session.execute(pylons):
            if stood or id in cells:
                places[line_id].append(Place(id, external_id, sequence, stood))
        lines, width = {}, 5 * len(codes)
        for line_id, row in places.items():
            row.sort(key=Place.order)
            flat = [at * width + n for at, place in enumerate(row) for n in cells.get(place.id, ())]
            counts = np.bincount(np.array(flat, dtype=np.int64), minlength=len(row) * width)
            lines[line_id] = row, counts.reshape(len(row), len(codes), 5)
        return lines

    @cached_property
    def years(self) -> defaultdict[UUID, Years]:
        """A missing year is the pylon's, or else the line's.

        A line with no components has its pylons, or else itself, under the kind None.
        """
        found: defaultdict[UUID, Years] = defaultdict(Counter)
        year = Component.year_or_inherited()
        components = (
            select(Line.id, Component.kind, year, func.count())
            .join_from(Component, Line, Line.id == Component.line_id)
            .outerjoin(Pylon, Pylon.id == Component.pylon_id)
            .where(Line.id == among(self.line_ids), Component.stood_at(self.moment))
            .group_by(Line.id, Component.kind, year)
        )
        for line_id, kind, installed, count in self.session.execute(components):
            found[line_id][kind, installed] = count
        year = func.coalesce(Pylon.installed_year, Line.installed_year)
        bare = (
            select(Line.id, year, func.count())
            .outerjoin(Pylon, (Pylon.line_id == Line.id) & pylon_stood(self.as_of))
            .where(Line.id == among([id for id in self.line_ids if id not in found]))
            .group_by(Line.id, year)
        )
        for line_id, installed, count in self.session.execute(bare):
            found[line_id][None, installed] = count
        return found

    @cached_property
    def flags(self) -> list[Flag]:
        return standing_flags(self.session, self.moment, self.line_ids)

    @cached_property
    def due_surveys(self) -> list[DueLine]:
        return due_lines(
            self.session, self.as_of, self.intervals, kinds=["survey"], line_ids=self.line_ids
        )
