"""A failure model's state, and experts' estimates of it."""

from datetime import date, datetime
from typing import Annotated, Any, Literal, Self, get_args
from uuid import UUID

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from gridlife.engine.lifetimes import Lifetime, States
from gridlife.kit.schemas import Day, Name, Schema, with_example
from gridlife.lifetimes.models.families import MeanYears, P10Years, check_two_point, two_point
from gridlife.lifetimes.models.residual_schemas import State

ModelName = Literal["insulation_ageing", "local_breakdown", "core_currents"]
MODELS: tuple[ModelName, ...] = get_args(ModelName)
AGEING: ModelName = "insulation_ageing"

HotSpot = Annotated[float, Field(ge=-50, le=200)]


def _as_state(given: Any) -> Any:
    if given in (5, "5"):
        raise ValueError(
            "grade 5 has no place on the life curve. Have the unit assessed, and give a grade up "
            "to 4- or mean_years and p10_years"
        )
    return str(given) if type(given) is int else given


LifeGrade = Annotated[State, BeforeValidator(_as_state)]


class ModelState(Schema):
    """Where a unit stands in one failure model: `grade`, or `mean_years` and `p10_years`."""

    grade: LifeGrade | None = None
    """A place on the life curve of insulation ageing: + is early in the grade, - is late."""
    mean_years: MeanYears | None = None
    """The mean remaining life."""
    p10_years: P10Years | None = None
    """The time by which one in ten such units has failed."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [name for name in ModelState.model_fields if getattr(self, name) is not None]
        if given not in (["grade"], ["mean_years", "p10_years"]):
            raise ValueError(
                "give either grade, or mean_years and p10_years; "
                f"got {', '.join(given) or 'none of them'}"
            )
        if self.mean_years is not None and self.p10_years is not None:
            check_two_point(self.mean_years, self.p10_years)
        return self

    def build(self, curve: States) -> Lifetime:
        """The life that is left from when the state was given. Only a grade uses `curve`."""
        if self.mean_years is not None and self.p10_years is not None:
            return two_point(self.mean_years, self.p10_years)
        assert self.grade is not None
        return curve.from_state(self.grade)


def refuse_grade(model: ModelName, state: ModelState | None) -> None:
    if state is not None and state.grade is not None and model != AGEING:
        raise ValueError(
            f"{model} has no life curve, so a grade gives it no life. Give mean_years and p10_years"
        )


class NewLifeEstimate(Schema):
    """An expert's view of one failure model. It takes the place of earlier ones."""

    model_config = with_example(
        model="core_currents",
        state={"mean_years": 8, "p10_years": 3.5},
        reason="Ethylene has risen for three years at an even load.",
    )

    model: ModelName
    state: ModelState | None
    """Counted from `estimated_on`. Null withdraws the estimate in force."""
    estimated_on: Day | None = None
    """Today if absent."""
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]
    expert: Name | None = None
    """Who made it, if not the holder of the key."""

    @model_validator(mode="after")
    def _fits_the_model(self) -> Self:
        refuse_grade(self.model, self.state)
        return self


class LifeEstimate(Schema):
    """A stored estimate. It is never changed."""

    id: UUID
    transformer_id: UUID
    model: ModelName
    state: ModelState | None
    """Null for a withdrawal."""
    estimated_on: date
    reason: str
    expert: str | None
    grade_then: int | None
    """The model's grade on that day, by the samples that were stored when the estimate came."""
    created_by: str
    created_at: datetime


class LifeFactors(Schema):
    """What a unit's life curve is adjusted for."""

    hot_spot_c: HotSpot | None = None
    """The winding's usual hot-spot temperature, not its rated or highest."""
    upgraded_paper: bool = False
    leakage_flux: bool = False
    """An old design with leakage flux."""
    no_surge_arrester: bool = False
    out_of_phase_closings: Annotated[int, Field(ge=0, le=100_000)] = 0
    closings_onto_earth: Annotated[int, Field(ge=0, le=100_000)] = 0
    """Closings onto earthing equipment."""
