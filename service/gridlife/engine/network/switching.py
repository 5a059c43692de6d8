"""The switching outcome of every fault, found once and kept: it depends on no rate or time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from scipy.sparse import csr_array, vstack

from gridlife.engine.network.capacity import has_limits
from gridlife.engine.network.model import Flags, Ints, Sites, Topology
from gridlife.engine.network.protection import Losses, Protection, Step
from gridlife.engine.network.sets import Sets, distinct, matches
from gridlife.engine.network.zones import Zones

BATCH = 2_000
BATCH_ZONES = 2_000_000
"""A batch is split where its faults together may cut off more zones than this."""
MAX_PAIRS = 5_000_000
MAX_MEMBERS = 100_000_000


class NetworkTooLargeError(ValueError):
    """The outcomes would not fit in memory."""


@dataclass(frozen=True)
class Effects:
    """Groups of zones that one event cuts off and that get their supply back together."""

    case: Ints
    """The fault. Temporary faults are numbered after the permanent ones."""
    first_case: Ints
    """The fault under repair in an overlap, or -1."""
    fuse: Ints
    """0 whatever the fuses do, 1 if they work, 2 if they fail."""
    step: Ints
    step_without_ties: Ints
    members: csr_array
    """Groups by zones."""

    @staticmethod
    def joined(parts: list["Effects"]) -> "Effects":
        if len(parts) == 1:
            return parts[0]
        case, first, fuse, step, unaided, members = zip(
            *(vars(part).values() for part in parts), strict=True
        )
        return Effects(
            np.concatenate(case),
            np.concatenate(first),
            np.concatenate(fuse),
            np.concatenate(step),
            np.concatenate(unaided),
            csr_array(vstack(members, format="csr")),
        )


class Outcomes:
    """Sites in the same zones are one *case*. Each kind of event is searched on first use."""

    def __init__(self, topology: Topology, sites: Sites) -> None:
        self.zones = Zones(topology)
        self.supplied: Flags = self.zones.live[self.zones.of_load]
        self.capacity_checked = has_limits(topology)
        sizes = np.fromiter(map(len, sites), np.int64, len(sites))
        if not sizes.all():
            raise ValueError("Every site needs at least one vertex.")
        zone = self.zones.of_vertex[np.fromiter(chain.from_iterable(sites), np.int64)]
        located = Sets.of(len(sites), np.repeat(np.arange(len(sites)), sizes), zone)
        # Of several zones, a supplied one that is furthest from the source stands for the site.
        self.site_zone: Ints = located.item[located.starts]
        live = self.zones.live[located.item]
        np.maximum.at(self.site_zone, located.row[live], located.item[live])
        order = np.argsort(self.site_zone, kind="stable")
        first, kind = distinct(located.take(order))
        self.site_case: Ints = kind[np.argsort(order)]
        self.cases = len(first)
        self._faults = located.take(order[first])
        self._case_zone: Ints = self.site_zone[order[first]]
        self._protection = Protection(self.zones)
        self._effects: dict[tuple[bool, bool, bool], Effects] = {}

    def effects(self, *, fuse_failures: bool, temporary: bool, overlaps: bool) -> Effects:
        key = (fuse_failures, temporary, overlaps and bool(self.zones.cycles))
        if key not in self._effects:
            passes = 1 + fuse_failures + temporary
            _check_members(passes * int(self._protection.surely_lost[self._case_zone].sum()))
            parts, members = [], 0
            for part in self._search(*key):
                parts.append(part)
                members += part.members.nnz
                _check_members(members)
            self._effects[key] = Effects.joined(parts)
        return self._effects[key]

    @cached_property
    def _meshes(self) -> Sets:
        return self.zones.meshes()

    def _pairs(self, fuse_fails: bool) -> tuple[Ints, Ints]:
        """Cases whose isolation zone and trip zone lie in the same mesh."""
        first, kind = distinct(self._faults.mapped(self._protection.trips.label))
        tripped = self._protection.trip(self._faults.take(first), Sets.of(len(first)), fuse_fails)
        isolated, second = self._faults.via(self._meshes), tripped[0].via(self._meshes).take(kind)
        meshes = len(self.zones.cycles)
        count = np.bincount(isolated.item, None, meshes) @ np.bincount(second.item, None, meshes)
        if count > MAX_PAIRS:
            raise NetworkTooLargeError(
                f"The closed loops give {count:,} pairs of overlapping faults; the limit is "
                f"{MAX_PAIRS:,}. Check for open points that are recorded as closed."
            )
        one, other = matches(isolated.item, second.item)
        pairs = Sets.of(self.cases, isolated.row[one], second.row[other])
        return pairs.row, pairs.item

    def _search(self, fuse_failures: bool, temporary: bool, overlaps: bool) -> Iterator[Effects]:
        protection, faults = self._protection, self._faults
        cases, none = np.arange(self.cases), np.full(self.cases, -1)
        for fuse in (1, 2) if fuse_failures else (0,):

            def permanent(first: Ints, case: Ints, fails: bool = fuse == 2) -> Losses:
                blocked = faults.take(first) if (first >= 0).any() else Sets.of(len(case))
                return protection.permanent(faults.take(case), blocked, fails)

            yield from self._batches(permanent, none, cases, fuse)
            if overlaps:
                yield from self._batches(permanent, *self._pairs(fuse == 2), fuse)
        if temporary:
            yield from self._batches(
                lambda _, case: protection.temporary(faults.take(case - self.cases)),
                none,
                cases + self.cases,
                0,
            )

    def _batches(
        self, losses: Callable[[Ints, Ints], Losses], first: Ints, case: Ints, fuse: int
    ) -> Iterator[Effects]:
        for batch in _split(self._protection.reach[self._case_zone[case % self.cases]]):
            lost, step, unaided = losses(first[batch], case[batch])
            shape = (BATCH, len(Step), len(Step))
            code = (lost.row * len(Step) + step) * len(Step) + unaided
            sizes = np.bincount(code)
            codes = np.flatnonzero(sizes)
            row, step, unaided = np.unravel_index(codes, shape)
            zones = lost.item[np.argsort(code, kind="stable")].astype(np.int32)
            offsets = np.append(0, np.cumsum(sizes[codes])).astype(np.int32)
            members = csr_array(
                (np.ones(len(zones)), zones, offsets), shape=(len(codes), self.zones.count)
            )
            fuses = np.full(len(codes), fuse)
            yield Effects(case[batch][row], first[batch][row], fuses, step, unaided, members)


def _check_members(count: int) -> None:
    if count > MAX_MEMBERS:
        raise NetworkTooLargeError(
            f"Too many zones lie behind the same breakers: there are over {MAX_MEMBERS:,} pairs "
            "of a fault and a zone that it cuts off. Check that the feeder breakers are recorded, "
            "or calculate the network in parts."
        )


def _split(reach: Ints) -> Iterator[Ints]:
    """The positions of the faults in each batch. With no faults, one empty batch."""
    for start in range(0, max(len(reach), 1), BATCH):
        batch = np.arange(start, min(start + BATCH, len(reach)))
        pieces = min(int(reach[batch].sum()) // BATCH_ZONES + 1, len(batch))
        yield from np.array_split(batch, max(pieces, 1))


def search(topology: Topology, sites: Sites) -> Outcomes:
    return Outcomes(topology, sites)
