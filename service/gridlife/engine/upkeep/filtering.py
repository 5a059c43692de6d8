"""Each component's state today, and each line's pace of ageing, from all that was seen of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep.phases import CONDEMNED, NEW, STATES, Ageing
from gridlife.engine.upkeep.records import OLDEST, Records, Start, distinct, to_be_on_record

DEPARTURES: Floats = np.linspace(-3.6, 3.6, 19)
"""Of a line's ln life from the average line's, in standard deviations."""

_PLAUSIBLE_AGES = slice(10, 71)
# Without these two, a grade that is far from the register's year or from the grade before would be
# put down to the inspector. It is likelier that the year is wrong, or that something happened.
_WRONG_YEAR = 0.01
_UNRECORDED_CHANGE = 0.001
_CHUNK = 2000


class Filter:
    """For one kind and some lives. A state is that after a year's ageing, before any survey."""

    def __init__(
        self, ageing: Ageing, lives: Floats, survey_interval: float, other_retirements: float
    ) -> None:
        """Before the first record, a survey is taken to have come in one year of `survey_interval`.

        `other_retirements` is the yearly share that is taken down whatever its state.
        """
        self.ageing, self.lives, self._interval = ageing, lives, survey_interval
        stays = (1 - ageing.condemned()) * (1 - other_retirements)
        anywhere = np.append(np.full(CONDEMNED, 1 / CONDEMNED), 0)
        moved = (1 - _UNRECORDED_CHANGE) * ageing.transitions(lives) + _UNRECORDED_CHANGE * anywhere
        self._powers = [np.broadcast_to(np.eye(STATES), moved.shape), stays[:, None] * moved]
        readings = ageing.readings
        self._events = np.vstack([np.ones(STATES), readings, readings[:4].sum(axis=0), 1 - stays])

    @cached_property
    def starts(self) -> Floats:
        """The chances of the states by life, `Start` and age."""
        taken = self.ageing.condemned(1 / self._interval)
        step = (1 - taken)[:, None] * self.ageing.transitions(self.lives, self.ageing.earlier_pace)
        steps = np.stack([step, step], axis=1)
        steps[:, Start.PLACE, :, 0] += taken
        table = np.empty((len(self.lives), len(Start), OLDEST + 1, STATES))
        table[:, :2, 0], done = NEW, 1
        while done <= OLDEST:  # Each round doubles the ages that are known.
            more = min(done, OLDEST + 1 - done)
            table[:, :2, done : done + more] = table[:, :2, :more] @ steps
            steps, done = steps @ steps, done + more
        table[:, Start.UNKNOWN] = table[:, Start.PLACE, None, _PLAUSIBLE_AGES].mean(axis=2)
        table *= ((1 - _WRONG_YEAR) / (table @ np.ones(STATES)))[..., None]
        table += _WRONG_YEAR / (1 - _WRONG_YEAR) * table[:, Start.UNKNOWN, None]
        return table

    def _after(self, years: int) -> Floats:
        while len(self._powers) <= years:
            self._powers.append(self._powers[-1] @ self._powers[1])
        return self._powers[years]

    def run(self, tree: "Tree") -> Floats:
        """The chance of each history together with each state at its end, given the life."""
        start, age, event = tree.roots.T
        states = self.starts[:, start, age] * self._events[event]
        for parent, gaps, event in tree.levels:
            states = states[:, parent]
            for gap, rows in gaps:
                states[:, rows] = states[:, rows] @ self._after(gap)
            states *= self._events[event]
        return np.asarray(states[:, tree.leaves])

    def chances(self, tree: "Tree") -> Floats:
        """Of each history of a `backward` tree (a row), given each life."""
        ahead = np.ones((len(self.lives), 1, STATES))
        for parent, gaps, event in tree.levels:
            ahead = ahead.take(parent, axis=1)
            ahead *= self._events[event]
            for gap, rows in gaps:
                ahead[:, rows] = ahead[:, rows] @ self._after(gap).transpose(0, 2, 1)
        start, age, event = tree.roots.T
        at, events = start * (OLDEST + 1) + age, self._events[event]
        found = np.empty((len(self.lives), len(tree.leaves)))
        for row, starts, rest in zip(found, self.starts, ahead, strict=True):
            first = starts.reshape(-1, STATES).take(at, axis=0) * events
            pairs = first.take(tree.root_of, axis=0), rest.take(tree.leaves, axis=0)
            np.einsum("hs,hs->h", *pairs, out=row)
        return found.T


class Tree:
    """Histories with the same beginning share the work on it, or `backward`, with the same end.

    Far more have the same end, since the age is not part of it. But that way gives no states.
    """

    def __init__(self, histories: Ints, *, backward: bool = False) -> None:
        self.roots, self.root_of = distinct(histories[:, :3])
        self.levels: list[tuple[Ints, list[tuple[int, slice]], Ints]] = []
        steps = list(zip(histories.T[3::2], histories.T[4::2], strict=True))
        node = np.zeros_like(self.root_of) if backward else self.root_of
        for gap, event in reversed(steps) if backward else steps:
            if gap.any() or event.any():
                keys, node = np.unique((gap << 40) + (event << 32) + node, return_inverse=True)
                gaps, firsts = np.unique(keys >> 40, return_index=True)
                rows = map(slice, firsts, [*firsts[1:], len(keys)])
                moving = [each for each in zip(gaps.tolist(), rows, strict=True) if each[0]]
                self.levels.append((keys & 0xFFFFFFFF, moving, keys >> 32 & 0xFF))
        self.leaves = node


class Evidence:
    """The distinct histories of some records, ready to be filtered again and again."""

    def __init__(self, records: Records, year: int | Ints, histories: Ints | None = None) -> None:
        histories = records.histories(year) if histories is None else histories
        self._selected = np.flatnonzero(records.survivors_only)
        needed = to_be_on_record(histories[self._selected], records.last_passed[self._selected])
        rows, index = distinct(np.vstack([histories, needed]))
        self.size, self.own, self._needed = len(rows), index[: len(records)], index[len(records) :]
        self._count, self._rows = records.count, rows

    @cached_property
    def _trees(self) -> list[Tree]:
        return [Tree(self._rows[at : at + _CHUNK]) for at in range(0, self.size, _CHUNK)]

    @cached_property
    def _backward(self) -> list[tuple[Ints, Tree]]:
        order = np.lexsort(self._rows.T)
        some = (order[at : at + 2 * _CHUNK] for at in range(0, self.size, 2 * _CHUNK))
        return [(rows, Tree(self._rows[rows], backward=True)) for rows in some]

    def chunks(self, given: Filter) -> Iterator[Floats]:
        return (given.run(tree) for tree in self._trees)

    def log_likelihoods(self, given: Filter) -> Floats:
        """A row for each distinct history, a column for each life."""
        found = np.empty((self.size, len(given.lives)))
        for rows, tree in self._backward:
            found[rows] = _log(given.chances(tree))
        return found

    def summed(self, owner: Ints, owners: int) -> "Sum":
        """What adds the histories' log likelihoods up for each owner of records."""
        selected = self._selected
        return Sum(
            np.append(owner, owner[selected]),
            np.append(self.own, self._needed),
            np.append(self._count, -self._count[selected]),
            (owners, self.size),
        )


class Sum:
    """A sparse, weighted sum of rows."""

    def __init__(self, to: Ints, of: Ints, weights: Floats, shape: tuple[int, int]) -> None:
        from scipy.sparse import csr_array

        self._matrix = csr_array((weights, (to, of)), shape)

    def __call__(self, rows: Floats) -> Floats:
        flat = self._matrix @ rows.reshape(len(rows), math.prod(rows.shape[1:]))
        return np.asarray(flat).reshape(len(flat), *rows.shape[1:])


def _log(chances: Floats) -> Floats:
    return np.log(np.maximum(chances, 1e-300))


@dataclass(frozen=True)
class KindModel:
    ageing: Ageing
    spread: float
    """Of ln life among lines, with what is uncertain in the kind's mean."""
    survey_interval: float
    other_retirements: float

    def lives(self, life: float) -> Floats:
        """For each of `DEPARTURES`."""
        return np.asarray(life * np.exp(self.spread * DEPARTURES))

    def inherited(self, uncertainty: float) -> Floats:
        """From each departure of a line (a row), the chance of each for a material new to it.

        `uncertainty` is that of the material's ln life, beyond what it shares with its kind.
        """
        apart = (DEPARTURES[:, None] - DEPARTURES) * self.spread / max(uncertainty, 1e-6)
        return np.asarray(special.softmax(-(apart**2) / 2, axis=1))

    def filter(self, life: float) -> Filter:
        return Filter(self.ageing, self.lives(life), self.survey_interval, self.other_retirements)


class Today:
    """What the records say at the end of `year`. Every kind has its own pace on every line."""

    def __init__(
        self, records: Records, year: int | Ints, kinds: list[KindModel], lives: Floats, lines: int
    ) -> None:
        """`lives` has the life of each make on an average line."""
        self.records, self.year, self.kinds, self.lives = records, year, kinds, lives
        self._makes: dict[int, tuple[Ints, Evidence, Filter]] = {}
        histories = records.histories(year)
        log_paces = np.zeros((lines, len(kinds), len(DEPARTURES))) - DEPARTURES**2 / 2
        for make in np.unique(records.make).tolist():
            rows = np.flatnonzero(records.make == make)
            own, kind = records[rows], records.kind[rows[0]]
            evidence, given = Evidence(own, year, histories[rows]), kinds[kind].filter(lives[make])
            log_paces[:, kind] += evidence.summed(own.line, lines)(evidence.log_likelihoods(given))
            self._makes[make] = rows, evidence, given
        self.paces: Floats = special.softmax(log_paces, axis=2)
        """The chance of each of `DEPARTURES`, by line and kind."""

    def states(self, make: int, owner: Ints, owners: int, weights: Floats | None = None) -> Floats:
        """Given each life, the states of that make's standing components, added up by owner.

        `owner` has an entry for each record, and is negative for those to leave out. A record
        weighs its count, unless `weights` are given.
        """
        rows, evidence, given = self._makes[make]
        weights = (self.records.count if weights is None else weights)[rows]
        owner = owner[rows]
        wanted = self.records.standing[rows] & (owner >= 0)
        condemned = self.records.last_grade[rows] == 5
        total, first = np.zeros((owners, len(DEPARTURES), STATES)), 0
        for chunk in evidence.chunks(given):
            size = chunk.shape[1]
            here = wanted & ~condemned & (evidence.own >= first) & (evidence.own < first + size)
            chunk /= np.maximum(chunk.sum(axis=2, keepdims=True), 1e-300)
            added, index = np.unique(owner[here], return_inverse=True)
            add = Sum(index, evidence.own[here] - first, weights[here], (len(added), size))
            if len(added):
                total[added] += add(chunk.transpose(1, 0, 2))
            first += size
        patrolled = given.ageing.condemned()
        found = total @ patrolled
        total *= 1 - patrolled
        by_survey = np.bincount(owner[wanted], (weights * condemned)[wanted], owners)
        total[:, :, CONDEMNED] = found + by_survey[:, None]
        return np.ascontiguousarray(total.transpose(1, 0, 2))

    def typical_wear(self, make: int, weights: Floats) -> Floats:
        """The mean of the states' `weights` by life, `Start` and age, with no grade known."""
        given = self._makes[make][2]
        taken = given.ageing.condemned()
        return np.asarray(given.starts @ ((1 - taken) * weights + taken * weights[CONDEMNED]))

    @property
    def makes(self) -> list[int]:
        return list(self._makes)

    def kind_of(self, make: int) -> int:
        return int(self.records.kind[self._makes[make][0][0]])
