"""Checking the measures of a request, and fixing their years, states and outage costs."""

from dataclasses import dataclass

from gridlife.kit.errors import Invalid
from gridlife.reliability.tariffs.pricing import Tariff
from gridlife.transformers.comparison.consequences import Model
from gridlife.transformers.comparison.inputs import (
    CountedTransformerModel,
    FrozenTransformerAlternative,
    FrozenTransformerMeasure,
)
from gridlife.transformers.comparison.pricing import interruption_cost, production_cost
from gridlife.transformers.comparison.request import (
    PlannedTransformerMeasure,
    TransformerComparisonRequest,
    TransformerPlannedOutage,
)
from gridlife.transformers.life.schemas import ModelState


@dataclass(frozen=True)
class MeasureReader:
    request: TransformerComparisonRequest
    models: list[CountedTransformerModel]
    first_year: int
    tariff: Tariff | None

    def alternatives(self) -> list[FrozenTransformerAlternative]:
        frozen = []
        for a, alternative in enumerate(self.request.alternatives):
            measures: list[FrozenTransformerMeasure] = []
            for m, given in enumerate(alternative.measures):
                field = f"alternatives[{a}].measures[{m}]"
                measures.append(self._measure(given, field))
                _refuse_clash(measures, field)
            measures.sort(key=lambda measure: measure.offset_years)
            frozen.append(FrozenTransformerAlternative(name=alternative.name, measures=measures))
        return frozen

    def _measure(self, given: PlannedTransformerMeasure, field: str) -> FrozenTransformerMeasure:
        count, change = len(self.request.consequences.scenarios), given.consequences_after
        if change and len(change.probabilities) != count:
            raise Invalid(
                f"give one for each of the {count} scenarios, not {len(change.probabilities)}.",
                field=f"{field}.consequences_after.probabilities",
            )
        outage = given.planned_outage or TransformerPlannedOutage()
        return FrozenTransformerMeasure(
            name=given.name,
            offset_years=self._offset(given, field),
            cost=given.cost,
            economic_life_years=given.economic_life_years,
            planned_outage_cost=self._outage_cost(outage, f"{field}.planned_outage"),
            state_after=self._states(given, field),
            replaces_unit=given.replaces_unit,
            renews_paper=given.renews_paper,
            consequences_after=change,
        )

    def _offset(self, given: PlannedTransformerMeasure, field: str) -> int:
        first, horizon = self.first_year, self.request.horizon_years
        offset = given.year - first if given.year else given.offset_years or 0
        if not 0 <= offset < horizon:
            raise Invalid(
                f"{given.name} must fall within the horizon: in {first} to {first + horizon - 1}, "
                f"which is offset 0 to {horizon - 1}.",
                code="measure_outside_horizon",
                field=f"{field}.{'year' if given.year else 'offset_years'}",
            )
        return offset

    def _states(self, given: PlannedTransformerMeasure, field: str) -> dict[Model, ModelState]:
        new = {each.model: each.new_unit for each in self.models}
        for model in given.state_after:
            if model not in new and not self.request.models:
                raise Invalid(
                    f"{model} has no state today, so the measure could only add risk. Give one in "
                    "states, or name the models to count in models.",
                    code="no_state",
                    field=f"{field}.state_after.{model}",
                )
        changed = {model: state for model, state in given.state_after.items() if model in new}
        return new | changed if given.replaces_unit else changed

    def _outage_cost(self, outage: TransformerPlannedOutage, field: str) -> float:
        consequences, cost = self.request.consequences, outage.cost
        if outage.duration_minutes is not None:
            if consequences.interruption is None or not consequences.needs_tariff:
                message = "this needs reference_kw and mix in consequences.interruption."
                raise Invalid(message, field=f"{field}.duration_minutes")
            load, minutes = consequences.interruption, outage.duration_minutes
            cost += interruption_cost(load, self.tariff, minutes, notified=True) if minutes else 0
        if outage.months is not None:
            if consequences.production is None:
                raise Invalid("this needs consequences.production.", field=f"{field}.months")
            cost += float(production_cost(consequences.production, [outage.months])[0])
        return cost


def _refuse_clash(measures: list[FrozenTransformerMeasure], field: str) -> None:
    *earlier, last = measures
    for other in earlier:
        both = other.state_after.keys() & last.state_after.keys()
        if both and other.offset_years == last.offset_years:
            raise Invalid(
                f"{other.name} and {last.name} both set the state of {min(both)} in the same year. "
                "Give the state after both in one of them.",
                code="measures_clash",
                field=field,
            )
