"""The company's risk matrices: which probability and consequence is green, yellow or red."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import ConfigDict, Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.locale import Phrase, bilingual
from gridlife.kit.schemas import Name, Schema

Dimension = Literal[
    "safety", "security_of_supply", "quality_of_supply", "reputation", "environment"
]
Zone = Literal["green", "yellow", "red"]
DIMENSIONS: tuple[Dimension, ...] = get_args(Dimension)
ZONES: tuple[Zone, ...] = get_args(Zone)
"""From best to worst."""
MOST_LEVELS = 10


class LevelName(Schema):
    """What a level of probability or consequence means."""

    name_en: Name
    name_nb: Name


Levels = Annotated[list[LevelName], Field(min_length=2, max_length=MOST_LEVELS)]
ZoneRow = Annotated[list[Zone], Field(max_length=MOST_LEVELS)]


class RiskMatrix(Schema):
    """One dimension's matrix. Level 1 is the rarest and the mildest."""

    probability_levels: Levels
    consequence_levels: Levels
    zones: Annotated[list[ZoneRow], Field(max_length=MOST_LEVELS)]
    """A row per probability level, rarest first; in it a zone per consequence, mildest first."""

    @model_validator(mode="after")
    def _whole_and_monotone(self) -> Self:
        rows, columns = len(self.probability_levels), len(self.consequence_levels)
        if [len(row) for row in self.zones] != [columns] * rows:
            raise ValueError(
                f"`zones` must have {rows} rows, one per probability level, "
                f"of {columns} zones, one per consequence level"
            )
        ps, cs = range(1, rows + 1), range(1, columns + 1)
        steps = [((a, c), (b, c)) for (a, b), c in product(pairwise(ps), cs)]
        steps += [((p, a), (p, b)) for p, (a, b) in product(ps, pairwise(cs))]
        for low, high in steps:
            if ZONES.index(self.zone(*high)) < ZONES.index(self.zone(*low)):
                raise ValueError(
                    f"probability {high[0]}, consequence {high[1]} is {self.zone(*high)}, though "
                    f"the lesser risk at probability {low[0]}, consequence {low[1]} is "
                    f"{self.zone(*low)}. Start with the rarest and mildest, and never get better"
                )
        return self

    def holds(self, probability: int, consequence: int) -> bool:
        return probability <= len(self.zones) and consequence <= len(self.consequence_levels)

    def zone(self, probability: int, consequence: int) -> Zone:
        return self.zones[probability - 1][consequence - 1]


_FREQUENCIES = (
    Phrase("Rarer than once in 1,000 years"),
    Phrase("Once in 100–1,000 years"),
    Phrase("Once in 10–100 years"),
    Phrase("Once in 1–10 years"),
    Phrase("More than once a year"),
)


_STRICT = "gggyy ggyyr gyyrr gyrrr yrrrr"
_USUAL = "ggggy gggyy ggyyr gyyrr yyrrr"
_EXAMPLE: dict[Dimension, tuple[str, *tuple[Phrase, ...]]] = {
    "safety": (
        _STRICT,
        Phrase("No injury", "risk matrix"),
        Phrase("Minor injury", "risk matrix"),
        Phrase("Medium to serious injury"),
        Phrase("Several seriously injured"),
        Phrase("Deaths, or many seriously injured"),
    ),
    "security_of_supply": (
        _USUAL,
        Phrase("A few customers, for minutes"),
        Phrase("A few customers, for hours"),
        Phrase("Many customers, for hours"),
        Phrase("Many customers, for a day"),
        Phrase("Vital services, for days"),
    ),
    "quality_of_supply": (
        _USUAL,
        Phrase("Not noticed", "risk matrix"),
        Phrase("Noticed, within the limits"),
        Phrase("Briefly outside the limits"),
        Phrase("Lastingly outside the limits"),
        Phrase("Widespread damage to equipment"),
    ),
    "reputation": (
        _USUAL,
        Phrase("No attention", "risk matrix"),
        Phrase("Single complaints", "risk matrix"),
        Phrase("Local media", "risk matrix"),
        Phrase("National media", "risk matrix"),
        Phrase("Lasting loss of trust"),
    ),
    "environment": (
        _USUAL,
        Phrase("No damage", "risk matrix"),
        Phrase("Slight, restored within weeks"),
        Phrase("Local, restored within a year"),
        Phrase("Serious, restored in years"),
        Phrase("Permanent damage", "risk matrix"),
    ),
}
"""Each dimension's zones, row by row, and its levels of consequence."""


def _example() -> dict[str, Any]:
    by_letter = {zone[0]: zone for zone in ZONES}
    return {
        dimension: {
            "probability_levels": [bilingual("name", level) for level in _FREQUENCIES],
            "consequence_levels": [bilingual("name", level) for level in consequences],
            "zones": [[by_letter[letter] for letter in row] for row in zones.split()],
        }
        for dimension, (zones, *consequences) in _EXAMPLE.items()
    }


class RiskMatrices(Schema):
    """A matrix for each dimension."""

    model_config = ConfigDict(json_schema_extra=lambda schema: schema.update(examples=[_example()]))

    is_example: bool = False
    """The zones are an illustration, not the company's limits. Every evaluation then says so."""
    safety: RiskMatrix
    security_of_supply: RiskMatrix
    quality_of_supply: RiskMatrix
    reputation: RiskMatrix
    environment: RiskMatrix

    def of(self, dimension: Dimension) -> RiskMatrix:
        matrix: RiskMatrix = getattr(self, dimension)
        return matrix


class _Shipped(Mapping[str, RiskMatrices]):
    """Built when it is read, since its Norwegian names take the whole catalogue to load."""

    def __getitem__(self, name: str) -> RiskMatrices:
        return {"default": RiskMatrices.model_validate(_example() | {"is_example": True})}[name]

    def __iter__(self) -> Iterator[str]:
        yield "default"

    def __len__(self) -> int:
        return 1


RISK_MATRICES = ParameterKind(
    "risk-matrices",
    "The levels and zones of the risk matrix in each dimension. The shipped set is an example.",
    RiskMatrices,
    _Shipped(),
)
