"""Which branches lie in closed loops. A path between two busbars counts as one."""

from collections import defaultdict
from collections.abc import Hashable, Mapping

from gridlife.reliability.networks.feeders import busbars_of
from gridlife.reliability.networks.schemas import NetworkContent

Edges = Mapping[int, tuple[Hashable, Hashable]]


def on_cycles(edges: Edges) -> set[int]:
    """The edges that are not bridges, by Tarjan's search without recursion."""
    around = defaultdict(list)
    for edge, (one, other) in edges.items():
        around[one].append((edge, other))
        around[other].append((edge, one))
    found = set(edges)
    order: dict[Hashable, int] = {}
    lowest: dict[Hashable, int] = {}
    for root in around:
        if root in order:
            continue
        order[root] = lowest[root] = len(order)
        path = [(root, -1, iter(around[root]))]
        while path:
            vertex, entry, onward = path[-1]
            for edge, other in onward:
                if other not in order:
                    order[other] = lowest[other] = len(order)
                    path.append((other, edge, iter(around[other])))
                    break
                if edge != entry:
                    lowest[vertex] = min(lowest[vertex], order[other])
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[vertex])
                    if lowest[vertex] > order[parent]:
                        found.remove(entry)
    return found


def loops_of(content: NetworkContent) -> tuple[set[int], set[int]]:
    """The branches in any loop, and those in a loop with no breaker but its feeders' own."""
    busbars, supplies = busbars_of(content)
    edges: dict[int, tuple[Hashable, Hashable]] = {}
    guarded = set()
    for index, branch in enumerate(content.branches):
        ends = ((branch.from_node, branch.from_device), (branch.to_node, branch.to_device))
        if index in supplies:
            edges[index] = (None, ("supply", supplies[index]))
            inner = [device for node, device in ends if node == supplies[index]]
        else:
            one, other = (None if node in busbars else node for node, _ in ends)
            edges[index] = (one, other)
            inner = [device for node, device in ends if node not in busbars or one == other]
        if "breaker" in inner:
            guarded.add(index)
    closed = on_cycles(edges)
    return closed, on_cycles({index: edges[index] for index in closed - guarded})
