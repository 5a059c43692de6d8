"""How likely one kind's records are, with every line's pace integrated out.

A cell is a line's components of the kind, and a row those of one make. Only the filter is costly,
so it is run for a fixed set of lives, and a spline gives the rest.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep.filtering import Evidence, Filter, Sum
from gridlife.engine.upkeep.records import NO_YEAR, Records

_LOG_LIVES = np.linspace(np.log(5), np.log(500), 24)
_DEPARTURES = np.linspace(-4.5, 4.5, 61)
_LOG_WEIGHTS = special.log_softmax(-(_DEPARTURES**2) / 2)
_STEP = 1e-5


class Point(NamedTuple):
    figures: Floats
    """Those that make the filter."""
    spread: float
    log_lives: Floats
    """Of all makes, those of other kinds too."""


class Likelihood:
    def __init__(
        self, records: Records, histories: Ints, filter_for: Callable[[Floats, Floats], Filter]
    ) -> None:
        """`filter_for` takes the figures and the lives."""
        from scipy.interpolate import CubicSpline

        lines, cell = np.unique(records.line, return_inverse=True)
        keys, self._row = np.unique(records.make * len(lines) + cell, return_inverse=True)
        make, self._cell = np.divmod(keys, len(lines))
        self.makes, self._make = np.unique(make, return_inverse=True)
        self._rows = [np.flatnonzero(make == each) for each in self.makes]
        self._cells, self._count, self._filter_for = len(lines), records.count, filter_for
        self._evidence, each = Evidence(records, NO_YEAR, histories), np.arange(len(records))
        self._by_record = self._evidence.summed(each, len(each))
        self._by_row = Sum(self._row, each, np.ones(len(each)), (len(keys), len(each)))
        self._basis = CubicSpline(_LOG_LIVES, np.eye(len(_LOG_LIVES)))
        self._kept: tuple[bytes, Floats] | None = None

    def _filtered(self, figures: Floats) -> Floats:
        """Each record's log likelihood at each of `_LOG_LIVES`."""
        given = self._filter_for(figures, np.exp(_LOG_LIVES))
        return self._by_record(self._evidence.log_likelihoods(given))

    def _table(self, figures: Floats) -> Floats:
        if self._kept is None or self._kept[0] != figures.tobytes():
            self._kept = figures.tobytes(), self._filtered(figures)
        return self._kept[1]

    def _splines(self, at: Point, order: int = 0) -> Floats:
        """By make and departure: the weights of `_LOG_LIVES` in the value, or in its slope."""
        wanted = at.log_lives[self.makes, None] + at.spread * _DEPARTURES
        within = np.clip(wanted, *_LOG_LIVES[[0, -1]])
        return np.asarray(
            self._basis(within, order) * ((within == wanted) | (not order))[..., None]
        )

    def _joint(self, at: Point) -> Floats:
        """The log chance of each cell's records together with each departure."""
        table, total = (
            self._by_row(self._table(at.figures)),
            np.tile(_LOG_WEIGHTS, (self._cells, 1)),
        )
        for rows, spline in zip(self._rows, self._splines(at), strict=True):
            total[self._cell[rows]] += table[rows] @ spline.T
        return total

    def value(self, at: Point) -> float:
        return float(special.logsumexp(self._joint(at), axis=1).sum())

    def slopes(self, at: Point, *, in_figures: bool) -> tuple[Floats, Floats]:
        """Each cell's slopes, and the information: in the figures, ln spread and `makes`' ln lives.

        The information is the scatter of the components' slopes, less what their line's own pace
        takes up. So it holds for a single line too.
        """
        table, paces = self._table(at.figures), special.softmax(self._joint(at), axis=1)

        def weights(of_departures: Floats, order: int) -> Floats:
            by_row = np.empty((len(self._cell), len(_LOG_LIVES)))
            for rows, spline in zip(self._rows, self._splines(at, order), strict=True):
                by_row[rows] = of_departures[self._cell[rows]] @ spline
            return by_row[self._row]

        def mean(values: Floats, weighed: Floats) -> Floats:
            return np.asarray(np.einsum("rl,rl->r", values, weighed))

        size = len(at.figures)
        own = np.zeros((len(table), size + 1))
        if in_figures:
            weighed = weights(paces, 0)
            for number, step in enumerate(_STEP * np.eye(size)):
                own[:, number] = mean(self._filtered(at.figures + step) - table, weighed) / _STEP
        own[:, size] = life = mean(table, weights(paces, 1))
        in_spread = mean(table, weights(paces * at.spread * _DEPARTURES, 1))
        each = own / self._count[:, None]

        scores, with_pace = self._by_cell(own), self._by_cell(each * life[:, None])
        scores[:, size] = np.bincount(self._cell[self._row], in_spread, self._cells)
        by_make = np.zeros((len(self.makes), size + 1))
        np.add.at(by_make, self._make, self._by_row(each * life[:, None]))
        information = np.diag(np.append(np.zeros(size + 1), by_make[:, size]))
        information[:size, :size] = own[:, :size].T @ each[:, :size]
        information[size + 1 :, :size] = by_make[:, :size]
        information[:size, size + 1 :] = by_make[:, :size].T
        of_pace = with_pace[:, size + 1 :].sum(axis=1)
        known = of_pace + at.spread**-2
        information -= (with_pace.T / known) @ with_pace
        information[size, size] = 2 * ((of_pace / known) ** 2).sum()
        return scores, information

    def _by_cell(self, values: Floats) -> Floats:
        """Adds up the records' values. The last, the life's, gets a column for each make."""
        by_row, size = self._by_row(values), values.shape[1]
        total = np.zeros((self._cells, size + len(self.makes)))
        np.add.at(total[:, : size - 1], self._cell, by_row[:, :-1])
        total[self._cell, size + self._make] = by_row[:, -1]
        return total
