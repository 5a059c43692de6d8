"""A laboratory's figure: a number, or a limit that it lies below or above.

What was not reported has no reading at all: None, or no entry in a mapping.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import core_schema

from gridlife.kit.tabular import Measurement

_LIMIT = re.compile(r"([<>]) ?(-?\d{1,20}(?:\.\d{1,30})?(?:e[+-]?\d{1,3})?)", re.ASCII)

COMBUSTIBLE = ("h2", "ch4", "c2h2", "c2h4", "c2h6", "co")


@dataclass(frozen=True)
class Reading(Measurement):
    """In JSON and in storage it is `0.5`, `"<0.5"` or `">0.5"`."""

    @classmethod
    def of(cls, given: object) -> Self:
        if isinstance(given, Measurement):
            return cls(given.value, given.relation)
        if isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e300:
            return cls(given + 0.0)
        found = _LIMIT.fullmatch(given) if isinstance(given, str) else None
        if found and math.isfinite(value := float(found[2])):
            return cls(value, "<" if found[1] == "<" else ">")
        raise ValueError('write a number, a limit such as "<0.5", or null if it was not reported')

    @property
    def exact(self) -> bool:
        return self.relation == "="

    @property
    def least(self) -> float:
        """The true value is no less than this."""
        return 0.0 if self.relation == "<" else self.value

    @property
    def most(self) -> float:
        """The true value is no more than this."""
        return math.inf if self.relation == ">" else self.value

    def written(self) -> float | str:
        return self.value if self.exact else str(self)

    def __str__(self) -> str:
        return ("" if self.exact else self.relation) + repr(self.value).removesuffix(".0")

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, __: GetCoreSchemaHandler) -> Any:
        written = core_schema.plain_serializer_function_ser_schema(cls.written)
        return core_schema.no_info_plain_validator_function(cls.of, serialization=written)

    @classmethod
    def __get_pydantic_json_schema__(cls, _: Any, __: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [{"type": "number"}, {"type": "string", "pattern": "^[<>] ?[0-9]"}]}


@dataclass(frozen=True)
class UpTo:
    """The bounds of a reading, as `Annotated[Reading, UpTo(8)]`."""

    maximum: float

    def check(self, reading: Reading) -> Reading:
        if reading.value < 0:
            raise ValueError(f"cannot be negative, but is {reading}")
        if reading.value > self.maximum:
            raise ValueError(f"must be at most {self.maximum:.15g}, but is {reading}")
        if reading.value == 0 and reading.relation == "<":
            raise ValueError("cannot be below zero. Give the limit of detection, or 0")
        return reading

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_after_validator_function(self.check, handler(source))


Ppm = Annotated[Reading, UpTo(1_000_000)]


@dataclass(frozen=True, slots=True)
class Total:
    """Total dissolved combustible gas (TDCG), of the gases that were reported."""

    ppm: float
    """A gas below its limit of detection counts as nothing."""
    most_ppm: float
    """A gas below its limit of detection counts as that limit."""
    missing: tuple[str, ...]


def tdcg(ppm: Mapping[str, Reading]) -> Total | None:
    """None if no combustible gas was reported."""
    given = [ppm[gas] for gas in COMBUSTIBLE if gas in ppm]
    if not given:
        return None
    return Total(
        round(sum(reading.least for reading in given), 9),
        round(sum(reading.most for reading in given), 9),
        tuple(gas for gas in COMBUSTIBLE if gas not in ppm),
    )
