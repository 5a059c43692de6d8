"""From a stored component to its age, its state and the lifetime model that it follows.

What to do about a gap in the register depends on the question:

- To predict a line's failures, all must count: `LineAges` and `stand_ins` fill every gap.
- To count service in the past, `Component.year_or_inherited` takes the pylon's or the line's year.
- To fit a lifetime, or to advise on one component, only its own year and material will do.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from statistics import median
from typing import Protocol

import numpy as np

from gridlife.assets.inspections.graded import GradedComponent
from gridlife.engine.grading import UNGRADED, Condition
from gridlife.kit.errors import unknown
from gridlife.kit.schemas import Notice, Schema
from gridlife.lifetimes.models.schemas import LifetimeModel, LifetimeModels
from gridlife.lifetimes.notices import notice

ModelKey = tuple[str, str | None]
"""Kind and material."""
State = tuple[float, int, float]
"""Age, grade and age when graded."""


class AnalysedComponent(Schema):
    """A stored component or an inline row, with assumptions in place of what was missing."""

    id: str | None = None
    external_id: str | None = None
    pylon: str | None = None
    """The pylon's external id, or else its id."""
    kind: str
    material: str | None
    age_years: float | None
    """Null only for what is not priced: a kind without a model, or a graded checkpoint that has
    no component in the register."""
    grade: int | None
    age_when_graded_years: float | None = None
    count: int = 1


class ModelIndex:
    """The kinds and materials that a request may name.

    For a kind with lifetime models, the materials are those of the models; else the catalogue's.
    """

    def __init__(self, catalogue: Mapping[str, set[str]], models: LifetimeModels) -> None:
        self.models: dict[str, dict[str, LifetimeModel]] = {}
        for model in models.models:
            self.models.setdefault(model.kind, {})[model.material] = model
        self._materials = {**catalogue, **{kind: set(of) for kind, of in self.models.items()}}

    def check(self, kind: str, material: str | None, where: str) -> None:
        if kind not in self._materials:
            raise unknown("kind", kind, self._materials, field=f"{where}.kind")
        if material is not None and material not in self._materials[kind]:
            raise unknown("material", material, self._materials[kind], field=f"{where}.material")


class Part(Protocol):
    """One component as the register has it, or several that are alike."""

    @property
    def kind(self) -> str: ...
    @property
    def number(self) -> int: ...
    @property
    def installed_year(self) -> int | None: ...
    @property
    def pylon_installed_year(self) -> int | None: ...
    @property
    def graded_year(self) -> int | None: ...


class LineAges:
    """The ages of a line's components in `year`.

    One with a model but no year gets the `given` age, or else its pylon's, its line's, or the
    median of the others'. Where none of these is to be had, `unknown` is set.
    """

    def __init__(
        self,
        parts: Sequence[Part],
        index: ModelIndex,
        year: int,
        line_year: int | None,
        given: float | None = None,
    ) -> None:
        self._kinds, self._year, self._given = index.models, year, given
        self._assumed: float | None = None
        self.notices: list[Notice] = []
        self.unknown = False
        lacking = [p for p in parts if p.installed_year is None and p.kind in self._kinds]
        undated = sum(part.number for part in lacking if self._installed(part) is None)
        if borrowed := sum(part.number for part in lacking) - undated:
            self.notices.append(notice("undated_pylon_age", count=borrowed))
        if undated:
            code, self._assumed = self._age_of_undated(parts, line_year)
            self.unknown = self._assumed is None
            if self._assumed is not None:
                self.notices.append(notice(code, count=undated, age_years=self._assumed))

    def of(self, part: Part) -> tuple[float | None, float | None]:
        """Its age, and its age when it was graded."""
        age: float | None = self._assumed if part.kind in self._kinds else None
        if (installed := self._installed(part)) is not None:
            age = max(self._year - installed, 0)
        if age is None or part.graded_year is None:
            return age, None
        return age, max(age - (self._year - part.graded_year), 0)

    def analysed(self, stored: GradedComponent) -> AnalysedComponent:
        age, age_when_graded = self.of(stored)
        return AnalysedComponent(
            id=str(stored.id),
            external_id=stored.external_id,
            pylon=stored.pylon_external_id or (str(stored.pylon_id) if stored.pylon_id else None),
            kind=stored.kind,
            material=stored.material,
            age_years=age,
            grade=stored.grade,
            age_when_graded_years=age_when_graded,
        )

    def _installed(self, part: Part) -> int | None:
        if part.installed_year is not None or self._given is not None:
            return part.installed_year
        year = part.pylon_installed_year
        return (
            year if year is not None and year <= self._year and part.kind in self._kinds else None
        )

    def _age_of_undated(
        self, parts: Sequence[Part], line_year: int | None
    ) -> tuple[str, float | None]:
        if self._given is not None:
            return "undated_given_age", self._given
        if line_year is not None and line_year <= self._year:
            return "undated_line_age", self._year - line_year
        dated = ((self._installed(part), part.number) for part in parts)
        years = [year for year, number in dated if year is not None for _ in range(number)]
        return "undated_median_age", max(self._year - median(years), 0) if years else None


def stand_ins(
    on_line: Counter[ModelKey], index: ModelIndex
) -> tuple[dict[ModelKey, str], list[Notice]]:
    """The material whose model serves for each that has none, although its kind has some.

    It is the kind's commonest on the line; failing that, its shortest-lived.
    """
    found, notices = {}, []
    for (kind, material), count in on_line.items():
        if not (models := index.models.get(kind)) or material in models:
            continue
        found[kind, material] = assumed = min(
            (-on_line[kind, name], model.lifetime.build().mean, name)
            for name, model in models.items()
        )[-1]
        code = "material_without_model" if material else "material_missing"
        named = {"material": material} if material else {}
        notices.append(notice(code, count=count, kind=kind, assumed=assumed, **named))
    return found, notices


def with_modelled_materials(
    components: Sequence[AnalysedComponent], index: ModelIndex
) -> tuple[list[AnalysedComponent], list[Notice]]:
    on_line = Counter[ModelKey]()
    for component in components:
        on_line[component.kind, component.material] += component.count
    assumed, notices = stand_ins(on_line, index)
    return [
        c.model_copy(update={"material": assumed[key]})
        if (key := (c.kind, c.material)) in assumed
        else c
        for c in components
    ], notices


def state_of(component: AnalysedComponent) -> State:
    age = component.age_years or 0.0
    if component.grade is None:
        return age, UNGRADED, age
    graded = component.age_when_graded_years
    return age, component.grade, age if graded is None else graded


def condition_of(states: Iterable[State]) -> Condition:
    age, grade, graded = zip(*states, strict=True)
    return Condition(np.array(age, dtype=float), np.array(grade), np.array(graded, dtype=float))
