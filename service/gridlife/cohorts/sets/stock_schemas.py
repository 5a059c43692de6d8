"""What a cohort set finds in the register."""

from datetime import date
from typing import Literal
from uuid import UUID

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Day, Name, Schema, Warnings

DropReason = Literal[
    "privately_owned",
    "no_year",
    "installed_in_future",
    "retired_before_installed",
    "no_quantity",
    "too_short",
]


class StockAmount(Schema):
    """Pieces and length are never added together."""

    count: int = 0
    """Components, whatever their unit."""
    pieces: float = 0
    length_m: float = 0


class UnmatchedStock(StockAmount):
    kind: str
    material: str | None


class DroppedStock(StockAmount):
    reason: DropReason
    """The first that applies."""
    cohort: str | None
    """The one that it would have joined, if any."""


class StockAccount(Schema):
    """`register_total` is the sum of the other five."""

    register_total: StockAmount
    outside_scope: StockAmount
    retired: StockAmount
    dropped: StockAmount
    unmatched: StockAmount
    in_cohorts: StockAmount


class StockYear(Schema):
    installed_year: int
    age_years: int
    count: int
    quantity: float


class CohortStock(Schema):
    name: str
    unit: Unit
    count: int
    quantity: float
    share: float | None
    """From 0 to 1: of the length in all cohorts, or of the pieces. Null if there is none."""
    mean_age_years: float | None
    """Weighted by quantity."""
    age_profile: list[StockYear]


class CohortSetStock(Schema):
    cohort_set_id: UUID
    cohort_set_version: int
    as_of: date
    cohorts: list[CohortStock]
    unmatched: list[UnmatchedStock]
    dropped: list[DroppedStock]
    totals: StockAccount
    warnings: Warnings


class CohortStockQuery(Schema):
    as_of: Day | None = None
    """The end of this day; today if absent."""


class CohortMemberQuery(CohortStockQuery, PageQuery):
    external_id: Name | None = None
    status: Literal["in_cohort", "unmatched", "dropped"] | None = None
    cohort: Name | None = None
    reason: DropReason | None = None


class CohortMember(Schema):
    """A component as the register has it, and where the rules put it."""

    id: UUID
    external_id: str | None
    line_id: UUID | None
    kind: str
    material: str | None
    installed_year: int | None
    quantity: float | None
    unit: Unit
    status: Literal["in_cohort", "unmatched", "dropped"]
    cohort: str | None
    """For a dropped one, the cohort that it would have joined."""
    reason: DropReason | None
