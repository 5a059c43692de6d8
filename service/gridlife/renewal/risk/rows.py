"""The worksheets of an analysis: FMECA and HAZOP rows, and the qualitative factors."""

from typing import Annotated, Literal

from pydantic import Field

from gridlife.kit.schemas import Code, Name, Schema, Text
from gridlife.renewal.risk.matrices import Zone

GuideWord = Literal["more", "less", "none", "reverse", "part_of", "as_well_as", "other_than"]


class RankedRow(Schema):
    risk_rank: Zone | None = None
    """Yellow or red must be followed up: one of `hazards` must be rated at least as badly."""
    hazards: Annotated[list[Name], Field(max_length=50)] = []
    """The names of the analysis's hazards that this row leads to."""


class FmecaRow(RankedRow):
    """One way in which one unit fails."""

    unit: Name
    kind: Code | None = None
    """The unit's kind of component, as in the catalogue."""
    function: Text | None = None
    operating_mode: Text | None = None
    failure_mode: Name
    causes: Annotated[list[Name], Field(max_length=50)] = []
    """Mechanisms and causes."""
    detection: Text | None = None
    subsystem_effect: Text | None = None
    system_effect: Text | None = None
    frequency_per_year: Annotated[float, Field(ge=0, le=1000)] | None = None
    corrective_measures: Text | None = None
    preventive_measures: Text | None = None


class HazopRow(RankedRow):
    """One deviation from what is intended at one place."""

    node: Name
    parameter: Name
    guide_word: GuideWord
    deviation: Name
    cause: Text | None = None
    consequence: Text | None = None
    barriers: Text | None = None
    proposal: Text | None = None
    owner: Name | None = None


class QualitativeFactors(Schema):
    """What weighs on the decision without being priced. Null means not considered."""

    future_needs: Text | None = None
    """Capacity, small cross-sections."""
    golden_opportunity: Text | None = None
    """Other works nearby."""
    safety: Text | None = None
    quality_of_supply: Text | None = None
    reputation: Text | None = None
    route: Text | None = None
    regulatory_demands: Text | None = None
