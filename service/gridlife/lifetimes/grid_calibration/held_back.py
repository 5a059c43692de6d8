"""A grid as it was known before each line's latest survey, and what has happened since."""

from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.course import Course
from gridlife.engine.upkeep.faults import hindcast
from gridlife.engine.upkeep.filtering import DEPARTURES, Evidence, Sum, Today
from gridlife.engine.upkeep.records import NO_YEAR
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.condition_models.stock import Stock

POOR, REPLACED, COUNTS = 5, 6, 7
"""The last axis of the counts: first the grades 1 to 5, then 4 and 5 together, and replacements."""
_OF_GRADE = np.column_stack([np.eye(5), [0, 0, 0, 1, 1]])
_FEW_NEWCOMERS = 0.01


def cut_years(grid: Grid) -> Ints:
    """For each line, the year of its last survey but one; the grid's year where none is held back.

    That is so with one survey, and where replaced components have left no record: those that are
    there would give away that they lasted.
    """
    cuts, records = np.full(grid.lines, grid.year), grid.records
    for line, years in enumerate(grid.surveys.years):
        yearly = grid.surveys.interval[line] == 1
        ends = [year for year in years if yearly or year + 1 not in years]
        cuts[line] = ends[-2] if len(ends) > 1 else grid.year
    selected = records.survivors_only & (cuts[records.line] < grid.year)
    newcomers = selected & (records.installed > cuts[records.line])
    if records.count @ newcomers > _FEW_NEWCOMERS * (records.count @ selected):
        cuts[records.line[selected]] = grid.year
    return cuts


def cut(stock: Stock, cuts: Ints, lines: Ints) -> Stock:
    """Those lines, each as known at the end of its year in `cuts`, with no faults."""
    names = ("line", "part", "history", "installed", "built", "retired")
    rows = np.array([getattr(stock, name) for name in names], dtype=np.int64)
    there = np.isin(rows[0], lines) & (np.maximum(rows[3], rows[4]) <= cuts[rows[0]])
    line, part, history, installed, built, retired = rows[:, there]
    pairs, pair = np.unique(history * 10_000 + cuts[line], return_inverse=True)
    runs = [
        tuple(code for code in stock.histories[each // 10_000] if code // 10 <= each % 10_000)
        for each in pairs.tolist()
    ]
    numbers = {run: number for number, run in enumerate(sorted({(), *runs}))}
    history = np.array([numbers[run] for run in runs], dtype=np.int64)[pair]
    retired = np.where(retired > cuts[line], NO_YEAR, retired)
    rows = np.array([np.searchsorted(lines, line), part, history, installed, built, retired])
    # What is not registered is known only by its grades.
    known = np.array([each.registered for each in stock.parts], dtype=bool)[part] | (history > 0)
    rows, group = np.unique(rows[:, known], axis=1, return_inverse=True)
    count = np.bincount(group.ravel(), np.array(stock.count)[there][known]).astype(np.int64)
    return stock.model_copy(
        update=dict(zip(names, rows.tolist(), strict=True))
        | {
            "count": count.tolist(),
            "histories": [list(run) for run in numbers],
            "lines": [stock.lines[n].model_copy(update={"faults": []}) for n in lines.tolist()],
            "log": None,
        }
    )


class Forecast(NamedTuple):
    """By line and kind."""

    means: Floats
    variances: Floats
    """Of the means, for want of knowing the line's pace."""
    wear: Floats
    """In each of the years that were asked for."""


class HeldBack:
    """Of what came later, a forecast is told only when the surveys were and what they looked at."""

    def __init__(self, whole: Grid, cuts: Ints, lines: Ints) -> None:
        """`lines` are some of the whole's, in order. They are numbered anew."""
        self.stock, self.cuts = cut(whole.stock, cuts, lines), cuts[lines]
        records = whole.records[np.isin(whole.records.line, lines)]
        line = np.searchsorted(lines, records.line)
        since, size = self.cuts[line], len(lines)
        self.observed = np.zeros((size, len(whole.kinds), COUNTS))

        earlier = records.known_by(since)
        stood = np.maximum(records.installed, records.built) <= since
        graded = stood & (records.last_read > since) & (earlier.last_grade < 5)
        graded &= earlier.standing
        self._graded = earlier[graded], line[graded], records.last_read[graded]
        counts = records.count[graded, None] * _OF_GRADE[records.last_grade[graded] - 1]
        np.add.at(self.observed[:, :, :REPLACED], (line[graded], records.kind[graded]), counts)

        later = records.retired > since
        self.left_to_upkeep: Flags = np.bincount(line, later & records.swept(), size) == 0
        """By line: no planned renewal has come between."""
        complete = np.bincount(line, records.survivors_only, size) == 0
        whole_year = whole.year - (whole.stock.as_of.strftime("%m%d") != "1231")
        last = min(whole_year, int(whole.records.retired.max(initial=NO_YEAR)))
        self._until = np.where(self.left_to_upkeep & complete, last, NO_YEAR)
        replaced = records.count * (later & (records.retired <= self._until[line]))
        np.add.at(self.observed[:, :, REPLACED], (line, records.kind), replaced)

        self._surveyed = np.zeros(
            (size, whole.year - self.cuts.min(initial=whole.year)), dtype=bool
        )
        for row, number, year in zip(self._surveyed, lines, self.cuts, strict=True):
            if year < whole.year:
                row[whole.surveys.last_year[number] - year - 1] = True

    def forecast(self, models: ConditionModels, years: Ints) -> Forecast:
        grid = Grid(self.stock, models)
        today = grid.at(grid.records, self.cuts[grid.records.line])
        means, variances = np.zeros((2, *self.observed.shape))
        wear = np.zeros((*means.shape[:2], len(years)))
        if len(years):
            wear += hindcast(today, grid.sizes, grid.line_years, years)
            wear *= years <= self.cuts[:, None, None]
        for kind, name in enumerate(grid.kinds):
            counts = np.zeros((grid.lines, len(DEPARTURES), COUNTS))
            for make in (n for n, each in enumerate(grid.makes) if each.kind == name):
                self._add_grades(today, make, kind, counts)
                self._add_course(grid, today, make, counts, years, wear[:, kind])
            paces = today.paces[:, kind, :, None]
            means[:, kind] = (paces * counts).sum(axis=1)
            variances[:, kind] = (paces * (counts - means[:, kind, None]) ** 2).sum(axis=1)
        return Forecast(means, variances, wear)

    def _add_grades(self, today: Today, make: int, kind: int, counts: Floats) -> None:
        """Of each component, given that it still stood."""
        records, line, year = self._graded
        if not (own := records.make == make).any():
            return
        evidence, given = (
            Evidence(records[own], year[own]),
            today.kinds[kind].filter(today.lives[make]),
        )
        read = given.ageing.readings.T @ _OF_GRADE
        chances = np.concatenate(
            [
                states @ read / np.maximum(states.sum(axis=2, keepdims=True), 1e-300)
                for states in evidence.chunks(given)
            ],
            axis=1,
        )
        by_line = Sum(line[own], evidence.own, records.count[own], (len(counts), evidence.size))
        counts[:, :, :REPLACED] += by_line(chances.transpose(1, 0, 2))

    def _add_course(
        self, grid: Grid, today: Today, make: int, counts: Floats, years: Ints, wear: Floats
    ) -> None:
        """Replacements and wear, in the years after each line's cut."""
        records = grid.records
        own = (records.make == make) & records.standing & (self.cuts[records.line] < grid.year)
        if not own.any():
            return
        registered = np.array([part.registered for part in grid.stock.parts])[grid.part[own]]
        keys = np.array([records.line[own], grid.sizes[own], registered])
        (line, size, registered), group = np.unique(keys, axis=1, return_inverse=True)
        line, owner = line.astype(np.int64), np.full(len(records), -1)
        owner[own] = group.ravel()
        kind = today.kind_of(make)
        model, paces = today.kinds[kind], today.paces[line, kind].T
        course = Course(model.ageing, model.lives(today.lives[make]))
        others = model.other_retirements * np.bincount(owner[own], records.count[own])
        replaced, year = np.zeros(paces.shape), self.cuts[line]
        for states in course.follow(today.states(make, owner, len(line)), self._surveyed[line]):
            year, flows = year + 1, states @ course.counted
            replaced += (flows[:, :, 0] + others) * (year <= self._until[line])
            row, column = np.nonzero(year[:, None] == years)
            np.add.at(wear, (line[row], column), (size * (paces * flows[:, :, 1]).sum(axis=0))[row])
        np.add.at(counts[:, :, REPLACED], line, (replaced * registered).T)
