"""Many small sets of zones held in one sorted array, so that numpy works on all at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.network.model import Flags, Ints

NOTHING: Ints = np.zeros(0, np.int64)
SHIFT = 32


def runs(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """The ranges laid end to end: which range each number is from, and the number."""
    owner = np.repeat(np.arange(len(starts)), lengths)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(lengths) + lengths)[owner]


def matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Every pair of positions at which the two arrays hold the same value."""
    order = np.argsort(right, kind="stable")
    ordered = right[order]
    starts = np.searchsorted(ordered, left)
    owner, position = runs(starts, np.searchsorted(ordered, left, "right") - starts)
    return owner, order[position]


def _once(keys: Ints) -> Ints:
    keys = np.sort(keys, kind="stable")
    fresh = np.ones(len(keys), bool)
    fresh[1:] = keys[1:] != keys[:-1]
    return keys[fresh]


@dataclass(frozen=True)
class Sets:
    count: int
    keys: Ints
    """The row in the high bits and the item in the low."""

    @staticmethod
    def of(count: int, row: Ints = NOTHING, item: Ints = NOTHING) -> "Sets":
        return Sets(count, _once(row.astype(np.int64) << SHIFT | item))

    @cached_property
    def row(self) -> Ints:
        return self.keys >> SHIFT

    @cached_property
    def item(self) -> Ints:
        return self.keys & (1 << SHIFT) - 1

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.row, minlength=self.count)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    def __len__(self) -> int:
        return len(self.keys)

    def __or__(self, other: "Sets") -> "Sets":
        if not other:
            return self
        return Sets(self.count, _once(np.concatenate([self.keys, other.keys])))

    def __sub__(self, other: "Sets") -> "Sets":
        return self.where(~other.holds(self)) if other else self

    def members(self, row: int) -> list[int]:
        start = self.starts[row]
        return self.item[start : start + self.sizes[row]].tolist()  # type: ignore[no-any-return]

    def where(self, kept: Flags) -> "Sets":
        return Sets(self.count, self.keys[kept])

    def find(self, keys: Ints) -> tuple[Ints, Flags]:
        """Where each key is, and whether it is there at all."""
        if not self:
            return np.zeros(len(keys), np.int64), np.zeros(len(keys), bool)
        position = np.minimum(np.searchsorted(self.keys, keys), len(self) - 1)
        return position, self.keys[position] == keys

    def holds(self, other: "Sets") -> Flags:
        """For each member of `other`, whether the same row has it here."""
        return self.find(other.keys)[1]

    def positions(self, rows: Ints) -> tuple[Ints, Ints]:
        return runs(self.starts[rows], self.sizes[rows])

    def take(self, rows: Ints) -> "Sets":
        owner, position = self.positions(rows)
        return Sets(len(rows), owner << SHIFT | self.item[position])

    def steps(self, relation: "Sets") -> tuple[Ints, Ints]:
        """Each member's position, and the key of each item that `relation` gives for it."""
        origin, position = relation.positions(self.item)
        return origin, self.row[origin] << SHIFT | relation.item[position]

    def via(self, relation: "Sets") -> "Sets":
        return Sets(self.count, _once(self.steps(relation)[1]))

    def mapped(self, labels: Ints) -> "Sets":
        return Sets.of(self.count, self.row, labels[self.item])

    def digests(self, salt: int) -> NDArray[np.uint64]:
        """64 bits for each set, equal for equal sets: the sum of SplitMix64 over its members."""
        mixed = (self.item + (salt + 1 << SHIFT)).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            mixed = (mixed ^ mixed >> np.uint64(shift)) * np.uint64(factor)
        digests = np.zeros(self.count, np.uint64)
        np.add.at(digests, self.row, mixed)
        return digests


def distinct(*columns: Sets) -> tuple[Ints, Ints]:
    """One row of each kind, in the order of the rows, and the kind of each row."""
    digests = np.sum([each.digests(salt) for salt, each in enumerate(columns)], axis=0)
    _, first, kind = np.unique(digests, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return first[order], np.argsort(order)[kind]
