"""What the register and the surveys say of components, and the histories that follow from it."""

from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Self

import numpy as np

from gridlife.engine.arrays import Flags, Floats, Ints

NO_YEAR = 0
OLDEST = 150
"""Years. Greater ages and gaps count as this."""

_SWEEPING_SHARE, _SWEEPING_COUNT = 0.3, 4


class Start(IntEnum):
    """What is known of a component before its first record."""

    DATED = 0
    """It was new so many years before, and has stood since."""
    PLACE = 1
    """Its place was built so many years before. It is the first there, or a successor."""
    UNKNOWN = 2


class Event(IntEnum):
    """What is learnt in a year. The values 1 to 5 are the grades read."""

    STOOD = 0
    BELOW_5 = 6
    TAKEN_NEXT_YEAR = 7


@dataclass(frozen=True)
class Records:
    """An entry for each group of components that are alike and have had the same grades."""

    line: Ints
    kind: Ints
    make: Ints
    """The same for all whose life is the same on an average line. A make has one kind."""
    count: Floats
    installed: Ints
    built: Ints
    """The year of its pylon or line, which matters only where its own is `NO_YEAR`."""
    retired: Ints
    years: Ints
    """A row for each group: the years of its readings in order, and then `NO_YEAR`."""
    grades: Ints
    survivors_only: Flags
    """What was replaced on its line has left no record."""
    last_passed: Flags = field(default_factory=lambda: np.zeros(1, dtype=bool))
    """That goes for what its line's last survey condemned, too. One value may serve for all."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "last_passed", np.broadcast_to(self.last_passed, len(self)))

    def __len__(self) -> int:
        return len(self.line)

    def __getitem__(self, rows: Ints | Flags) -> Self:
        return type(self)(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def standing(self) -> Flags:
        return np.asarray(self.retired == NO_YEAR)

    @property
    def starts(self) -> tuple[Ints, Ints]:
        """Each one's `Start`, and the year that it counts from."""
        known = [self.installed > NO_YEAR, self.built > NO_YEAR]
        start = np.select(known, [Start.DATED, Start.PLACE], Start.UNKNOWN)
        return start, np.select(known, [self.installed, self.built], NO_YEAR)

    @property
    def last_read(self) -> Ints:
        return np.asarray(self.years.max(axis=1))

    @property
    def last_grade(self) -> Ints:
        """0 where there is none."""
        last = np.maximum((self.years > NO_YEAR).sum(axis=1) - 1, 0)
        return np.asarray(self.grades[np.arange(len(self)), last])

    def known_by(self, year: int | Ints) -> Self:
        """Without the readings and retirements after that year, which may differ by group."""
        year = np.broadcast_to(year, len(self))
        later = self.years > year[:, None]
        return replace(
            self,
            retired=np.where(self.retired > year, NO_YEAR, self.retired),
            years=np.where(later, NO_YEAR, self.years),
            grades=np.where(later, 0, self.grades),
        )

    def histories(self, year: int | Ints) -> Ints:
        """A row for each group, to the end of `year`: its `Start`, then pairs of gap and `Event`.

        The first gap is its age. A last reading of 5 ends the history: what follows is the
        company's doing, and tells nothing more of the component.
        """
        swept = self.swept()
        end = np.where(self.standing, year, self.retired - 1)
        taken = ~self.standing & ~swept & (self.last_read > NO_YEAR) & (end >= self.last_read)
        condemned = self.last_grade == 5
        end = np.where(condemned, self.last_read, np.maximum(end, self.last_read))
        ending = np.where(taken & ~condemned, Event.TAKEN_NEXT_YEAR, Event.STOOD)

        read = self.years > NO_YEAR
        years = np.column_stack([np.where(read, self.years, end[:, None]), end])
        events = np.column_stack([self.grades, np.zeros_like(end)])
        events[np.arange(len(self)), read.sum(axis=1)] = ending
        start, born = self.starts
        born = np.where(start == Start.UNKNOWN, years[:, 0], born)
        gaps = np.diff(years, axis=1, prepend=born[:, None]).clip(0, OLDEST)
        rows = np.empty((len(self), 1 + 2 * years.shape[1]), dtype=np.int64)
        rows[:, 0], rows[:, 1::2], rows[:, 2::2] = start, gaps, events
        return rows

    def swept(self) -> Flags:
        """Retired along with much of its kind on the line: by a plan, and not for its state."""
        cells = self.line * (self.kind.max(initial=0) + 1) + self.kind
        _, cell = np.unique(cells, return_inverse=True)
        by_state = self.standing | (self.last_grade == 5)
        _, batch = np.unique(cell * 10_000 + self.retired, return_inverse=True)
        together = np.bincount(batch, self.count * ~by_state)[batch]
        places = np.bincount(cell, self.count * self.standing)[cell]
        return np.asarray(together >= np.maximum(_SWEEPING_SHARE * places, _SWEEPING_COUNT))


def to_be_on_record(histories: Ints, last_passed: Flags | bool = False) -> Ints:
    """What each history had to be for it to be known, where only the survivors are.

    It stood through every year, and passed each survey but the last, or that too, unless it is
    seen to have been left standing with grade 5.
    """
    needed = histories.copy()
    events = histories[:, 2::2]
    read = (events >= 1) & (events <= 5)
    read_later = np.cumsum(read[:, ::-1], axis=1)[:, ::-1] > read
    passed = read & (read_later | np.reshape(last_passed, (-1, 1))) & (events < 5)
    needed[:, 2::2] = np.where(passed, Event.BELOW_5, Event.STOOD)
    return needed


def distinct(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows in order, and where each row is among them. Entries are below 256."""
    number = np.zeros(len(rows), dtype=np.int64)
    for first in range(0, rows.shape[1], 4):
        for column in rows.T[first : first + 4]:
            number = number * 256 + column
        _, sample, number = np.unique(number, return_index=True, return_inverse=True)
    return rows[sample], number
