from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.assets.faults.causes import CauseClass
from gridlife.cohorts.sets.schemas import CohortScope
from gridlife.kit.schemas import Name, Notice, Schema, Year

FailureTrend = Literal["falling", "constant", "rising", "fell_now_flat", "rose_now_flat"]

_Amount = Annotated[float, Field(ge=0, le=1e15)]
_Target = Annotated[float, Field(gt=0, le=1000)]


class CohortYearRecord(Schema):
    year: Year
    quantity: _Amount
    """In service at the start of the year, in the cohort's unit."""
    retired_quantity: _Amount | None = None
    """During the year. Null means not recorded, which is not zero."""
    failures: _Amount | None = None
    """Null means not recorded."""


class ServiceCohort(Schema):
    name: Name
    unit: Literal["m", "km", "piece"]
    failure_history_group: Name | None = None
    """Shared by cohorts that differ only in whether their assets have failed."""
    years: Annotated[list[CohortYearRecord], Field(min_length=1, max_length=401)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({row.year for row in self.years}) < len(self.years):
            raise ValueError(f"cohort {self.name!r}: a year is given twice")
        for row in self.years:
            if 0 < row.quantity < 1e-9:
                raise ValueError(f"cohort {self.name!r}: the quantity in {row.year} is too small")
        return self


class _Judging(Schema):
    mean_years: Annotated[int, Field(ge=1, le=30)] = 3
    """How many of the last years the means cover."""
    network_type: Literal["water", "power"] | None = None
    """If absent, water where `water_loss_percent` is given or the stored assets are pipes."""
    target_failures_per_km_year: _Target | None = None
    """The rate must be below it. If absent, 0.05 for water and none for power."""
    target_failures_per_piece_year: _Target | None = None
    cohort_targets: Annotated[dict[Name, _Target], Field(max_length=200)] = {}
    """By cohort name, in failures a year per km or piece. Others have the network's."""
    water_loss_percent: Annotated[float, Field(ge=0, le=100)] | None = None
    """Gives the water benchmark's grade."""
    leak_repairs_per_km_year: Annotated[float, Field(ge=0, le=1000)] | None = None
    """For that grade. If absent, the failure rate."""
    trend: FailureTrend | None = None
    """How you read the network's yearly failure rates. Gives the advice."""
    cohort_trends: Annotated[dict[Name, FailureTrend], Field(max_length=200)] = {}


class ServiceLevelRequest(_Judging):
    """Give `cohort_set_id` to read the register and the fault log, or `cohorts`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "water_loss_percent": 29,
                    "trend": "constant",
                    "cohorts": [
                        {
                            "name": "Grey cast iron",
                            "unit": "km",
                            "years": [
                                {"year": y, "quantity": km, "retired_quantity": 2, "failures": n}
                                for y, km, n in [(2022, 170, 61), (2023, 168, 55), (2024, 166, 64)]
                            ],
                        }
                    ],
                }
            ]
        }
    )

    cohort_set_id: UUID | None = None
    within: CohortScope | None = None
    """Narrows the set, to one area for example."""
    cohorts: Annotated[list[ServiceCohort], Field(min_length=1, max_length=200)] | None = None
    first_year: Year | None = None
    """Of the series. If absent, the first given, or for a stored set as many as make ten."""
    last_year: Year | None = None
    """If absent, the last given, or for a stored set the last whole year."""
    cause_class: CauseClass | None = None
    """Count only the log's faults of this class."""
    log_first_year: Year | None = None
    """The first year that the log covers whole. If absent, judged from its faults."""
    log_last_year: Year | None = None
    retirements_first_year: Year | None = None
    """The first year in which the register has all retirements; renewal before it is unknown.

    If absent, the year of the first recorded retirement.
    """

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.cohort_set_id is None) == (self.cohorts is None):
            raise ValueError("give either cohort_set_id or cohorts")
        spans = ("log_first_year", "log_last_year", "retirements_first_year")
        for field in ("within", "cause_class", *spans):
            if self.cohorts and getattr(self, field):
                raise ValueError(f"{field} needs cohort_set_id")
        if (self.log_first_year or 0) > (self.log_last_year or 9999):
            raise ValueError("log_first_year is after log_last_year")
        if self.water_loss_percent is None and self.leak_repairs_per_km_year is not None:
            raise ValueError("leak_repairs_per_km_year needs water_loss_percent")
        if self.water_loss_percent is not None and self.network_type == "power":
            raise ValueError("water_loss_percent does not apply to a power network")
        names = [each.name for each in self.cohorts or ()]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"two cohorts are named {name!r}")
        return self


class SharedFailures(Schema):
    """Faults that may lie in any of these cohorts."""

    cohorts: list[str]
    unit: Literal["km", "piece"] | None
    """Of the network that they count for. Null if they may lie outside it."""
    year: int
    failures: int


class ServiceLevelInputs(_Judging):
    """Lengths are in km, and every cohort has a row for every year."""

    first_year: int
    last_year: int
    cohorts: list[ServiceCohort]
    shared_failures: list[SharedFailures]
    warnings: list[Notice]
