"""The request, frozen inputs and result of `analyses/sojourn-times`."""

from datetime import date
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.schemas import Code, Day, Grade, Name, ParameterChoice, Schema, Warnings
from gridlife.lifetimes.models.schemas import StatesLifetime

MAX_FLAGGED = 1000


class InspectionPair(Schema):
    """Two successive inspections of one component."""

    from_grade: Grade
    """1 is as new and 5 is worst."""
    to_grade: Grade
    interval_years: Annotated[float, Field(ge=0.002, le=200)]
    count: Annotated[int, Field(ge=1, le=10_000_000)] = 1
    """How many components had this same history."""
    work_between: Literal["replaced", "repaired"] | None = None
    """Work between the two inspections, which censors the pair."""
    component: Name | None = None
    """Your name for it, shown if its grade improved."""


class ExpertSojourn(Schema):
    """An expert's view of the time spent in one grade."""

    grade: Grade
    mean_years: Annotated[float, Field(ge=0.1, le=1000)]
    p10_years: Annotated[float, Field(gt=0, le=1000)] | None = None
    """One in ten leaves the grade sooner. That of an exponential time if absent."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.p10_years is not None:
            if self.p10_years >= self.mean_years:
                raise ValueError("p10_years must be below mean_years")
            if not 0.01 <= self.p10_years / self.mean_years <= 0.95:
                raise ValueError("p10_years must be from 1 % to 95 % of mean_years")
        return self


class SojournSettings(Schema):
    kind: Code | None = None
    material: Code | None = None
    """All materials of the kind if absent."""
    expert: Annotated[list[ExpertSojourn], Field(max_length=5)] = []
    """What to fall back on for grades 1 to 4 where the evidence is too thin. A time for grade 5,
    which inspections cannot give, makes the lifetime end in failure and not on reaching grade 5."""
    min_exits: Annotated[int, Field(ge=1, le=10_000)] = 10
    """How many components must have been seen to leave a grade for its estimate to be used."""
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.9


class SojournRequest(SojournSettings):
    """Give `pairs`, or a `kind` whose stored inspections are to be used."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "kind": "pole",
                    "material": "creosote",
                    "expert": [{"grade": 4, "mean_years": 6, "p10_years": 2}],
                }
            ]
        }
    )

    pairs: Annotated[list[InspectionPair], Field(min_length=1, max_length=200_000)] | None = None
    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=10_000)] | None = None
    """Stored inspections of these lines only."""
    as_of: Day | None = None
    """Stored inspections up to this day; today if absent."""
    lifetime_models: ParameterChoice = ParameterChoice()
    """Where this set has a `states` lifetime for the kind and material, it supplies the grades
    that `expert` leaves out."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.kind is None and self.pairs is None:
            raise ValueError("give pairs, or the kind whose stored inspections are to be used")
        if self.kind is None and self.material is not None:
            raise ValueError("give the kind that the material belongs to")
        if self.pairs is not None and (self.line_ids or self.as_of):
            raise ValueError("line_ids and as_of choose stored inspections; drop them or pairs")
        if len({given.grade for given in self.expert}) < len(self.expert):
            raise ValueError("expert: give each grade once")
        return self


class GradeImprovement(Schema):
    """A grade that got better with no replacement or repair on record."""

    from_grade: int
    to_grade: int
    count: int = 1
    pair_index: int | None = None
    """Its place among inline `pairs`, from 0."""
    component: str | None = None
    component_id: UUID | None = None
    from_date: date | None = None
    to_date: date | None = None


class PairSample(Schema):
    """What the estimate rests on, and what was left out."""

    pairs_used: int = 0
    pairs_improved: int = 0
    pairs_censored: int = 0
    """Left out for a repair or, inline, a replacement between the inspections."""
    pairs_from_grade_5: int = 0
    """In grade 5 both times, which says nothing about the other grades."""
    components: int | None = None
    """Graded at least once. Like the next two, for stored inspections only."""
    components_graded_once: int | None = None
    components_censored: int | None = None
    """Replaced or retired before they were seen in grade 5. They count up to their last grading."""


class Evidence(Schema):
    pairs: list[tuple[int, int, float, int]]
    """The usable ones: first grade, second grade, years between and count."""
    sample: PairSample
    improvements: list[GradeImprovement]


class StoredSojourn(Schema):
    grade: int
    mean_years: float
    p10_years: float


class SojournInputs(SojournSettings):
    evidence: Evidence
    line_ids: list[UUID] | None = None
    as_of: date | None = None
    subject: tuple[str, str] | None = None
    """The kind and material in English and Norwegian."""
    stored: list[StoredSojourn] = []
    """The times of the stored `states` lifetime, if there is one."""


class MeanInterval(Schema):
    """The profile-likelihood interval of a mean. A side that the data leave open is null."""

    low_years: float | None
    high_years: float | None


class GradeSojourn(Schema):
    grade: int
    basis: Literal["fitted", "expert", "stored_model", "none"]
    """Where `mean_years` and `p10_years` come from."""
    mean_years: float | None
    p10_years: float | None
    """For a fitted grade this is assumed, not measured: 10.5 % of the mean."""
    interval: MeanInterval
    """What the inspections alone say about the mean, whatever the basis."""
    pairs: int
    """Pairs that began in the grade."""
    exits: int
    """Pairs that left the grade or passed through it."""


class GradeTransition(Schema):
    """How many pairs went from one grade to another, and how many the fitted chain expects."""

    from_grade: int
    to_grade: int
    observed: int
    expected: float


class SojournResult(Schema):
    status: Literal["fitted", "partly_fitted", "no_usable_fit"]
    """Whether all, some or none of the grades 1 to 4 were estimated from the inspections."""
    grades: list[GradeSojourn]
    """Grades 1 to 5."""
    lifetime: StatesLifetime | None
    """Null if no grade was fitted, or one of the grades 1 to 4 has no time."""
    lifetime_ends: Literal["on_reaching_grade_5", "on_failure"]
    years_to_grade_5: float | None
    """The mean time from new."""
    years_to_grade_5_interval: MeanInterval | None
    """Only where all four grades are fitted."""
    confidence: float
    log_likelihood: float | None
    sample: PairSample
    transitions: list[GradeTransition]
    improvements: Annotated[list[GradeImprovement], Field(max_length=MAX_FLAGGED)]
    """The first 1,000; `sample.pairs_improved` counts them all."""
    warnings: Warnings
