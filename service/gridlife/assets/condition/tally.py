"""Counts of grades, and the overview that lines, stretches and the ranking all show."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.assets.catalogue.tables import Checkpoint
from gridlife.assets.condition.schemas import CheckpointCondition, ConditionOverview, GradingQuery
from gridlife.assets.condition.weights import GRADE_WEIGHTS, misnamed
from gridlife.core.parameters.store import load
from gridlife.engine.arrays import Floats, finite
from gridlife.engine.condition import Counts, line_grade, mean_grades
from gridlife.kit.schemas import Notice, ParameterChoice, ParameterVersion


@dataclass
class Tally:
    grades: Counter[tuple[str, int]] = field(default_factory=Counter)
    """By checkpoint and grade."""
    components: Counter[str] = field(default_factory=Counter)
    """By kind."""
    graded_components: Counter[str] = field(default_factory=Counter)
    """By checkpoint."""
    components_with_a_grade: int = 0
    pylons: int = 0
    graded_pylons: int = 0


@dataclass(frozen=True)
class Grading:
    """The checkpoints that take a grade, and their weights in a line's grade."""

    kinds: dict[str, str | None]
    """By checkpoint, in the order of the arrays."""
    weights: Floats
    version: ParameterVersion
    warnings: list[Notice]

    @classmethod
    def load(cls, session: Session, query: GradingQuery | None = None) -> Self:
        query = query or GradingQuery()
        choice = ParameterChoice(name=query.grade_weights, version=query.grade_weights_version)
        weights, version = load(session, GRADE_WEIGHTS, choice, "grade_weights")
        checkpoints = by_code(session, Checkpoint).values()
        kinds = {each.code: each.kind for each in checkpoints if each.takes == "grade"}
        return cls(kinds, weights.of(kinds), version, list(misnamed(weights.weights, kinds)))

    def array(self, grades: Counter[tuple[str, int]]) -> Counts:
        rows = [[grades.get((code, grade), 0) for grade in range(1, 6)] for code in self.kinds]
        return np.array(rows, dtype=np.int64)

    def count(self, found: Iterable[Any]) -> Counts:
        """Of anything with a `checkpoint` and a `grade`."""
        return self.array(Counter((each.checkpoint, each.grade) for each in found))

    def overview(self, tally: Tally) -> ConditionOverview:
        counts = self.array(tally.grades)
        rows = zip(
            self.kinds.items(), counts.tolist(), mean_grades(counts), self.weights, strict=True
        )
        checkpoints = {
            code: CheckpointCondition(
                mean_grade=finite(mean),
                counts=row,
                shares=[count / sum(row) for count in row] if any(row) else None,
                ungraded=max(tally.components[kind or ""] - tally.graded_components[code], 0),
                weight=weight,
            )
            for (code, kind), row, mean, weight in rows
            if any(row) or weight or tally.components[kind or ""]
        }
        components = sum(tally.components[kind] for kind in set(self.kinds.values()) if kind)
        return ConditionOverview(
            mean_grade=finite(line_grade(counts, self.weights)),
            worst_grade=max((grade for _, grade in tally.grades), default=None),
            counts=counts.sum(0).tolist(),
            checkpoints=checkpoints,
            pylons=tally.pylons,
            ungraded_pylons=tally.pylons - tally.graded_pylons,
            components=components,
            ungraded_components=max(components - tally.components_with_a_grade, 0),
        )
