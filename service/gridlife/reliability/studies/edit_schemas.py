"""The measures that can be tried on a copy of a network."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import Probability, Schema
from gridlife.reliability.networks.schemas import (
    BranchKind,
    Device,
    Environment,
    Hours,
    Key,
    Length,
    Power,
    Rate,
)

BranchEnd = Literal["from", "to"]


class LineEdit(Schema):
    branches: Annotated[list[Key], Field(min_length=1, max_length=50_000)]
    faults_per_km_year: Rate | None = None
    """Afterwards. Needed for branches with a rate of their own; others follow the set."""
    temporary_faults_per_km_year: Rate | None = None
    """Afterwards. If absent, a cable has none and an overhead line keeps its own."""
    repair_hours: Hours | None = None
    """Afterwards. If absent, a repair time of the branch's own is kept."""


class NetworkCableEdit(LineEdit):
    """Replaces overhead line with cable."""

    type: Literal["cable"]
    route_factor: Annotated[float, Field(ge=0.1, le=10)] = 1.2
    """The cable's length over the line's. It counts for both faults and cost."""


class NetworkCoveredEdit(LineEdit):
    """Strings covered conductor on the same poles."""

    type: Literal["covered_conductor"]


class NetworkCorridorEdit(LineEdit):
    """Clears a wider corridor. Say what it leads to in one of three ways."""

    type: Literal["wider_corridor"]
    environment: Environment | None = None
    """The environment whose factor holds afterwards."""
    weather_faults_removed: Probability | None = None
    """The share of the weather faults that goes. 1 is the upper bound on the benefit."""

    @model_validator(mode="after")
    def _one_effect(self) -> Self:
        ways = (self.environment, self.weather_faults_removed, self.faults_per_km_year)
        if sum(way is not None for way in ways) != 1:
            raise ValueError(
                "give one of environment, weather_faults_removed and faults_per_km_year"
            )
        return self


class NetworkRenewalEdit(LineEdit):
    """Renews a line as it is: its condition improves, and the register's wear outages go."""

    type: Literal["renewal"]
    condition: Annotated[int, Field(ge=0, le=4)] = 0
    wear_removed: Probability = 1
    """The share of the wear outages that goes, where the register predicts them."""


class DeviceEdit(Schema):
    faults_per_year: Rate | None = None
    """Of the device itself. If absent, as the one it replaces, or else the network's others."""
    repair_hours: Hours | None = None


class NetworkSwitchEdit(DeviceEdit):
    """Puts a device at one end of a branch, in place of any that is there."""

    type: Literal["switch"] = "switch"
    branch: Key
    end: BranchEnd = "from"
    device: Device = "manual"


class NetworkRemoteEdit(DeviceEdit):
    """Gives remote control to a manual disconnector, breaker or tie."""

    type: Literal["remote_control"]
    branch: Key | None = None
    end: BranchEnd = "from"
    tie: Key | None = None
    """In place of `branch`."""

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.branch is None) == (self.tie is None):
            raise ValueError("give either branch or tie")
        return self


class NetworkRecloserEdit(DeviceEdit):
    """Puts a remote-controlled recloser at one end of a branch, in place of any device there."""

    type: Literal["recloser"]
    branch: Key
    end: BranchEnd = "from"
    fuse_saving: bool = False


class NetworkTieLine(Schema):
    """A new line from the tie's `from_node` to the open point. It is live, so it can fail."""

    length_km: Length
    kind: BranchKind = "cable"
    faults_per_km_year: Rate | None = None
    """From the set if absent."""
    repair_hours: Hours | None = None
    from_device: Device | None = "manual"


class NetworkTieEdit(DeviceEdit):
    """Adds a normally open point between two nodes."""

    type: Literal["tie"]
    id: Annotated[Key, Field(max_length=180)]
    from_node: Key
    to_node: Key
    device: Device = "manual"
    capacity_mw: Power | None = None
    line: NetworkTieLine | None = None


NetworkEdit = Annotated[
    NetworkCableEdit
    | NetworkCoveredEdit
    | NetworkCorridorEdit
    | NetworkRenewalEdit
    | NetworkSwitchEdit
    | NetworkRemoteEdit
    | NetworkRecloserEdit
    | NetworkTieEdit,
    Field(discriminator="type"),
]
