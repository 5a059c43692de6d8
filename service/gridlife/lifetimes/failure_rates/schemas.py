"""The requests and results of the failure-rate and spare-stock calculations."""

from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import ConfigDict, Field, model_validator

from gridlife.kit.schemas import Code, Day, Moment, Name, Schema, Warnings

DAYS_PER_YEAR = 365.25

Confidence = Annotated[float, Field(ge=0.5, le=0.999)]
Count = Annotated[int, Field(ge=0, le=10**7)]
YearsObserved = Annotated[float, Field(ge=0.001, le=400)]
LineIds = Annotated[list[UUID], Field(min_length=1, max_length=10_000)]


def exactly_one(model: Schema, *fields: str) -> None:
    if sum(getattr(model, name) is not None for name in fields) != 1:
        raise ValueError(f"give exactly one of {', '.join(fields)}")


def together(model: Schema, first: str, second: str) -> None:
    if (getattr(model, first) is None) != (getattr(model, second) is None):
        raise ValueError(f"{first} and {second} go together: give both or neither")


class LogPeriod(Schema):
    """The days on which every fault was logged. Quiet days count, so only you can tell."""

    from_date: Day
    to_date: Day
    """Inclusive."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.to_date < self.from_date:
            raise ValueError("to_date is before from_date")
        return self

    @property
    def days(self) -> int:
        return (self.to_date - self.from_date).days + 1


class LogSelection(LogPeriod):
    """A part of the stored fault log, and of the register."""

    kind: Code
    material: Code | None = None
    cause_class: Literal["wear", "random", "unknown"] | None = None
    """All faults if absent."""
    line_ids: LineIds | None = None
    """The whole register if absent."""


class GivenFaultTimes(LogPeriod):
    """A fault log of your own."""

    occurred_at: Annotated[list[Moment], Field(max_length=200_000)]


class _Counted(Schema):
    failures: Count | None = None
    exposure_unit_years: Annotated[float, Field(ge=1e-6, le=1e12)] | None = None
    """Or give `units` and `years_observed`."""
    units: Annotated[float, Field(ge=0.001, le=1e9)] | None = None
    """Pieces or kilometres in service; the rate is per one of these."""
    years_observed: YearsObserved | None = None

    def check_exposure(self) -> None:
        together(self, "units", "years_observed")
        exactly_one(self, "exposure_unit_years", "units")

    @property
    def exposure(self) -> float:
        return self.exposure_unit_years or (self.units or 0) * (self.years_observed or 0)


class FailureRateRequest(_Counted):
    """Give `failures` with their exposure, or `log`."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"failures": 6, "units": 42508, "years_observed": 14}]}
    )

    log: LogSelection | None = None
    confidence: Confidence = 0.9

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        exactly_one(self, "failures", "log")
        if self.log is None:
            self.check_exposure()
        elif self.exposure_unit_years or self.units or self.years_observed:
            raise ValueError("with log, the exposure comes from the register: leave it out")
        return self


class RateInterval(Schema):
    low: float
    high: float


class _Rate(Schema):
    failures: int
    exposure_unit_years: float
    failures_per_unit_year: float
    interval: RateInterval


class FailureRateResult(_Rate):
    """The interval is the exact two-sided chi-square one."""

    unit: str | None
    """The register's unit; null for your own figures."""
    confidence: float
    warnings: Warnings


class RateSample(_Counted):
    name: Name | None = None
    failures: Count

    @model_validator(mode="after")
    def _exposed(self) -> Self:
        self.check_exposure()
        return self


class OredaRequest(Schema):
    """Give `samples`, or `log` with `group_by`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "samples": [
                        {"name": "coast", "failures": 30, "exposure_unit_years": 1000},
                        {"name": "inland", "failures": 10, "exposure_unit_years": 2000},
                        {"name": "mountain", "failures": 20, "exposure_unit_years": 1000},
                    ]
                }
            ]
        }
    )

    samples: Annotated[list[RateSample], Field(min_length=2, max_length=10_000)] | None = None
    log: LogSelection | None = None
    group_by: Literal["line", "material", "year"] | None = None
    """What makes a sample of the log."""
    confidence: Confidence = 0.9

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        exactly_one(self, "samples", "log")
        together(self, "log", "group_by")
        return self


class SampleRate(_Rate):
    name: str | None


class OredaResult(_Rate):
    """With `oreda`, the interval holds the true rates of that share of samples like these.

    With `pooled`, it is the confidence interval of the one rate that they have in common.
    """

    method: Literal["oreda", "pooled"]
    std_per_unit_year: float | None
    """Of the true rate, between samples; null with `pooled`."""
    pooled_failures_per_unit_year: float
    unit: str | None
    confidence: float
    samples: list[SampleRate]
    warnings: Warnings


class SpareStockRequest(Schema):
    """Give one of `failures`, `failures_per_year`, `failures_per_window`, `faults` and `log`.

    Only the last three can show storms. Each fault takes one spare.
    """

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"failures": 1656, "years_observed": 14, "lead_time_days": 14}]
        }
    )

    lead_time_days: Annotated[float, Field(ge=0.01, le=3660)]
    protection_level: Annotated[float, Field(ge=0.5, le=0.99999)] = 0.95
    """The least probability that the stock lasts through one lead time."""
    failures: Count | None = None
    """In `years_observed`, among all the units that the stock serves."""
    years_observed: YearsObserved | None = None
    failures_per_year: Annotated[float, Field(ge=0, le=1e7)] | None = None
    failures_per_window: (
        Annotated[
            list[Annotated[int, Field(ge=0, le=10**6)]], Field(min_length=2, max_length=200_000)
        ]
        | None
    ) = None
    """The count in each period of one lead time, the quiet ones too."""
    faults: GivenFaultTimes | None = None
    log: LogSelection | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        exactly_one(self, "failures", "failures_per_year", "failures_per_window", "faults", "log")
        together(self, "failures", "years_observed")
        period = self.faults or self.log
        if period and period.days < 2 * self.lead_time_days:
            raise ValueError("the period must be at least twice as long as lead_time_days")
        return self


class StockLevel(Schema):
    stock: int
    protection: float
    """The probability, by this method, that the stock lasts through one lead time."""
    protection_in_log: float | None
    """The share of the log's windows in which it would have lasted."""


class LeadTimeWindows(Schema):
    """Faults per lead time in the log."""

    count: float
    """The log's length, in lead times."""
    variance: float
    dispersion: float | None
    """Variance over mean: 1 for independent faults, and more with storms."""
    most_failures: int


class SpareStockResult(Schema):
    stock: int
    """The largest of the methods' answers."""
    method: Literal["poisson", "negative_binomial", "empirical"]
    """The one that gave `stock`."""
    failures_per_year: float
    failures_per_lead_time: float
    poisson: StockLevel
    negative_binomial: StockLevel | None
    empirical: StockLevel | None
    """The log's own quantile."""
    windows: LeadTimeWindows | None
    warnings: Warnings
