"""What a unit's outlook rests on, as plain data that a job can freeze."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from gridlife.kit.schemas import Day, Grade, Schema, Year
from gridlife.transformers.condition.schemas import AssessedGrade, TransformerCondition
from gridlife.transformers.life.schemas import (
    MODELS,
    LifeEstimate,
    LifeFactors,
    ModelName,
    ModelState,
    refuse_grade,
)
from gridlife.transformers.register.units import TransformerUnit


def _as_text(given: Any) -> Any:
    return str(given) if type(given) is int else given


class DatedEstimate(ModelState):
    """An expert's estimate of remaining life."""

    estimated_on: Day | None = None
    """Its clock starts here. `as_of` if absent."""
    grade_then: Grade | None = None
    """The grade that the expert knew of."""


class ModelEvidence(Schema):
    """What is known of one failure model."""

    grade: Annotated[AssessedGrade, BeforeValidator(_as_text)] | None = None
    """Of the oil, the gas levels or the core criteria."""
    graded_on: Day | None = None
    """When the sample was taken, or an expert set the grade. `as_of` if absent."""
    needs_assessment: bool = False
    """The samples are alarming in a way that the grade does not show."""
    estimate: DatedEstimate | None = None


class UnitEvidence(Schema):
    """What is known of one transformer."""

    models: dict[ModelName, ModelEvidence] = {}
    """One that is left out counts as not sampled."""
    factors: LifeFactors = LifeFactors()
    installed_year: Year | None = None
    """Places a unit with no oil grade on the life curve."""
    measures_on: Annotated[list[Day], Field(max_length=100_000)] = []
    """When the oil or the active part was worked on."""

    @model_validator(mode="after")
    def _estimates_fit(self) -> Self:
        for model, known in self.models.items():
            refuse_grade(model, known.estimate)
        return self


def factors_of(unit: TransformerUnit) -> LifeFactors:
    """What is not known of the design is taken as the life curve assumes it."""
    design, events = unit.design, Counter(event.kind for event in unit.events)
    return LifeFactors(
        hot_spot_c=design.hot_spot_c,
        upgraded_paper=design.paper == "thermally_upgraded",
        leakage_flux=design.leakage_flux is True,
        no_surge_arrester=design.surge_arrester is False,
        out_of_phase_closings=events["out_of_phase_closing"],
        closings_onto_earth=events["closing_onto_earth"],
    )


def evidence_of(
    unit: TransformerUnit,
    condition: TransformerCondition,
    estimates: Mapping[ModelName, LifeEstimate],
) -> UnitEvidence:
    """`estimates` are those in force, as `load_estimates` gives them."""
    models = {}
    for model in MODELS:
        graded, stored = condition.models[model], estimates.get(model)
        day: date | None = graded.sampled_on
        if graded.basis == "override" and graded.override:
            day = graded.override.assessed_on
        estimate = None
        if stored and stored.state:
            estimate = DatedEstimate(
                **dict(stored.state), estimated_on=stored.estimated_on, grade_then=stored.grade_then
            )
        models[model] = ModelEvidence(
            grade=graded.grade,
            graded_on=day,
            needs_assessment=graded.needs_assessment,
            estimate=estimate,
        )
    return UnitEvidence(
        models=models,
        factors=factors_of(unit),
        installed_year=unit.installed_year,
        measures_on=[measure.done_on for measure in unit.measures if measure.treats_oil],
    )
