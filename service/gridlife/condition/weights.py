"""How much each checkpoint counts in a line's grade."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.kit.schemas import Code, Schema
from gridlife.parameters.kinds import ParameterKind


class GradeWeights(Schema):
    weights: dict[Code, Annotated[float, Field(ge=0, le=1e6)]]
    """By checkpoint. Only their proportions matter; a checkpoint left out does not count."""

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.weights.values()):
            raise ValueError("give at least one checkpoint a weight above 0")
        return self

    def line_grade(self, means: Mapping[str, float | None]) -> float | None:
        """The weighted mean over the checkpoints that have a mean grade."""
        pairs = [(self.weights.get(code, 0), mean) for code, mean in means.items() if mean]
        total = sum(weight for weight, _ in pairs)
        return sum(weight * mean for weight, mean in pairs) / total if total else None


GRADE_WEIGHTS = ParameterKind(
    name="grade-weights",
    summary="The weight of each checkpoint in a line's grade.",
    content=GradeWeights,
    shipped={
        "default": GradeWeights(
            weights={
                "conductor": 0.30,
                "insulator": 0.10,
                "pole": 0.35,
                "crossarm": 0.15,
                "foundation": 0.10,
            }
        )
    },
)
