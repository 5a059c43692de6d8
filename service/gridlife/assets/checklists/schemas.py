from collections import Counter
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, StringConstraints, field_validator, model_validator

from gridlife.kit.schemas import Code, Grade, Name, Schema, Text

Guidance = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]


class _Named(Schema):
    name_en: Name
    name_nb: Name


class _Explained(_Named):
    guidance_en: Guidance
    guidance_nb: Guidance


class ChecklistGrade(_Explained):
    """What a grade means at any checkpoint."""

    grade: Grade


class GradeGuidance(Schema):
    """What a grade looks like at one checkpoint."""

    grade: Grade
    guidance_en: Guidance
    guidance_nb: Guidance


class ChecklistCheckpoint(_Explained):
    code: Code
    """A checkpoint of the catalogue; an observation's `checkpoint`."""
    takes: Literal["grade", "answer"]
    """An answer is yes or no, and yes means that all is in order."""
    grades: Annotated[list[GradeGuidance], Field(max_length=5)] = []
    """Grades 1 to 5 in order; none for a question."""

    @model_validator(mode="after")
    def _guided(self) -> Self:
        if self.takes == "grade":
            _require_five([entry.grade for entry in self.grades])
        elif self.grades:
            raise ValueError("a question takes yes or no, so leave out its `grades`")
        return self


class ChecklistFlag(_Explained):
    code: Literal["unwanted_component", "unwanted_design", "climbing_ban", "danger_to_public"]
    """The observation's field that it sets."""


class ChecklistContent(Schema):
    grades: Annotated[list[ChecklistGrade], Field(max_length=5)]
    """Grades 1 to 5 in order, on the scale `1-is-new`."""
    checkpoints: Annotated[list[ChecklistCheckpoint], Field(min_length=1, max_length=200)]
    """In the order that the tablet shows them."""
    flags: Annotated[list[ChecklistFlag], Field(max_length=4)]
    """May be set at any checkpoint."""

    @field_validator("grades")
    @classmethod
    def _all_grades(cls, grades: list[ChecklistGrade]) -> list[ChecklistGrade]:
        _require_five([entry.grade for entry in grades])
        return grades

    @field_validator("checkpoints", "flags")
    @classmethod
    def _each_once(
        cls, entries: list[ChecklistCheckpoint | ChecklistFlag]
    ) -> list[ChecklistCheckpoint | ChecklistFlag]:
        for code, count in Counter(entry.code for entry in entries).items():
            if count > 1:
                raise ValueError(f"{code!r} is listed {count} times. List it once")
        return entries


def _require_five(grades: list[int]) -> None:
    if grades != [1, 2, 3, 4, 5]:
        raise ValueError(f"give the grades 1, 2, 3, 4 and 5 in that order, not {grades}")


_EXAMPLE_GRADES = [
    ("As new", "Som ny"),
    ("Worn", "Slitt"),
    ("Badly worn", "Svært slitt"),
    ("Critical", "Kritisk"),
    ("Dangerous", "Farlig"),
]


class NewChecklist(ChecklistContent):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "description": "A patrol of the right-of-way only.",
                    "grades": [
                        {
                            "grade": grade,
                            "name_en": en,
                            "name_nb": nb,
                            "guidance_en": f"{en}.",
                            "guidance_nb": f"{nb}.",
                        }
                        for grade, (en, nb) in enumerate(_EXAMPLE_GRADES, 1)
                    ],
                    "checkpoints": [
                        {
                            "code": "right_of_way",
                            "takes": "answer",
                            "name_en": "Is the right-of-way cleared?",
                            "name_nb": "Er traseen ryddet?",
                            "guidance_en": "Answer no if a tree can reach the line.",
                            "guidance_nb": "Svar nei hvis et tre kan nå linjen.",
                        }
                    ],
                    "flags": [],
                }
            ]
        }
    )

    description: Text | None = None
    """What changed, and why."""


class ChecklistSummary(Schema):
    version: int
    """Send it as an observation's `checklist_version`."""
    description: str | None
    created_at: datetime
    created_by: str


class Checklist(ChecklistContent, ChecklistSummary):
    """One version of the checklist. It never changes."""
