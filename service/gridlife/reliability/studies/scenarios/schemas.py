"""The body and result of `analyses/reliability-scenarios`."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from gridlife.kit.economics import DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Name, ParameterVersion, Schema, Warnings
from gridlife.reliability.indices.inputs import ReliabilityInputs
from gridlife.reliability.indices.request import ModelRequest
from gridlife.reliability.networks.schemas import Money
from gridlife.reliability.studies.base import EXAMPLE_NETWORK, ReliabilityFigures
from gridlife.reliability.studies.edit_schemas import NetworkEdit

Life = Annotated[float, Field(ge=1, le=200)]
Upkeep = Annotated[float, Field(ge=-1e12, le=1e12)]


class ReliabilityMeasure(Schema):
    """An edit and its cost, in today's prices and the tariff's currency."""

    edit: NetworkEdit
    investment: Money = 0
    investment_per_km: Money = 0
    """Of the line built or treated. It adds to `investment`."""
    life_years: Life | None = None
    """With it, the measure is bought again when worn out, and what is left at the horizon is
    credited. Without it, the measure lasts to the horizon and has no residual value."""
    upkeep_per_year: Upkeep = 0
    """More than today, such as recurring clearing. Negative where upkeep is saved."""
    upkeep_per_km_year: Upkeep = 0


class ReliabilityAvoidedRenewal(Schema):
    """A renewal that is coming anyway, and that the scenario makes needless."""

    cost: Money
    year: Annotated[float, Field(ge=0, le=200)]
    """Years from now."""
    life_years: Life | None = None


class ReliabilityScenario(Schema):
    name: Name
    combines: Annotated[list[Name], Field(max_length=20)] = []
    """Earlier scenarios whose measures and avoided renewals come before this one's own."""
    measures: Annotated[list[ReliabilityMeasure], Field(max_length=50)] = []
    """Applied in order."""
    avoided_renewals: Annotated[list[ReliabilityAvoidedRenewal], Field(max_length=200)] = []


class ScenarioTerms(Schema):
    scenarios: Annotated[list[ReliabilityScenario], Field(min_length=1, max_length=20)]
    horizon_years: Horizon
    discount_rate: DiscountRate
    """Nominal, as a fraction: 0.04 is 4 %."""
    inflation: Growth = 0


_EXAMPLE: dict[str, Any] = {
    "network": EXAMPLE_NETWORK,
    "tariff": {"name": "no-2017"},
    "horizon_years": 40,
    "discount_rate": 0.04,
    "scenarios": [
        {
            "name": "Cable",
            "measures": [
                {"edit": {"type": "cable", "branches": ["spur"]}, "investment_per_km": 400_000}
            ],
        },
        {
            "name": "Recloser",
            "measures": [{"edit": {"type": "recloser", "branch": "spur"}, "investment": 150_000}],
        },
        {"name": "Both", "combines": ["Cable", "Recloser"]},
    ],
}


class ReliabilityScenariosRequest(ScenarioTerms, ModelRequest):
    """A network and the scenarios to try on copies of it. Savings need a `tariff`."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})


class ReliabilityScenariosInputs(ScenarioTerms):
    model: ReliabilityInputs


class ReliabilityGain(Schema):
    """1 − after / before. Null where there was nothing before."""

    saifi: float | None
    saidi_hours: float | None
    ens_mwh: float | None
    maifi: float | None


class ReliabilityMeasureEffect(Schema):
    """What a measure adds to those before it in its scenario."""

    type: str
    length_km: float
    investment: float
    upkeep_per_year: float
    customer_hours_saved: float
    saving_per_year: float | None


class ReliabilityPresentValues(Schema):
    savings: float
    avoided_renewals: float
    upkeep: float
    investment: float
    """With reinvestments and less residual value, for measures that have a life."""


class ReliabilityScenarioOutcome(Schema):
    """Savings, and all that follows from them, are null without a tariff."""

    name: str
    after: ReliabilityFigures
    gain: ReliabilityGain
    investment: float
    upkeep_per_year: float
    saving_per_year: float | None
    """In interruption cost and compensation."""
    separate_savings_per_year: float | None
    """For a scenario that only combines others: the sum of their savings, for comparison."""
    payback_years: float | None
    """Investment over saving less upkeep, undiscounted. Null if it never pays back."""
    net_present_value: float | None
    present_values: ReliabilityPresentValues | None
    measures: list[ReliabilityMeasureEffect]

    @property
    def has_cost(self) -> bool:
        return self.investment > 0 or self.upkeep_per_year > 0


class ReliabilityScenariosResult(Schema):
    before: ReliabilityFigures
    scenarios: list[ReliabilityScenarioOutcome]
    best: str | None
    """The scenario with the highest net present value, if that is above zero. One without any
    cost is passed over."""
    currency: str | None
    parameters: list[ParameterVersion]
    warnings: Warnings
