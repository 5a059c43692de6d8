"""Which feeder each branch and load belongs to, in the normal state.

A feeder is what hangs together once the busbars are taken away, so a ring that is closed between
two breakers is one feeder. A busbar is a source, or a station's node one branch from a source.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array

from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent

Pairs = list[tuple[int, int]]


@dataclass
class Feeder:
    name: str = ""
    """Unique in the network. An unnamed feeder is called after its first branch."""
    given_names: list[str] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    """The branches that leave a busbar, by index."""
    branches: list[int] = field(default_factory=list)
    loads: list[int] = field(default_factory=list)
    supplied: bool = False
    has_breaker: bool = False
    """At the busbar's end of every head."""
    is_busbar: bool = False
    """A busbar's own loads and the branches that supply it."""


@dataclass(frozen=True)
class Feeders:
    """Every branch, load and node is in exactly one feeder. Islands are feeders too."""

    feeders: list[Feeder]
    of_branch: list[str]
    """The feeder's name, in the order of the content's branches."""
    of_load: list[str]
    of_node: dict[str, str]
    load_supplied: list[bool]


def components(size: int, pairs: Pairs) -> list[int]:
    """A label for each vertex, the same for those that are connected."""
    from scipy.sparse.csgraph import connected_components

    ends = np.array(pairs, dtype=np.int32).reshape(-1, 2)
    graph = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(size, size))
    labels: list[int] = connected_components(graph, directed=False)[1].tolist()
    return labels


def _device_at(branch: NetworkBranch, node: str) -> str | None:
    return branch.from_device if branch.from_node == node else branch.to_device


def _is_station(supply: NetworkBranch, node: str, onward: list[NetworkBranch]) -> bool:
    """Every onward branch starts with a breaker, and `supply` is not itself a feeder's head."""
    if not onward or any(_device_at(branch, node) != "breaker" for branch in onward):
        return False
    if {supply.from_device, supply.to_device} & {"breaker", "fuse"}:
        return len({branch.feeder for branch in onward} - {None, supply.feeder}) > 1
    return len(onward) > 1 or supply.length_km == 0


def busbars_of(content: NetworkContent) -> tuple[set[str], dict[int, str]]:
    """The busbars, and the branches that supply one from a source, with that busbar."""
    at = defaultdict(list)
    for index, branch in enumerate(content.branches):
        at[branch.from_node].append(index)
        at[branch.to_node].append(index)
    sources, supplies = set(content.sources), {}
    for source in content.sources:
        for index in at[source]:
            branch = content.branches[index]
            node = branch.to_node if branch.from_node == source else branch.from_node
            onward = [
                other
                for other in map(content.branches.__getitem__, at[node])
                if sources.isdisjoint((other.from_node, other.to_node))
            ]
            if _is_station(branch, node, onward):
                supplies[index] = node
    return sources | set(supplies.values()), supplies


def _name(feeders: list[Feeder], fallbacks: list[str], content: NetworkContent) -> None:
    for feeder in feeders:
        given = (content.branches[index].feeder for index in (*feeder.heads, *feeder.branches))
        feeder.given_names = list(dict.fromkeys(filter(None, given)))
    wanted = [
        " + ".join(feeder.given_names) or fallback
        for feeder, fallback in zip(feeders, fallbacks, strict=True)
    ]
    counts, taken = Counter(wanted), set()
    for feeder, name, fallback in zip(feeders, wanted, fallbacks, strict=True):
        feeder.name = name if counts[name] == 1 or name == fallback else f"{name} ({fallback})"
        while feeder.name in taken:
            feeder.name += "'"
        taken.add(feeder.name)


def feeders_of(content: NetworkContent) -> Feeders:
    """The feeders of a network in which `checks.flaws` finds none."""
    nodes = {name: index for index, name in enumerate(content.node_names())}
    busbars, supplies = busbars_of(content)
    first = len(nodes)
    links = [
        (first + index, nodes[node])
        for index, branch in enumerate(content.branches)
        for node in (branch.from_node, branch.to_node)
        if node not in busbars or supplies.get(index) == node
    ]
    label = components(first + len(content.branches), links)
    island = components(first, [(nodes[b.from_node], nodes[b.to_node]) for b in content.branches])
    live = {island[nodes[source]] for source in content.sources}

    found: dict[int, Feeder] = defaultdict(Feeder)
    for index, branch in enumerate(content.branches):
        feeder = found[label[first + index]]
        feeder.branches.append(index)
        if index not in supplies and not busbars.isdisjoint((branch.from_node, branch.to_node)):
            feeder.heads.append(index)
    for index, load in enumerate(content.loads):
        found[label[nodes[load.node]]].loads.append(index)
    for fault in content.point_faults:
        found.setdefault(label[nodes[fault.node]], Feeder())
    a_node = {label[index]: name for name, index in nodes.items()}

    fallbacks = []
    for key, feeder in found.items():
        node = a_node.get(key) or content.branches[feeder.branches[0]].from_node
        feeder.supplied = island[nodes[node]] in live
        feeder.is_busbar = feeder.supplied and not feeder.heads
        heads = [content.branches[index] for index in feeder.heads]
        feeder.has_breaker = bool(heads) and all(
            _device_at(head, end) == "breaker"
            for head in heads
            for end in busbars.intersection((head.from_node, head.to_node))
        )
        if feeder.is_busbar or not feeder.branches:
            fallbacks.append(node)
        else:
            fallbacks.append(content.branches[(feeder.heads or feeder.branches)[0]].id)
    _name(list(found.values()), fallbacks, content)

    of_node = {
        name: found[label[index]].name if label[index] in found else name
        for name, index in nodes.items()
    }
    return Feeders(
        list(found.values()),
        [found[key].name for key in label[first:]],
        [of_node[load.node] for load in content.loads],
        of_node,
        [island[nodes[load.node]] in live for load in content.loads],
    )
