"""A risk analysis as it is sent, stored and evaluated."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.locale import Language
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import (
    Name,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Record,
    Schema,
    Text,
    Warnings,
)
from gridlife.renewal.consequences.schemas import EventTree, PricedTree
from gridlife.renewal.cost_benefit.request import BASELINE
from gridlife.renewal.rcm.schemas import RcmJudgement, RcmOutcome
from gridlife.renewal.risk.library import GuideWordEntry
from gridlife.renewal.risk.matrices import MOST_LEVELS, Dimension, RiskMatrices, Zone
from gridlife.renewal.risk.rows import FmecaRow, HazopRow, QualitativeFactors

Level = Annotated[int, Field(ge=1, le=MOST_LEVELS)]
MOST_ALTERNATIVES = 100


def _refuse_repeats(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"there are {count} {what} {name!r}; keep one")


class FurtherMeasure(Schema):
    """Both amounts are present values, or both are per year."""

    name: Name
    net_cost: Annotated[float, Field(ge=-1e12, le=1e12)]
    """What it costs, less what it saves besides the risk."""
    risk_reduction: Annotated[float, Field(ge=0.01, le=1e12)]
    """In money."""
    disproportion_factor: Annotated[float, Field(ge=1, le=1000)]
    """It is reasonably practicable if it costs at most this many times the risk reduction."""


class Rating(Schema):
    """A cell of the dimension's matrix and, should it be yellow, why it can be lived with."""

    probability: Level
    """The matrix's level; 1 is the rarest."""
    consequence: Level
    """The matrix's level; 1 is the mildest."""
    alarp_justification: Text | None = None
    """Why the risk is as low as reasonably practicable."""
    further_measures: Annotated[list[FurtherMeasure], Field(max_length=20)] = []
    """What could lower the risk further. Each is put to the ALARP test."""


class RatingAfter(Rating):
    """The rating once an alternative has been carried out."""

    alternative: Name
    needs_review: bool = False
    """Set by copying. Until it is cleared, the rating can only count against the alternative."""


class Hazard(Schema):
    """An unwanted event, rated in one dimension."""

    name: Name
    dimension: Dimension
    description: Text | None = None
    before: Rating
    after: Annotated[list[RatingAfter], Field(max_length=MOST_ALTERNATIVES)] = []
    """An alternative that is left out keeps `before`."""

    @model_validator(mode="after")
    def _one_rating_each(self) -> Self:
        names = [rating.alternative for rating in self.after]
        if BASELINE in names:
            raise ValueError(f"`before` is the rating of {BASELINE!r}; remove it from `after`")
        _refuse_repeats(names, "ratings after")
        return self


class AlternativeTree(EventTree):
    """What follows a failure on the line."""

    alternative: Name = BASELINE
    """An alternative with no tree of its own keeps the baseline's."""
    needs_review: bool = False
    """Set by copying, on all but the baseline's. It is a lack until it is cleared."""


class RcmRow(RcmJudgement):
    """The RCM judgement of one failure mode."""

    redesigned_by: Annotated[list[Name], Field(max_length=MOST_ALTERNATIVES)] = []
    """Where redesign is required, only these alternatives can be acceptable."""


class RiskParts(Schema):
    """The parts of an analysis, each sound in itself."""

    fmeca: Annotated[list[FmecaRow], Field(max_length=500)] = []
    hazop: Annotated[list[HazopRow], Field(max_length=500)] = []
    hazards: Annotated[list[Hazard], Field(max_length=200)] = []
    event_trees: Annotated[list[AlternativeTree], Field(max_length=MOST_ALTERNATIVES)] = []
    rcm: Annotated[list[RcmRow], Field(max_length=200)] = []
    factors: QualitativeFactors = QualitativeFactors()


class RiskContent(RiskParts):
    """All that is judged about a line's risk."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _refuse_repeats((f"{h.name} ({h.dimension})" for h in self.hazards), "hazards")
        _refuse_repeats((tree.alternative for tree in self.event_trees), "event trees for")
        names = {hazard.name for hazard in self.hazards}
        for sheet, rows in (("fmeca", self.fmeca), ("hazop", self.hazop)):
            for index, row in enumerate(rows):
                if missing := set(row.hazards) - names:
                    raise ValueError(f"{sheet}[{index}] names {min(missing)!r}, not in `hazards`")
        if any(BASELINE in row.redesigned_by for row in self.rcm):
            raise ValueError(f"{BASELINE!r} redesigns nothing; remove it from `redesigned_by`")
        return self


_EXAMPLE: dict[str, Any] = {
    "hazards": [
        {
            "name": "Conductor falls on the footpath",
            "dimension": "safety",
            "before": {"probability": 3, "consequence": 4},
            "after": [{"alternative": "renew", "probability": 1, "consequence": 3}],
        }
    ],
    "factors": {"golden_opportunity": "The road is to be dug up next year."},
}
_ID = "0198c5a2-7c00-7000-8000-000000000001"


class NewRiskAnalysis(Schema):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"line_id": _ID, "content": _EXAMPLE}]}
    )

    line_id: UUID
    external_id: Name | None = None
    title: Name | None = None
    matrices: ParameterChoice = ParameterChoice()
    """The `risk-matrices` set to rate against."""
    content: RiskContent = RiskContent()


class RiskAnalysisChange(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"content": _EXAMPLE}]})

    external_id: Name | None = None
    title: Name | None = None
    matrices: ParameterChoice | None = None
    content: RiskParts | None = None
    """Each part that is sent, such as `hazards`, is replaced whole; the others are kept."""


class RiskAnalysisCopy(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"line_id": _ID}]})

    line_id: UUID
    """The line that the copy is for."""
    source_id: UUID | None = None
    """The analysis to copy, of any line. The line's latest if absent."""
    external_id: Name | None = None
    title: Name | None = None


class RiskAnalysis(Record):
    external_id: str | None
    line_id: UUID
    title: str | None
    matrices: ParameterChoice
    content: RiskContent
    copied_from_id: UUID | None
    created_by: str


class RiskAnalysisQuery(PageQuery):
    line_id: UUID | None = None
    external_id: Name | None = None


class LanguageQuery(Schema):
    lang: Language = "en"


class EvaluationQuery(Schema):
    alternative: Annotated[list[Name], Field(max_length=MOST_ALTERNATIVES)] = []
    """Repeat it for each alternative. If absent, all that the analysis names."""


class RiskLibrary(Schema):
    fmeca: list[FmecaRow]
    guide_words: list[GuideWordEntry]


class FmecaDraft(Schema):
    rows: list[FmecaRow]
    warnings: Warnings


class RatedHazard(Schema):
    """Where a hazard lies under one alternative."""

    name: str
    dimension: Dimension
    probability: int
    consequence: int
    zone: Zone
    kept_from_before: bool
    """The alternative has no rating of its own that counts."""
    acceptable: bool
    alarp_justification: str | None


class AlternativeRisk(Schema):
    name: str
    zones: dict[Dimension, Zone | None]
    """The worst hazard's zone in each dimension; null where it is unrated."""
    worst_zone: Zone | None
    acceptable: bool
    reasons: list[Notice]
    """What stands against it; if it is acceptable, why."""
    hazards: list[RatedHazard]
    harms: PricedTree | None
    """The priced consequences of a failure; null without an event tree."""


class RiskEvaluation(Schema):
    alternatives: list[AlternativeRisk]
    """The baseline first."""
    unrated_dimensions: list[Dimension]
    rcm: list[RcmOutcome]
    """In the order of the analysis's `rcm`."""
    lacks: list[Notice]
    """What must be mended before a decision can rest on the analysis."""
    warnings: Warnings

    def of(self, name: str) -> AlternativeRisk:
        return {alternative.name: alternative for alternative in self.alternatives}[name]


class StoredRiskEvaluation(RiskEvaluation):
    matrices: RiskMatrices
    parameters: ParameterVersion
