"""Which causes are wear and which are random. Only wear says anything about lifetimes."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.core.parameters.store import ParameterKind
from gridlife.kit.schemas import Name, Schema
from gridlife.kit.tabular import fold

CauseClass = Literal["wear", "random", "unknown"]
_Names = Annotated[list[Name], Field(max_length=2000)]


class FaultCauses(Schema):
    """Case, spacing and punctuation do not matter, but the whole name must match."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"wear": ["RÅTE", "SLITASJE"], "random": ["VIND"]}]}
    )

    wear: _Names
    random: _Names
    unknown: _Names = []
    """Names that say that the cause was not found. They need no warning."""

    @model_validator(mode="after")
    def _one_class_each(self) -> Self:
        seen: dict[str, str] = {}
        for cause_class, names in self._lists():
            for name in names:
                if not fold(name):
                    raise ValueError(f"{name!r} has no letter or digit")
                if (first := seen.setdefault(fold(name), cause_class)) != cause_class:
                    raise ValueError(f"{name!r} is listed as both {first} and {cause_class}")
        return self

    def _lists(self) -> list[tuple[CauseClass, list[str]]]:
        return [("wear", self.wear), ("random", self.random), ("unknown", self.unknown)]

    @cached_property
    def _classes(self) -> dict[str, CauseClass]:
        return {fold(name): each for each, names in self._lists() for name in names}

    def lacks(self, cause: str | None) -> bool:
        return bool(folded := fold(cause or "")) and folded not in self._classes

    def classify(self, cause: str | None) -> CauseClass:
        return self._classes.get(fold(cause or ""), "unknown")


_SHIPPED = FaultCauses(
    wear=[
        *("ALDRING", "DÅRLIG KONTAKT", "ELEKTRISKE UTLADNINGER", "KORROSJON", "LØSE DELER"),
        *("SALT/FORURENSING", "SALT/FORURENSNING", "SKADET/DEFEKT DEL", "SLITASJE"),
        *("SPREKK/BRUDD", "VANN/NEDBØR/FUKTIGHET", "RÅTE"),
        *("ageing", "aging", "poor contact", "discharges", "corrosion", "loose parts"),
        *("salt", "pollution", "salt or pollution", "damaged part", "wear", "cracks"),
        *("moisture", "rot"),
    ],
    random=[
        *("VEGETASJON", "SNØ/IS", "TORDENVÆR", "VIND", "TREFELLING", "FUGL/DYR", "ANLEGGSARBEID"),
        *("GRAVING/SPRENGNING", "HÆRVERK/SABOTASJE", "TRAFIKKSKADE", "RAS", "FREMMEDLEGEMER"),
        *("vegetation", "snow or ice", "snow", "ice", "lightning", "wind", "tree felling"),
        *("birds or animals", "birds", "animals", "construction work", "digging", "vandalism"),
        *("traffic", "landslide", "foreign objects"),
    ],
    unknown=["UKJENT", "IKKE KLARLAGT", "ÅRSAK IKKE KLARLAGT", "ANNET", "unknown", "other"],
)

FAULT_CAUSES = ParameterKind(
    name="fault-causes",
    summary="The names of fault causes, classed as wear or random.",
    content=FaultCauses,
    shipped={"default": _SHIPPED},
)
