"""The base of every request and response body, and field types that many of them use."""

import json
import re
from datetime import UTC, date, datetime
from functools import cache
from typing import Annotated, Any, Literal, get_args
from uuid import UUID

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    WrapSerializer,
    model_validator,
)

from gridlife.kit import startup

_YEAR_FIRST = re.compile(r"\d{4}-")
_MOST_FIELDS = 1000

Currency = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]


class Schema(BaseModel):
    """Refuses unknown fields, NaN and infinities. An attribute's docstring is its API text."""

    model_config = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        from_attributes=True,
        use_attribute_docstrings=not startup.migrating_only,
        # Not for a process that serves: Pydantic fails to write out some models that it put off.
        defer_build=startup.migrating_only,
    )

    @model_validator(mode="before")
    @classmethod
    def _check_given(cls, given: Any) -> Any:
        """Pydantic would list a million unknown fields, and read `"rate": true` as 100 %."""
        if type(given) is dict and len(given) > _MOST_FIELDS:
            raise ValueError(f"has over {_MOST_FIELDS:,} fields. Leave out the unknown ones")
        if type(given) is dict and bool in map(type, given.values()):
            for name in _number_fields(cls):
                if type(given.get(name)) is bool:
                    raise ValidationError.from_exception_data(
                        cls.__name__, [{"type": "float_type", "loc": (name,), "input": given[name]}]
                    )
        return given


def with_example(**body: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [body]})


@cache
def _number_fields(model: type[BaseModel]) -> list[str]:
    return [name for name, field in model.model_fields.items() if _is_number(field.annotation)]


def _is_number(annotation: Any) -> bool:
    options = get_args(annotation)
    return annotation in (int, float) or (bool not in options and any(map(_is_number, options)))


def written_as_date(given: Any) -> Any:
    """Pydantic would read 20260501 as seconds since 1970."""
    if isinstance(given, date) or (isinstance(given, str) and _YEAR_FIRST.match(given)):
        return given
    raise ValueError("write a date as 2026-05-01, and a time as 2026-05-01T12:00:00+02:00")


def _plausible(moment: datetime) -> datetime:
    if not 1800 <= moment.year <= 2200:
        raise ValueError("the year must be from 1800 to 2200")
    return moment.astimezone(UTC)


def _storable(attributes: dict[str, Any]) -> dict[str, Any]:
    level: list[Any] = [attributes]
    for _ in range(10):
        level = [
            inner
            for outer in level
            for inner in (outer.values() if isinstance(outer, dict) else outer)
            if isinstance(inner, dict | list)
        ]
    if level:
        raise ValueError("nest at most 10 levels deep")
    try:
        size = len(json.dumps(attributes, allow_nan=False))
    except ValueError:
        raise ValueError("numbers must be finite") from None
    if size > 100_000:
        raise ValueError("at most 100,000 characters of JSON")
    return attributes


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Text = Annotated[str, StringConstraints(max_length=10_000)]
Code = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_.-]*$", max_length=60)]
Moment = Annotated[AwareDatetime, BeforeValidator(written_as_date), AfterValidator(_plausible)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Day = Annotated[
    date, Field(ge=date(1800, 1, 1), le=date(2200, 12, 31)), BeforeValidator(written_as_date)
]
Attributes = Annotated[dict[str, Any], AfterValidator(_storable)]
Grade = Annotated[int, Field(ge=1, le=5)]
Age = Annotated[float, Field(ge=0, le=400)]
Probability = Annotated[float, Field(ge=0, le=1)]


class Record(Schema):
    """What every stored, changeable record shows."""

    id: UUID
    version: int
    """Rises with every change. The `ETag` holds it, for `If-Match`."""
    created_at: datetime
    updated_at: datetime


Severity = Literal["critical", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)


class Notice(Schema):
    """Something a reader must know before relying on a result."""

    code: str
    """Stable; programs may act on it."""
    message: str
    values: dict[str, str | int | float] = {}
    """The figures and names in the message, for showing it in another language."""
    severity: Severity = "warning"
    """`critical` changes the answer, `warning` may move its figures, and `info` tells how it was
    reached. What release 0.1.0 stored has none, which reads as `warning`."""


def ranked(notices: list[Notice]) -> list[Notice]:
    """The gravest first, and none twice."""
    if len(notices) < 2:
        return notices
    once = {(each.code, each.message, *each.values.items()): each for each in notices}
    return sorted(once.values(), key=lambda each: SEVERITIES.index(each.severity))


Warnings = Annotated[list[Notice], WrapSerializer(lambda notices, dump: dump(ranked(notices)))]
"""An answer's `warnings`. They are put in order as it is written out, whenever they were added."""


class ParameterChoice(Schema):
    """Which stored parameter set to use."""

    name: Code = "default"
    version: Annotated[int, Field(ge=1, le=2**31 - 1)] | None = None
    """The latest if absent."""


class ParameterVersion(Schema):
    """A parameter set that a result rests on."""

    kind: str
    name: str
    version: int
