"""A network's content as the engine's graph."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from gridlife.engine.network.model import Device, Flags, Reals, Topology
from gridlife.reliability.networks.feeders import components
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent, NetworkSwitchgear

_DEVICES = {
    None: Device.NONE,
    "breaker": Device.BREAKER,
    "fuse": Device.FUSE,
    "manual": Device.DISCONNECTOR,
    "remote": Device.DISCONNECTOR,
}
_PLAIN = NetworkSwitchgear()


@dataclass(frozen=True)
class Graph:
    topology: Topology
    node: dict[str, int]
    """The vertex of each node, as `branch` holds that of each branch."""
    branch: dict[str, int]


class _Edge(NamedTuple):
    start: int
    end: int
    device: Device
    remote: bool
    normally_open: bool = False
    recloses: bool = False
    saves_fuses: bool = False
    capacity_mw: float | None = None


def ends(branch: NetworkBranch) -> list[tuple[str, str, str | None, NetworkSwitchgear]]:
    """Each end's name, node, device and switchgear."""
    return [
        ("from", branch.from_node, branch.from_device, branch.from_switchgear or _PLAIN),
        ("to", branch.to_node, branch.to_device, branch.to_switchgear or _PLAIN),
    ]


def has_capacities(content: NetworkContent) -> bool:
    return bool(content.source_capacities) or any(
        link.capacity_mw is not None for links in (content.branches, content.ties) for link in links
    )


def graph_of(content: NetworkContent) -> Graph:
    """Numbered by id, so that no result depends on the order of the lists."""
    branches = sorted(content.branches, key=lambda each: each.id)
    node = {name: index for index, name in enumerate(sorted(content.node_names()))}
    branch = {each.id: index for index, each in enumerate(branches, len(node))}
    edges = [
        _Edge(
            branch[each.id],
            node[at],
            _DEVICES[device],
            device == "remote" or (device == "breaker" and gear.remote_controlled is not False),
            recloses=gear.recloser or gear.fuse_saving,
            saves_fuses=gear.fuse_saving,
        )
        for each in branches
        for _, at, device, gear in ends(each)
    ]
    edges += [
        _Edge(
            node[tie.from_node],
            node[tie.to_node],
            Device.DISCONNECTOR,
            tie.device in ("remote", "breaker"),
            normally_open=True,
            capacity_mw=tie.capacity_mw,
        )
        for tie in sorted(content.ties, key=lambda tie: tie.id)
    ]
    vertices = len(node) + len(branch)
    sources = sorted(content.sources)
    source_mw = {each.node: each.capacity_mw for each in content.source_capacities}
    demand = np.array([load.average_mw for load in content.loads], float)
    topology = Topology(
        vertices=vertices,
        edge_from=np.array([edge.start for edge in edges], np.int64),
        edge_to=np.array([edge.end for edge in edges], np.int64),
        device=np.array([edge.device for edge in edges], np.int64),
        remote=np.array([edge.remote for edge in edges], bool),
        normally_open=np.array([edge.normally_open for edge in edges], bool),
        sources=np.array([node[name] for name in sources], np.int64),
        load_vertex=np.array([node[load.node] for load in content.loads], np.int64),
        recloses=np.array([edge.recloses for edge in edges], bool),
        fuse_saving=_saved_fuses(vertices, edges, [node[name] for name in sources]),
        demand_mw=demand if has_capacities(content) else None,
        source_capacity_mw=_limits([source_mw.get(name) for name in sources]),
        vertex_capacity_mw=_limits([*[None] * len(node), *(b.capacity_mw for b in branches)]),
        edge_capacity_mw=_limits([edge.capacity_mw for edge in edges]),
    )
    return Graph(topology, node, branch)


def _limits(capacities: list[float | None]) -> Reals:
    return np.array([np.inf if mw is None else mw for mw in capacities], float)


def _saved_fuses(vertices: int, edges: list[_Edge], sources: list[int]) -> Flags:
    """The fuses whose nearest breaker towards the source is a fuse-saving recloser."""
    from scipy.sparse.csgraph import dijkstra

    savers = [edge for edge in edges if edge.saves_fuses]
    if not savers:
        return np.zeros(len(edges), bool)
    closed = [edge for edge in edges if not edge.normally_open]
    pairs = np.array([(edge.start, edge.end) for edge in closed], np.int32)
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(vertices, vertices))
    depth = dijkstra(links, directed=False, indices=sources, min_only=True)
    reach = components(vertices, [(e.start, e.end) for e in closed if e.device != Device.BREAKER])
    saved = {reach[e.start if depth[e.start] > depth[e.end] else e.end] for e in savers}
    return np.array([e.device == Device.FUSE and reach[e.start] in saved for e in edges], bool)
