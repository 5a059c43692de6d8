from typing import Literal

from gridlife.cohorts.service_level.request import FailureTrend
from gridlife.engine.service_level import WaterGrade
from gridlife.kit.schemas import Schema, Warnings

RenewalAction = Literal[
    "keep_until_flat", "keep_or_lower", "keep_or_lower_cautiously", "keep", "raise",
    "raise_gradually", "set_target",
]  # fmt: skip


class ServiceYear(Schema):
    """Null means not recorded, or nothing in service."""

    year: int
    quantity: float
    """In service at the start of the year."""
    retired_quantity: float | None
    failures: float | None
    failures_per_unit_year: float | None
    renewal_rate_percent: float | None


class RenewalAdvice(Schema):
    trend: FailureTrend
    action: RenewalAction
    message: str


class ServiceRates(Schema):
    unit: Literal["km", "piece"]
    quantity: float
    """At the start of the last year."""
    failures_per_unit_year: float | None
    """The mean of the last years' ratios, as is the renewal rate."""
    renewal_rate_percent: float | None
    target_failures_per_unit_year: float | None
    meets_target: bool | None
    """Null with no target or rate, or where faults that could not be placed might tip it."""
    advice: RenewalAdvice | None
    years: list[ServiceYear]


class CohortService(ServiceRates):
    """One that is split on failure history is judged only against a target of its own."""

    name: str
    share: float | None
    """Of its network's quantity, as a mean over the same years."""
    network_failures_per_unit_year: float | None
    """What it adds to the network's rate: the mean of rate times share."""
    network_renewal_rate_percent: float | None


class PooledService(ServiceRates):
    """Cohorts that differ only in failure history, taken together."""

    cohorts: list[str]


class WaterBenchmark(Schema):
    grade: WaterGrade
    water_loss_percent: float
    renewal_rate_percent: float
    leak_repairs_per_km_year: float


class ServiceLevelResult(Schema):
    mean_first_year: int
    last_year: int
    networks: list[ServiceRates]
    """One for the cohorts in km and one for those in pieces."""
    cohorts: list[CohortService]
    pooled: list[PooledService]
    water_benchmark: WaterBenchmark | None
    warnings: Warnings
