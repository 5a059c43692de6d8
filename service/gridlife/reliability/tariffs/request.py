"""The request and result of the interruption-cost calculation."""

from typing import Annotated, Self

from pydantic import ConfigDict, Field, StrictBool, model_validator

from gridlife.engine.outages import Duration
from gridlife.engine.tariffs import DurationClasses
from gridlife.kit.schemas import Code, Moment, ParameterVersion, Schema, Warnings
from gridlife.reliability.tariffs.schemas import (
    LONGEST_HOURS,
    Minutes,
    Mix,
    TariffContent,
    TariffTerms,
    Timing,
)

Count = Annotated[int, Field(ge=0, le=10**8, strict=True)]


class TariffDurationClass(Schema):
    duration_minutes: Minutes
    probability: Annotated[float, Field(ge=0, le=1)]


class TariffWeibull(Schema):
    shape: Annotated[float, Field(ge=0.2, le=100)]
    scale_minutes: Annotated[float, Field(ge=0.001, le=LONGEST_HOURS * 60)]


class TariffFurtherInterruption(Schema):
    after_minutes: Minutes
    """How long supply was back before it."""
    duration_minutes: Minutes


class InterruptionCostRequest(TariffTerms):
    """One interruption. Give `group` or `mix`, and one of the three forms of duration."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "tariff": "no-2017",
                    "group": "household",
                    "reference_kw": 100,
                    "duration_minutes": 90,
                    "start": "2026-07-04T15:30:00+02:00",
                }
            ]
        }
    )

    tariff: Code = "no-2017"
    """A set under `/v1/parameters/tariffs`."""
    tariff_version: Annotated[int, Field(ge=1, le=2**31 - 1)] | None = None
    """The latest if absent."""
    tariff_content: TariffContent | None = None
    """In place of `tariff`: one that is not stored."""
    group: Code | None = None
    mix: Mix | None = None
    """Each group's share of `reference_kw`."""
    reference_kw: Annotated[float, Field(ge=0, le=1e8)]
    """The load that the tariff prices. For KILE it is the load that would have been lost at the
    group's reference time, not the actual or the average load."""
    duration_minutes: Minutes | None = None
    duration_classes: (
        Annotated[list[TariffDurationClass], Field(min_length=1, max_length=1000)] | None
    ) = None
    duration_weibull: TariffWeibull | None = None
    switching_minutes: Minutes | None = None
    """Switching restores supply after this time, if the interruption has not ended by then."""
    further_interruptions: Annotated[list[TariffFurtherInterruption], Field(max_length=100)] = []
    """Those that follow within the same disturbance."""
    start: Moment | None = None
    timing: Timing = "reference"
    """Without `start`: at the reference time, or averaged over a year's fault times."""
    notified: StrictBool = False
    customers: Count | Annotated[dict[Code, Count], Field(max_length=100)] | None = None
    """For the compensation: how many lose supply, in `group` or by group."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if (self.group is None) == (self.mix is None):
            raise ValueError("give either group or mix")
        if self.tariff_content and {"tariff", "tariff_version"} & self.model_fields_set:
            raise ValueError("give tariff or tariff_content, not both")
        if self.mix and isinstance(self.customers, int):
            raise ValueError("with a mix, give customers by group")
        if self.start and self.timing == "year_average":
            raise ValueError("give start or the timing year_average, not both")
        if self.month_weights and self.timing != "year_average":
            raise ValueError("month_weights needs the timing year_average")
        return self

    @model_validator(mode="after")
    def _one_duration(self) -> Self:
        forms = [self.duration_minutes, self.duration_classes, self.duration_weibull]
        if sum(form is not None for form in forms) != 1:
            raise ValueError("give one of duration_minutes, duration_classes and duration_weibull")
        if self.duration_minutes is None and (self.start or self.further_interruptions):
            raise ValueError("start and further_interruptions need duration_minutes")
        if self.further_interruptions and self.switching_minutes is not None:
            raise ValueError("give further_interruptions or switching_minutes, not both")
        if self.duration_classes:
            total = sum(each.probability for each in self.duration_classes)
            if abs(total - 1) > 1e-3:
                raise ValueError(f"the probabilities must sum to 1, not {total:g}")
        if self.spans()[-1][1] > LONGEST_HOURS:
            raise ValueError("the interruptions must end within 366 days")
        return self

    def spans(self) -> list[tuple[float, float]]:
        """When each interruption of known duration begins and ends, in hours from the start."""
        end = self.duration_minutes or 0
        if self.switching_minutes is not None:
            end = min(end, self.switching_minutes)
        spans = [(0.0, end / 60)]
        for further in self.further_interruptions:
            begin = end + further.after_minutes
            end = begin + further.duration_minutes
            spans.append((begin / 60, end / 60))
        return spans

    def distribution(self) -> DurationClasses | Duration | None:
        if self.duration_weibull:
            return Duration(self.duration_weibull.shape, self.duration_weibull.scale_minutes / 60)
        if classes := self.duration_classes:
            total = sum(each.probability for each in classes)
            return DurationClasses(
                [each.duration_minutes / 60 for each in classes],
                [each.probability / total for each in classes],
            )
        return None


class TariffGroupCost(Schema):
    """One group's part. Its cost is the load times the listed cost, the time factor, the notified
    factor and the price factor."""

    group: str
    reference_kw: float
    listed_cost_per_kw: float
    """Before any factor."""
    month_factor: float | None
    """This and the next two are given for a single interruption with a `start`."""
    day_factor: float | None
    hour_factor: float | None
    time_factor: float
    notified_factor: float
    cost: float
    compensation_per_customer: float | None
    """Null if it depends on an `annual_network_tariff` that was not given."""


class InterruptionCost(Schema):
    cost: float
    """Without compensation. For a distribution of durations, the expected cost."""
    compensation: float | None
    """Paid to the `customers`, if they were given. The price index does not apply to it."""
    currency: str
    price_year: int | None
    """Null with a `price_index`, or if the tariff names none."""
    price_factor: float
    groups: list[TariffGroupCost]
    tariff: ParameterVersion | None
    """Null for `tariff_content`."""
    warnings: Warnings
