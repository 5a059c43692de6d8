"""The data-quality report: what can be calculated, but may not be what was meant."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import fsum

from gridlife.kit.schemas import Notice
from gridlife.reliability.networks.checks import unconnected_sources
from gridlife.reliability.networks.feeders import Feeder, Feeders, feeders_of
from gridlife.reliability.networks.loops import loops_of
from gridlife.reliability.networks.notices import notice
from gridlife.reliability.networks.records import (
    NetworkBillingCheck,
    NetworkDefault,
    NetworkFeeder,
    NetworkLoop,
    NetworkQuality,
    NetworkTotals,
    NetworkUnsuppliedLoad,
)
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent

_OVERHEAD_FACTORS = ("environment", "inspection", "condition", "construction")


def totals_of(content: NetworkContent) -> NetworkTotals:
    branches, loads = content.branches, content.loads
    years = [branch.installed_year for branch in branches if branch.installed_year]
    return NetworkTotals(
        nodes=len(content.node_names()),
        branches=len(branches),
        ties=len(content.ties),
        loads=len(loads),
        length_km=fsum(branch.length_km for branch in branches),
        customers=sum(load.customers for load in loads),
        average_mw=fsum(load.average_mw for load in loads),
        reference_mw=fsum(load.reference_mw or 0 for load in loads),
        stated_faults_per_year=fsum(
            b.faults_per_year or (b.faults_per_km_year or 0) * b.length_km for b in branches
        ),
        temporary_faults_per_year=fsum(
            (b.temporary_faults_per_km_year or 0) * b.length_km for b in branches
        ),
        first_installed_year=min(years, default=None),
        last_installed_year=max(years, default=None),
        linked_branches=sum(bool(b.line_id or b.line_external_id) for b in branches),
    )


def _described(content: NetworkContent, feeder: Feeder) -> NetworkFeeder:
    return NetworkFeeder(
        name=feeder.name,
        kind="busbar" if feeder.is_busbar else "feeder" if feeder.supplied else "island",
        given_names=feeder.given_names,
        head_branches=[content.branches[index].id for index in feeder.heads],
        branches=len(feeder.branches),
        length_km=fsum(content.branches[index].length_km for index in feeder.branches),
        loads=len(feeder.loads),
        customers=sum(content.loads[index].customers for index in feeder.loads),
        average_mw=fsum(content.loads[index].average_mw for index in feeder.loads),
    )


def _by_feeder(content: NetworkContent, found: Feeders, branches: set[int]) -> list[NetworkLoop]:
    ids = defaultdict(list)
    for index in sorted(branches):
        ids[found.of_branch[index]].append(content.branches[index].id)
    return [NetworkLoop(feeder=feeder, branches=names) for feeder, names in ids.items()]


def _lacking(branch: NetworkBranch) -> Iterator[str]:
    """Only what the branch's rate or repair time would depend on."""
    if branch.faults_per_year is None and branch.faults_per_km_year is None:
        yield "faults_per_km_year"
        factors = () if branch.kind in ("cable", "other") else _OVERHEAD_FACTORS
        yield from (name for name in ("kind", *factors) if getattr(branch, name) is None)
    if branch.repair_hours is None:
        yield "repair_hours"


def _defaults(content: NetworkContent) -> list[NetworkDefault]:
    branches, loads = defaultdict(list), defaultdict(list)
    for branch in content.branches:
        for name in _lacking(branch):
            branches[name].append(branch.id)
    for load in content.loads:
        if load.reference_mw is None:
            loads["reference_mw"].append(load.key)
        if not load.shares:
            loads["group"].append(load.key)
    return [
        *(NetworkDefault(element="branch", attribute=a, ids=ids) for a, ids in branches.items()),
        *(NetworkDefault(element="load", attribute=a, ids=ids) for a, ids in loads.items()),
    ]


def _billing(content: NetworkContent, feeders: list[NetworkFeeder]) -> list[NetworkBillingCheck]:
    """Feeders that are joined, or share a name, are compared with the sum of their counts."""
    counted: Counter[str | None] = Counter({None: sum(feeder.customers for feeder in feeders)})
    joint: dict[str | None, str] = {}
    for feeder in feeders:
        name = " + ".join(feeder.given_names) or feeder.name
        counted[name] += feeder.customers
        for given in (feeder.name, *feeder.given_names):
            joint.setdefault(given, name)
    billed: Counter[str | None] = Counter()
    for count in content.billing:
        billed[joint.get(count.feeder, count.feeder)] += count.customers
    return [
        NetworkBillingCheck(
            feeder=name,
            customers=counted[name],
            billed_customers=customers,
            difference=counted[name] - customers,
        )
        for name, customers in billed.items()
    ]


def _warnings(found: NetworkQuality, content: NetworkContent) -> Iterator[Notice]:
    if not content.loads:
        yield notice("no_loads")
    if cut_off := found.unsupplied_loads:
        customers = sum(load.customers for load in cut_off)
        yield notice("unsupplied_loads", [load.id for load in cut_off], customers=customers)
    false = [loop.feeder for loop in found.false_loops]
    known = {name for feeder in found.feeders for name in (feeder.name, *feeder.given_names)}
    lists = {
        "unconnected_sources": unconnected_sources(content),
        "islands": [feeder.name for feeder in found.feeders if feeder.kind == "island"],
        "false_loops": false,
        "closed_loops": sorted({loop.feeder for loop in found.closed_loops} - set(false)),
        "feeders_without_breaker": found.feeders_without_breaker,
        "unnamed_feeders": found.unnamed_feeders,
        "joined_feeders": [feeder.name for feeder in found.feeders if len(feeder.given_names) > 1],
        "defaulted_attributes": [default.attribute for default in found.defaulted_attributes],
        "feeder_customers_differ_from_billing": [
            check.feeder for check in found.billing if check.feeder and check.difference
        ],
        "billed_feeders_missing": [
            count.feeder for count in content.billing if count.feeder and count.feeder not in known
        ],
    }
    yield from (notice(code, ids) for code, ids in lists.items() if ids)
    for check in found.billing:
        if check.feeder is None and check.difference:
            yield notice(
                "customers_differ_from_billing",
                customers=check.customers,
                billed=check.billed_customers,
            )


def quality_of(content: NetworkContent, assumptions: Sequence[Notice] = ()) -> NetworkQuality:
    """Of a network in which `checks.flaws` finds none."""
    found = feeders_of(content)
    feeders = [_described(content, feeder) for feeder in found.feeders]
    closed, false = loops_of(content)
    proper = [feeder for feeder in found.feeders if feeder.heads]
    quality = NetworkQuality(
        totals=totals_of(content),
        feeders=feeders,
        unsupplied_loads=[
            NetworkUnsuppliedLoad(
                id=load.key,
                node=load.node,
                feeder=found.of_load[index],
                customers=load.customers,
                average_mw=load.average_mw,
            )
            for index, load in enumerate(content.loads)
            if not found.load_supplied[index]
        ],
        closed_loops=_by_feeder(content, found, closed),
        false_loops=_by_feeder(content, found, false),
        unnamed_feeders=[feeder.name for feeder in proper if not feeder.given_names],
        feeders_without_breaker=[feeder.name for feeder in proper if not feeder.has_breaker],
        defaulted_attributes=_defaults(content),
        billing=_billing(content, feeders),
        assumptions=list(assumptions),
        warnings=[],
    )
    quality.warnings = list(_warnings(quality, content))
    return quality
