"""A line's components as lifetime states, with the assumptions of the cost-benefit analysis."""

from collections import Counter
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.schemas import LifetimeModels
from gridlife.renewal.cost_benefit.checks import Vocabulary, with_modelled_materials
from gridlife.renewal.cost_benefit.inputs import AnalysedComponent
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
        vocabulary: Vocabulary,
        year: int,
        years_ahead: int,
        assumed_age: float | None,
        window_years: float,
    ) -> None:
        """Ages are those of `year`, and states those of `years_ahead` later."""
        self.models = {(m.kind, m.material): index for index, m in enumerate(models.models)}
        self._vocabulary, self._year, self._years_ahead = vocabulary, year, years_ahead
        self._assumed_age, self._window_years = assumed_age, window_years
        self._index: dict[tuple[int, float, int | None, float], int] = {}

    def frozen(self) -> list[ScreeningState]:
        return [
            ScreeningState(model=model, age_years=age, grade=grade, age_when_graded_years=then)
            for model, age, grade, then in self._index
        ]

    def of(self, line: CountedLine) -> LineStock | Notice:
        """The line's stock, or why its risk cannot be told."""
        kinds, year = self._vocabulary.models, self._year
        parts = [part for part in line.components if part.kind in kinds]
        if not parts:
            return notice("nothing_modelled")
        rests_on, assumed = [], self._assumed_age
        if borrowed := sum(p.number for p in parts if self._installed(p) != p.installed_year):
            rests_on.append(notice("undated_pylon_age", count=borrowed))
        if undated := sum(part.number for part in parts if self._installed(part) is None):
            code, assumed = self._age_of_undated(line)
            if assumed is None:
                return notice("age_unknown")
            rests_on.append(notice(code, count=undated, age_years=assumed))
        stand_ins = self._stand_ins(parts, rests_on)

        modelled, counts, ages, old = [], Counter[int](), 0.0, 0
        for part in parts:
            installed = self._installed(part)
            age = (assumed or 0) if installed is None else max(year - installed, 0)
            then = later = age + self._years_ahead
            if part.graded_year is not None:
                then = max(age - (year - part.graded_year), 0)
                old += part.number * (age - then > self._window_years)
            material = stand_ins.get((part.kind, part.material)) or part.material or ""
            key = (self.models[part.kind, material], later, part.grade, then)
            state = self._index.setdefault(key, len(self._index))
            modelled.append(Modelled(part, material, state))
            counts[state] += part.number
            ages += age * part.number
        if old:
            rests_on.append(notice("old_grades", count=old, years=self._window_years))
        return LineStock(modelled, counts, ages / counts.total(), self._gaps(line) + rests_on)

    def _installed(self, part: Alike) -> int | None:
        if part.installed_year is not None or self._assumed_age is not None:
            return part.installed_year
        year = part.pylon_installed_year
        usable = year is not None and year <= self._year and part.kind in self._vocabulary.models
        return year if usable else None

    def _age_of_undated(self, line: CountedLine) -> tuple[str, float | None]:
        if self._assumed_age is not None:
            return "undated_given_age", self._assumed_age
        if line.installed_year is not None and line.installed_year <= self._year:
            return "undated_line_age", self._year - line.installed_year
        dated = ((self._installed(part), part.number) for part in line.components)
        years = [year for year, number in dated if year is not None for _ in range(number)]
        return "undated_median_age", max(self._year - median(years), 0) if years else None

    def _stand_ins(
        self, parts: list[Alike], rests_on: list[Notice]
    ) -> dict[tuple[str, str | None], str | None]:
        counts = Counter[tuple[str, str | None]]()
        for part in parts:
            counts[part.kind, part.material] += part.number
        if counts.keys() <= self.models.keys():
            return {}
        rows = [
            AnalysedComponent(kind=kind, material=material, age_years=None, grade=None, count=count)
            for (kind, material), count in counts.items()
        ]
        rows, notices = with_modelled_materials(rows, self._vocabulary)
        rests_on += notices
        return {key: row.material for key, row in zip(counts, rows, strict=True)}

    def _gaps(self, line: CountedLine) -> list[Notice]:
        counts, unmodelled = Counter[str](), Counter[str]()
        for part in line.components:
            if part.grade is None:
                counts["ungraded"] += part.number
            if part.kind not in self._vocabulary.models:
                unmodelled[part.kind] += part.number
            elif part.more_than_a_set:
                counts["quantity_as_one"] += part.number
        counts["uncounted_grades"] = line.uncounted_grades
        counts["graded_not_registered"] = sum(part.number for part in line.unregistered)
        return [
            *(notice(code, count=count) for code, count in sorted(counts.items()) if count),
            *(notice("kind_without_model", kind=k, count=n) for k, n in unmodelled.items()),
        ]
