"""Asks the reliability engine who is cut off by a fault on each branch, and for how long."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sqlalchemy.orm import Session

from gridlife.core.parameters.store import load as load_parameters
from gridlife.engine.network import switching
from gridlife.engine.network.interruptions import Interruptions, interruptions
from gridlife.engine.network.model import Flags, Modes, Operation, Reals
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import ParameterVersion
from gridlife.reliability.fault_rates.parameters import FAULT_RATES
from gridlife.reliability.fault_rates.schemas import FaultSwitchingMinutes
from gridlife.reliability.indices.graph import graph_of
from gridlife.reliability.indices.model import (
    fuse_probabilities,
    refusing_too_large,
    tie_probabilities,
)
from gridlife.reliability.indices.prices import parts
from gridlife.reliability.line_outages.schemas import LineOutageTerms
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent
from gridlife.reliability.tariffs.pricing import FrozenTariff

MOST_BRANCHES_SEARCHED = 500_000
"""Over all of a request's networks, or variants of one. They are searched while it waits."""

_UNREPAIRED_HOURS = 1e9
"""Longer than any switching, so that only those who wait for the repair are out this long."""

Outcome = tuple[tuple[str, float | None, float], ...]
"""Customer group, minutes until it is switched back in if ever, and kW times the chance of that."""


@dataclass(frozen=True)
class BranchFaults:
    outcomes: list[Outcome]
    """For each of the branches asked about."""
    priced_at_average: set[str]
    """The affected load points that lack the reference load that the tariff prices."""
    capacity_checked: bool
    chances_differ: bool
    """Among the fuses or the ties. The engine takes one figure for each, and got the lowest."""


def switching_times(
    session: Session, terms: LineOutageTerms, field: str
) -> tuple[FaultSwitchingMinutes, list[ParameterVersion]]:
    """Those given, or else those of a stored set, with its version."""
    if terms.switching_minutes is not None:
        return terms.switching_minutes, []
    rates, version = load_parameters(
        session, FAULT_RATES, terms.fault_rates, f"{field}.fault_rates"
    )
    return rates.switching_minutes, [version]


def fault_shares(branches: Sequence[NetworkBranch]) -> list[float]:
    """Each branch's share of the line's faults, which fall evenly along it."""
    length = sum(branch.length_km for branch in branches)
    return [branch.length_km / length if length else 1 / len(branches) for branch in branches]


def branch_faults(
    network: NetworkContent,
    branch_ids: list[str],
    times: FaultSwitchingMinutes,
    terms: LineOutageTerms,
    tariff: FrozenTariff,
    field: str,
) -> BranchFaults:
    """`field` is where the request has the terms, for a refusal to name."""
    graph, count = graph_of(network), len(branch_ids)
    searched = switching.search(graph.topology, [[graph.branch[key]] for key in branch_ids])
    minutes = {each / 60: each for _, each in times}
    fuses, ties = fuse_probabilities(network), tie_probabilities(network)
    operation = Operation(
        times.remote / 60, times.mixed / 60, times.manual / 60, min(fuses), min(ties)
    )
    modes = Modes(np.arange(count), np.ones(count), np.full(count, _UNREPAIRED_HOURS))
    with refusing_too_large(f"{field}.network_id"):
        cuts = interruptions(searched, modes, operation, overlaps=False)
    affected = cuts.by_load(np.ones(len(cuts.hours))) > 0
    kw, at_average = _priced_loads(network, affected, terms, tariff, field)
    return BranchFaults(
        _outcomes(cuts, kw, minutes),
        at_average,
        searched.capacity_checked,
        len(fuses) > 1 or len(ties) > 1,
    )


def _outcomes(
    cuts: Interruptions, kw: dict[str, Reals], minutes: dict[float, float]
) -> list[Outcome]:
    found: list[list[tuple[str, float | None, float]]] = [[] for _ in cuts.modes.site]
    for group, by_load in sorted(kw.items()):
        by_row = cuts.summed(by_load)
        for hours in np.unique(cuts.hours).tolist():
            back = None if hours == _UNREPAIRED_HOURS else minutes[hours]
            by_branch = cuts.per_failure(by_row * (cuts.hours == hours))
            for outcome, load_kw in zip(found, by_branch.tolist(), strict=True):
                # Rounded, so that the order of a sum cannot tell equal outcomes apart.
                if rounded := float(f"{load_kw:.12g}"):
                    outcome.append((group, back, rounded))
    return [tuple(outcome) for outcome in found]


def _priced_loads(
    network: NetworkContent,
    affected: Flags,
    terms: LineOutageTerms,
    tariff: FrozenTariff,
    field: str,
) -> tuple[dict[str, Reals], set[str]]:
    """Each group's kW by load point. What the line cannot cut off need not be complete."""
    kw: dict[str, Reals] = defaultdict(lambda: np.zeros(len(network.loads)))
    at_average, groups = set(), tariff.content.groups
    if terms.default_group:
        tariff.check([terms.default_group], f"{field}.default_group", compensation=False)
    for index in np.flatnonzero(affected):
        load = network.loads[index]
        mw = load.average_mw
        if tariff.content.priced_load == "reference":
            if load.reference_mw is not None:
                mw = load.reference_mw
            elif terms.reference_load_factor:
                mw *= terms.reference_load_factor
            elif mw:
                at_average.add(load.key)
        for group, share, _ in parts(load, terms.default_group) if mw else ():
            if group not in groups:
                fault, name = "no customer group. Give one", "default_group"
                if load.shares:
                    fault, name = f"the group '{group}', which the tariff lacks", "network_id"
                raise Invalid(
                    f"load point '{load.key}' has {fault}. "
                    f"The tariff's groups: {', '.join(sorted(groups))}.",
                    code="unknown_customer_group",
                    field=f"{field}.{name}",
                )
            kw[group][index] += 1000 * mw * share
    return kw, at_average
