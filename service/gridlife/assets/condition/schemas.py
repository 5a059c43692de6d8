from datetime import date, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridlife.kit.paging import Page, PageQuery
from gridlife.kit.schemas import Code, Day, Name, ParameterVersion, Schema, Warnings

MOST_DATES = 20

Version = Annotated[int, Field(ge=1, le=2**31 - 1)]


class GradingQuery(Schema):
    as_of: Day | None = None
    """The condition as it was at the end of this day; today if absent."""
    grade_weights: Code = "default"
    """The name of a `grade-weights` parameter set."""
    grade_weights_version: Version | None = None
    """The latest if absent."""


class RangeQuery(GradingQuery):
    from_pylon_id: UUID | None = None
    """Only the stretch from this pylon on, itself included."""
    from_pylon_external_id: Name | None = None
    to_pylon_id: UUID | None = None
    """Only the stretch up to this pylon, itself included."""
    to_pylon_external_id: Name | None = None

    @model_validator(mode="after")
    def _named_once(self) -> Self:
        for end in ("from_pylon", "to_pylon"):
            if getattr(self, f"{end}_id") and getattr(self, f"{end}_external_id"):
                raise ValueError(f"give {end}_id or {end}_external_id, not both")
        return self


class ConditionQuery(RangeQuery):
    worst_limit: Annotated[int, Field(ge=0, le=10_000)] = 20
    """How many findings `worst` holds."""


class StretchesQuery(RangeQuery):
    pylons_per_stretch: Annotated[int, Field(ge=1, le=10_000)] = 10


class TrendQuery(RangeQuery):
    dates: Annotated[list[Day], Field(max_length=MOST_DATES)] = []
    """Compare the ends of these days (repeat the parameter) in place of the inspections."""
    gap_days: Annotated[int, Field(ge=1, le=3650)] = 90
    """Grades more than this many days apart, with none between, are two inspections."""

    @model_validator(mode="after")
    def _two_dates(self) -> Self:
        if len(set(self.dates)) == 1:
            raise ValueError("give at least two different dates, or none")
        if self.dates and self.as_of:
            raise ValueError("give dates or as_of, not both")
        return self


Measure = Literal["score", "score_per_pylon", "score_per_graded_pylon", "mean_grade"]


class RankingQuery(GradingQuery, PageQuery):
    rank_by: Measure = "score"
    ranking_weights: Code = "default"
    """The name of a `ranking-weights` parameter set."""
    ranking_weights_version: Version | None = None
    """The latest if absent."""
    external_id: Name | None = None
    district: Name | None = None
    municipality: Name | None = None
    """A line is in its own municipality and in those of its pylons. It is ranked whole."""
    substation: Name | None = None
    feeder: Name | None = None
    owner: Name | None = None


class Result(Schema):
    as_of: date
    parameters: list[ParameterVersion]
    warnings: Warnings


class CheckpointCondition(Schema):
    mean_grade: float | None
    counts: list[int]
    """How many have grade 1, 2, 3, 4 and 5."""
    shares: list[float] | None
    """The counts as fractions of all that are graded; null if none is."""
    ungraded: int
    """Components of the checkpoint's kind that have no grade."""
    weight: float


class ConditionOverview(Schema):
    mean_grade: float | None
    """The weighted mean of the checkpoints' mean grades; null if none with a weight is graded."""
    worst_grade: int | None
    counts: list[int]
    """How many have grade 1, 2, 3, 4 and 5, over all checkpoints."""
    checkpoints: dict[str, CheckpointCondition]
    pylons: int
    ungraded_pylons: int
    """Those with no grade at any checkpoint."""
    components: int
    """Those of a kind that some checkpoint grades."""
    ungraded_components: int


class Finding(Schema):
    pylon_id: UUID | None
    pylon_external_id: str | None
    component_id: UUID | None
    checkpoint: str
    grade: int
    observed_at: datetime
    observation_id: UUID
    unwanted_component: bool
    unwanted_design: bool
    climbing_ban: bool
    danger_to_public: bool
    remark: str | None


class LineCondition(Result, ConditionOverview):
    line_id: UUID
    worst: list[Finding]
    """The worst grades, worst first, and among equals the flagged first. A mean can hide them."""


class Stretch(ConditionOverview):
    from_pylon_id: UUID
    from_pylon_external_id: str | None
    to_pylon_id: UUID
    to_pylon_external_id: str | None
    worst: list[Finding]
    """The three worst grades."""


class LineStretches(Result):
    line_id: UUID
    mean_grade: float | None
    """Of all the stretches together."""
    stretches: list[Stretch]
    """In order along the line; the last may be shorter."""
    worst_stretch: Stretch | None
    """The `pylons_per_stretch` consecutive pylons with the worst mean, wherever they begin."""


class GradeChange(Schema):
    mean_grade_before: float | None
    mean_grade_after: float | None
    change: float | None
    """After less before, so above 0 is decay."""
    counts_before: list[int]
    counts_after: list[int]


class GradeComparison(GradeChange):
    """The means are weighted over the checkpoints that have grades on both days."""

    checkpoints: dict[str, GradeChange]


class TrendPeriod(Schema):
    from_date: date
    to_date: date
    with_replaced: GradeComparison
    """All that had a grade on each day. Replacements improve it, and so hide decay."""
    like_for_like: GradeComparison
    """Only what stood on both days and was graded anew between them."""
    replaced: int
    """Grades of the first day whose component was replaced or retired by the second."""
    newly_graded: int
    """Grades of the second day whose component had none on the first."""
    not_regraded: int
    """Grades of the first day that still held on the second, for lack of a newer one."""
    improved: int
    """Like-for-like grades that got better, though the register shows no replacement."""
    warnings: Warnings


class InspectionRound(Schema):
    first_on: date
    last_on: date
    observations: int


class LineTrend(Result):
    line_id: UUID
    inspections: list[InspectionRound]
    """The spells in which grades were given, oldest first."""
    periods: list[TrendPeriod]
    """From the end of each inspection, or each of `dates`, to the next."""


class RankedLine(ConditionOverview):
    rank: int | None
    """1 is worst among the lines that fit the filters; equals share one. Null if not measured."""
    line_id: UUID
    external_id: str | None
    name: str | None
    district: str | None
    municipality: str | None
    length_km: float | None
    score: float | None
    """The sum of the points of every grade; null if nothing is graded."""
    score_per_pylon: float | None
    """Understates a line that is only partly graded."""
    score_per_graded_pylon: float | None


class ConditionRanking(Result, Page[RankedLine]):
    lines: int
    """How many fit the filters, on all pages."""
