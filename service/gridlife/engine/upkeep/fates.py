"""Draws the years in which upkeep replaces each component, its successor, and so on.

Each is found from one uniform number, by the inverse of its exact distribution. A place has the
same numbers in every plan, and what a plan puts in first takes those of upkeep's first successor.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.phases import CONDEMNED, STATES
from gridlife.engine.upkeep.plans import (
    COUNT,
    PACES,
    QUANTITY,
    Item,
    Line,
    Plan,
    Round,
    Step,
    Steps,
    improved,
    spans,
)

_CELLS = 128
_BATCH = 2**16
_TABLES_KEPT = 64

Repairs = tuple[tuple[int, int], ...]
"""Each one's year and grade."""


class Paces:
    """In each iteration: the line's pace for each kind, and that of each new material."""

    def __init__(self, line: Line, rng: np.random.Generator, iterations: int) -> None:
        self._line, self._rng = line, rng
        self.of_kinds = [rng.choice(PACES, iterations, p=kind.paces) for kind in line.kinds]
        self._luck: dict[tuple[int, str | None], Floats] = {}
        self._drawn: dict[Item, Ints] = {}

    def of(self, item: Item) -> Ints:
        of_line = self.of_kinds[item.kind]
        if not item.novelty:
            return of_line
        if (material := (item.kind, item.material)) not in self._luck:
            self._luck[material] = self._rng.random(len(of_line))
        if item not in self._drawn:
            limits = self._line.inherited(item).cumsum(axis=1)[of_line, :-1]
            self._drawn[item] = (limits <= self._luck[material][:, None]).sum(axis=1)
        return self._drawn[item]


class _Table:
    """For each row, the distribution of the year of replacement. One past the last means never."""

    def __init__(self, chances: Floats) -> None:
        by_year = chances.reshape(-1, chances.shape[-1]).cumsum(axis=1)
        rows, self._width = len(by_year), by_year.shape[1] + 1
        self._limits = np.column_stack([by_year, np.full(rows, np.inf)]).ravel()
        # Where to begin the search, for each of some equal cells of the uniform number.
        cells = np.ceil(by_year * _CELLS).astype(np.int64).clip(0, _CELLS)
        cells += np.arange(rows)[:, None] * (_CELLS + 1)
        passed = np.bincount(cells.ravel(), minlength=rows * (_CELLS + 1)).reshape(rows, -1)
        self._begin = passed.cumsum(axis=1)[:, :-1].astype(np.uint8).ravel()

    def draw(self, rows: Ints, uniform: Floats) -> Ints:
        first = rows * self._width
        at = first + self._begin.take(rows * _CELLS + (uniform * _CELLS).astype(np.int64))
        later = np.flatnonzero(self._limits.take(at) <= uniform)
        while len(later):
            at[later] += 1
            later = later[self._limits.take(at[later]) <= uniform[later]]
        return np.asarray(at - first)


class _Bundle:
    """Places that have the same item today, and that no plan tells apart."""

    def __init__(self, line: Line, places: list[int], plans: Sequence[Plan]) -> None:
        self.item, amounts = line.items[places[0]], line.amounts[places]
        flat = line.states[:, places].transpose(1, 0, 2).reshape(len(places), -1)
        seen: dict[bytes, int] = {}
        rows = np.array([seen.setdefault(each.tobytes(), len(seen)) for each in flat])
        self.states = line.states[:, places][:, np.unique(rows, return_index=True)[1]]
        counts = amounts[:, COUNT].round().astype(np.int64)
        self.rows = rows.repeat(counts)
        self.quantities = (amounts[:, QUANTITY] / counts).repeat(counts)
        self.options: dict[tuple[Steps, bytes], list[int]] = defaultdict(list)
        for option, plan in enumerate(plans):
            self.options[plan.steps.get(places[0], ()), plan.surveys.tobytes()].append(option)


class _Batch:
    """Some of a bundle's components in some iterations, and their uniform numbers."""

    def __init__(self, bundle: _Bundle, numbers: Ints, rng: np.random.Generator) -> None:
        self.iteration, component = np.divmod(numbers, len(bundle.rows))
        self.rows, self.quantities = bundle.rows.take(component), bundle.quantities.take(component)
        self._rng = rng
        self._uniform: dict[tuple[int, int], Floats] = {}

    def uniform(self, stream: int, generation: int) -> Floats:
        if (key := (stream, generation)) not in self._uniform:
            self._uniform[key] = self._rng.random(len(self.rows))
        return self._uniform[key]


class Fates:
    """Make one for all blocks of a simulation: it keeps its tables."""

    def __init__(self, line: Line, plans: Sequence[Plan]) -> None:
        self._line, self._options, self._years = line, len(plans), len(plans[0].surveys)
        alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
        for place, item in enumerate(line.items):
            if any(key := (item, *(plan.steps.get(place) for plan in plans))):
                alike[key].append(place)
        self._bundles = [_Bundle(line, places, plans) for places in alike.values()]
        self._table = lru_cache(_TABLES_KEPT)(self._new_table)

    def draw(
        self, rng: np.random.Generator, paces: Paces, factors: Floats, accounts: Floats
    ) -> list[dict[Round, Floats]]:
        """Adds what upkeep pays to `accounts`, which are by option, iteration and year.

        For each option's rounds that single out, gives the catalogue's price of what is gone.
        """
        iterations = accounts.shape[1]
        gone: list[dict[Round, Floats]] = [
            defaultdict(lambda: np.zeros(iterations)) for _ in range(self._options)
        ]
        for bundle in self._bundles:
            total = iterations * len(bundle.rows)
            for first in range(0, total, _BATCH):
                batch = _Batch(bundle, np.arange(first, min(first + _BATCH, total)), rng)
                for (steps, surveys), options in bundle.options.items():
                    own = [accounts[option].reshape(-1) for option in options]
                    year = self._place(bundle, batch, paces, steps, surveys, factors, own)
                    for step in steps:
                        if step.singly and (priced := step.new or bundle.item):
                            worth = priced.price * batch.quantities * (year < step.year)
                            summed = np.bincount(batch.iteration, worth, iterations)
                            for option in options:
                                gone[option][step.work, step.year] += summed
        return gone

    def _place(
        self,
        bundle: _Bundle,
        batch: _Batch,
        paces: Paces,
        steps: Steps,
        surveys: bytes,
        factors: Floats,
        accounts: list[Floats],
    ) -> Ints:
        """Gives the year in which upkeep would take each component of today."""
        years, stream = self._years, 0
        first = np.full(len(batch.rows), years)
        for item, step, end in spans(bundle.item, steps, years):
            if end == 0:
                continue
            pace = paces.of(item).take(batch.iteration)
            successors = self._table(
                item, None, _repairs(s for s in steps if not s.singly), surveys
            )
            if step is None:
                table = self._table(item, bundle, _repairs(steps), surveys)
                first = table.draw(pace * bundle.states.shape[1] + batch.rows, batch.uniform(0, 0))
                taken_by = next((s.year for s in steps if not s.to_grade), years)
                at, generation = np.flatnonzero(first < taken_by), 0
                year = first.take(at)
            else:
                at = np.flatnonzero(first >= step.year) if step.singly else np.arange(len(first))
                rows, generation = pace.take(at) * (years + 1) + step.year, 1
                year = successors.draw(rows, batch.uniform(stream, generation).take(at))
            while len(inside := np.flatnonzero(year < end)):
                at, year, generation = at.take(inside), year.take(inside), generation + 1
                cells = batch.iteration.take(at) * (years + 1) + year
                paid = (
                    batch.quantities.take(at) * factors.take(batch.iteration.take(at)) * item.price
                )
                for account in accounts:
                    np.add.at(account, cells, paid)
                rows = pace.take(at) * (years + 1) + year + 1
                year = successors.draw(rows, batch.uniform(stream, generation).take(at))
            stream += step is not None
        return first

    def _new_table(
        self, item: Item, bundle: _Bundle | None, repairs: Repairs, schedule: bytes
    ) -> _Table:
        """A row for each pace and each of the bundle's states, or else each year of being new."""
        course, years = self._line.course(item), self._years
        surveys: Flags = np.frombuffer(schedule, dtype=bool)
        states = bundle.states if bundle else np.zeros((PACES, years + 1, STATES))
        chances = np.zeros((*states.shape[:2], years))
        for year in range(years):
            if bundle is None:
                states[:, year, 0] = 1
            for grade in (grade for when, grade in repairs if when == year):
                states = improved(states, grade)
            chances[:, :, year] = states[:, :, CONDEMNED]
            *_, states = course.follow(states, surveys[None, year : year + 1], renew=False)
        return _Table(chances)


def _repairs(steps: Iterable[Step]) -> Repairs:
    return tuple((step.year, step.to_grade) for step in steps if step.to_grade)
