"""Who loses supply when a branch of the line fails, with and without each alternative's edits."""

from collections import defaultdict
from collections.abc import Iterator

from sqlalchemy.orm import Session

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.kit.tables import fetch
from gridlife.reliability.line_outages.branch_faults import (
    MOST_BRANCHES_SEARCHED,
    BranchFaults,
    Outcome,
    branch_faults,
    fault_shares,
    switching_times,
)
from gridlife.reliability.line_outages.notices import of_branches, of_network, of_search
from gridlife.reliability.networks.schemas import NetworkBranch, NetworkContent
from gridlife.reliability.networks.tables import NetworkRow
from gridlife.reliability.studies.edits import Variant, apply
from gridlife.reliability.tariffs.pricing import FrozenTariff
from gridlife.renewal.cost_benefit.inputs import AnalysedLine
from gridlife.renewal.cost_benefit.interruptions.frozen import FrozenInterruptions
from gridlife.renewal.cost_benefit.interruptions.schemas import (
    AnalysedNetwork,
    InterruptedLoad,
    LineInNetwork,
    SwitchingEdit,
)
from gridlife.renewal.cost_benefit.notices import notice
from gridlife.renewal.cost_benefit.request import FilledRequest

FIELD = "operation.network"


def from_network(
    session: Session, request: FilledRequest, line: AnalysedLine, tariff: FrozenTariff
) -> tuple[FrozenInterruptions, list[ParameterVersion], list[Notice]]:
    link = request.operation.network
    assert link is not None
    row = fetch(session, NetworkRow, link.network_id, field=f"{FIELD}.network_id")
    network = NetworkContent.model_validate(row.content)
    times, versions = switching_times(session, link, FIELD)
    branches = _branches(network, link, line)
    ids = [branch.id for branch in branches]
    _check_size(network, request)

    found = [branch_faults(network, ids, times, link, tariff, FIELD)]
    for index, alternative in enumerate(request.alternatives):
        if edits := alternative.operation.network_edits:
            edited = _edited(network, edits, f"alternatives[{index}].operation.network_edits")
            found.append(branch_faults(edited, ids, times, link, tariff, FIELD))
        else:
            found.append(found[0])

    length = sum(branch.length_km for branch in branches)
    places: dict[tuple[Outcome, ...], float] = defaultdict(float)
    for index, share in enumerate(fault_shares(branches)):
        places[tuple(each.outcomes[index] for each in found)] += share
    frozen = FrozenInterruptions(
        tariff=tariff,
        network=AnalysedNetwork(
            id=row.id,
            name=row.name,
            version=row.version,
            branch_ids=ids,
            length_km=length,
            switching_minutes=times,
        ),
        shares=list(places.values()),
        loads=[[_loads(place[index]) for place in places] for index in range(len(found))],
    )
    doubts = of_network(session, row.id, network)
    return frozen, versions, [*_warnings(request, line, branches, found), *doubts]


def _branches(
    network: NetworkContent, link: LineInNetwork, line: AnalysedLine
) -> list[NetworkBranch]:
    field = f"{FIELD}.branch_ids"
    if link.branch_ids is not None:
        known = {branch.id: branch for branch in network.branches}
        if missing := [key for key in link.branch_ids if key not in known]:
            message = f"the network has no branch '{missing[0]}'."
            raise Invalid(message, code="unknown_branch", field=field)
        return [known[key] for key in sorted(set(link.branch_ids))]
    if line.id and (linked := [b for b in network.branches if b.line_id == line.id]):
        return sorted(linked, key=lambda branch: branch.id)
    raise Invalid(
        "no branch of the network is linked to this line, so name its branches.",
        code="line_not_in_network",
        field=field,
    )


def _check_size(network: NetworkContent, request: FilledRequest) -> None:
    edited = sum(bool(each.operation.network_edits) for each in request.alternatives)
    if edited > (most := max(1, MOST_BRANCHES_SEARCHED // len(network.branches) - 1)):
        raise Invalid(
            f"at most {most} alternatives may edit a network of this size.",
            code="simulation_too_large",
            field="alternatives",
        )


def _edited(network: NetworkContent, edits: list[SwitchingEdit], field: str) -> NetworkContent:
    variant = Variant(network)
    for index, edit in enumerate(edits):
        variant = apply(variant, edit, f"{field}[{index}]")
    return variant.network


def _loads(outcome: Outcome) -> list[InterruptedLoad]:
    return [
        InterruptedLoad(group=group, back_after_minutes=minutes, load_kw=kw)
        for group, minutes, kw in outcome
    ]


def _warnings(
    request: FilledRequest,
    line: AnalysedLine,
    branches: list[NetworkBranch],
    found: list[BranchFaults],
) -> Iterator[Notice]:
    baseline = found[0]
    yield from of_branches(line.length_km, list(zip(branches, baseline.outcomes, strict=True)))
    yield from of_search(found)
    for alternative, own in zip(request.alternatives, found[1:], strict=True):
        if alternative.operation.network_edits:
            same = own.outcomes == baseline.outcomes
            code = "edits_change_nothing" if same else "edits_count_for_line_only"
            yield notice(code, alternative=alternative.name)
