"""A tariff's content, and how a request chooses one."""

from datetime import date
from itertools import pairwise
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from gridlife.kit.schemas import Code, Currency, Day, ParameterChoice, Schema, Text, Year

LONGEST_HOURS = 366 * 24
EVERYONE = "all"

Amount = Annotated[float, Field(ge=0, le=1e9)]
Factor = Annotated[float, Field(ge=0, le=100)]
Hours = Annotated[float, Field(ge=0, le=LONGEST_HOURS)]
Minutes = Annotated[float, Field(ge=0, le=LONGEST_HOURS * 60)]
IndexValue = Annotated[float, Field(ge=0.01, le=1e6)]
Timing = Literal["year_average", "reference"]


def _sums_to_one(shares: dict[str, float]) -> dict[str, float]:
    total = sum(shares.values())
    if abs(total - 1) > 1e-3:
        raise ValueError(f"the shares must sum to 1, not {total:g}")
    return {group: share / total for group, share in shares.items()}


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError("name a time zone such as Europe/Oslo") from None
    return name


def _real_date(text: str) -> str:
    date.fromisoformat(f"2000-{text}")
    return text


Mix = Annotated[
    dict[Code, Annotated[float, Field(ge=0, le=1)]],
    Field(min_length=1, max_length=100),
    AfterValidator(_sums_to_one),
]
"""Each customer group's share of the load."""
MonthAndDay = Annotated[str, StringConstraints(pattern=r"^\d\d-\d\d$"), AfterValidator(_real_date)]


class TariffBracket(Schema):
    """From `from_minutes` until the next bracket: `per_kw + per_kwh · (hours − shift_hours)`."""

    from_minutes: Minutes
    per_kw: Amount
    per_kwh: Amount = 0
    shift_hours: Hours = 0

    @model_validator(mode="after")
    def _not_negative(self) -> Self:
        if self.per_kw + self.per_kwh * (self.from_minutes / 60 - self.shift_hours) < 0:
            raise ValueError("the cost is negative where the bracket starts; lower shift_hours")
        return self


class TariffDayFactors(Schema):
    weekday: Factor = 1
    saturday: Factor = 1
    sunday_or_holiday: Factor = 1


class TariffGroup(Schema):
    """A customer group's cost per kW: `brackets`, or the line `per_kw + per_kwh · hours`."""

    brackets: Annotated[list[TariffBracket], Field(min_length=1, max_length=50)] | None = None
    per_kw: Amount | None = None
    per_kwh: Amount | None = None
    reference_time: Text | None = None
    """When the load that the group pays for is measured."""
    month_factors: Annotated[list[Factor], Field(min_length=12, max_length=12)] = [1.0] * 12
    """January first."""
    day_factors: TariffDayFactors = TariffDayFactors()
    hour_factors: Annotated[list[Factor], Field(min_length=24, max_length=24)] = [1.0] * 24
    """In local time; the first is for 00:00 to 01:00."""
    notified_factor: Factor = 1

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.brackets is None) == (self.per_kw is None and self.per_kwh is None):
            raise ValueError("give either brackets, or per_kw and per_kwh")
        starts = [bracket.from_minutes for bracket in self.brackets or []]
        if starts and (starts[0] != 0 or any(a >= b for a, b in pairwise(starts))):
            raise ValueError("the brackets' from_minutes must start at 0 and rise")
        return self


class TariffCompensationStep(Schema):
    """What is added to a customer's payment once the interruption has lasted `from_hours`."""

    from_hours: Hours
    limit_included: bool = False
    """Whether exactly `from_hours` is enough."""
    amount: Amount = 0
    """With a `share_of_network_tariff`, the larger of the two is paid."""
    share_of_network_tariff: Factor = 0
    """Of what the customer pays for the network in a year; 0.125 is 12.5 %."""
    amount_per_hour: Amount = 0
    """For all time beyond `from_hours`, pro rata."""


class TariffCompensation(Schema):
    """What each customer is paid for a long interruption: the sum of the steps reached."""

    steps: Annotated[list[TariffCompensationStep], Field(min_length=1, max_length=50)]
    cap_share_of_network_tariff: Factor | None = None
    cap_per: Literal["interruption", "year"] = "interruption"
    paid_when_notified: bool = True
    restored_after_hours: Hours = 0
    """Interruptions with less supply than this between them count as one."""
    starts_unbroken: bool = False
    """They count as one only from an interruption that earns a payment by itself."""


class TariffHolidays(Schema):
    """The days that are priced as Sundays."""

    dates: Annotated[list[MonthAndDay], Field(max_length=50)] = []
    """Month and day, as `05-17`."""
    days_from_easter: Annotated[
        list[Annotated[int, Field(ge=-80, le=200)]], Field(max_length=50)
    ] = []
    """Easter Sunday is 0."""


class TariffContent(Schema):
    """What interruptions cost the company, by customer group."""

    currency: Currency = "NOK"
    price_year: Year | None = None
    price_indices: Annotated[dict[Year, IndexValue], Field(max_length=400)] = {}
    """The price index by year, for choosing another `price_year`."""
    valid_from_date: Day | None = None
    valid_to_date: Day | None = None
    source: Text | None = None
    priced_load: Literal["reference", "average"] | None = None
    """Which of a load point's loads is priced. If absent: `average` when all groups are linear."""
    time_zone: Annotated[str, Field(max_length=60), AfterValidator(_known_zone)] = "Europe/Oslo"
    holidays: TariffHolidays = TariffHolidays()
    groups: Annotated[dict[Code, TariffGroup], Field(max_length=100)] = {}
    compensation: Annotated[dict[Code, TariffCompensation], Field(max_length=100)] = {}
    """By group; `all` is for every group that has no rule of its own."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.groups and not self.compensation:
            raise ValueError("give groups, compensation or both")
        strangers = set(self.compensation) - set(self.groups) - {EVERYONE}
        if self.groups and strangers:
            raise ValueError(f"compensation names unknown groups: {', '.join(sorted(strangers))}")
        if (
            self.valid_from_date
            and self.valid_to_date
            and self.valid_to_date < self.valid_from_date
        ):
            raise ValueError("valid_to_date is before valid_from_date")
        if self.priced_load is None:
            linear = all(group.brackets is None for group in self.groups.values())
            self.priced_load = "average" if linear else "reference"
        return self


class TariffPriceIndex(Schema):
    """Two values of one index series. Costs are multiplied by `current / base`."""

    base: IndexValue
    """In the tariff's price year."""
    current: IndexValue


class TariffTerms(Schema):
    """The price level and circumstances in which a tariff is applied."""

    price_index: TariffPriceIndex | None = None
    price_year: Year | None = None
    """In place of `price_index`: a year in the tariff's `price_indices`."""
    month_weights: (
        Annotated[list[Annotated[float, Field(ge=0, le=1e9)]], Field(min_length=12, max_length=12)]
        | None
    ) = None
    """For `year_average`: each month's faults, as counts or shares. Even over time if absent."""
    annual_network_tariff: Amount | Annotated[dict[Code, Amount], Field(max_length=100)] | None = (
        None
    )
    """What one customer pays for the network in a year: one figure, or by group (`all` for the
    rest). Compensation may be a share of it, or capped by it."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.price_index and self.price_year:
            raise ValueError("give price_index or price_year, not both")
        if self.month_weights and not any(self.month_weights):
            raise ValueError("month_weights cannot all be 0")
        return self


class TariffChoice(TariffTerms, ParameterChoice):
    """Which tariff an analysis prices interruptions by, and on what terms."""

    name: Code = "no-2017"
    timing: Timing = "year_average"
    """Average the month, day and hour factors over a year's fault times, or leave them out."""
