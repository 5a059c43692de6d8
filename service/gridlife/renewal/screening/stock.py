"""The lines' components as lifetime states, each distinct one worked out once."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from gridlife.kit.schemas import Notice
from gridlife.lifetimes.components import (
    LineAges,
    ModelIndex,
    ModelKey,
    stand_ins,
)
from gridlife.lifetimes.models.schemas import LifetimeModels
from gridlife.renewal.cost_benefit.notices import NOTICES as OF_COST_BENEFIT
from gridlife.renewal.proposals.standard import Scope, Successors
from gridlife.renewal.screening.inputs import ScreeningState
from gridlife.renewal.screening.notices import notice
from gridlife.renewal.screening.queries import Alike, CountedLine


class Modelled(NamedTuple):
    alike: Alike
    material: str
    """Whose lifetime model it follows."""
    state: int


@dataclass(frozen=True)
class LineStock:
    modelled: list[Modelled]
    counts: dict[int, int]
    """By state."""
    mean_age: float
    rests_on: list[Notice]


class States:
    """The distinct states on the lines read so far."""

    def __init__(
        self,
        models: LifetimeModels,
        model_index: ModelIndex,
        year: int,
        years_ahead: int,
        assumed_age: float | None,
        window_years: float,
    ) -> None:
        """Ages are those of `year`, and states those of `years_ahead` later."""
        self.models = {(m.kind, m.material): index for index, m in enumerate(models.models)}
        self._model_index, self._year, self._years_ahead = model_index, year, years_ahead
        self._assumed_age, self._window_years = assumed_age, window_years
        self._index: dict[tuple[int, float, int | None, float], int] = {}

    def frozen(self) -> list[ScreeningState]:
        return [
            ScreeningState(model=model, age_years=age, grade=grade, age_when_graded_years=then)
            for model, age, grade, then in self._index
        ]

    def of(self, line: CountedLine) -> LineStock | Notice:
        """The line's stock, or why its risk cannot be told."""
        kinds = self._model_index.models
        parts = [part for part in line.components if part.kind in kinds]
        if not parts:
            return notice("nothing_modelled")
        ages = LineAges(
            line.components, self._model_index, self._year, line.installed_year, self._assumed_age
        )
        if ages.unknown:
            return notice("age_unknown")
        on_line = Counter[ModelKey]()
        for part in parts:
            on_line[part.kind, part.material] += part.number
        assumed, of_materials = stand_ins(on_line, self._model_index)
        rests_on = ages.notices + of_materials

        modelled, counts, age_sum, old = [], Counter[int](), 0.0, 0
        for part in parts:
            age, graded = ages.of(part)
            assert age is not None
            later = age + self._years_ahead
            then = later if graded is None else graded
            old += part.number * (age - then > self._window_years)
            material = assumed.get((part.kind, part.material)) or part.material or ""
            key = (self.models[part.kind, material], later, part.grade, then)
            state = self._index.setdefault(key, len(self._index))
            modelled.append(Modelled(part, material, state))
            counts[state] += part.number
            age_sum += age * part.number
        if old:
            rests_on.append(
                OF_COST_BENEFIT.notice("old_grades", count=old, years=self._window_years)
            )
        return LineStock(
            modelled,
            counts,
            age_sum / counts.total(),
            gaps(line, kinds, line.unregistered) + rests_on,
        )

    def effects(self, stock: LineStock, successors: Successors, scope: Scope) -> dict[str, Any]:
        """The states that the work takes out, and the models that it puts in."""
        removed, new = dict.fromkeys(stock.counts, 0), Counter[int]()
        for part, material, state in stock.modelled:
            if scope.takes(part):
                removed[state] += part.number
                successor = successors[part.kind, part.material] or material
                new[self.models[part.kind, successor]] += part.number
        return {"removed": [*removed.values()], "new_models": [*new], "new_counts": [*new.values()]}


def gaps(line: CountedLine, modelled: Container[str], unpriced: Sequence[Alike]) -> list[Notice]:
    counts, unmodelled = Counter[str](), Counter[str]()
    for part in line.components:
        if part.grade is None:
            counts["ungraded"] += part.number
        if part.kind not in modelled:
            unmodelled[part.kind] += part.number
        elif part.more_than_a_set:
            counts["quantity_as_one"] += part.number
    counts["uncounted_grades"] = line.uncounted_grades
    counts["graded_not_registered"] = sum(part.number for part in unpriced)
    return [
        *(
            OF_COST_BENEFIT.notice(code, count=count)
            for code, count in sorted(counts.items())
            if count
        ),
        *(
            OF_COST_BENEFIT.notice("kind_without_model", kind=k, count=n)
            for k, n in unmodelled.items()
        ),
    ]
