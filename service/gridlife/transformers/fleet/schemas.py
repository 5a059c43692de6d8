"""What one transformer's failure and measures cost."""

from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.kit.economics import Amount
from gridlife.kit.schemas import Currency, Name, Schema, with_example
from gridlife.transformers.comparison.consequences import (
    ScenarioProbabilities,
    TransformerConsequences,
)


class TransformerFailureCosts(Schema):
    consequences: TransformerConsequences
    """As the comparison of one unit takes them."""
    monitored_probabilities: ScenarioProbabilities | None = None
    """Of the same scenarios with a gas monitor. Without them, no monitor is offered."""

    @model_validator(mode="after")
    def _one_for_each(self) -> Self:
        given, count = self.monitored_probabilities, len(self.consequences.scenarios)
        if given and len(given) != count:
            raise ValueError(
                f"monitored_probabilities needs one for each of the {count} scenarios, "
                f"not {len(given)}"
            )
        return self


class TransformerOwnCosts(TransformerFailureCosts):
    """One unit's own figures, in today's prices."""

    model_config = with_example(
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
        measure_costs={"replace": 3_400_000},
    )

    currency: Currency = "NOK"
    measure_costs: Annotated[dict[Name, Amount], Field(max_length=20)] = {}
    """By the name of a standard measure, in place of its price scaled by the rating."""


class TransformerCostsInForce(TransformerOwnCosts):
    transformer_id: UUID
    version: int
    """The `ETag` holds it, for `If-Match`. It is 0 while the unit has no figures of its own."""
    source: Literal["stored", "default"]
    """`default` is the latest default `transformer-fleet` parameters, scaled by the rating."""
