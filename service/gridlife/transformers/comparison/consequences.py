"""What a transformer's failure costs, as the API writes it."""

from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from gridlife.kit.economics import Amount
from gridlife.kit.schemas import Name, Probability, Schema
from gridlife.reliability.tariffs.schemas import Minutes, Mix
from gridlife.transformers.life.schemas import ModelName

Model = ModelName
Months = Annotated[float, Field(ge=0, le=120)]

MOST_SCENARIOS = 20


def _check_sum(probabilities: Iterable[float], what: str) -> None:
    total = sum(probabilities)
    if abs(total - 1) > 1.000001e-3:
        raise ValueError(f"the probabilities of the {what} must sum to 1, not {total:g}")


def _of_scenarios(probabilities: list[float]) -> list[float]:
    _check_sum(probabilities, "scenarios")
    return probabilities


ScenarioProbabilities = Annotated[
    list[Probability], Field(min_length=1, max_length=MOST_SCENARIOS), AfterValidator(_of_scenarios)
]


class TransformerScenario(Schema):
    """One way in which a failure can turn out."""

    name: Name
    probability: Probability
    """Given a failure."""
    repair_cost: Amount
    """Dismantling, transport, repair or a new unit, and collateral damage."""
    outage_months: Months | None = None
    """How long the unit is out. `production` needs it."""
    outage_cost: Amount | None = None
    """In place of `interruption` and `production`."""
    unit_replaced: StrictBool = True
    """In the simulation: whether the unit is as new afterwards. If not, the model that failed
    starts again from the state last given to it, and the others age on."""


class TransformerInterruptionDuration(Schema):
    """A time until supply is restored, which is not the time to repair."""

    duration_minutes: Minutes
    probability: Probability
    cost: Amount | None = None
    """Of an interruption this long, in place of the tariff's price."""


class TransformerInterruption(Schema):
    """The customers' loss at a failure (KILE). Give the load and `mix`, or each duration's cost."""

    durations: Annotated[list[TransformerInterruptionDuration], Field(min_length=1, max_length=20)]
    reference_kw: Annotated[float, Field(ge=0, le=1e8)] | None = None
    """The interrupted load that the tariff prices: for KILE, the load at the reference time."""
    mix: Mix | None = None
    """Each customer group's share of that load."""

    @model_validator(mode="after")
    def _priced_one_way(self) -> Self:
        _check_sum((each.probability for each in self.durations), "durations")
        if (self.reference_kw is None) != (self.mix is None):
            raise ValueError("give reference_kw and mix together")
        if any((each.cost is None) == (self.mix is None) for each in self.durations):
            raise ValueError("give either reference_kw and mix, or a cost for every duration")
        return self


class TransformerReservoir(Schema):
    """Water that runs to waste once the storage is full. Give its inflow or its value."""

    name: Name | None = None
    inflow_gwh_per_year: Annotated[float, Field(ge=0, le=1e6)] | None = None
    value_per_year: Amount | None = None
    storage_months: Months = 0
    """How long the inflow can be held back."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.inflow_gwh_per_year is None) == (self.value_per_year is None):
            raise ValueError("give either inflow_gwh_per_year or value_per_year")
        return self


class TransformerProduction(Schema):
    """What a generator transformer's plant loses while the unit is out."""

    reservoirs: Annotated[list[TransformerReservoir], Field(min_length=1, max_length=50)]
    price_per_kwh: Annotated[float, Field(ge=0, le=1000)] | None = None

    @model_validator(mode="after")
    def _has_price(self) -> Self:
        if self.price_per_kwh is None and any(r.value_per_year is None for r in self.reservoirs):
            raise ValueError("inflow_gwh_per_year needs price_per_kwh")
        return self


class TransformerConsequences(Schema):
    """The outcomes of a failure. The outage costs `interruption` plus `production`, or is given."""

    scenarios: Annotated[list[TransformerScenario], Field(min_length=1, max_length=MOST_SCENARIOS)]
    probabilities_by_model: dict[Model, ScenarioProbabilities] = {}
    """For a failure model whose outcomes differ: a probability for each scenario, in order."""
    interruption: TransformerInterruption | None = None
    production: TransformerProduction | None = None

    @property
    def needs_tariff(self) -> bool:
        return self.interruption is not None and self.interruption.mix is not None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_sum((each.probability for each in self.scenarios), "scenarios")
        for model, probabilities in self.probabilities_by_model.items():
            if len(probabilities) != len(self.scenarios):
                raise ValueError(
                    f"probabilities_by_model.{model} needs one probability for each of the "
                    f"{len(self.scenarios)} scenarios, not {len(probabilities)}"
                )
        given = [each.outage_cost is not None for each in self.scenarios]
        if any(given) and (self.interruption or self.production):
            raise ValueError("give outage_cost, or interruption and production, not both")
        if any(given) and not all(given):
            raise ValueError("give outage_cost for every scenario or for none; it may be 0")
        if self.production and any(each.outage_months is None for each in self.scenarios):
            raise ValueError("production needs outage_months for every scenario")
        return self
