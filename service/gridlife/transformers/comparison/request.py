"""The body of `POST /v1/analyses/transformer-comparison`."""

from typing import Annotated, Self
from uuid import UUID

from pydantic import AfterValidator, Field, StrictBool, model_validator

from gridlife.kit.economics import Amount, DiscountRate, Growth, Horizon
from gridlife.kit.schemas import Currency, Day, Name, ParameterChoice, Schema, Year, with_example
from gridlife.lifetimes.models.families import StatesLifetime
from gridlife.reliability.tariffs.schemas import Minutes, TariffChoice
from gridlife.transformers.comparison.consequences import (
    Model,
    Months,
    ScenarioProbabilities,
    TransformerConsequences,
)
from gridlife.transformers.life.parameters import Dp
from gridlife.transformers.life.schemas import LifeFactors, ModelState, refuse_grade


def _fitting(states: dict[Model, ModelState]) -> dict[Model, ModelState]:
    for model, state in states.items():
        refuse_grade(model, state)
    return states


ModelStates = Annotated[dict[Model, ModelState], AfterValidator(_fitting)]


class TransformerPlannedOutage(Schema):
    """The outage that a measure needs. Its parts are added."""

    cost: Amount = 0
    duration_minutes: Minutes | None = None
    """A notified interruption of the load in `consequences.interruption`."""
    months: Months | None = None
    """Lost production, by `consequences.production`."""


class TransformerConsequenceChange(Schema):
    """Milder or worse outcomes of a failure, as a gas monitor gives."""

    probabilities: ScenarioProbabilities
    """One for each scenario, in order."""
    models: Annotated[list[Model], Field(min_length=1, max_length=3)] | None = None
    """The failures that it bears on. All if absent."""
    lasts_years: Annotated[int, Field(ge=1, le=200)] | None = None
    """To the horizon if absent, as in the study, whatever the economic life."""


class PlannedTransformerMeasure(Schema):
    """Done at the start of a year. It changes the state, or the consequences, or only costs."""

    name: Name
    offset_years: Annotated[int, Field(ge=0, le=199)] | None = None
    """Whole years after the start. Give this or `year`."""
    year: Year | None = None
    cost: Amount
    economic_life_years: Annotated[float, Field(ge=0.01, le=1000)] | None
    """Only the share inside the horizon is charged. Null for an expense, which is charged whole."""
    state_after: ModelStates = {}
    """The models that it changes. The others age on."""
    replaces_unit: StrictBool = False
    """Every model starts as in `new_unit`, unless `state_after` says otherwise."""
    renews_paper: StrictBool = False
    """As a rewinding does: the paper of today then sets no limit to the grade afterwards."""
    consequences_after: TransformerConsequenceChange | None = None
    planned_outage: TransformerPlannedOutage | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.offset_years is None) == (self.year is None):
            raise ValueError("give either offset_years or year")
        if self.consequences_after and (self.state_after or self.replaces_unit):
            raise ValueError(
                "a measure changes the state or the consequences, not both. Give two measures"
            )
        return self


class TransformerAlternative(Schema):
    name: Name
    measures: Annotated[list[PlannedTransformerMeasure], Field(max_length=30)]
    """None of them repeats by itself. With none, the unit runs until it fails."""


class TransformerComparisonRequest(Schema):
    """Give `transformer_id`, or `states`, or both."""

    model_config = with_example(
        states={"insulation_ageing": {"grade": "3"}},
        consequences={
            "scenarios": [
                {"name": "Winding lost", "probability": 0.75, "repair_cost": 850_000},
                {"name": "Unit lost", "probability": 0.25, "repair_cost": 3_000_000},
            ],
            "interruption": {
                "reference_kw": 10_000,
                "mix": {"household": 0.7, "industry": 0.3},
                "durations": [{"duration_minutes": 60, "probability": 1}],
            },
        },
        alternatives=[
            {"name": "Run on", "measures": []},
            {
                "name": "Regenerate the oil",
                "measures": [
                    {
                        "name": "Oil regeneration",
                        "offset_years": 0,
                        "cost": 150_000,
                        "economic_life_years": 15,
                        "state_after": {"insulation_ageing": {"grade": "2+"}},
                    }
                ],
            },
        ],
    )

    name: Name | None = None
    """The transformer's own if absent."""
    transformer_id: UUID | None = None
    """Takes the states from its samples, overrides and estimates, and the curve from its design."""
    as_of: Day | None = None
    """With `transformer_id`: the day whose data count and when time starts. Today if absent."""
    states: ModelStates = {}
    """At the start. They go before stored ones. A model with no state is not counted."""
    models: Annotated[list[Model], Field(min_length=1, max_length=3)] | None = None
    """Count only these."""
    life_curve: StatesLifetime | None = None
    """Of insulation ageing, in place of the one in `life_parameters`."""
    factors: LifeFactors | None = None
    """What the curve is adjusted for, in place of a stored unit's design and events."""
    new_unit: ModelStates = {}
    """A replacement's states. By default `new` on the unadjusted curve for insulation ageing, and
    the study's mean of 60 years and 10th percentile of 40 for the others."""
    paper_dp: Dp | None = None
    """The paper's degree of polymerisation today, to check the grades after measures against.
    A stored unit's latest measured value if absent."""
    consequences: TransformerConsequences
    alternatives: Annotated[list[TransformerAlternative], Field(min_length=1, max_length=20)]
    reference: Name | None = None
    """The alternative that net benefit is measured against. The first if absent."""
    first_year: Year | None = None
    """The calendar year of offset 0; that of `as_of` if absent. A stored unit is taken to last
    until a later one begins."""
    horizon_years: Horizon = 30
    discount_rate: DiscountRate = 0.045
    """As a fraction. Nominal if `inflation` is given."""
    inflation: Growth = 0
    currency: Currency = "NOK"
    tariff: TariffChoice = TariffChoice()
    life_parameters: ParameterChoice = ParameterChoice()
    thresholds: ParameterChoice = ParameterChoice()
    """With `transformer_id`: what its samples are graded by."""
    iterations: Annotated[int, Field(ge=0, le=200_000)] = 10_000
    """Of the simulation: at least 100, or 0 for none."""
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    reruns: StrictBool = True
    """Repeat the comparison with each judgement changed."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.transformer_id is None and not self.states:
            raise ValueError("give transformer_id, or states for at least one failure model")
        if self.transformer_id is None and self.as_of:
            raise ValueError("as_of needs transformer_id")
        if 0 < self.iterations < 100:
            raise ValueError("iterations must be at least 100, or 0 for no simulation")
        names = [each.name for each in self.alternatives]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two alternatives are named {twice[0]!r}")
        if self.reference and self.reference not in names:
            raise ValueError(f"reference must name an alternative: {', '.join(names)}")
        return self
