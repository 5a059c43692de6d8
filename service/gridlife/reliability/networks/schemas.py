"""A network's content, as it is stored and as an analysis takes it inline.

Nodes exist by being named as the end of a branch or tie, as a source, or in `nodes`. The rules
between elements, and the refusal of negative values by id, are in `checks`.
"""

from collections.abc import Iterator
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from gridlife.kit.schemas import Code, Name, Probability, Schema, Year

MOST_ELEMENTS = 500_000


def _number_as_text(given: Any) -> Any:
    return str(given) if type(given) is int else given


Key = Annotated[Name, BeforeValidator(_number_as_text, json_schema_input_type=Name | int)]
"""The id of a node or an element. A whole number is read as its digits."""
Device = Literal["breaker", "fuse", "manual", "remote"]
BranchKind = Literal["bare_overhead", "covered_overhead", "cable", "other"]
Environment = Literal["field", "roadside", "normal_forest", "dense_forest"]
InspectionRegime = Literal["extended", "normal", "reduced"]
Construction = Literal["reliable", "normal", "poor"]

Length = Annotated[float, Field(ge=0, le=10_000)]
Rate = Annotated[float, Field(ge=0, le=1_000)]
Hours = Annotated[float, Field(ge=0, le=8_760)]
Power = Annotated[float, Field(ge=0, le=100_000)]
Customers = Annotated[int, Field(ge=0, le=100_000_000)]
Money = Annotated[float, Field(ge=0, le=1e12)]


def _values(element: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    yield from element.items()
    for end in ("from_switchgear", "to_switchgear"):
        if type(gear := element.get(end)) is dict:
            yield from ((f"{end}.{name}", value) for name, value in gear.items())


class NetworkElement(Schema):
    """A negative value is refused by the element's id."""

    @model_validator(mode="before")
    @classmethod
    def _not_negative(cls, given: Any) -> Any:
        if type(given) is dict:
            for name, value in _values(given):
                if type(value) in (int, float) and value < 0 and not name.endswith(("id", "node")):
                    keys = ("id", "node", "group", "feeder")
                    who = next((given[key] for key in keys if given.get(key) is not None), "it")
                    raise ValueError(f"{name} of '{who}' is {value}. It cannot be negative")
        return given


class NetworkSwitchgear(Schema):
    """More about the device at one end of a branch."""

    id: Key | None = None
    recloser: bool = False
    """A breaker that recloses, so that temporary faults give only a momentary interruption."""
    fuse_saving: bool = False
    """A recloser that opens before the fuses behind it blow."""
    remote_controlled: bool | None = None
    """For a breaker, which is remote-controlled unless this is false."""
    fuse_success_probability: Probability | None = None
    """For a fuse. The network's if absent."""
    faults_per_year: Rate | None = None
    """Faults in the device itself."""
    repair_hours: Hours | None = None


class NetworkBranch(NetworkElement):
    """A normally closed section between two nodes."""

    id: Key
    from_node: Key
    to_node: Key
    length_km: Length
    faults_per_km_year: Rate | None = None
    """Permanent faults. If absent, from the parameter set or the register."""
    faults_per_year: Rate | None = None
    """Permanent faults of the whole branch, in place of `faults_per_km_year`."""
    repair_hours: Hours | None = None
    """If absent, the parameter set's duration classes."""
    from_device: Device | None = None
    to_device: Device | None = None
    from_switchgear: NetworkSwitchgear | None = None
    to_switchgear: NetworkSwitchgear | None = None
    temporary_faults_per_km_year: Rate | None = None
    """Faults that clear when the branch is de-energised. None if absent."""
    kind: BranchKind | None = None
    """`bare_overhead` if absent."""
    environment: Environment | None = None
    """Its factor is 1 if absent, as for the next three."""
    inspection: InspectionRegime | None = None
    condition: Annotated[int, Field(ge=0, le=4)] | None = None
    """0 is as new and 4 is worst."""
    construction: Construction | None = None
    capacity_mw: Power | None = None
    """Unlimited if absent."""
    installed_year: Year | None = None
    line_id: UUID | None = None
    """The register's line that this is, or is a part of. Several branches may share a line."""
    line_external_id: Name | None = None
    """In place of `line_id`. A stored network has both filled in."""
    feeder: Name | None = None
    """The feeder's name. Naming one of its branches is enough."""


class NetworkTie(NetworkElement):
    """A normally open point."""

    id: Key
    from_node: Key
    to_node: Key
    device: Device | None = "manual"
    """A `breaker` is remote-controlled; a `fuse` or null is closed by hand."""
    capacity_mw: Power | None = None
    transfer_probability: Probability | None = None
    """The network's if absent."""


class NetworkCustomerGroup(NetworkElement):
    """One tariff group's part of a load point."""

    group: Code
    share: Probability
    """Of the load. A load point's shares add up to 1."""
    customers: Customers | None = None
    """The load point's customers times the share if absent."""


class NetworkLoad(NetworkElement):
    """A load point. A node may have several, if they have ids."""

    id: Key | None = None
    """Its node if absent."""
    node: Key
    customers: Customers
    average_mw: Power
    reference_mw: Power | None = None
    """The load at the tariff's reference time, which KILE prices."""
    group: Code | None = None
    """The tariff's customer group, such as `household`, where there is only one."""
    groups: Annotated[list[NetworkCustomerGroup], Field(max_length=50)] = []
    """In place of `group`."""
    substation: Name | None = None
    """The distribution substation here, which fails at the parameter set's rates."""
    annual_tariff_per_customer: Money | None = None
    """What a customer pays for the network in a year, on which compensation may rest."""

    @property
    def key(self) -> str:
        return self.id or self.node

    @property
    def shares(self) -> dict[str, float]:
        """Each customer group's share of the load. Empty where no group is given."""
        if self.group:
            return {self.group: 1.0}
        return {part.group: part.share for part in self.groups}


class NetworkPointFault(NetworkElement):
    """Faults at a node, such as those of a transformer or a busbar."""

    id: Key | None = None
    node: Key
    faults_per_year: Rate
    repair_hours: Hours
    cause: Code | None = None


class NetworkCommonModeFault(NetworkElement):
    """One fault that takes out several elements, as on shared poles or in a shared trench."""

    id: Key
    branches: Annotated[list[Key], Field(max_length=100)] = []
    nodes: Annotated[list[Key], Field(max_length=100)] = []
    faults_per_year: Rate
    repair_hours: Hours
    cause: Code | None = None


class NetworkSourceCapacity(NetworkElement):
    node: Key
    capacity_mw: Power


class NetworkBilling(NetworkElement):
    """The customers that the billing system counts, to check the load points against."""

    feeder: Name | None = None
    """The whole network if absent."""
    customers: Customers


EXAMPLE: dict[str, Any] = {
    "sources": ["S"],
    "branches": [
        {"id": "B1", "from_node": "S", "to_node": "A", "length_km": 2, "faults_per_km_year": 0.1,
         "repair_hours": 4, "from_device": "breaker", "feeder": "North"},
        {"id": "B2", "from_node": "A", "to_node": "B", "length_km": 3, "faults_per_km_year": 0.1,
         "repair_hours": 4, "from_device": "manual"},
    ],
    "loads": [
        {"node": "A", "customers": 120, "average_mw": 0.3, "reference_mw": 0.5,
         "group": "household"},
        {"node": "B", "customers": 40, "average_mw": 0.1, "reference_mw": 0.2,
         "group": "household"},
    ],
}  # fmt: skip


class NetworkContent(Schema):
    """Nothing here assumes a direction of flow: `from` and `to` only tell the ends apart."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    sources: Annotated[list[Key], Field(min_length=1, max_length=MOST_ELEMENTS)]
    """The nodes that are supplied from outside, back-up supplies behind ties included."""
    nodes: Annotated[list[Key], Field(max_length=MOST_ELEMENTS)] = []
    """If given, every node must be listed, which catches a misspelt branch end."""
    branches: Annotated[list[NetworkBranch], Field(max_length=MOST_ELEMENTS)]
    ties: Annotated[list[NetworkTie], Field(max_length=MOST_ELEMENTS)] = []
    loads: Annotated[list[NetworkLoad], Field(max_length=MOST_ELEMENTS)]
    point_faults: Annotated[list[NetworkPointFault], Field(max_length=MOST_ELEMENTS)] = []
    common_mode_faults: Annotated[list[NetworkCommonModeFault], Field(max_length=50_000)] = []
    source_capacities: Annotated[list[NetworkSourceCapacity], Field(max_length=50_000)] = []
    """A source that is not listed is unlimited."""
    fuse_success_probability: Probability = 1
    """That a fuse clears a fault behind it before the next device does."""
    transfer_probability: Probability = 1
    """That load can be moved over a tie when it is needed."""
    fuse_replacement_hours: Hours | None = None
    """After a temporary fault has blown a fuse. The manual switching time if absent."""
    billing: Annotated[list[NetworkBilling], Field(max_length=50_000)] = []

    def node_names(self) -> list[str]:
        """Every node once, in the order first named."""
        links: list[NetworkBranch | NetworkTie] = [*self.branches, *self.ties]
        ends = (node for link in links for node in (link.from_node, link.to_node))
        return list(dict.fromkeys([*self.sources, *self.nodes, *ends]))
