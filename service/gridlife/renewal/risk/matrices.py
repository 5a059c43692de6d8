"""The company's risk matrices: which probability and consequence is green, yellow or red."""

from itertools import pairwise, product
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import ConfigDict, Field, model_validator

from gridlife.core.parameters.store import ParameterKind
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


def _levels(*names: tuple[str, str]) -> list[dict[str, str]]:
    return [{"name_en": en, "name_nb": nb} for en, nb in names]


_FREQUENCIES = _levels(
    ("Rarer than once in 1,000 years", "Sjeldnere enn hvert 1000. år"),
    ("Once in 100–1,000 years", "Én gang per 100–1000 år"),
    ("Once in 10–100 years", "Én gang per 10–100 år"),
    ("Once in 1–10 years", "Én gang per 1–10 år"),
    ("More than once a year", "Oftere enn årlig"),
)


def _example(zones: str, *consequences: tuple[str, str]) -> dict[str, object]:
    by_letter = {zone[0]: zone for zone in ZONES}
    return {
        "probability_levels": _FREQUENCIES,
        "consequence_levels": _levels(*consequences),
        "zones": [[by_letter[letter] for letter in row] for row in zones.split()],
    }


_STRICT = "gggyy ggyyr gyyrr gyrrr yrrrr"
_USUAL = "ggggy gggyy ggyyr gyyrr yyrrr"
_EXAMPLE: dict[str, Any] = {
    "safety": _example(
        _STRICT,
        ("No injury", "Ingen personskade"),
        ("Minor injury", "Lettere personskade"),
        ("Medium to serious injury", "Middels til alvorlig personskade"),
        ("Several seriously injured", "Flere alvorlig skadet"),
        ("Deaths, or many seriously injured", "Dødsfall eller mange alvorlig skadet"),
    ),
    "security_of_supply": _example(
        _USUAL,
        ("A few customers, for minutes", "Få kunder i minutter"),
        ("A few customers, for hours", "Få kunder i timer"),
        ("Many customers, for hours", "Mange kunder i timer"),
        ("Many customers, for a day", "Mange kunder i et døgn"),
        ("Vital services, for days", "Samfunnskritiske funksjoner i flere døgn"),
    ),
    "quality_of_supply": _example(
        _USUAL,
        ("Not noticed", "Ikke merkbart"),
        ("Noticed, within the limits", "Merkbart, innenfor grensene"),
        ("Briefly outside the limits", "Kortvarig utenfor grensene"),
        ("Lastingly outside the limits", "Varig utenfor grensene"),
        ("Widespread damage to equipment", "Omfattende skade på utstyr"),
    ),
    "reputation": _example(
        _USUAL,
        ("No attention", "Ingen oppmerksomhet"),
        ("Single complaints", "Enkelte klager"),
        ("Local media", "Omtale i lokale medier"),
        ("National media", "Omtale i riksmedier"),
        ("Lasting loss of trust", "Varig tap av tillit"),
    ),
    "environment": _example(
        _USUAL,
        ("No damage", "Ingen skade"),
        ("Slight, restored within weeks", "Liten skade, gjenopprettet på uker"),
        ("Local, restored within a year", "Lokal skade, gjenopprettet innen ett år"),
        ("Serious, restored in years", "Alvorlig skade, gjenopprettet etter flere år"),
        ("Permanent damage", "Varig skade"),
    ),
}


class RiskMatrices(Schema):
    """A matrix for each dimension."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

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


EXAMPLE_MATRICES = RiskMatrices.model_validate(_EXAMPLE | {"is_example": True})

RISK_MATRICES = ParameterKind(
    "risk-matrices",
    "The levels and zones of the risk matrix in each dimension. The shipped set is an example.",
    RiskMatrices,
    {"default": EXAMPLE_MATRICES},
)
