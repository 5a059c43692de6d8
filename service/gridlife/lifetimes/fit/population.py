"""The stored components that a fit follows, and the account of what became of them."""

from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.schemas import Code, Day, Schema

DropReason = Literal[
    "no_installed_year",
    "placeholder_year",
    "failed_before_window",
    "no_time_in_service",
    "missing_covariate",
]


class Population(Schema):
    """Which components to follow, and over which days."""

    kind: Code
    material: Code | None = None
    """All materials together if absent."""
    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=1000)] | None = None
    """The whole grid if absent."""
    observed_from_date: Day
    """The first day from which the log holds every fault, and the register every retirement."""
    observed_to_date: Day | None = None
    """The last day that the log covers; today if absent."""


class DroppedComponents(Schema):
    reason: DropReason
    components: int = 0
    wear_faults: int = 0
    """Those of them that failed in the window."""
    example_ids: list[UUID] = []
    """Up to 20."""


class PopulationAccount(Schema):
    """What became of the components and the faults of the window."""

    population: Population
    components: int
    """That stood at some time in the window, the dropped ones included."""
    dropped: list[DroppedComponents]
    retired_working: int
    """Replaced or removed with no wear fault; they are censored."""
    retired_failed: int
    measured_by_length: int
    """Components in metres or kilometres. Each counts as one, however long."""
    repeated_faults: int
    """Wear faults after a component's first in the window; not used."""
    faults_outside_service: int
    """Wear faults dated before their component's installation, or over a year after its
    retirement; not used."""
    untied_wear_faults: int
    """Of this kind, but with no component. Their components are taken for survivors."""
    wear_faults_of_unknown_kind: int
    """With neither component nor kind; some may belong here."""
    faults_of_unknown_cause: int
    """Of this kind; not counted as wear."""
