"""What every study takes and gives: the choice of a model, and that model's figures."""

from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import Field, model_validator
from sqlalchemy.orm import Session

from gridlife.fault_rates.schemas import FaultSwitchingMinutes
from gridlife.kit.schemas import Code, ParameterChoice, Schema
from gridlife.networks.schemas import NetworkContent
from gridlife.reliability.gather import gather
from gridlife.reliability.inputs import ReliabilityInputs
from gridlife.reliability.request import (
    ReliabilityRegisterWear,
    ReliabilityRequest,
    ReliabilitySwitching,
    RepairTimeShape,
)
from gridlife.reliability.result import ReliabilityIndices
from gridlife.tariffs.schemas import TariffChoice

EXAMPLE_NETWORK: dict[str, Any] = {
    "sources": ["station"],
    "branches": [
        {"id": "trunk", "from_node": "station", "to_node": "village", "length_km": 8,
         "kind": "bare_overhead", "from_device": "breaker", "feeder": "North"},
        {"id": "spur", "from_node": "village", "to_node": "farms", "length_km": 5,
         "kind": "bare_overhead", "environment": "dense_forest", "from_device": "manual"},
    ],
    "loads": [
        {"node": "village", "customers": 300, "average_mw": 0.6, "reference_mw": 1.1,
         "group": "household"},
        {"node": "farms", "customers": 20, "average_mw": 0.1, "reference_mw": 0.2,
         "group": "agriculture"},
    ],
}  # fmt: skip


class StudyRequest(Schema):
    """The fields of `analyses/network-reliability` that decide the model."""

    network: NetworkContent | None = None
    network_id: UUID | None = None
    switching_minutes: ReliabilitySwitching | None = None
    """They take the place of the fault-rate set's."""
    fault_rates: ParameterChoice | None = None
    """The set for all that has no rate of its own; `default` if absent."""
    equipment_faults: bool | None = None
    """Whether switches, breakers and substations fail at the set's rates. If absent, they do when
    a set is chosen or a branch needs one."""
    register_wear: ReliabilityRegisterWear | None = None
    """Give `{}` to let the graded components of the linked lines predict the wear faults."""
    tariff: TariffChoice | None = None
    """Without it, nothing is priced."""
    default_group: Code | None = None
    """The tariff's customer group for the loads that name none."""
    reference_load_factor: Annotated[float, Field(gt=0, le=100)] | None = None
    """Reference load over average load, for the loads that have no `reference_mw`."""
    repair_time_shape: RepairTimeShape = 1.0
    """The Weibull shape of the repair times that the network states, for pricing them: 1 is
    exponential, and higher is narrower. `fixed` prices each as exactly that long."""
    overlapping_faults: bool = True
    """Whether a second fault may come during a repair. It matters only in closed loops."""

    @model_validator(mode="after")
    def _one_network(self) -> Self:
        if (self.network is None) == (self.network_id is None):
            raise ValueError("give either network or network_id")
        return self


class ReliabilityFigures(ReliabilityIndices):
    """A whole network's expectations for a year."""

    faults_per_year: float
    """Permanent faults."""


def gather_model(session: Session, request: StudyRequest) -> ReliabilityInputs:
    """The model's inputs, with any switching times of the request moved into the set to vary."""
    given = {name: getattr(request, name) for name in StudyRequest.model_fields}
    inputs = gather(session, ReliabilityRequest(**given)).inputs
    if inputs.switching_minutes is None:
        return inputs
    minutes = FaultSwitchingMinutes.model_validate(inputs.switching_minutes)
    rates = inputs.fault_rates.model_copy(update={"switching_minutes": minutes})
    return inputs.model_copy(update={"fault_rates": rates, "switching_minutes": None})
