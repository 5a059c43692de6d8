"""The method word for word: every search covers the whole network, for every mode and pair."""

from collections import defaultdict
from math import inf

import numpy as np

from gridlife.engine.network.model import Device


class Naive:
    def __init__(self, topology, operation):
        self.t, self.operation = topology, operation
        self.ends = list(zip(topology.edge_from.tolist(), topology.edge_to.tolist(), strict=True))
        self.links = defaultdict(list)
        for edge, (one, other) in enumerate(self.ends):
            self.links[one].append((edge, other))
            self.links[other].append((edge, one))
        self.ties = self.edges(topology.normally_open)
        self.closed = self.edges(~topology.normally_open)
        self.remote = self.edges(topology.remote & (topology.device != Device.FUSE))
        self.joints, self.breakers, self.fuses = (
            self.edges(topology.device == kind) & self.closed
            for kind in (Device.NONE, Device.BREAKER, Device.FUSE)
        )
        self.normal = self.supplied(set())

    @staticmethod
    def edges(flags):
        return set() if flags is None else set(np.flatnonzero(flags).tolist())

    def flood(self, starts, passable, removed=frozenset()):
        seen = set(starts) - removed
        queue = list(seen)
        for vertex in queue:
            for edge, far in self.links[vertex]:
                if edge in passable and far not in seen and far not in removed:
                    seen.add(far)
                    queue.append(far)
        return seen

    def supplied(self, removed, ties=frozenset()):
        if ties and self.t.demand_mw is not None:
            return self.transferred(removed, ties)
        return self.flood(self.t.sources.tolist(), self.closed | ties, removed)

    def bounding(self, zone, edges):
        return {e for e in edges if (self.ends[e][0] in zone) != (self.ends[e][1] in zone)}

    def feeding(self, zone, edges, out=frozenset()):
        live = self.supplied(zone | out)
        return {edge for edge in self.bounding(zone, edges) if live & set(self.ends[edge])}

    def trip(self, site, out, fuse_fails):
        passable = self.closed - self.breakers - self.fuses
        zone = self.flood(site, passable, out)
        if fuse_fails:
            zone = self.flood(site, passable | self.feeding(zone, self.fuses, out), out)
        return zone

    def switching_hours(self, site, out, fuse_fails, ties):
        """For each vertex that the fault cuts off."""
        zone, times = self.trip(site, out, fuse_fails), self.operation
        hours = dict.fromkeys(self.supplied(out) - self.supplied(zone | out), inf)
        remote = self.closed - self.remote - self.bounding(zone, self.closed)
        for passable, usable, time in (
            (remote, set(), times.remote_hours),
            (remote, ties & self.remote, times.remote_hours),
            (self.joints, ties & self.remote, times.mixed_hours),
            (remote, ties, times.mixed_hours),
            (self.joints, ties, times.manual_hours),
        ):
            for vertex in self.supplied(self.flood(site, passable, out) | out, usable) & set(hours):
                hours[vertex] = min(hours[vertex], time)
        return hours

    def temporary_hours(self, site):
        reclosers = self.breakers & self.edges(self.t.recloses)
        stops = self.breakers | self.fuses
        zone = self.flood(site, self.closed - (stops - self.fuses) - self.unsaved())
        if not self.feeding(zone, reclosers):
            zone = self.flood(site, self.closed - stops)
        feeding = self.feeding(zone, self.breakers)
        times = [
            0 if edge in reclosers
            else self.operation.remote_hours if edge in self.remote
            else self.operation.mixed_hours
            for edge in feeding
        ]  # fmt: skip
        return dict.fromkeys(self.normal - self.supplied(zone), min(times, default=inf))

    def unsaved(self):
        return self.fuses - self.edges(self.t.fuse_saving)

    def fits(self, passable, removed):
        """Adds up the whole network's flows anew. For radial networks only."""
        t, flow = self.t, defaultdict(float)
        sources = enumerate(t.sources.tolist())
        paths = {vertex: [("source", n), ("vertex", vertex)] for n, vertex in sources}
        queue = [vertex for vertex in paths if vertex not in removed]
        for vertex in queue:
            for edge, far in self.links[vertex]:
                if edge in passable and far not in paths and far not in removed:
                    paths[far] = [*paths[vertex], ("edge", edge), ("vertex", far)]
                    queue.append(far)
        for vertex, mw in zip(t.load_vertex.tolist(), t.demand_mw, strict=True):
            for part in paths[vertex] if vertex in queue else ():
                flow[part] += mw
        return all(
            mw <= getattr(t, f"{kind}_capacity_mw")[n] + 1e-9 for (kind, n), mw in flow.items()
        )

    def transferred(self, removed, ties):
        live, untried = self.supplied(removed), sorted(ties)
        used = self.joints | {edge for edge in self.closed if live >= set(self.ends[edge])}
        while tie := [edge for edge in untried if live & set(self.ends[edge])][:1]:
            untried.remove(tie[0])
            queue = tie
            for edge in queue:
                zone = self.flood(set(self.ends[edge]) - live, self.joints, removed)
                if zone:
                    if not self.fits(used | {edge}, removed):
                        break
                    live, used = live | zone, used | {edge}
                    queue += sorted(self.bounding(zone, self.closed))
        return live

    def events(self, sites, modes, overlaps=True):
        """Mode, rate, and the duration for each vertex."""
        f, g = self.operation.fuse_success, self.operation.transfer_probability
        variants = [
            (fails, ties, fuse * transfer)
            for fails, fuse in ((False, f), (True, 1 - f))
            for ties, transfer in ((self.ties, g), (set(), 1 - g))
            if fuse * transfer
        ]
        brief = self.edges(modes.temporary)
        listed = [
            (n, sites[site], modes.rate[n], modes.repair_hours[n])
            for n, site in enumerate(modes.site)
        ]
        lasting = [mode for mode in listed if mode[0] not in brief]
        for j, site, rate, repair in listed:
            if j in brief:
                yield j, rate, repair, self.temporary_hours(site)
                continue
            for fails, ties, weight in variants:
                alone = self.switching_hours(site, set(), fails, ties)
                yield j, rate * weight, repair, alone
                for i, first_site, first_rate, first_repair in lasting if overlaps else ():
                    out = self.flood(first_site, self.joints)
                    if i != j and self.supplied(out) & set(site):
                        hours = self.switching_hours(site, out, fails, ties)
                        yield (
                            j,
                            first_rate * first_repair * rate / 8760 * weight,
                            first_repair * repair / (first_repair + repair),
                            {vertex: h for vertex, h in hours.items() if vertex not in alone},
                        )

    def tables(self, sites, modes, overlaps=True):
        """Sustained rate, hours and momentary rate, each by mode and load."""
        tables = np.zeros((3, len(modes.site), len(self.t.load_vertex)))
        for mode, rate, repair, hours in self.events(sites, modes, overlaps):
            for load, vertex in enumerate(self.t.load_vertex.tolist()):
                if vertex in hours:
                    d = min(hours[vertex], repair)
                    tables[:, mode, load] += (rate, rate * d, 0) if d > 0.05 else (0, 0, rate)
        return tables
