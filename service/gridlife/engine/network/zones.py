"""The zone graph: what cannot be switched apart is one vertex, and the devices are its edges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from gridlife.engine.network.model import Device, Flags, Ints, Topology
from gridlife.engine.network.sets import Sets


def _graph(count: int, start: Ints, end: Ints) -> csr_array:
    order = np.argsort(start, kind="stable")
    offsets = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(start, minlength=count), out=offsets[1:])
    entries = (np.ones(len(start)), end[order].astype(np.int32), offsets)
    return csr_array(entries, shape=(count, count))


def components(count: int, start: Ints, end: Ints) -> Ints:
    from scipy.sparse.csgraph import connected_components

    if not len(start):
        return np.arange(count)
    return connected_components(_graph(count, start, end), directed=False)[1].astype(np.int64)


@dataclass(frozen=True)
class Loop:
    edge: int
    """One of its edges."""
    zones: list[int]
    has_breaker: bool
    """Besides those that feed it. Without one, an open point is probably recorded as closed."""


class Zones:
    """Numbered depth first along a tree of shortest supply paths, with the islands last.

    The zones below `z` in the tree, the only ones that its loss can cut off, are thus those
    from `z` up to `end[z]`.
    """

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        self.closed = ~topology.normally_open
        joint = self.closed & (topology.device == Device.NONE)
        label = components(topology.vertices, topology.edge_from[joint], topology.edge_to[joint])
        self.count = int(label.max(initial=-1)) + 1
        number, self.parent, self.end, live = self._tree(label)
        self.live: Flags = np.arange(self.count) < live
        self.of_vertex: Ints = number[label]
        self.of_load: Ints = self.of_vertex[topology.load_vertex]
        self.one: Ints = self.of_vertex[topology.edge_from]
        self.other: Ints = self.of_vertex[topology.edge_to]

        lower, upper = np.maximum(self.one, self.other), np.minimum(self.one, self.other)
        feeding = np.flatnonzero(self.closed & (self.parent[lower] == upper))
        fed, first = np.unique(lower[feeding], return_index=True)
        self.feeding_edge: Ints = np.full(self.count, -1)
        self.feeding_edge[fed] = feeding[first]
        self.off_tree: Flags = lower != upper
        self.off_tree[feeding[first]] = False

    def _tree(self, label: Ints) -> tuple[Ints, Ints, Ints, int]:
        from scipy.sparse.csgraph import breadth_first_order

        topology, root = self.topology, self.count
        start = np.append(label[topology.edge_from[self.closed]], label[topology.sources])
        end = np.append(label[topology.edge_to[self.closed]], np.full(len(topology.sources), root))
        graph = _graph(root + 1, np.append(start, end), np.append(end, start))
        found, predecessors = breadth_first_order(graph, root, return_predecessors=True)
        order, above = found[1:].tolist(), predecessors.tolist()
        size, place, free = [1] * (root + 1), [-1] * (root + 1), [0] * (root + 1)
        for zone in reversed(order):
            size[above[zone]] += size[zone]
        for zone in order:
            place[zone] = free[above[zone]]
            free[above[zone]] += size[zone]
            free[zone] = place[zone] + 1
        number = np.array(place)
        parent, last = np.full(root, -1), np.arange(root) + 1
        parent[number[found[1:]]] = number[predecessors[found[1:]]]
        last[number[found[1:]]] += np.array(size)[found[1:]] - 1
        number = number[:root]
        number[number < 0] = np.arange(len(order), root)
        return number, parent, last, len(order)

    def neighbours(self, edges: Flags) -> Sets:
        one, other = self.one[edges], self.other[edges]
        return Sets.of(self.count, np.append(one, other), np.append(other, one))

    def joined(self, edges: Flags) -> Ints:
        """A label for each zone, shared by those that these edges join."""
        return components(self.count, self.one[edges], self.other[edges])

    @cached_property
    def feeder(self) -> Ints:
        """For each zone, the zone behind the first breaker on its supply path, or -1."""
        heads = np.full(self.count, -1)
        fed = np.flatnonzero(self.feeding_edge >= 0)
        for zone in fed[self.topology.device[self.feeding_edge[fed]] == Device.BREAKER]:
            if heads[zone] < 0:
                heads[zone : self.end[zone]] = zone
        return heads

    @cached_property
    def cycles(self) -> list[tuple[int, list[int], int]]:
        """Each closed edge off the tree, the zones of its cycle, and the zone that feeds both
        sides: that one is not listed, and is -1 where the sides have different sources."""
        parent, cycles = self.parent.tolist(), []
        for edge in np.flatnonzero(self.off_tree & self.closed & self.live[self.one]).tolist():
            one, other, around = int(self.one[edge]), int(self.other[edge]), []
            while one != other:
                one, other = max(one, other), min(one, other)
                around.append(one)
                one = parent[one]
            cycles.append((edge, around, one))
        return cycles

    def meshes(self) -> Sets:
        """For each zone, its meshes. Two losses that cut off more than each alone share one."""
        from scipy.cluster.hierarchy import DisjointSet

        merged = DisjointSet(range(len(self.cycles)))
        seen: dict[int, int] = {}
        for cycle, (_, around, _) in enumerate(self.cycles):
            for zone in around:
                if self.parent[zone] >= 0:
                    merged.merge(cycle, seen.setdefault(zone, cycle))
        found = [(zone, merged[n]) for n, cycle in enumerate(self.cycles) for zone in cycle[1]]
        return Sets.of(self.count, *np.array(found, np.int64).reshape(-1, 2).T)

    def loops(self) -> list[Loop]:
        """One for each independent closed loop in the supplied network."""
        from scipy.cluster.hierarchy import DisjointSet

        topology, loops = self.topology, []
        for edge, around, top in self.cycles:
            heads = {top, *(zone for zone in around if self.parent[zone] < 0)}
            edges = [edge, *(self.feeding_edge[z] for z in around if self.parent[z] >= 0)]
            has_breaker = any(
                topology.device[each] == Device.BREAKER
                and heads.isdisjoint((self.one[each], self.other[each]))
                for each in edges
            )
            loops.append(Loop(edge, sorted({*around, top} - {-1}), has_breaker))
        inner = self.closed & (self.one == self.other) & self.live[self.one]
        looped = np.bincount(self.one[inner], minlength=self.count) >= np.bincount(self.of_vertex)
        joined = DisjointSet(np.flatnonzero(looped[self.of_vertex]).tolist())
        for edge in np.flatnonzero(inner & looped[self.one]).tolist():
            if not joined.merge(int(topology.edge_from[edge]), int(topology.edge_to[edge])):
                loops.append(Loop(edge, [int(self.one[edge])], has_breaker=False))
        return loops
