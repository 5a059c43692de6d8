"""How much each checkpoint counts in a line's grade, and each grade in its ranking."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from gridlife.assets.condition.notices import notice
from gridlife.core.parameters.store import ParameterKind
from gridlife.engine.arrays import Floats
from gridlife.kit.schemas import Code, Notice, Schema

Weight = Annotated[float, Field(ge=0, le=1e6)]
ByGrade = Annotated[list[Weight], Field(min_length=5, max_length=5)]


class GradeWeights(Schema):
    weights: Annotated[dict[Code, Weight], Field(max_length=1000)]
    """By checkpoint. Only their proportions matter; a checkpoint left out does not count."""

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.weights.values()):
            raise ValueError("give at least one checkpoint a weight above 0")
        return self

    def of(self, checkpoints: Iterable[str]) -> Floats:
        return np.array([self.weights.get(code, 0) for code in checkpoints], dtype=float)


class RankingWeights(Schema):
    weights: Annotated[dict[Code, ByGrade], Field(max_length=1000)]
    """By checkpoint, the points for one grade 1 (as new), 2, 3, 4 and 5 (worst)."""
    other_checkpoints: ByGrade = [0, 0, 0, 0, 0]
    """The points at checkpoints that `weights` does not name."""

    @model_validator(mode="after")
    def _worse_weighs_more(self) -> Self:
        rows = [*self.weights.items(), ("other_checkpoints", self.other_checkpoints)]
        for name, points in rows:
            if points != sorted(points):
                raise ValueError(
                    f"the points of {name} fall as the grade worsens. "
                    "List them from grade 1 (as new) to grade 5 (worst)"
                )
        if not any(points[-1] for _, points in rows):
            raise ValueError("give at least one grade a weight above 0")
        return self

    def of(self, checkpoints: Iterable[str]) -> Floats:
        rows = [self.weights.get(code, self.other_checkpoints) for code in checkpoints]
        return np.array(rows, dtype=float)


def misnamed(weighted: Iterable[str], known: Iterable[str]) -> Iterator[Notice]:
    """A misspelt checkpoint would lose its weight unnoticed."""
    if names := ", ".join(sorted(set(weighted) - set(known))):
        yield notice("unknown_checkpoints", checkpoints=names)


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

RANKING_WEIGHTS = ParameterKind(
    name="ranking-weights",
    summary="The points for each checkpoint and grade when lines are ranked by condition.",
    content=RankingWeights,
    shipped={
        "default": RankingWeights(
            weights={
                "conductor": [0, 3, 9, 30, 90],
                "insulator": [0, 1, 3, 10, 30],
                "pole": [0, 3.5, 10.5, 35, 105],
                "crossarm": [0, 1.5, 4.5, 15, 45],
                "foundation": [0, 1, 3, 10, 30],
            },
            other_checkpoints=[0, 1, 3, 10, 30],
        )
    },
)
