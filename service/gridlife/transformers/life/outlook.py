"""From grades and estimates to a lifetime for each failure model, and for the unit. No database.

A grade or an estimate gives the life that was left on its own day. The unit has worked since, so
today's life is that curve given survival until today.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from gridlife.engine.lifetimes import Lifetime, States
from gridlife.engine.lifetimes.combined import FirstOf, Survivor
from gridlife.engine.transformer_grades.spans import DAYS_PER_YEAR
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.transformers.life.curves import AdjustedCurve, adjust
from gridlife.transformers.life.evidence import ModelEvidence, UnitEvidence
from gridlife.transformers.life.notices import GAPS, notice
from gridlife.transformers.life.parameters import TransformerLifeParameters
from gridlife.transformers.life.schemas import AGEING, MODELS, ModelName, ModelState

Basis = Literal["estimate", "grade", "owner_mapping", "age", "none"]

_UNLIKELY = math.log(0.001)
_ALARMING_GAS = 3
_SPENT_OIL = 5


@dataclass(frozen=True)
class ModelLife:
    basis: Basis = "none"
    state: ModelState | None = None
    """As it was on `since`."""
    since: date | None = None
    lifetime: Survivor | None = None
    """From `as_of`. None if the model adds no probability."""
    notices: list[Notice] = field(default_factory=list)

    @property
    def years_survived(self) -> float:
        return self.lifetime.elapsed if self.lifetime else 0.0

    @property
    def gaps(self) -> list[Notice]:
        return [each for each in self.notices if each.code in GAPS]


@dataclass(frozen=True)
class Outlook:
    """Whoever shows its figures must show its `gaps` too: with any, the figures look too safe."""

    curve: AdjustedCurve | None
    """None if the adjustments leave no life."""
    models: dict[ModelName, ModelLife]

    @property
    def gaps(self) -> list[Notice]:
        return [gap for life in self.models.values() for gap in life.gaps]

    @property
    def warnings(self) -> list[Notice]:
        """The gaps first."""
        notices = [each for life in self.models.values() for each in life.notices]
        notices += self.curve.warnings if self.curve else []
        return sorted(notices, key=lambda each: each.code not in GAPS)

    @property
    def lifetimes(self) -> dict[ModelName, Lifetime]:
        return {model: life.lifetime for model, life in self.models.items() if life.lifetime}

    @property
    def combined(self) -> Lifetime | None:
        """The first of the models to fail, taking them as independent."""
        parts = tuple(self.lifetimes.values())
        return FirstOf(parts) if len(parts) > 1 else next(iter(parts), None)


def years_between(first: date, last: date) -> float:
    """0 unless `last` is later."""
    return max((last - first).days, 0) / DAYS_PER_YEAR


def outlook(unit: UnitEvidence, parameters: TransformerLifeParameters, as_of: date) -> Outlook:
    """Never raises, so that one unit cannot stop a fleet. `evidence_of` makes `unit`."""
    curve, refusal = None, ""
    try:
        curve = adjust(unit.factors, parameters)
    except Invalid as error:
        refusal = error.detail
    judge = _Judge(unit, parameters, as_of, curve.states if curve else None, refusal)
    return Outlook(curve, {model: judge.life(model) for model in MODELS})


@dataclass(frozen=True)
class _Judge:
    unit: UnitEvidence
    parameters: TransformerLifeParameters
    as_of: date
    curve: States | None
    refusal: str

    def life(self, model: ModelName) -> ModelLife:
        known = self.unit.models.get(model) or ModelEvidence()
        life = self._from_oil(known) if model == AGEING else self._from_gas(model, known)
        if known.estimate:
            life = self._from_estimate(model, known, life)
        return replace(life, notices=[*life.notices, *self._on_time(model, known, life)])

    def _years_since(self, day: date) -> float:
        return years_between(day, self.as_of)

    def _start(
        self, basis: Basis, state: ModelState, since: date | None, notices: list[Notice]
    ) -> ModelLife:
        if state.grade and self.curve is None:
            refused = notice("life_not_positive", model=AGEING, reason=self.refusal)
            return ModelLife(notices=[*notices, refused])
        since = since or self.as_of
        whole = state.build(self.curve or States(()))
        return ModelLife(basis, state, since, Survivor(whole, self._years_since(since)), notices)

    def _from_oil(self, known: ModelEvidence) -> ModelLife:
        if known.grade is None:
            gaps, year = [notice("not_sampled", model=AGEING)], self.unit.installed_year
            if year is None:
                return ModelLife(notices=gaps)
            return self._start("age", ModelState(grade="new"), date(year, 7, 1), gaps)
        grade, gaps = known.grade, []
        if grade == "5":
            grade, gaps = "4-", [notice("spent_oil", model=AGEING)]
        elif known.needs_assessment:
            gaps = [notice("estimate_needed", model=AGEING, grade=grade)]
        return self._start("grade", ModelState(grade=grade), known.graded_on, gaps)

    def _from_gas(self, model: ModelName, known: ModelEvidence) -> ModelLife:
        if known.grade is None:
            return ModelLife(notices=[notice("not_sampled", model=model)])
        grade = int(known.grade[0])
        # A better grade's life stands in for a missing one, lest the worse grade look the safer.
        mapped = max(
            (x for x in self.parameters.gas_grade_lives if x.model == model and x.grade <= grade),
            key=lambda life: life.grade,
            default=None,
        )
        notices = []
        if known.needs_assessment or (
            grade >= _ALARMING_GAS and (mapped is None or mapped.grade != grade)
        ):
            notices = [notice("estimate_needed", model=model, grade=known.grade)]
        elif mapped is None:
            notices = [notice("no_life_for_grade", model=model, grade=known.grade)]
        if mapped is None:
            return ModelLife(notices=notices)
        state = ModelState(mean_years=mapped.mean_years, p10_years=mapped.p10_years)
        return self._start("owner_mapping", state, known.graded_on, notices)

    def _from_estimate(
        self, model: ModelName, known: ModelEvidence, by_grade: ModelLife
    ) -> ModelLife:
        """The estimate goes first, until the grade is worse than the expert knew."""
        estimate = known.estimate
        assert estimate is not None
        day = estimate.estimated_on or self.as_of
        state = ModelState(**{name: getattr(estimate, name) for name in ModelState.model_fields})
        life = self._start("estimate", state, day, [])
        if known.grade is None or life.lifetime is None:
            return life
        grade, newer = int(known.grade[0]), (known.graded_on or self.as_of) > day
        worsened = newer if estimate.grade_then is None else grade > estimate.grade_then
        shorter = by_grade.lifetime is not None and by_grade.lifetime.mean < life.lifetime.mean
        values = {"model": model, "grade": known.grade, "estimated_on": day.isoformat()}
        if worsened and shorter:
            aside = notice("estimate_set_aside", **values)
            return replace(by_grade, notices=[*by_grade.notices, aside])
        if (worsened and by_grade.gaps) or (
            newer and known.needs_assessment and grade < _SPENT_OIL
        ):
            return replace(life, notices=[notice("estimate_outdated", **values)])
        return replace(life, notices=[notice("estimate_above_grade", **values)] * shorter)

    def _on_time(self, model: ModelName, known: ModelEvidence, life: ModelLife) -> Iterator[Notice]:
        since = life.since or known.graded_on
        if since is None or life.basis == "age":
            return
        values = {"model": model, "since": since.isoformat()}
        if life.lifetime and life.lifetime.log_survived < _UNLIKELY:
            yield notice("outlived_model", **values)
        if life.lifetime and life.state and not life.state.grade and not life.lifetime.wears_out:
            yield notice("falling_hazard", model=model)
        if (years := self._years_since(since)) > self.parameters.review_after_years:
            yield notice("old_evidence", **values, years=round(years, 1))
        if (done := max(self.unit.measures_on, default=None)) and done > since:
            yield notice("measure_not_credited", **values, done_on=done.isoformat())
        elif done and life.basis == "grade":
            yield notice("graded_after_treatment", model=model, done_on=done.isoformat())
