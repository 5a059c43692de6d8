"""What an outage costs on each line that a stored network has. A network is searched once."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import cast, func, select
from sqlalchemy.dialects.postgresql import JSONB, JSONPATH
from sqlalchemy.orm import Session

from gridlife.engine.outages import Duration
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
from gridlife.reliability.tariffs.pricing import FrozenTariff
from gridlife.reliability.tariffs.weighing import usable_tariff
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import CountedLine
from gridlife.renewal.screening.request import ScreeningNetworks

_FIELD = "networks"
_TARIFF, _IDS, _GROUP = (f"{_FIELD}.{name}" for name in ("tariff", "network_ids", "default_group"))


class NetworkPrice(NamedTuple):
    """Of the interruptions that one outage on a line brings."""

    network_id: UUID
    wear: float
    random: float
    rests_on: list[Notice]


@dataclass
class NetworkPrices:
    by_line: dict[UUID, NetworkPrice] = field(default_factory=dict)
    parameters: list[ParameterVersion] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def network_prices(
    session: Session,
    choice: ScreeningNetworks,
    currency: str,
    lines: list[CountedLine],
    durations: Callable[[UUID], tuple[Duration, Duration]],
) -> NetworkPrices:
    """`durations` gives those of a wear outage and a random one on a line."""
    by_id = {line.line_id: line for line in lines}
    shares = _lines_by_network(session, choice, by_id)
    if not shares:
        return NetworkPrices()
    if choice.tariff is None:
        raise Invalid(
            "a stored network has some of these lines, and it takes a tariff to price their "
            "outages. Name one, or set networks.network_ids to [] to use costs per hour.",
            code="tariff_needed",
            field=_TARIFF,
        )
    tariff, version, warnings = usable_tariff(session, choice.tariff, currency, _TARIFF)
    times, versions = switching_times(session, choice, _FIELD)
    prices = NetworkPrices({}, [version, *versions], warnings)
    rates = cache(partial(_Rates, tariff))

    for network_id, line_ids in shares.items():
        row = session.get_one(NetworkRow, network_id)
        network = NetworkContent.model_validate(row.content)
        branches = [branch for branch in network.branches if branch.line_id in line_ids]
        try:
            faults = branch_faults(network, [b.id for b in branches], times, choice, tariff, _FIELD)
        except Invalid as error:
            raise _of_request(error, row.name) from None
        doubts = _doubts(session, row, network, faults)
        on_line: dict[UUID, list[tuple[NetworkBranch, Outcome]]] = defaultdict(list)
        for branch, outcome in zip(branches, faults.outcomes, strict=True):
            assert branch.line_id is not None
            on_line[branch.line_id].append((branch, outcome))
        for line_id, own in on_line.items():
            rests_on = [*of_branches(by_id[line_id].length_km, own), *doubts]
            wear, random = map(rates, durations(line_id))
            prices.by_line[line_id] = NetworkPrice(
                network_id, wear.mean(own), random.mean(own), rests_on
            )
        prices.warnings += [each for each in of_search([faults]) if each not in prices.warnings]
    return prices


class _Rates:
    """The tariff's expected cost per kW, for outages whose length has one distribution."""

    def __init__(self, tariff: FrozenTariff, duration: Duration) -> None:
        built = tariff.build()

        @cache
        def per_kw(group: str, minutes: float | None) -> float:
            limit = math.inf if minutes is None else minutes / 60
            return built.curve(group).expected(duration, limit)

        self._per_kw = per_kw

    def mean(self, branches: list[tuple[NetworkBranch, Outcome]]) -> float:
        shares = fault_shares([branch for branch, _ in branches])
        return math.fsum(
            share * kw * self._per_kw(group, minutes)
            for share, (_, outcome) in zip(shares, branches, strict=True)
            for group, minutes, kw in outcome
        )


def _lines_by_network(
    session: Session, choice: ScreeningNetworks, lines: Mapping[UUID, CountedLine]
) -> dict[UUID, set[UUID]]:
    """Each line goes to the first network that has it."""
    path = cast("$.branches[*].line_id", JSONPATH)
    linked = func.jsonb_path_query_array(NetworkRow.content, path, type_=JSONB)
    size = func.jsonb_array_length(NetworkRow.content["branches"])
    query = select(NetworkRow.id, linked, size).order_by(
        NetworkRow.created_at.desc(), NetworkRow.id
    )
    if choice.network_ids is not None:
        for id in choice.network_ids:
            fetch(session, NetworkRow, id, field=_IDS)
        query = query.where(NetworkRow.id.in_(choice.network_ids))
    rows = {id: (named, size) for id, named, size in session.execute(query)}
    left, shares, searched = {str(id) for id in lines}, {}, 0
    for id in rows if choice.network_ids is None else choice.network_ids:
        named, branches = rows[id]
        if own := left.intersection(named):
            shares[id] = set(map(UUID, own))
            left -= own
            searched += branches
    if searched > MOST_BRANCHES_SEARCHED:
        raise Invalid(
            f"the networks have {searched:,} branches, and at most {MOST_BRANCHES_SEARCHED:,} can "
            "be searched at once. Screen fewer lines, or name fewer networks.",
            code="screening_too_large",
            field=_IDS,
        )
    return shares


def _of_request(error: Invalid, network: str) -> Invalid:
    """The same refusal, naming the network and this request's own field."""
    cause = error.errors[0]
    field = _GROUP if cause.field == _GROUP else _IDS
    return Invalid(f"in the network '{network}', {cause.message}", code=error.code, field=field)


def _doubts(
    session: Session, row: NetworkRow, network: NetworkContent, faults: BranchFaults
) -> list[Notice]:
    codes = {each.code for each in of_network(session, row.id, network)}
    if faults.priced_at_average:
        codes.add("reference_load_missing")
    listed = ", ".join(sorted(codes))
    return [notice("network_assumptions", network=row.name, codes=listed)] if codes else []
