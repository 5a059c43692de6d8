"""The parameter kind for a fleet: default consequences, and the standard measures.

The shipped set is an example. Its repair costs, probabilities, durations and prices are from the
two cases in Furnes (2016), in NOK of about 2016. Its loads, production and crew hours, and the
effect of regenerating oil of grade 4, are made up.
"""

import math
from itertools import combinations
from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.economics import Amount
from gridlife.kit.schemas import Code, Currency, Grade, Name, Schema
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.request import ModelStates
from gridlife.transformers.fleet.schemas import TransformerFailureCosts

Exponent = Annotated[float, Field(ge=0, le=1.5)]
Rating = Annotated[float, Field(ge=0.01, le=5_000)]


class StandardTransformerMeasure(Schema):
    """It does one thing: gives `state_after`, or `replaces_unit`, or `monitors` some models."""

    name: Name
    """Several may share a name, if they are for different grades."""
    kind: Code | None = None
    """In the catalogue. It is not offered where one is logged that the samples do not yet show."""
    cost: Amount
    """At `reference_mva`, as are the hours."""
    crew_hours: Annotated[float, Field(ge=0, le=1e5)]
    reference_mva: Rating = 20
    rating_exponent: Exponent = 0
    """Cost and hours grow as the rating to this power."""
    economic_life_years: Annotated[int, Field(ge=1, le=200)]
    state_after: ModelStates = {}
    """It fits a unit that has a life in each of these models, and a grade in the range below."""
    min_grade: Grade = 1
    max_grade: Grade = 5
    replaces_unit: StrictBool = False
    monitors: Annotated[list[Model], Field(max_length=3)] = []
    """Failures in these models get the `monitored_probabilities`, for the economic life."""

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if sum(map(bool, (self.state_after, self.replaces_unit, self.monitors))) != 1:
            raise ValueError("give exactly one of state_after, replaces_unit and monitors")
        if self.min_grade > self.max_grade:
            raise ValueError("min_grade cannot be above max_grade")
        if not self.state_after and (self.min_grade, self.max_grade) != (1, 5):
            raise ValueError("min_grade and max_grade need state_after")
        return self


class TransformerFleetParameters(Schema):
    currency: Currency = "NOK"
    example: StrictBool = False
    """The figures only illustrate. Every result that uses them says so."""
    reference_mva: Rating
    """The rating that `grid` and `generator` are for, and that of a unit with none."""
    repair_exponent: Exponent
    """Repair costs grow as the rating to this power. Outage costs are proportional to it."""
    grid: TransformerFailureCosts
    """For a grid transformer with no costs of its own, and for a unit with no role."""
    generator: TransformerFailureCosts
    measures: Annotated[list[StandardTransformerMeasure], Field(max_length=20)]

    @model_validator(mode="after")
    def _one_of_a_name_fits(self) -> Self:
        for a, b in combinations(self.measures, 2):
            apart = a.max_grade < b.min_grade or b.max_grade < a.min_grade
            if a.name == b.name and not (apart and a.state_after.keys() == b.state_after.keys()):
                raise ValueError(
                    f"two measures are named {a.name!r}, so they must be for different grades of "
                    "the same models"
                )
        return self


_BY_RATING = round(math.log(7 / 3) / math.log(80 / 20), 4)
"""A new unit costs 3 million at 20 MVA, and 7 million at 80."""
_SCENARIOS = [
    {"name": name, "probability": probability, "repair_cost": cost, "outage_months": months}
    for name, probability, cost, months in (
        ("Moderate damage", 0.20, 600_000, 3),
        ("Winding or core lost", 0.55, 850_000, 9),
        ("Unit lost", 0.20, 3_000_000, 12),
        ("Unit lost, collateral damage", 0.05, 4_000_000, 12),
    )
]
_OUTAGES: dict[str, dict[str, object]] = {
    "grid": {
        "interruption": {
            "reference_kw": 10_000,
            "mix": {"household": 0.7, "industry": 0.3},
            "durations": [
                {"duration_minutes": minutes, "probability": probability}
                for minutes, probability in ((1, 0.3), (60, 0.5), (240, 0.2))
            ],
        }
    },
    "generator": {
        "production": {
            "reservoirs": [{"inflow_gwh_per_year": 70, "storage_months": 4}],
            "price_per_kwh": 0.3,
        }
    },
}
_MEASURES = [
    *(
        {
            "name": "regenerate",
            "kind": "oil_regeneration",
            "cost": 150_000,
            "crew_hours": 60,
            "rating_exponent": _BY_RATING,
            "economic_life_years": 15,
            "state_after": {"insulation_ageing": {"grade": after}},
            "min_grade": grade,
            "max_grade": grade,
        }
        for grade, after in ((3, "2+"), (4, "3+"))
    ),
    {
        "name": "rehabilitate core",
        "kind": "core_rehabilitation",
        "cost": 1_000_000,
        "crew_hours": 400,
        "reference_mva": 80,
        "rating_exponent": _BY_RATING,
        "economic_life_years": 10,
        "state_after": {"core_currents": {"mean_years": 20, "p10_years": 10}},
        "min_grade": 3,
        "max_grade": 4,
    },
    {
        "name": "monitor",
        "kind": "gas_monitor_installation",
        "cost": 85_000,
        "crew_hours": 16,
        "economic_life_years": 10,
        "monitors": ["local_breakdown", "core_currents"],
    },
    {
        "name": "replace",
        "cost": 3_000_000,
        "crew_hours": 400,
        "rating_exponent": _BY_RATING,
        "economic_life_years": 50,
        "replaces_unit": True,
    },
]
_EXAMPLE = {
    "example": True,
    "reference_mva": 20,
    "repair_exponent": _BY_RATING,
    "measures": _MEASURES,
    **{
        role: {
            "consequences": outage | {"scenarios": _SCENARIOS},
            "monitored_probabilities": [0.70, 0.20, 0.08, 0.02],
        }
        for role, outage in _OUTAGES.items()
    },
}

TRANSFORMER_FLEET = ParameterKind(
    name="transformer-fleet",
    summary="The default cost of a transformer's failure, and the standard measures",
    content=TransformerFleetParameters,
    shipped={"default": TransformerFleetParameters.model_validate(_EXAMPLE)},
)
