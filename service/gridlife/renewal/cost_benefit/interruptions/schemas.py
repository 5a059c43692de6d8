"""Who loses supply when the line fails: as a request says it, and as a result shows it."""

from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.kit.schemas import Code, Schema
from gridlife.reliability.fault_rates.schemas import FaultSwitchingMinutes
from gridlife.reliability.line_outages.schemas import LineOutageTerms
from gridlife.reliability.networks.schemas import Key
from gridlife.reliability.studies.edit_schemas import (
    NetworkRecloserEdit,
    NetworkRemoteEdit,
    NetworkSwitchEdit,
    NetworkTieEdit,
)
from gridlife.reliability.tariffs.schemas import Timing

Kilowatts = Annotated[float, Field(ge=0, le=1e8)]
SwitchingEdit = Annotated[
    NetworkSwitchEdit | NetworkRemoteEdit | NetworkRecloserEdit | NetworkTieEdit,
    Field(discriminator="type"),
]


class CustomerMixLoad(Schema):
    """One customer group's load. Give the one that the tariff prices."""

    group: Code
    reference_kw: Kilowatts | None = None
    """At the tariff's reference time, which is what KILE prices."""
    average_kw: Kilowatts | None = None
    """For a tariff whose `priced_load` is `average`."""


class CustomerMix(Schema):
    """The customers who lose supply when the line fails."""

    waiting: Annotated[list[CustomerMixLoad], Field(max_length=100)] = []
    """They wait until the fault is repaired."""
    upstream: Annotated[list[CustomerMixLoad], Field(max_length=100)] = []
    """They are switched back in after `switching_minutes`."""

    @model_validator(mode="after")
    def _somebody(self) -> Self:
        if not self.waiting and not self.upstream:
            raise ValueError("give waiting, upstream or both")
        return self


class LineInNetwork(LineOutageTerms):
    """The stored network that the line is a part of."""

    network_id: UUID
    branch_ids: Annotated[list[Key], Field(min_length=1, max_length=5000)] | None = None
    """The line's branches. If absent, those that are linked to the request's `line_id`."""


class InterruptedLoad(Schema):
    """A customer group's load that a fault cuts off, times the chance that it does."""

    group: str
    load_kw: float
    """The load that the tariff prices."""
    back_after_minutes: float | None
    """By switching, unless the repair comes first. Null where it waits for the repair."""


class AnalysedNetwork(Schema):
    """The stored network that the interrupted loads came from."""

    id: UUID
    name: str
    version: int
    branch_ids: list[str]
    length_km: float
    """Of those branches."""
    switching_minutes: FaultSwitchingMinutes


class AlternativeOutage(Schema):
    """One alternative's average outage. Costs are in today's prices."""

    alternative: str
    loads: list[InterruptedLoad]
    cost_per_wear_outage: float
    cost_per_random_outage: float


class InterruptionCostBasis(Schema):
    """Where the cost of an outage comes from, when a tariff prices it."""

    source: Literal["customer_mix", "network"]
    tariff: str
    price_factor: float
    """By which the tariff's listed prices were multiplied."""
    price_year: int | None
    """Null where a price index was given, or the tariff names no year."""
    timing: Timing
    priced_load: Literal["reference", "average"]
    network: AnalysedNetwork | None
    outages: list[AlternativeOutage]
    """The baseline first."""
