"""What an inspector measures, and what follows from it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.engine.rot import section_modulus
from gridlife.kit.schemas import Schema

_MM3_PER_CM3 = 1000


class PoleRot(Schema):
    """A wooden pole's section where it is weakest, as a rule at the ground line."""

    original_diameter_mm: Annotated[float, Field(ge=80, le=1000)]
    """Before any rot."""
    sound_diameter_mm: Annotated[float, Field(gt=0, le=1000)] | None = None
    """With the outer rot scraped off; the original diameter if absent."""
    rotten_core_diameter_mm: Annotated[float, Field(ge=0, le=1000)] = 0

    @property
    def outer_diameter_mm(self) -> float:
        return self.sound_diameter_mm or self.original_diameter_mm

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.outer_diameter_mm > self.original_diameter_mm:
            raise ValueError("sound_diameter_mm cannot exceed original_diameter_mm")
        if self.rotten_core_diameter_mm >= self.outer_diameter_mm:
            raise ValueError("rotten_core_diameter_mm must be less than the sound diameter")
        return self


class AssessedPoleRot(PoleRot):
    remaining_section_modulus_cm3: float
    remaining_section_modulus_share: float
    """Of the pole's before any rot, from 0 to 1."""


class NewMeasurements(Schema):
    pole_rot: PoleRot | None = None


class Measurements(Schema):
    pole_rot: AssessedPoleRot | None = None


def assess(measured: NewMeasurements | None) -> Measurements | None:
    if measured is None or (rot := measured.pole_rot) is None:
        return None
    remaining = section_modulus(rot.outer_diameter_mm, rot.rotten_core_diameter_mm)
    return Measurements(
        pole_rot=AssessedPoleRot(
            **rot.model_dump(),
            remaining_section_modulus_cm3=remaining / _MM3_PER_CM3,
            remaining_section_modulus_share=remaining / section_modulus(rot.original_diameter_mm),
        )
    )
