"""What can fail in a network, and its failure modes under a fault-rate set."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple
from uuid import UUID

import numpy as np

from gridlife.engine.network.model import Flags, Ints, Modes, Reals
from gridlife.reliability.fault_rates import modes as rated
from gridlife.reliability.fault_rates.schemas import FaultComponent, FaultRateSet
from gridlife.reliability.indices.graph import Graph, ends
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.networks.feeders import Feeders
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent

UNSPECIFIED = "unspecified"
"""The cause of a branch's faults when it states its own rate."""
TEMPORARY = "temporary"


class Profile(NamedTuple):
    """All but its size that decides how an element fails. Many elements share one."""

    component: FaultComponent
    repair_hours: float | None = None
    stated_cause: str | None = None
    """Where the element has its own rate."""
    environment: str | None = None
    inspection: str | None = None
    condition: int | None = None
    construction: str | None = None
    register_wear: bool = False


@dataclass(frozen=True, slots=True)
class Element:
    """Something that fails. Its place in the list of elements is its site in the engine."""

    id: str
    kind: Literal["branch", "device", "substation", "point", "common_mode"]
    vertices: list[int]
    """The first decides its zone."""
    feeder: str
    profile: Profile
    amount: float
    """Faults a year where they are stated; otherwise km, or 1."""
    wear_per_year: float = 0.0
    temporary_per_year: float = 0.0
    length_km: float = 0.0
    line_id: UUID | None = None


@dataclass(frozen=True)
class Failures:
    modes: Modes
    causes: list[str]
    cause: Ints
    """For each mode, an index into `causes`."""
    share: Reals
    """For each mode, the share of its duration class among the faults of that cause."""

    def caused_by(self, cause: str) -> Flags:
        """For each mode."""
        return np.array([name == cause for name in self.causes])[self.cause]


def has_own_rate(branch: NetworkBranch) -> bool:
    return branch.faults_per_year is not None or branch.faults_per_km_year is not None


def equipment_without_rate(network: NetworkContent) -> int:
    """How many devices and substations `equipment_faults` adds to what fails."""
    devices = [
        device
        for branch in network.branches
        for *_, device, gear in ends(branch)
        if gear.faults_per_year is None
    ]
    devices += [tie.device for tie in network.ties]
    substations = {(load.substation, load.node) for load in network.loads if load.substation}
    return sum(device not in (None, "fuse") for device in devices) + len(substations)


def elements_of(inputs: ReliabilityInputs, graph: Graph, feeders: Feeders) -> list[Element]:
    """The branches come first, in the network's order."""
    branches = [
        _branch(branch, graph, feeder, inputs.wear_per_year.get(branch.id))
        for branch, feeder in zip(inputs.network.branches, feeders.of_branch, strict=True)
    ]
    return [
        *branches,
        *_equipment(inputs, graph, feeders),
        *_stated_faults(inputs, graph, feeders),
    ]


def _branch(branch: NetworkBranch, graph: Graph, feeder: str, wear: float | None) -> Element:
    kind, km = branch.kind or "bare_overhead", branch.length_km
    if has_own_rate(branch):
        profile = Profile(kind, branch.repair_hours, UNSPECIFIED)
        amount = branch.faults_per_year or (branch.faults_per_km_year or 0) * km
    else:
        factors = (branch.environment, branch.inspection, branch.condition, branch.construction)
        profile = Profile(kind, branch.repair_hours, None, *factors, wear is not None)
        amount = 1 if kind == "other" else km
    return Element(
        branch.id,
        "branch",
        [graph.branch[branch.id]],
        feeder,
        profile,
        amount,
        wear_per_year=wear or 0,
        temporary_per_year=(branch.temporary_faults_per_km_year or 0) * km,
        length_km=km,
        line_id=branch.line_id,
    )


def _equipment(inputs: ReliabilityInputs, graph: Graph, feeders: Feeders) -> Iterator[Element]:
    network = inputs.network
    for branch, feeder in zip(network.branches, feeders.of_branch, strict=True):
        for end, node, device, gear in ends(branch):
            if gear.faults_per_year is not None:
                cause, amount = "other", gear.faults_per_year
            elif inputs.equipment_faults and device not in (None, "fuse"):
                cause, amount = None, 1
            else:
                continue
            place = [graph.branch[branch.id], graph.node[node]]
            profile = Profile("switch", gear.repair_hours, cause)
            yield Element(gear.id or f"{branch.id}:{end}", "device", place, feeder, profile, amount)
    if not inputs.equipment_faults:
        return
    for tie in network.ties:
        if tie.device not in (None, "fuse"):
            place = [graph.node[tie.from_node], graph.node[tie.to_node]]
            feeder = feeders.of_node[tie.from_node]
            yield Element(tie.id, "device", place, feeder, Profile("switch"), 1)
    named = ((load.substation, load.node) for load in network.loads if load.substation)
    for name, node in dict.fromkeys(named):
        place, feeder = [graph.node[node]], feeders.of_node[node]
        yield Element(name, "substation", place, feeder, Profile("substation"), 1)


def _stated_faults(inputs: ReliabilityInputs, graph: Graph, feeders: Feeders) -> Iterator[Element]:
    network = inputs.network
    seen: Counter[str] = Counter()
    for point in network.point_faults:
        name = point.id or point.node
        seen[name] += 1
        yield Element(
            name if seen[name] == 1 else f"{name} ({seen[name]})",
            "point",
            [graph.node[point.node]],
            feeders.of_node[point.node],
            Profile("other", point.repair_hours, point.cause or "other"),
            point.faults_per_year,
        )
    feeder_of = dict(zip((each.id for each in network.branches), feeders.of_branch, strict=True))
    for fault in network.common_mode_faults:
        yield Element(
            fault.id,
            "common_mode",
            [graph.branch[name] for name in fault.branches] + [graph.node[n] for n in fault.nodes],
            feeder_of[fault.branches[0]] if fault.branches else feeders.of_node[fault.nodes[0]],
            Profile("other", fault.repair_hours, fault.cause or "common_mode"),
            fault.faults_per_year,
        )


class Population:
    """The elements grouped by profile, so that another set costs little to apply."""

    def __init__(self, elements: list[Element]) -> None:
        sites = defaultdict(list)
        for site, element in enumerate(elements):
            sites[element.profile].append(site)
        self._sites = {profile: np.array(each, np.int64) for profile, each in sites.items()}
        self._amount = np.array([element.amount for element in elements], float)
        self._wear = np.array([element.wear_per_year for element in elements], float)
        self._temporary = np.array([element.temporary_per_year for element in elements], float)

    def failures(self, rates: FaultRateSet, fuse_replacement_hours: float) -> Failures:
        source = rated.Modes(rates)
        brief = np.flatnonzero(self._temporary)
        blocks = [(brief, self._temporary[brief], fuse_replacement_hours, TEMPORARY, 1.0)]
        for profile, sites in self._sites.items():
            for mode in _unit_modes(source, profile):
                predicted = profile.register_wear and mode.cause == "wear"
                rate = (self._wear if predicted else self._amount)[sites] * mode.faults_per_year
                blocks += [(sites, rate * s, hours, mode.cause, s) for s, hours in mode.classes]
        all_sites, all_rates, all_hours, names, shares = zip(*blocks, strict=True)
        sizes = [len(each) for each in all_sites]
        causes = {name: index for index, name in enumerate(sorted(set(names)))}
        modes = Modes(
            site=np.concatenate(all_sites),
            rate=np.concatenate(all_rates),
            repair_hours=np.repeat(np.array(all_hours, float), sizes),
            temporary=np.arange(sum(sizes)) < len(brief),
        )
        cause = np.repeat([causes[name] for name in names], sizes)
        return Failures(modes, list(causes), cause, np.repeat(shares, sizes))


def _unit_modes(source: rated.Modes, profile: Profile) -> list[rated.Mode]:
    """The modes of an element whose amount and predicted wear are both 1."""
    component, hours = profile.component, profile.repair_hours
    if profile.stated_cause is not None:
        return [rated.Mode(profile.stated_cause, 1, source.classes(component, "other", hours))]
    if component == "switch":
        return source.switch(repair_hours=hours)
    if component == "substation":
        return source.substation(repair_hours=hours)
    return source.branch(
        component,
        1,
        environment=profile.environment,
        inspection=profile.inspection,
        condition=profile.condition,
        construction=profile.construction,
        repair_hours=hours,
        wear_per_year=1 if profile.register_wear else None,
    )
