"""The rules that make a line a candidate. Each type has a function in `checks.py`."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Code, Grade, Schema

MeanGrade = Annotated[float, Field(ge=1, le=5)]
Count = Annotated[int, Field(ge=1, le=1_000_000)]
Codes = Annotated[list[Code], Field(max_length=100)]


class _Rule(Schema):
    name: Code


class MeanGradeRule(_Rule):
    """The line's grade is this or worse."""

    type: Literal["mean_grade"]
    min_grade: MeanGrade


class WorstStretchRule(_Rule):
    """Some run of consecutive pylons has this grade or worse. A shorter line is one run."""

    type: Literal["worst_stretch"]
    min_grade: MeanGrade
    pylons_per_stretch: Annotated[int, Field(ge=1, le=10_000)] = 10


class GradeCountRule(_Rule):
    """Enough of the current grades are `min_grade` or worse, both by count and by share."""

    type: Literal["grade_count"]
    min_grade: Grade
    min_count: Count = 1
    min_share: Annotated[float, Field(ge=0, le=1)] = 0
    checkpoints: Codes = []
    """All if empty."""


class AgeRule(_Rule):
    """At least `min_share` of the components of known age are this old or older."""

    type: Literal["age"]
    min_age_years: Annotated[int, Field(ge=1, le=400)]
    min_share: Annotated[float, Field(gt=0, le=1)] = 0.5
    kinds: Codes = []
    """All if empty; a line with no components is then judged by its pylons, or by its own year."""


class UnwantedMaterial(Schema):
    kind: Code
    material: Code


class UnwantedRule(_Rule):
    """Components that an inspector has flagged as unwanted, or that are of a listed material."""

    type: Literal["unwanted_components"]
    min_count: Count = 1
    materials: Annotated[list[UnwantedMaterial], Field(max_length=100)] = []
    include_unwanted_design: bool = False


class OverdueSurveyRule(_Rule):
    """The survey is late, by the interval or by the date set for the line."""

    type: Literal["overdue_survey"]
    min_days_overdue: Annotated[int, Field(ge=1, le=36_600)] = 1
    include_never_surveyed: bool = True


class WearFaultsRule(_Rule):
    """Enough wear faults have been logged on the line lately, both by count and for its length."""

    type: Literal["wear_faults"]
    min_count: Count = 2
    period_years: Annotated[int, Field(ge=1, le=100)] = 5
    min_per_100_km_year: Annotated[float, Field(ge=0, le=100_000)] = 0
    """A line of unknown length is judged by the count alone."""
    kinds: Codes = []
    """All if empty, also faults of unknown kind."""
    include_feeder_faults: bool = False
    """Count a fault that is known only by its feeder for every line of that feeder."""


Rule = Annotated[
    MeanGradeRule
    | WorstStretchRule
    | GradeCountRule
    | AgeRule
    | UnwantedRule
    | OverdueSurveyRule
    | WearFaultsRule,
    Field(discriminator="type"),
]

_DEFAULT: dict[str, Any] = {
    "rules": [
        {"name": "grade_5", "type": "grade_count", "min_grade": 5},
        {"name": "many_grade_4", "type": "grade_count", "min_grade": 4, "min_share": 0.1},
        {"name": "poor_line", "type": "mean_grade", "min_grade": 3},
        {"name": "poor_stretch", "type": "worst_stretch", "min_grade": 3.5},
        {"name": "old", "type": "age", "min_age_years": 50},
        {
            "name": "unwanted",
            "type": "unwanted_components",
            "materials": [{"kind": "conductor", "material": "fe"}],
        },
        {"name": "survey_overdue", "type": "overdue_survey"},
        {"name": "wear_faults", "type": "wear_faults"},
    ]
}


class AssessmentTriggers(Schema):
    model_config = ConfigDict(json_schema_extra={"examples": [_DEFAULT]})

    rules: Annotated[list[Rule], Field(min_length=1, max_length=50)]
    """A line that meets any of them is a candidate."""

    @model_validator(mode="after")
    def _named_apart(self) -> Self:
        names = [rule.name for rule in self.rules]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"each rule needs a name of its own; repeated: {', '.join(twice)}")
        return self


TRIGGERS = ParameterKind(
    name="assessment-triggers",
    summary="The rules that make a line a candidate for a renewal assessment.",
    content=AssessmentTriggers,
    shipped={"default": AssessmentTriggers.model_validate(_DEFAULT)},
)
