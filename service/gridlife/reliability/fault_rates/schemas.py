"""A fault-rate set: how often the parts of a network fail, and how long it takes to mend them."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from gridlife.kit.schemas import Schema

RateName = Literal[
    "bare_weather",
    "bare_other",
    "covered_weather",
    "covered_other",
    "cable_construction",
    "cable_digging",
    "cable_other",
    "substation_lightning",
    "substation_animals",
    "substation_other",
    "switch_animals",
    "switch_other",
    "other",
]
RATE_NAMES: tuple[RateName, ...] = get_args(RateName)

FaultComponent = Literal[
    "bare_overhead", "covered_overhead", "cable", "substation", "switch", "other"
]
FaultRateCause = Literal["weather", "construction", "digging", "lightning", "animals", "other"]

CAUSES: dict[FaultComponent, dict[FaultRateCause, RateName]] = {
    "bare_overhead": {"weather": "bare_weather", "other": "bare_other"},
    "covered_overhead": {"weather": "covered_weather", "other": "covered_other"},
    "cable": {
        "construction": "cable_construction",
        "digging": "cable_digging",
        "other": "cable_other",
    },
    "substation": {
        "lightning": "substation_lightning",
        "animals": "substation_animals",
        "other": "substation_other",
    },
    "switch": {"animals": "switch_animals", "other": "switch_other"},
    "other": {"other": "other"},
}
"""The causes that each component has a rate for."""

LONG_CLASSES = {
    "from_5_to_8_hours": (300.0, 480.0),
    "from_8_to_12_hours": (480.0, 720.0),
    "over_12_hours": (720.0, float("inf")),
}
"""In minutes. The lower limit belongs to the class, the upper does not."""

_Rate = Annotated[float, Field(ge=0, le=1_000_000)]
_Minutes = Annotated[float, Field(ge=0, le=10_000_000)]
_Share = Annotated[float, Field(ge=0, le=1)]
_Factor = Annotated[float, Field(ge=0, le=1_000)]


class FaultBaseRates(Schema):
    """Sustained faults a year: per 100 km of line or cable, and per 100 of anything else."""

    bare_weather: _Rate = 0
    bare_other: _Rate = 0
    covered_weather: _Rate = 0
    covered_other: _Rate = 0
    cable_construction: _Rate = 0
    cable_digging: _Rate = 0
    cable_other: _Rate = 0
    substation_lightning: _Rate = 0
    substation_animals: _Rate = 0
    substation_other: _Rate = 0
    switch_animals: _Rate = 0
    switch_other: _Rate = 0
    other: _Rate = 0


class FaultEnvironmentFactors(Schema):
    field: _Factor = 1
    roadside: _Factor = 1
    normal_forest: _Factor = 1
    dense_forest: _Factor = 1.5


class FaultInspectionFactors(Schema):
    extended: _Factor = 1
    normal: _Factor = 1
    reduced: _Factor = 1


class FaultConstructionFactors(Schema):
    reliable: _Factor = 1
    normal: _Factor = 1
    poor: _Factor = 1


class FaultRateFactors(Schema):
    """For overhead lines. The first two multiply the weather rate, the last two the other rate."""

    environment: FaultEnvironmentFactors = FaultEnvironmentFactors()
    inspection: FaultInspectionFactors = FaultInspectionFactors()
    condition: Annotated[list[_Factor], Field(min_length=5, max_length=5)] = [1, 1, 1, 1, 1]
    """For the conditions 0 to 4."""
    construction: FaultConstructionFactors = FaultConstructionFactors()


class FaultSwitchingMinutes(Schema):
    """From the fault until supply is back by switching."""

    remote: _Minutes = 5
    mixed: _Minutes = 45
    """One remote and one manual operation, or manual isolation that needs no tie."""
    manual: _Minutes = 60

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.remote <= self.mixed <= self.manual:
            raise ValueError("the times must keep the order remote ≤ mixed ≤ manual")
        return self


class FaultRepairMinutes(Schema):
    """The mean time to repair of the faults that last under 5 hours."""

    cable: _Minutes
    transformer: _Minutes = 150
    """For substations."""
    other: _Minutes


class LongFaultClass(Schema):
    share: _Share
    """Of the faults within `long_fault_scope`."""
    mean_minutes: _Minutes


class LongFaultClasses(Schema):
    from_5_to_8_hours: LongFaultClass = LongFaultClass(share=0, mean_minutes=360)
    from_8_to_12_hours: LongFaultClass = LongFaultClass(share=0, mean_minutes=540)
    over_12_hours: LongFaultClass = LongFaultClass(share=0, mean_minutes=780)

    @model_validator(mode="after")
    def _within_their_limits(self) -> Self:
        for name, (low, high) in LONG_CLASSES.items():
            if not low <= (mean := getattr(self, name).mean_minutes) < high:
                raise ValueError(f"{name}: a mean of {mean:g} minutes lies outside the class")
        if sum(each.share for _, each in self) > 1 + 1e-9:
            raise ValueError("the shares add up to more than 1")
        return self


class FaultRateSet(Schema):
    """Fault rates by component and cause, with their factors and durations."""

    rates_per_100_per_year: FaultBaseRates
    factors: FaultRateFactors = FaultRateFactors()
    switching_minutes: FaultSwitchingMinutes = FaultSwitchingMinutes()
    repair_minutes: FaultRepairMinutes
    long_faults: LongFaultClasses = LongFaultClasses()
    long_fault_scope: Literal["all", "weather"] = "all"
    """Which faults can be long."""
    manual_reclosing_share: _Share = 0
    """Of the faults outside substations: cleared by hand in the manual switching time. Leave it at
    0 where the durations come from a log, which holds those faults already."""
    wear_share: _Share = 0.5
    """The share of a line's or cable's `other` rate that is wear. It is left out where the
    register predicts the wear. The shipped 0.5 is an assumption; estimate your own."""
    caveats: Annotated[list[Annotated[str, Field(max_length=500)]], Field(max_length=20)] = []
    """What anyone who uses the set should know."""
