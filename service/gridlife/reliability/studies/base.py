"""What every study takes and gives: the choice of a model, and that model's figures."""

from typing import Any

from sqlalchemy.orm import Session

from gridlife.reliability.fault_rates.schemas import FaultSwitchingMinutes
from gridlife.reliability.indices.gather import gather
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.request import ModelRequest, ReliabilityRequest
from gridlife.reliability.indices.result import ReliabilityIndices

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


class ReliabilityFigures(ReliabilityIndices):
    """A whole network's expectations for a year."""

    faults_per_year: float
    """Permanent faults."""


def gather_model(session: Session, request: ModelRequest) -> ReliabilityInputs:
    """The model's inputs, with any switching times of the request moved into the set to vary."""
    given = {name: getattr(request, name) for name in ModelRequest.model_fields}
    inputs = gather(session, ReliabilityRequest(**given)).inputs
    if inputs.switching_minutes is None:
        return inputs
    minutes = FaultSwitchingMinutes.model_validate(inputs.switching_minutes)
    rates = inputs.fault_rates.model_copy(update={"switching_minutes": minutes})
    return inputs.model_copy(update={"fault_rates": rates, "switching_minutes": None})
