"""The body of `analyses/network-reliability`."""

from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.schemas import Code, Day, ParameterChoice, Schema
from gridlife.reliability.indices.result import Measure, WearMethod
from gridlife.reliability.networks.schemas import NetworkContent
from gridlife.reliability.tariffs.schemas import TariffChoice

Minutes = Annotated[float, Field(ge=0, le=10_080)]
RepairTimeShape = Annotated[float, Field(ge=0.2, le=100)] | Literal["fixed"]


class ReliabilitySwitching(Schema):
    """The time from a fault until switching has restored supply."""

    remote: Minutes
    """All by remote control."""
    mixed: Minutes
    """One remote and one manual operation, or manual isolation that needs no tie."""
    manual: Minutes
    """Manual isolation and a manual tie."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.remote <= self.mixed <= self.manual:
            raise ValueError("the times must rise or stay level from remote to mixed to manual")
        return self


class ReliabilityRanking(Schema):
    """How weak lines are ranked."""

    by: Measure = "customer_hours"
    per_km: bool = False
    """Leaves out what has no length."""
    top: Annotated[int, Field(ge=1, le=1000)] = 20


class ReliabilitySimulation(Schema):
    """A simulation of single years."""

    years: Annotated[int, Field(ge=2, le=1_000_000)] = 10_000
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    """Drawn if absent; the result shows it."""


class ReliabilityRegisterWear(Schema):
    """Wear outages from the register, in place of the fault-rate set's wear share."""

    as_of: Day | None = None
    """Today if absent."""
    lifetime_models: ParameterChoice | None = None
    grade_bands: ParameterChoice | None = None
    condition_models: ParameterChoice | None = None
    method: WearMethod | None = None
    """If absent, that of the sets which are named. With none named, `condition` once a calibration
    has been published as `default`, and `standard` until then."""

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        if self.condition_models or self.method == "condition":
            if self.lifetime_models or self.grade_bands:
                raise ValueError("lifetime_models and grade_bands are for the standard method")
            if self.method == "standard":
                raise ValueError("condition_models is for the condition method")
        return self


EXAMPLE: dict[str, Any] = {
    "switching_minutes": {"remote": 5, "mixed": 45, "manual": 60},
    "network": {
        "sources": ["station"],
        "branches": [
            {
                "id": "trunk",
                "from_node": "station",
                "to_node": "village",
                "length_km": 10,
                "faults_per_km_year": 0.1,
                "repair_hours": 4,
                "from_device": "breaker",
            },
            {
                "id": "spur",
                "from_node": "village",
                "to_node": "farms",
                "length_km": 5,
                "faults_per_km_year": 0.2,
                "repair_hours": 2,
                "from_device": "manual",
            },
        ],
        "loads": [
            {"node": "village", "customers": 300, "average_mw": 0.6},
            {"node": "farms", "customers": 20, "average_mw": 0.1},
        ],
    },
}


class ModelRequest(Schema):
    """The fields that decide the model, in the analysis and in the studies that build on it."""

    network: NetworkContent | None = None
    network_id: UUID | None = None
    switching_minutes: ReliabilitySwitching | None = None
    """Those of the fault-rate set if absent."""
    fault_rates: ParameterChoice | None = None
    """The set for all that has no rate of its own. If absent, `default` serves the branches that
    lack one, and a network whose branches all have rates is calculated exactly as given."""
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


class ReliabilityRequest(ModelRequest):
    """A network, inline or stored, and what to assume of its faults and their cost."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    ranking: ReliabilityRanking = Field(default_factory=ReliabilityRanking)
    monte_carlo: ReliabilitySimulation | None = None
    max_rows: Annotated[int, Field(ge=0, le=500_000)] = 5000
    """How many components and zones to list, the worst first. Totals always cover all."""

    @model_validator(mode="after")
    def _priced(self) -> Self:
        if self.tariff is None and self.ranking.by == "interruption_cost":
            raise ValueError("ranking by interruption_cost needs a tariff")
        return self
