"""What makes a network unusable, refused by the id of the element."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gridlife.kit.errors import Invalid
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent, NetworkTie

MOST_NAMED = 20


@dataclass(frozen=True)
class Flaw:
    code: str
    part: str
    """The list of the content that holds the element."""
    index: int
    name: str
    """The element's field; empty if the element is plain text."""
    message: str


def refusal(found: list[Flaw], field: str) -> Invalid:
    first = found[0]
    message = " ".join(flaw.message for flaw in found[:MOST_NAMED])
    if len(found) > MOST_NAMED:
        message += f" There are {len(found) - MOST_NAMED} more."
    place = ".".join(filter(None, [field, first.part, str(first.index), first.name]))
    return Invalid(message, code=first.code, field=place)


def flaws(content: NetworkContent) -> list[Flaw]:
    return [*_duplicates(content), *_unknown(content), *_branches(content), *_groups(content)]


def _repeated(part: str, name: str, noun: str, keys: Iterable[str | None]) -> Iterator[Flaw]:
    seen = set()
    for index, key in enumerate(keys):
        if key is not None and key in seen:
            hint = " Loads that share a node need an id each." if part == "loads" else ""
            yield Flaw("duplicate_id", part, index, name, f"{noun} '{key}' is given twice.{hint}")
        seen.add(key)


def _duplicates(content: NetworkContent) -> Iterator[Flaw]:
    yield from _repeated("sources", "", "Source", content.sources)
    yield from _repeated("nodes", "", "Node", content.nodes)
    yield from _repeated("branches", "id", "Branch", (b.id for b in content.branches))
    yield from _repeated("ties", "id", "Tie", (tie.id for tie in content.ties))
    yield from _repeated("loads", "id", "Load", (load.key for load in content.loads))
    yield from _repeated("point_faults", "id", "Fault", (f.id for f in content.point_faults))
    common = (fault.id for fault in content.common_mode_faults)
    yield from _repeated("common_mode_faults", "id", "Fault", common)
    limited = (source.node for source in content.source_capacities)
    yield from _repeated("source_capacities", "node", "The capacity of", limited)
    billed = (count.feeder or "the network" for count in content.billing)
    yield from _repeated("billing", "feeder", "Billing for", billed)
    branches = {branch.id for branch in content.branches}
    for index, tie in enumerate(content.ties):
        if tie.id in branches:
            yield Flaw("duplicate_id", "ties", index, "id", f"Tie '{tie.id}' has a branch's id.")


def _mentions(content: NetworkContent) -> Iterator[tuple[str, int, str, str, str]]:
    """Each naming of a node but by a branch or tie: list, index, field, who names it, node."""
    for index, node in enumerate(content.sources):
        yield "sources", index, "", "A source", node
    for index, load in enumerate(content.loads):
        yield "loads", index, "node", f"Load '{load.key}'", load.node
    for index, point in enumerate(content.point_faults):
        yield "point_faults", index, "node", f"Fault '{point.id or point.node}'", point.node
    for index, common in enumerate(content.common_mode_faults):
        for node in common.nodes:
            yield "common_mode_faults", index, "nodes", f"Fault '{common.id}'", node


def unconnected_sources(content: NetworkContent) -> list[str]:
    """Leaving out a tie strands the back-up source behind it, which is no reason to refuse."""
    links: list[NetworkBranch | NetworkTie] = [*content.branches, *content.ties]
    reached = {node for link in links for node in (link.from_node, link.to_node)}
    reached |= {load.node for load in content.loads}
    return [node for node in content.sources if node not in reached]


def _unknown(content: NetworkContent) -> Iterator[Flaw]:
    ends = [
        (part, index, end, f"{noun} '{link.id}'", getattr(link, end))
        for part, noun in (("branches", "Branch"), ("ties", "Tie"))
        for index, link in enumerate(getattr(content, part))
        for end in ("from_node", "to_node")
    ]
    sources = set(content.sources)
    if content.nodes:
        known, why = set(content.nodes), "is not among the nodes"
    else:
        known = {node for part, *_, node in ends if part == "branches" or node in sources}
        known |= {load.node for load in content.loads} & (sources | {end[-1] for end in ends})
        why = "no branch reaches"
    spare = sources - known if sources & known and not content.nodes else set()
    for part, index, name, who, node in (*ends, *_mentions(content)):
        if node not in known and not (part == "sources" and node in spare):
            message = f"{who} names the unknown node '{node}', which {why}."
            yield Flaw("unknown_node", part, index, name, message)
    for index, source in enumerate(content.source_capacities):
        if source.node not in sources:
            message = f"'{source.node}' has a source's capacity, but is not a source."
            yield Flaw("unknown_node", "source_capacities", index, "node", message)
    branches = {branch.id for branch in content.branches}
    for index, fault in enumerate(content.common_mode_faults):
        for branch in fault.branches:
            if branch not in branches:
                message = f"Fault '{fault.id}' names the unknown branch '{branch}'."
                yield Flaw("unknown_branch", "common_mode_faults", index, "branches", message)
        if not (fault.branches or fault.nodes):
            message = f"Fault '{fault.id}' needs the branches or nodes that it takes out."
            yield Flaw("invalid_network", "common_mode_faults", index, "branches", message)


def _branches(content: NetworkContent) -> Iterator[Flaw]:
    for part, noun in (("branches", "Branch"), ("ties", "Tie")):
        for index, link in enumerate(getattr(content, part)):
            if link.from_node == link.to_node:
                message = f"{noun} '{link.id}' has both ends at '{link.to_node}'."
                yield Flaw("invalid_network", part, index, "to_node", message)
    for index, branch in enumerate(content.branches):
        wrong = {}
        if branch.faults_per_year is not None and branch.faults_per_km_year is not None:
            wrong["faults_per_year"] = "has a rate both per year and per km. Give one"
        for end, device, gear in (
            ("from", branch.from_device, branch.from_switchgear),
            ("to", branch.to_device, branch.to_switchgear),
        ):
            if gear and device is None:
                wrong[f"{end}_device"] = f"has {end}_switchgear but no {end}_device"
            elif gear and (gear.recloser or gear.fuse_saving) and device != "breaker":
                wrong[f"{end}_device"] = f"has a recloser, so its {end}_device must be a breaker"
        for name, what in wrong.items():
            yield Flaw("invalid_network", "branches", index, name, f"Branch '{branch.id}' {what}.")


def _groups(content: NetworkContent) -> Iterator[Flaw]:
    for index, load in enumerate(content.loads):
        if not load.groups:
            continue
        total = sum(part.share for part in load.groups)
        counts = [part.customers for part in load.groups if part.customers is not None]
        if load.group:
            what = "has both group and groups. Give one"
        elif len(load.shares) < len(load.groups):
            what = "has the same group twice"
        elif abs(total - 1) > 1e-3:
            what = f"has shares that add up to {total:g}, not 1"
        elif counts and (len(counts) < len(load.groups) or sum(counts) != load.customers):
            what = f"has {load.customers} customers. Share all among its groups, or none"
        else:
            continue
        yield Flaw("invalid_network", "loads", index, "groups", f"Load '{load.key}' {what}.")
