"""What trips for a fault, and by which switching step each zone gets its supply back."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from gridlife.engine.network.capacity import Backup, has_limits
from gridlife.engine.network.floods import Area, Supply, spread
from gridlife.engine.network.model import Device, Flags, Ints
from gridlife.engine.network.sets import SHIFT, Sets, distinct
from gridlife.engine.network.zones import Zones


class Step(IntEnum):
    REMOTE = 0
    MIXED = 1
    MANUAL = 2
    REPAIR = 3
    RECLOSED = 4


Losses = tuple[Sets, Ints, Ints]
"""The zones with loads that each fault cuts off, and the step for each with and without ties."""


class Protection:
    def __init__(self, zones: Zones) -> None:
        topology, self.zones = zones.topology, zones
        self.fuse: Flags = zones.closed & (topology.device == Device.FUSE)
        self.breaker: Flags = zones.closed & (topology.device == Device.BREAKER)
        self.remote: Flags = topology.remote & (topology.device != Device.FUSE)
        self.trips = Area(zones, ~self.fuse & ~self.breaker)
        self.by_hand = zones.neighbours(zones.closed & ~self.remote)
        self.loaded = zones.live & (np.bincount(zones.of_load, minlength=zones.count) > 0)
        # Zones with no remote or protective device between them differ only in manual switching.
        self.section = zones.joined(self.trips.passable & ~self.remote)
        self.delegate: Ints = np.unique(self.section, return_index=True)[1][self.section]
        ties = topology.normally_open
        self.normal = Supply(zones, np.zeros_like(ties))
        self.remote_ties, self.all_ties = (
            Supply(zones, usable) if usable.any() else None for usable in (ties & self.remote, ties)
        )
        self.backup = Backup(zones) if has_limits(topology) and ties.any() else None

    @cached_property
    def fuses(self) -> Sets:
        return self.zones.neighbours(self.fuse)

    @cached_property
    def surely_lost(self) -> Ints:
        """For each zone, the zones with loads that trip with it: a fault cuts off no fewer."""
        label = self.trips.label
        counts = np.bincount(label[self.loaded], minlength=self.zones.count)
        return counts[label].astype(np.int64)

    @cached_property
    def reach(self) -> Ints:
        """For each zone, how many lie behind its nearest breaker on the normal supply paths."""
        label = self.zones.joined(self.zones.closed & ~self.breaker)
        head = np.unique(label, return_index=True)[1][label]
        return (self.zones.end[head] - head).astype(np.int64)

    def trip(self, faults: Sets, blocked: Sets, fuse_fails: bool) -> tuple[Sets, Sets]:
        """The trip zone of each fault, and all that is dark once it has tripped."""
        zone = self.trips.around(faults, blocked)
        dark = self.normal.dark(zone | blocked)
        if fuse_fails:
            zone |= self.trips.around(self._supplied(zone.via(self.fuses), dark), blocked)
            dark = self.normal.dark(zone | blocked)
        return zone, dark

    def _supplied(self, zones: Sets, dark: Sets) -> Sets:
        return zones.where(self.zones.live[zones.item]) - dark

    def permanent(self, faults: Sets, blocked: Sets, fuse_fails: bool) -> Losses:
        """With `blocked` out for repair, only what neither cause would cut off alone."""
        whole = faults
        if blocked:
            first, kind = distinct(blocked)
            waiting = self.normal.dark(blocked.take(first))
            dead = waiting.find(kind[faults.row] << SHIFT | faults.item)[1]
            energised = faults.where(~dead & self.zones.live[faults.item]).sizes > 0
            faults = faults.where(energised[faults.row]) - blocked
        split = blocked.mapped(self.section).find(faults.row << SHIFT | self.section[faults.item])
        alike = Sets.of(
            faults.count, faults.row, np.where(split[1], faults.item, self.delegate[faults.item])
        )
        first, kind = distinct(alike, blocked, whole.mapped(self.delegate))
        alike, out = alike.take(first), blocked.take(first)
        tripped, dark = self.trip(alike, out, fuse_fails)
        lost = dark.where(self.loaded[dark.item])
        if blocked:
            alone = self.trip(whole.take(first), Sets.of(len(first)), fuse_fails)[1]
            lost = lost - alone - self.normal.dark(out)
            tripped = tripped.where(lost.sizes[tripped.row] > 0)
        region = spread(alike, tripped, self.by_hand)
        step, unaided = self._restore(lost, region | out, Step.REMOTE)

        slow = np.bincount(lost.row, unaided > Step.MIXED, lost.count)[kind] > 0
        row, position = lost.positions(kind)
        lost = Sets(faults.count, row << SHIFT | lost.item[position])
        isolated, pending = whole | blocked, slow[row]
        step, unaided = step[position], unaided[position]
        manual = self._restore(lost.where(pending), isolated, Step.MIXED)
        for steps, by_hand in zip((step, unaided), manual, strict=True):
            steps[pending] = np.minimum(steps[pending], by_hand)
        return lost, step, unaided

    def _restore(self, lost: Sets, removed: Sets, isolation: Step) -> tuple[Ints, Ints]:
        """A manual tie takes one step more than the isolation; a remote tie takes no more."""
        removed = removed.where(lost.sizes[removed.row] > 0)
        without_ties = self.normal.dark(removed)
        unaided = np.where(without_ties.holds(lost), Step.REPAIR, isolation)
        step = unaided
        for supply, needs in ((self.remote_ties, isolation), (self.all_ties, isolation + 1)):
            if supply:
                dark = supply.dark(removed)
                if self.backup:
                    dark = self.backup.dark(supply, removed, without_ties, dark)
                step = np.where(dark.holds(lost), step, np.minimum(step, needs))
        return step, unaided

    def temporary(self, faults: Sets) -> Losses:
        """The device that clears the fault decides: a recloser closes at once, another breaker
        when it is operated, and a fuse when it has been replaced."""
        topology, none = self.zones.topology, np.zeros_like(self.fuse)
        recloses = self.breaker & (none if topology.recloses is None else topology.recloses)
        saved = self.fuse & (none if topology.fuse_saving is None else topology.fuse_saving)
        first, kind = distinct(faults.mapped(self.trips.label))
        faults, nothing = faults.take(first), Sets.of(len(first))

        def cleared(area: Area) -> tuple[Sets, Ints]:
            zone = area.around(faults, nothing)
            dark, step = self.normal.dark(zone), np.full(faults.count, Step.REPAIR)
            for devices, needs in (
                (self.breaker, Step.MIXED),
                (self.breaker & self.remote, Step.REMOTE),
                (recloses, Step.RECLOSED),
            ):
                step[self._supplied(zone.via(self.zones.neighbours(devices)), dark).row] = needs
            return dark.where(self.loaded[dark.item]), step

        lost, step = cleared(self.trips)
        if saved.any():
            wider, wider_step = cleared(Area(self.zones, self.trips.passable | saved))
            saves = wider_step == Step.RECLOSED
            lost = lost.where(~saves[lost.row]) | wider.where(saves[wider.row])
            step = np.where(saves, wider_step, step)
        lost = lost.take(kind)
        return lost, step[kind][lost.row], step[kind][lost.row]
