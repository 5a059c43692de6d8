"""What `analyses/fault-rate-estimate` takes, and what its job keeps."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from gridlife.assets.faults.causes import CauseClass
from gridlife.assets.faults.schemas import MOST
from gridlife.kit.schemas import (
    Code,
    Day,
    Moment,
    Name,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Year,
)
from gridlife.reliability.fault_rates.schemas import FaultComponent, FaultRateCause, FaultRateSet

MAX_RECORDS = 200_000
LINES = ("bare_overhead", "covered_overhead", "cable")

_Kilovolts = Annotated[float, Field(ge=0, le=MOST["voltage_kv"])]


class FaultRateRecord(Schema):
    """One outage."""

    id: Name | None = None
    """Shown if the record is dropped; its number from 1 if absent."""
    occurred_at: Moment
    duration_minutes: Annotated[float, Field(ge=0, le=MOST["duration_minutes"])] | None = None
    customers_interrupted: Annotated[int, Field(ge=0, le=MOST["customers_interrupted"])] | None = (
        None
    )
    customer_minutes: Annotated[float, Field(ge=0, le=MOST["customer_minutes"])] | None = None
    """Customers times duration if absent."""
    voltage_kv: _Kilovolts | None = None
    planned: bool = False
    area: Name | None = None
    component: FaultComponent | None = None
    """Null for an uncategorised record."""
    cause: Name | None = None
    """Any text, such as `weather` or a FASIT name."""
    cause_class: CauseClass | None = None
    """By the set of `fault-causes` if absent."""


class FaultRateExposure(Schema):
    """So much of a component was in service. Rows add up."""

    component: FaultComponent
    length_km: Annotated[float, Field(ge=0, le=10**7)] | None = None
    """For lines and cables."""
    count: Annotated[int, Field(ge=0, le=10**8)] | None = None
    """For anything else."""
    year: Year | None = None
    """The whole period if absent."""
    area: Name | None = None
    environment: Literal["field", "roadside", "normal_forest", "dense_forest"] | None = None
    """With the next three, it keeps the base set's factors from counting twice."""
    inspection: Literal["extended", "normal", "reduced"] | None = None
    condition: Annotated[int, Field(ge=0, le=4)] | None = None
    construction: Literal["reliable", "normal", "poor"] | None = None

    @model_validator(mode="after")
    def _in_its_unit(self) -> Self:
        wanted, other = ("length_km", "count")[:: 1 if self.component in LINES else -1]
        if getattr(self, wanted) is None or getattr(self, other) is not None:
            raise ValueError(f"give {self.component} a {wanted} and no {other}")
        return self


class FaultRateSettings(Schema):
    from_date: Day
    to_date: Day
    """Both days count. The log must cover them and all between."""
    exposure: Annotated[list[FaultRateExposure], Field(min_length=1, max_length=20_000)]
    area: Name | None = None
    """Estimate for this area, with the value of all the areas in `exposure` beside it."""
    customers_served: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """In the whole company. It turns customer minutes into SAIDI, and changes no rate."""
    min_voltage_kv: _Kilovolts = 10
    max_voltage_kv: _Kilovolts = 24
    """24 kV is the highest voltage of the 20 and 22 kV networks."""
    drop_longest_share: Annotated[float, Field(ge=0, le=0.5)] = 0.04
    """Of the durations, rounded down: reports that were never closed."""
    count_dropped_in_rates: bool = True
    min_faults_per_cause: Annotated[int, Field(ge=0, le=10_000)] = 5
    """A cause with fewer is folded into its component's `other`."""
    long_fault_shares: Literal["pooled", "mean_of_years"] = "pooled"
    confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.95
    cause_groups: Annotated[dict[Name, FaultRateCause], Field(max_length=2000)] = {}
    """Your names of causes, beside or in place of the known ones."""


class FaultRateEstimateRequest(FaultRateSettings):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "from_date": "2020-01-01",
                    "to_date": "2024-12-31",
                    "exposure": [
                        {"component": "bare_overhead", "length_km": 600},
                        {"component": "cable", "length_km": 1000},
                    ],
                    "records": [
                        {
                            "occurred_at": "2024-01-22T03:15:00+01:00",
                            "duration_minutes": 185,
                            "customers_interrupted": 240,
                            "component": "bare_overhead",
                            "cause": "VIND",
                        }
                    ],
                }
            ]
        }
    )

    records: Annotated[list[FaultRateRecord], Field(max_length=MAX_RECORDS)] | None = None
    """The stored fault log if absent."""
    component_kinds: Annotated[dict[Code, FaultComponent], Field(max_length=500)] = {}
    """For the stored log: what kinds of the catalogue count as, where not as shipped."""
    base: ParameterChoice = ParameterChoice()
    """The fault-rate set that supplies what a log cannot: factors and switching times."""
    fault_causes: ParameterChoice = ParameterChoice()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.from_date > self.to_date:
            raise ValueError("from_date is after to_date")
        if self.min_voltage_kv > self.max_voltage_kv:
            raise ValueError("min_voltage_kv is above max_voltage_kv")
        if self.area is not None and all(row.area != self.area for row in self.exposure):
            raise ValueError(f"no row of exposure has the area {self.area!r}")
        return self


class FaultRateOutage(Schema):
    """A record, placed in a local day and a group of causes."""

    id: str
    day: date
    duration_minutes: float | None
    customer_minutes: float | None
    voltage_kv: float | None
    planned: bool
    area: str | None
    component: FaultComponent | None
    cause: FaultRateCause | None
    cause_class: CauseClass


class FaultRateEstimateInputs(Schema):
    settings: FaultRateSettings
    outages: list[FaultRateOutage]
    unrecognised_causes: list[str]
    base: FaultRateSet
    parameters: list[ParameterVersion]
