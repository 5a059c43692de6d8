"""Small networks written by name, and synthetic ones."""

from math import inf

import numpy as np

from gridlife.engine.network.indices import indices
from gridlife.engine.network.interruptions import interruptions
from gridlife.engine.network.model import Device, Modes, Topology
from gridlife.engine.network.switching import search

# Breaker, manual breaker, recloser, fuse, saved fuse, manual and remote disconnector, nothing.
DEVICES = {"-": Device.NONE} | {
    code: device
    for codes, device in (("BbA", Device.BREAKER), ("FS", Device.FUSE), ("MR", Device.DISCONNECTOR))
    for code in codes
}


class Grid:
    def __init__(self, *sources):
        self.sources, self.vertex, self.limits = sources, {}, {}
        self.edges, self.loads, self.sites, self.faults = [], [], [], []

    def at(self, name):
        return self.vertex.setdefault(name, len(self.vertex))

    def branch(self, name, start, end, devices="--", rate=0.0, repair=4.0):
        self.edges.append((self.at(start), self.at(name), devices[0], False, inf))
        self.edges.append((self.at(name), self.at(end), devices[1], False, inf))
        return self.fault([name], rate, repair) if rate else self

    def tie(self, start, end, device="M", capacity=inf):
        self.edges.append((self.at(start), self.at(end), device, True, capacity))
        return self

    def load(self, node, customers=1, mw=1.0):
        self.loads.append((self.at(node), customers, mw))
        return self

    def fault(self, names, rate, repair, temporary=False):
        self.sites.append([self.at(name) for name in names])
        return self.mode(rate, repair, temporary)

    def mode(self, rate, repair, temporary=False):
        self.faults.append((len(self.sites) - 1, rate, repair, temporary))
        return self

    def build(self):
        sources = np.array([self.at(name) for name in self.sources])
        start, end, codes, is_open, capacity = map(np.array, zip(*self.edges, strict=True))
        vertex, self.customers, self.mw = map(np.array, zip(*self.loads, strict=True))
        limits = {name: self.limits.get(name, inf) for name in self.vertex}
        self.modes = Modes(*map(np.array, zip(*self.faults, strict=True)))
        self.topology = Topology(
            vertices=len(self.vertex),
            edge_from=start,
            edge_to=end,
            device=np.array([DEVICES[code] for code in codes]),
            remote=np.isin(codes, list("BAR")),
            normally_open=is_open,
            sources=sources,
            load_vertex=vertex,
            recloses=codes == "A",
            fuse_saving=codes == "S",
            demand_mw=self.mw if self.limits or np.isfinite(capacity).any() else None,
            source_capacity_mw=np.array([limits[name] for name in self.sources]),
            vertex_capacity_mw=np.array(
                [inf if name in self.sources else mw for name, mw in limits.items()]
            ),
            edge_capacity_mw=capacity,
        )
        return self

    def cuts(self, operation):
        return interruptions(search(self.topology, self.sites), self.modes, operation)

    def indices(self, operation):
        return indices(self.cuts(operation), self.customers, self.mw)


def random_grid(seed, *, loops=0, limited=False, nodes=11):
    """Any device anywhere, two sources, an island, and device and common-mode faults."""
    random = np.random.default_rng(seed)
    grid = Grid("n0", "n1")

    def pick(among, count=2):
        return random.choice(list(among), count, replace=False).tolist()

    def numbers():
        return random.uniform(0.05, 2), pick([0.04, 0.5, 2, 5, 30], 1)[0]

    def devices():
        return "".join(pick("BBbAFSMMRR-----" if loops else "BbAFSMMMRR------"))

    for n in range(2, nodes):
        above = int(random.integers(max(0, n - 4), n))
        ends = pick("BA", 1)[0] + "-" if above < 2 and random.random() < 0.8 else devices()
        grid.branch(f"b{n}", f"n{above}", f"n{n}", ends, *numbers())
        if random.random() < 0.3:
            grid.mode(*numbers(), temporary=random.random() < 0.6)
    names = [f"n{n}" for n in range(nodes)]
    for n in range(loops):
        grid.branch(f"loop{n}", *pick(names), devices(), *numbers())
    grid.branch("reserve", "x", "y", devices(), *numbers())
    for ends in (pick(names), pick(names), ["x", *pick(names, 1)], ["y", *pick(names, 1)]):
        grid.tie(*ends, pick("MR", 1)[0], random.uniform(0, 6) if limited else inf)
    for name in [*names, "x"]:
        if random.random() < 0.8 or name == "n5":
            grid.load(name, int(random.integers(1, 100)), random.uniform(0.1, 1))
    by_number = list(grid.vertex)
    for edge in pick(range(len(grid.edges)), 3):
        grid.fault([by_number[end] for end in grid.edges[edge][:2]], *numbers())
    grid.fault(pick(by_number), *numbers()).fault(pick(names, 1), *numbers())
    if limited:
        # Each limit leaves some room above the normal flow.
        for name in ["n0", "n1", *(f"b{n}" for n in range(2, nodes))]:
            fed = {grid.at(name)}
            for start, end, _, is_open, _ in grid.edges:
                if start in fed and not is_open:
                    fed.add(end)
            flow = sum(mw for vertex, _, mw in grid.loads if vertex in fed)
            grid.limits[name] = flow + random.uniform(0, 4)
    return grid.build()


def company(feeders, *, limited=False):
    """Feeders of 100 branches, 20 to a substation, all joined by ties; a tenth in closed rings.

    A feeder is 50 sections, each with a fused lateral to a load. Every other section has a
    disconnector. Every tenth has a remote one, or in a ring a breaker. Each branch fails in
    four duration classes.
    """
    random = np.random.default_rng(1)
    grid = Grid(*(f"s{n}" for n in range(-(-feeders // 20))))
    for f in range(feeders):
        ring, above = f % 20 < 2, f"s{f // 20}"
        for n in range(50):
            tenth = "B" if ring or not n else "R"
            device = tenth if n % 10 == 0 else "-" if n % 2 else "M"
            node, end = f"{f}.{n}", f"{f}.{n}.end"
            for name, ends in ((f"m{node}", (above, node, device)), (f"l{node}", (node, end, "F"))):
                rate = random.uniform(0.005, 0.05)
                grid.branch(name, ends[0], ends[1], ends[2] + "-", 0.89 * rate, 2.0)
                grid.mode(0.06 * rate, 6.2).mode(0.02 * rate, 9.7).mode(0.03 * rate, 18.8)
                if limited:
                    grid.limits[name] = 4.0
            grid.load(end, int(random.integers(1, 40)), random.uniform(0.01, 0.09))
            above = node
        if f % 20 == 1:
            grid.edges.append((grid.at(f"{f - 1}.49"), grid.at(above), "B", False, inf))
        elif f:
            grid.tie(f"{f - 1}.35", above, "R" if f % 3 == 0 else "M")
    return grid.build()


def rbts_bus_2():
    """Bus 2 of the Roy Billinton Test System, with disconnectors, fuses and back-up supply."""
    home, small, public, shop = (210, 0.535), (200, 0.45), (1, 0.566), (10, 0.454)
    # For each feeder, its main sections: km, and the laterals at the far end as km and load.
    feeders = [
        [
            (0.75, [(0.6, home), (0.8, home)]),
            (0.75, [(0.8, home), (0.6, public)]),
            (0.75, [(0.8, public), (0.75, shop)]),
            (0.6, [(0.8, shop)]),
        ],
        [(0.75, [(0.8, (1, 1.0))]), (0.6, [(0.8, (1, 1.15))])],
        [
            (0.75, [(0.6, home)]),
            (0.8, [(0.75, home), (0.8, small)]),
            (0.6, [(0.75, public), (0.8, public)]),
            (0.75, [(0.6, shop)]),
        ],
        [
            (0.8, [(0.75, shop), (0.6, small)]),
            (0.75, [(0.6, small), (0.8, small)]),
            (0.75, [(0.8, public)]),
            (0.6, [(0.75, public), (0.8, shop)]),
        ],
    ]
    grid = Grid("S")
    for f, sections in enumerate(feeders):
        for n, (km, laterals) in enumerate(sections):
            node, above = f"{f}.{n}", f"{f}.{n - 1}" if n else "S"
            grid.branch(f"m{node}", above, node, "M-" if n else "B-", 0.065 * km, 5.0)
            for k, (lateral_km, load) in enumerate(laterals):
                end = f"{node}.{k}"
                grid.branch(f"l{end}", node, end, "F-", 0.065 * lateral_km, 5.0).load(end, *load)
                if f != 1:
                    grid.fault([end], 0.015, 200.0)
    return grid.tie("0.3", "1.1").tie("2.3", "3.3").build()
