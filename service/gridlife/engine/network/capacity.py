"""How much of a transfer the tie, the path and the source can carry.

Flows are sums of demand along one shortest path to each zone. Voltage is not checked, and a
closed loop is not credited with sharing its load.
"""

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np

from gridlife.engine.network.floods import Supply
from gridlife.engine.network.model import Ints, Reals, Topology
from gridlife.engine.network.sets import Sets
from gridlife.engine.network.zones import Zones

ROUNDING_MW = 1e-9

Way = tuple[int, int, int]
"""An edge, the vertex that it is entered from, and the vertex that it leads to."""


@dataclass(frozen=True, eq=False, slots=True)
class Feed:
    """One way to supply a zone, and what the zone then draws through each limited part."""

    entry: int
    path: list[int]
    """The limited parts between the source and the vertex of entry."""
    parts: Ints
    mw: Reals


def has_limits(topology: Topology) -> bool:
    limits = (topology.source_capacity_mw, topology.vertex_capacity_mw, topology.edge_capacity_mw)
    return topology.demand_mw is not None and any(
        each is not None and np.isfinite(each).any() for each in limits
    )


def _limits(given: Reals | None, count: int) -> Reals:
    return np.full(count, np.inf) if given is None else given


class Backup:
    """A *part* is a vertex, an edge, or the sources of a zone, numbered in that order."""

    def __init__(self, zones: Zones) -> None:
        topology, self.zones = zones.topology, zones
        self.first_edge, edges = topology.vertices, len(topology.device)
        first_source = self.first_edge + edges
        sources = _limits(topology.source_capacity_mw, len(topology.sources))
        limits = np.concatenate(
            [
                _limits(topology.vertex_capacity_mw, topology.vertices),
                _limits(topology.edge_capacity_mw, edges),
                np.bincount(zones.of_vertex[topology.sources], sources, zones.count),
            ]
        )
        self.limit: list[float] = limits.tolist()
        self.zone_of: list[int] = zones.of_vertex.tolist()
        demand = np.bincount(topology.load_vertex, topology.demand_mw, topology.vertices)
        self.demand: list[float] = demand.tolist()
        self.zone_demand = np.bincount(zones.of_vertex, demand, zones.count)
        self.inner: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.outer: dict[int, list[Way]] = defaultdict(list)
        ends = zip(topology.edge_from.tolist(), topology.edge_to.tolist(), strict=True)
        for edge, (one, other) in enumerate(ends):
            for near, far in ((one, other), (other, one)):
                if self.zone_of[near] != self.zone_of[far]:
                    self.outer[self.zone_of[near]].append((edge, near, far))
                elif zones.closed[edge]:
                    self.inner[near].append((edge, far))
        self.trees: dict[int, tuple[dict[int, list[int]], dict[int, float]]] = {}

        self.onward = {
            zone: [way for way in ways if zones.closed[way[0]]] for zone, ways in self.outer.items()
        }
        self.known: dict[tuple[Feed, int], Feed] = {}
        self.feeds: dict[int, Feed] = {}
        for vertex in reversed(topology.sources.tolist()):
            zone = self.zone_of[vertex]
            self.feeds[zone] = self._feed(vertex, self._limited(first_source + zone))
        self.spare = limits.copy()
        for zone in np.flatnonzero(zones.live).tolist():
            for edge, entry, outlet in self.outer[zone]:
                if edge == zones.feeding_edge[zone]:
                    above = self.feeds[self.zone_of[outlet]]
                    self.feeds[zone] = self.feed_from(above, edge, outlet, entry)
            self.spare[self.feeds[zone].parts] -= self.feeds[zone].mw
        self.left = self.spare.copy()
        """What is spare during the transfer that is being worked out."""
        self.surely_fits = self._safe_demand(limits)

    def _limited(self, *parts: int) -> list[int]:
        return [part for part in parts if self.limit[part] < np.inf]

    def _tree(self, entry: int) -> tuple[dict[int, list[int]], dict[int, float]]:
        """Within a zone: the limited parts on the way to each vertex, and their own flows."""
        if entry not in self.trees:
            ways, queue = {entry: self._limited(entry)}, [entry]
            flows: dict[int, float] = defaultdict(float)
            for vertex in queue:
                for part in ways[vertex]:
                    flows[part] += self.demand[vertex]
                for edge, far in self.inner[vertex]:
                    if far not in ways:
                        ways[far] = ways[vertex] + self._limited(self.first_edge + edge, far)
                        queue.append(far)
            self.trees[entry] = ways, flows
        return self.trees[entry]

    def _feed(self, entry: int, path: list[int]) -> Feed:
        total = float(self.zone_demand[self.zone_of[entry]])
        draws = {part: mw for part, mw in self._tree(entry)[1].items() if mw}
        through = path if total else []
        mw = np.full(len(draws) + len(through), total)
        mw[: len(draws)] = list(draws.values())
        return Feed(entry, path, np.array([*draws, *through], np.int64), mw)

    def feed_from(self, above: Feed, edge: int, outlet: int, entry: int) -> Feed:
        feed = self.known.get((above, edge))
        if feed is None:
            path = self._path(above, outlet) + self._limited(self.first_edge + edge)
            feed = self.known[above, edge] = self._feed(entry, path)
        return feed

    def _path(self, feed: Feed, outlet: int) -> list[int]:
        return feed.path + self._tree(feed.entry)[0][outlet]

    def _safe_demand(self, limits: Reals) -> Reals:
        """For each zone, a demand that it and every supply from its side can certainly carry."""
        zones, safe = self.zones, np.full(self.zones.count, np.inf)
        np.minimum.at(safe, zones.of_vertex, limits[: self.first_edge])
        for side in (zones.one, zones.other):
            np.minimum.at(safe, side, limits[self.first_edge : self.first_edge + len(side)])
        for zone, feed in self.feeds.items():
            for edge, outlet, far in self.outer[zone]:
                if zones.off_tree[edge]:
                    beyond = self.zone_of[far]
                    safe[beyond] = self.spare[self._path(feed, outlet)].min(initial=safe[beyond])
        return safe

    def dark(self, supply: Supply, removed: Sets, unaided: Sets, unlimited: Sets) -> Sets:
        """What stays dark, given what does without ties and with ties of unlimited capacity."""
        scope = supply.scope(removed)
        rest, safe = scope - removed, np.full(scope.count, np.inf)
        np.minimum.at(safe, rest.row, self.surely_fits[rest.item])
        demand = np.bincount(rest.row, self.zone_demand[rest.item], scope.count)
        refused: list[tuple[int, int]] = []
        self.known.clear()
        for row in np.flatnonzero((unlimited.sizes < unaided.sizes) & (demand > safe)).tolist():
            transfer = _Transfer(self, scope.members(row), removed.members(row))
            transfer.restore(supply)
            refused += [(row, zone) for zone in unaided.members(row) if zone not in transfer.feeds]
        return unlimited | Sets.of(scope.count, *np.array(refused, np.int64).reshape(-1, 2).T)


class _Transfer:
    """The supply of the zones below one fault, built up anew."""

    def __init__(self, backup: Backup, scope: list[int], removed: list[int]) -> None:
        self.backup, self.scope = backup, set(scope)
        self.waiting = self.scope.difference(removed)
        self.feeds: dict[int, Feed] = {}

    def restore(self, supply: Supply) -> None:
        backup, closed = self.backup, self.backup.zones.closed
        normal = [backup.feeds[zone] for zone in self.scope if zone in backup.feeds]
        relieved = np.concatenate([feed.parts for feed in normal])
        np.add.at(backup.left, relieved, np.concatenate([feed.mw for feed in normal]))

        links = backup.zones.off_tree
        ways_in = sorted(
            (edge, outlet, entry)
            for zone in self.waiting
            for edge, entry, outlet in backup.outer[zone]
            if links[edge]
        )
        self._extend([way for way in ways_in if closed[way[0]]], must_fit=False)
        ties = [way for way in ways_in if supply.ties[way[0]]]
        while tie := next((way for way in ties if self._live(way[1])), None):
            ties.remove(tie)
            self._extend([tie], must_fit=True)

        changed = np.concatenate([relieved, *(feed.parts for feed in self.feeds.values())])
        backup.left[changed] = backup.spare[changed]

    def _live(self, vertex: int) -> Feed | None:
        zone = self.backup.zone_of[vertex]
        return (self.feeds if zone in self.scope else self.backup.feeds).get(zone)

    def _extend(self, ways_in: list[Way], must_fit: bool) -> None:
        backup, queue = self.backup, deque(ways_in)
        while queue:
            edge, outlet, entry = queue.popleft()
            zone = backup.zone_of[entry]
            if zone not in self.waiting or (above := self._live(outlet)) is None:
                continue
            feed = backup.feed_from(above, edge, outlet, entry)
            if len(feed.parts):
                left = backup.left[feed.parts] - feed.mw
                if must_fit and left[left.argmin()] < -ROUNDING_MW:
                    return
                backup.left[feed.parts] = left
            self.feeds[zone] = feed
            self.waiting.remove(zone)
            queue.extend(backup.onward[zone])
