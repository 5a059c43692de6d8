"""What the routes of stored networks take and give."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Name, Notice, Record, Schema, Severity, Text, Warnings
from gridlife.reliability.networks.schemas import EXAMPLE, NetworkContent


class NetworkTotals(Schema):
    nodes: int
    branches: int
    ties: int
    loads: int
    length_km: float
    customers: int
    average_mw: float
    reference_mw: float
    """Of the loads that state it."""
    stated_faults_per_year: float
    """Permanent faults of the branches that state a rate."""
    temporary_faults_per_year: float
    first_installed_year: int | None
    last_installed_year: int | None
    linked_branches: int
    """Those that name a line of the register."""


_Figure = (
    Annotated[int, Field(ge=-(10**15), le=10**15)] | Annotated[float, Field(ge=-1e15, le=1e15)]
)


class NetworkAssumption(Schema):
    """Becomes a warning in the results that rest on the network."""

    code: Annotated[
        str, Field(pattern=r"^(assumed_[a-z0-9_]+|[a-z0-9_]+_not_stored)$", max_length=60)
    ]
    """Begins with `assumed_` or ends in `_not_stored`, unlike the analyses' own warnings."""
    message: Text
    values: Annotated[dict[Name, Text | _Figure], Field(max_length=20)] = {}
    """The figures and names in the message."""
    severity: Severity = "warning"


class NewNetwork(Schema):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"name": "North", "network": EXAMPLE}]}
    )

    name: Name
    external_id: Name | None = None
    description: Text | None = None
    network: NetworkContent
    assumptions: Annotated[list[NetworkAssumption], Field(max_length=100)] | None = None
    """What was filled in for want of data. If absent, a replaced network keeps those it has."""


class NetworkSummary(Record):
    name: str
    external_id: str | None
    description: str | None
    totals: NetworkTotals
    content_sha256: str
    """Changes when the content does."""


class StoredNetwork(NetworkSummary):
    network: NetworkContent
    assumptions: list[Notice]


class NetworkQuery(PageQuery):
    external_id: Name | None = None
    name: Name | None = None


class NetworkFeeder(Schema):
    name: str
    """An unnamed feeder is called after its first branch, and a busbar after its node."""
    kind: Literal["feeder", "busbar", "island"]
    given_names: list[str]
    head_branches: list[str]
    branches: int
    length_km: float
    loads: int
    customers: int
    average_mw: float


class NetworkUnsuppliedLoad(Schema):
    id: str
    node: str
    feeder: str
    customers: int
    average_mw: float


class NetworkLoop(Schema):
    """The branches of one feeder that lie in loops."""

    feeder: str
    branches: list[str]


class NetworkDefault(Schema):
    element: Literal["branch", "load"]
    attribute: str
    ids: list[str]
    """The elements that lack it."""


class NetworkBillingCheck(Schema):
    feeder: str | None
    """Null for the whole network."""
    customers: int
    billed_customers: int
    difference: int
    """Negative where the network has too few."""


class NetworkQuality(Schema):
    totals: NetworkTotals
    feeders: list[NetworkFeeder]
    """Every branch and load is in exactly one."""
    unsupplied_loads: list[NetworkUnsuppliedLoad]
    closed_loops: list[NetworkLoop]
    false_loops: list[NetworkLoop]
    """Those with no breaker inside: usually an open point recorded as closed."""
    unnamed_feeders: list[str]
    feeders_without_breaker: list[str]
    defaulted_attributes: list[NetworkDefault]
    billing: list[NetworkBillingCheck]
    assumptions: list[Notice]
    warnings: Warnings
