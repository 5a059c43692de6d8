from typing import Annotated

from pydantic import Field

from gridlife.kit.schemas import Age, Schema, Warnings, Year

_Percent = Annotated[float, Field(ge=0, le=100.000001)]
_Count = Annotated[int, Field(ge=0, le=10**9)]


class RetirementAges(Schema):
    """Of retired assets. A spread needs two of them."""

    median_age_years: Age | None = None
    mean_age_years: Age | None = None
    """Not service life: it ignores the assets that still stand."""
    std_age_years: Age | None = None
    position_percent: _Percent | None = None
    """The share of the stock that is older than the mean age at retirement."""
    upper_points: _Percent | None = None
    """Percentage points gained by going one standard deviation younger."""
    lower_points: _Percent | None = None
    """Percentage points lost by going one standard deviation older."""


class RetirementYear(RetirementAges):
    """The stock at the start of a year, and what was retired during it."""

    year: Year
    in_service_count: _Count
    in_service_median_age_years: Age | None = None
    in_service_mean_age_years: Age | None = None
    retired_count: _Count


class RetirementBand(Schema):
    """Retirements fall between the ages that these percentages of the stock exceed."""

    upper_percent: float
    lower_percent: float


class RetirementAgeBin(Schema):
    from_age_years: int
    to_age_years: int
    """Both ages count."""
    count: int
    quantity: float | None
    normal_count: float | None
    """What a normal curve with the summary's mean and standard deviation puts here."""


class FirstYearBacklog(Schema):
    """The window's first year with retirements has far more than any later one."""

    year: int
    retired_count: int
    later_median_count: float
    excluded: bool


class PopulationStatistics(Schema):
    name: str
    unit: str | None
    first_year: int
    last_year: int
    excluded_years: list[int]
    """Shown under `years`, but in no other figure."""
    retired_count: int
    summary: RetirementAges
    """The unweighted mean of the yearly figures, over the years with retirements."""
    selection_band: RetirementBand | None
    pooled: RetirementAges
    """All retirements as one sample. Yearly rows give only its mean and standard deviation."""
    quantity_weighted: RetirementAges | None
    """Pooled, each asset weighing its length or other quantity."""
    first_year_backlog: FirstYearBacklog | None
    years: list[RetirementYear]
    histogram: list[RetirementAgeBin]


class RetirementResult(Schema):
    populations: list[PopulationStatistics]
    warnings: Warnings
