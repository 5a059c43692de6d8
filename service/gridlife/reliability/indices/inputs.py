"""All that a reliability result depends on, frozen when the job is accepted."""

from datetime import date
from uuid import UUID

from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.reliability.fault_rates.schemas import FaultRateSet
from gridlife.reliability.indices.request import (
    ReliabilityRanking,
    ReliabilitySimulation,
    ReliabilitySwitching,
    RepairTimeShape,
)
from gridlife.reliability.indices.result import WearMethod
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.tariffs.pricing import FrozenTariff


class ReliabilityFaultLog(Schema):
    """The logged faults on the linked lines. Both days are included."""

    from_date: date
    to_date: date
    faults: dict[UUID, int]

    def per_year(self, line: UUID) -> float:
        return self.faults.get(line, 0) * 365.25 / ((self.to_date - self.from_date).days + 1)


class ReliabilityInputs(Schema):
    """The request with all that it names filled in."""

    network: NetworkContent
    network_id: UUID | None = None
    network_name: str | None = None
    switching_minutes: ReliabilitySwitching | None
    """Null where those of `fault_rates` hold."""
    fault_rates: FaultRateSet
    equipment_faults: bool
    """Whether devices and substations fail at the set's rates."""
    wear_per_year: dict[str, float] = {}
    """By branch: the register's wear outages, which replace the set's wear share."""
    wear_method: WearMethod | None = None
    line_names: dict[UUID, str] = {}
    fault_log: ReliabilityFaultLog | None = None
    tariff: FrozenTariff | None
    default_group: str | None = None
    reference_load_factor: float | None = None
    repair_time_shape: RepairTimeShape = 1.0
    overlapping_faults: bool
    ranking: ReliabilityRanking
    monte_carlo: ReliabilitySimulation | None
    max_rows: int
    parameters: list[ParameterVersion]
    warnings: list[Notice]
