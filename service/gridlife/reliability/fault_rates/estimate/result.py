"""What `analyses/fault-rate-estimate` answers."""

from datetime import date
from typing import Literal

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings
from gridlife.reliability.fault_rates.schemas import (
    FaultComponent,
    FaultRateCause,
    FaultRateSet,
    RateName,
)


class EstimatedFaultRate(Schema):
    name: RateName
    component: FaultComponent
    cause: FaultRateCause
    faults: int
    """As logged, with those folded in."""
    faults_shared_out: float
    """With its part of the records that have no component or no cause."""
    folded: bool
    """Its few faults count under the component's `other`, so its own rate is 0."""
    exposure_years: float
    """Km-years or unit-years."""
    mean_factor: float
    """Of the base set's factors, by length. The rate is divided by it."""
    rate_per_100_per_year: float | None
    """Null with no exposure."""
    low_per_100_per_year: float | None
    high_per_100_per_year: float | None
    """The exact Poisson interval of `faults`, scaled as the rate is. Null if folded."""
    company_wide_per_100_per_year: float | None = None
    """Where an area was chosen."""


class EstimatedFaultDuration(Schema):
    name: str
    """`cable` or `other` for the faults under 5 hours, or a class of long faults."""
    faults: int
    mean_minutes: float | None
    share: float | None
    """Of all faults with a duration."""


class FaultRateEstimate(Schema):
    faults: int
    """Those that count in the rates."""
    uncategorised: int
    rates: list[EstimatedFaultRate]
    durations: list[EstimatedFaultDuration]
    wear_share: float | None
    """Null with fewer than 10 `other` faults on lines that are classed as wear or random."""
    fault_rate_set: FaultRateSet
    """Ready to be the `content` of `POST /v1/parameters/fault-rates`."""


class FaultRateMajorDay(Schema):
    day: date
    customer_minutes: float
    saidi_minutes: float | None


class FaultRateMajorEvents(Schema):
    """Found over the whole company, whichever area is estimated."""

    days_observed: int
    """With customer minutes, in the five years that end on `to_date`."""
    threshold_customer_minutes: float | None
    threshold_saidi_minutes: float | None
    days: list[FaultRateMajorDay]


class FaultRateDropped(Schema):
    id: str
    day: date
    reason: Literal["major_event_day", "longest"]
    duration_minutes: float | None
    counted_in_rates: bool


class FaultRateLeftOut(Schema):
    """Records, each under the first reason that holds."""

    outside_period: int = 0
    other_area: int = 0
    planned: int = 0
    momentary: int = 0
    other_voltage: int = 0


class FaultRateEstimateResult(FaultRateEstimate):
    """Without the major event days."""

    with_major_event_days: FaultRateEstimate
    major_events: FaultRateMajorEvents
    records: int
    left_out: FaultRateLeftOut
    dropped: list[FaultRateDropped]
    parameters: list[ParameterVersion]
    warnings: Warnings
