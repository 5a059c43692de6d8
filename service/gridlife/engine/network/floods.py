"""Graph searches for many faults at once, each within the zones that it can touch.

The searches of a batch are laid side by side as one graph, which scipy labels in one call.
"""

import numpy as np

from gridlife.engine.network.model import Flags, Ints
from gridlife.engine.network.sets import SHIFT, Sets, runs
from gridlife.engine.network.zones import Zones, components


def _reached(count: int, start: Ints, end: Ints, seeds: Ints) -> Flags:
    label = components(count, start, end)
    seeded = np.zeros(count, bool)
    seeded[label[seeds]] = True
    return seeded[label]


def spread(starts: Sets, within: Sets, neighbours: Sets) -> Sets:
    """What can be reached from `starts` without leaving `within`."""
    origin, keys = within.steps(neighbours)
    target, inside = within.find(keys)
    seeds, there = within.find(starts.keys)
    return within.where(_reached(len(within), origin[inside], target[inside], seeds[there]))


def below(zones: Zones, removed: Sets) -> Sets:
    """The zones whose normal supply path meets a removed one, and the removed themselves."""
    ends = removed.row << SHIFT | zones.end[removed.item]
    top = np.ones(len(removed), bool)
    top[1:] = removed.keys[1:] >= np.maximum.accumulate(ends)[:-1]
    return Sets(removed.count, runs(removed.keys[top], (ends - removed.keys)[top])[1])


class Area:
    """Flooding from a fault, through the given closed edges."""

    def __init__(self, zones: Zones, passable: Flags) -> None:
        self.zones, self.passable = zones, passable & zones.closed
        self.label = zones.joined(self.passable)
        self.members = Sets.of(zones.count, self.label, np.arange(zones.count))

    def around(self, starts: Sets, blocked: Sets) -> Sets:
        whole = starts.mapped(self.label).via(self.members)
        rest = whole - blocked
        if len(rest) == len(whole):
            return whole
        return spread(starts, rest, self.zones.neighbours(self.passable))


class Supply:
    """Flooding from the sources, through the closed edges and the given ties."""

    def __init__(self, zones: Zones, ties: Flags) -> None:
        self.zones, self.ties = zones, ties
        usable = zones.off_tree & (zones.closed | ties)
        self.links = zones.neighbours(usable)
        # An island between two ties, such as a reserve cable, can carry a transfer.
        island = zones.joined(usable & ~zones.live[zones.one] & ~zones.live[zones.other])
        self.islands = Sets.of(zones.count, island, np.arange(zones.count))
        shores = zones.live[self.links.row] & ~zones.live[self.links.item]
        self.islands_near = self.links.where(shores).mapped(island)

    def scope(self, removed: Sets) -> Sets:
        scope = below(self.zones, removed)
        if self.islands_near:
            return scope | scope.via(self.islands_near).via(self.islands)
        return scope

    def dark(self, removed: Sets) -> Sets:
        """The normally supplied zones that are without supply when these are taken out."""
        zones, scope = self.zones, self.scope(removed)
        live = zones.live[scope.item]
        origin, keys = scope.steps(self.links)
        if not len(origin):
            return scope.where(live)
        present = np.ones(len(scope), bool)
        present[scope.find(removed.keys)[0]] = False
        origin, keys = origin[present[origin]], keys[present[origin]]
        target, inside = scope.find(keys)
        seeds = origin[~inside & zones.live[keys & (1 << SHIFT) - 1]]
        if not len(seeds):
            return scope.where(live)
        inside &= present[target]
        child = np.flatnonzero(present & live)
        parent = child - (scope.item - zones.parent[scope.item])[child]
        hung = present[parent]
        start, end = np.append(child[hung], origin[inside]), np.append(parent[hung], target[inside])
        return scope.where(live & ~_reached(len(scope), start, end, seeds))
