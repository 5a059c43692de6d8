"""The request and result of `calculations/residual-life`."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.economics import Horizon
from gridlife.kit.schemas import (
    Grade,
    Name,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
)
from gridlife.lifetimes.models.schemas import GradeBands, LifetimeSpec

State = Literal["new", "1+", "1", "1-", "2+", "2", "2-", "3+", "3", "3-", "4+", "4", "4-"]
Years = Annotated[float, Field(ge=0, le=1000)]


class ComponentLife(Schema):
    """A lifetime, and what is known of a component that is working today."""

    name: Name | None = None
    lifetime: LifetimeSpec
    state: State | None = None
    """For a `states` lifetime: + is early in the state, - is late."""
    grade: Grade | None = None
    """1 is as new, 5 is worst. Needs `age_years`, except with `states` and `grade_curves`."""
    age_years: Years | None = None
    """The age today."""
    years_survived: Years | None = None
    """Years since the state, the grade or the estimate of remaining life was given."""

    @property
    def uses_bands(self) -> bool:
        return bool(self.grade) and self.lifetime.family not in ("states", "grade_curves")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.state and self.grade:
            raise ValueError("give state or grade, not both")
        if self.state and self.lifetime.family != "states":
            raise ValueError(
                f"state needs a states lifetime; with {self.lifetime.family}, give grade"
                + ("" if self.lifetime.family == "grade_curves" else " and age_years")
            )
        if self.uses_bands and self.age_years is None:
            raise ValueError(f"grade needs age_years with a {self.lifetime.family} lifetime")
        if self.age_years is not None and self.years_survived:
            if not (self.state or self.grade):
                raise ValueError(
                    "without a grade or state, give age_years for a lifetime from new or "
                    "years_survived for an estimate of remaining life, not both"
                )
            if self.years_survived > self.age_years:
                raise ValueError("years_survived must not exceed age_years")
        return self


class ResidualLifeRequest(ComponentLife):
    """One component, and optionally others to set beside it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "lifetime": {
                        "family": "states",
                        "mean_years": [20, 20, 10, 5],
                        "p10_years": [15, 10, 5, 2],
                    },
                    "state": "2+",
                    "horizon_years": 20,
                }
            ]
        }
    )

    horizon_years: Horizon = 20
    compare_with: Annotated[list[ComponentLife], Field(max_length=10)] = []
    """Other curves, such as those of the other grades. Crossing curves are warned of."""
    grade_bands: GradeBands | ParameterChoice = ParameterChoice()
    """What a grade means: a stored set, or the bands themselves."""


class LifePercentiles(Schema):
    """The years from today by which failure has each probability, in per cent."""

    p5: float
    p10: float
    p50: float
    p90: float
    p95: float


class GammaTime(Schema):
    """The gamma distribution behind a mean and a 10th percentile."""

    shape: float
    scale_years: float
    std_years: float


class ResidualLife(Schema):
    """The time from today until a component fails. Lists run from year 1 to the horizon."""

    name: str
    mean_years: float
    """Of the whole remaining life, whatever the horizon."""
    std_years: float
    percentile_years: LifePercentiles
    annual_probability: list[float]
    """Of failing in each year, as seen from today. Not a hazard: it falls in later years."""
    cumulative_probability: list[float]
    """Of having failed by the end of each year."""
    conditional_probability: list[float]
    """Of failing in each year, if still working at its start."""
    hazard_per_year: list[float]
    """The failure rate at the end of each year."""
    lifetime: LifetimeSpec
    """The lifetime as given, in its family's own parameters."""
    sojourns: list[GammaTime] | None
    """For a `states` lifetime, the time in each of the grades 1 to 4."""


class ResidualLifeResult(ResidualLife):
    """The first component's remaining life, with those compared with it."""

    compared: list[ResidualLife]
    parameters: list[ParameterVersion]
    warnings: Warnings
