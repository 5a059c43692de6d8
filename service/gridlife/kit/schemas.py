"""The base of every request and response body, and field types that many of them use."""

import json
from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints

Language = Literal["en", "nb"]


class Schema(BaseModel):
    """Refuses unknown fields, NaN and infinities. An attribute's docstring is its API text."""

    model_config = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        from_attributes=True,
        use_attribute_docstrings=True,
    )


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
Moment = Annotated[AwareDatetime, AfterValidator(_plausible)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Day = Annotated[date, Field(ge=date(1800, 1, 1), le=date(2200, 12, 31))]
Attributes = Annotated[dict[str, Any], AfterValidator(_storable)]
Grade = Annotated[int, Field(ge=1, le=5)]


class Record(Schema):
    """What every stored, changeable record shows."""

    id: UUID
    version: int
    """Rises with every change. The `ETag` holds it, for `If-Match`."""
    created_at: datetime
    updated_at: datetime


class Notice(Schema):
    """Something a reader must know before relying on a result."""

    code: str
    """Stable; programs may act on it."""
    message: str
    values: dict[str, str | int | float] = {}
    """The figures and names in the message, for showing it in another language."""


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
