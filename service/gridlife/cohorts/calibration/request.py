"""What a calibration is asked, and what its job freezes."""

from itertools import pairwise
from typing import Annotated, Literal, Self
from uuid import UUID

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from gridlife.engine.arrays import Floats
from gridlife.engine.retirement import DEFAULT_BAND
from gridlife.kit.schemas import Name, Notice, ParameterChoice, Schema, Year
from gridlife.lifetimes.models.families import LifetimeSpec

MAX_ASSETS = 200_000
MAX_DRAWS = 20_000_000
"""Of assets in service × replications."""

Quantity = Annotated[float, Field(ge=1e-6, le=1e9)]
Percent = Annotated[float, Field(ge=0, le=100)]


class CalibrationAsset(Schema):
    """One asset in service."""

    installed_year: Year
    quantity: Quantity = 1


class CalibrationRetirement(Schema):
    """One retired asset: give its two years, or its age alone."""

    installed_year: Year | None = None
    retired_year: Year | None = None
    age_years: Annotated[int, Field(ge=0, le=400)] | None = None
    """Enough to calibrate, but maximum likelihood and Kaplan-Meier need the years."""
    quantity: Quantity = 1

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        years = (self.installed_year, self.retired_year)
        if years.count(None) != (0 if self.age_years is None else 2):
            raise ValueError("give either installed_year and retired_year, or age_years")
        if self.age < 0:
            raise ValueError("retired_year is before installed_year")
        return self

    @property
    def age(self) -> int:
        if self.installed_year is not None and self.retired_year is not None:
            return self.retired_year - self.installed_year
        return self.age_years or 0


class CalibrationRate(Schema):
    from_year: Year
    percent_per_year: Annotated[float, Field(gt=0, le=100)]
    """Of the quantity in service at the start of `first_year`: 1 takes a hundred years."""


class CalibrationOptions(Schema):
    rates: Annotated[list[CalibrationRate], Field(min_length=1, max_length=200)]
    """The renewal rate, in rising years. The first holds in `first_year`, the last for ever."""
    rate_change: Literal["steps", "linear"] = "steps"
    """Whether a rate holds until the next, or moves evenly towards it."""
    upper_percent: Percent = DEFAULT_BAND.upper_percent
    """The young edge of the selection band: this share of the assets is older."""
    lower_percent: Percent = DEFAULT_BAND.lower_percent
    """The old edge of the selection band: this share of the assets is older."""
    replications: Annotated[int, Field(ge=1, le=1000)] = 100
    max_years: Annotated[int, Field(ge=1, le=5000)] = 2000
    """Rates that take longer to retire the whole cohort are refused."""
    observed_from_year: Year | None = None
    """The first year in which all retirements were recorded; earlier ones are left out.

    If absent, the year of the first recorded retirement.
    """
    family: Literal["herz", "weibull", "gamma"] = "herz"
    """Of the maximum-likelihood estimate. The calibrated curve is always Herz."""
    resistance_time_years: Annotated[float, Field(ge=0, le=400)] | None = None
    """Fixes c in a Herz maximum-likelihood estimate."""
    expert: LifetimeSpec | None = None
    """A curve to show beside the others. If absent, a stored cohort's lifetime or model."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.lower_percent >= self.upper_percent:
            raise ValueError("lower_percent must be below upper_percent")
        if any(a.from_year >= b.from_year for a, b in pairwise(self.rates)):
            raise ValueError("each from_year of rates must be later than the one before")
        if self.resistance_time_years is not None and self.family != "herz":
            raise ValueError("resistance_time_years needs the family herz")
        return self

    def yearly_rates(self, first_year: int) -> Floats:
        """The share to retire in each of `max_years` years."""
        years = first_year + np.arange(self.max_years)
        starts = np.array([rate.from_year for rate in self.rates])
        shares = np.array([rate.percent_per_year / 100 for rate in self.rates])
        if self.rate_change == "linear":
            return np.asarray(np.interp(years, starts, shares))
        return shares[np.searchsorted(starts, years, side="right") - 1]


class CalibrationParameters(Schema):
    lifetime_models: ParameterChoice = ParameterChoice()
    """Gives `expert` for a stored cohort of one kind and material that has no lifetime."""


class CohortCalibrationRequest(CalibrationOptions):
    """One cohort: a stored one by `cohort_set_id` and `cohort`, or `in_service` and `retired`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "cohort": "Grey cast iron",
                    "unit": "m",
                    "first_year": 2020,
                    "in_service": [
                        {"installed_year": year, "quantity": 100} for year in range(1950, 1974, 2)
                    ],
                    "retired": [
                        {"installed_year": 1950, "retired_year": 2005, "quantity": 100},
                        {"installed_year": 1960, "retired_year": 2015, "quantity": 150},
                    ],
                    "observed_from_year": 2000,
                    "rates": [
                        {"from_year": 2020, "percent_per_year": 1.2},
                        {"from_year": 2030, "percent_per_year": 1.6},
                    ],
                    "seed": 1,
                }
            ]
        }
    )

    cohort_set_id: UUID | None = None
    cohort: Name | None = None
    """The cohort's name in the set; for inline assets, a name for the report."""
    unit: Name | None = None
    """Of inline quantities, such as m or piece. With `piece`, a quantity of 200 is 200 assets."""
    in_service: Annotated[list[CalibrationAsset], Field(max_length=MAX_ASSETS)] | None = None
    """The assets in service at the start of `first_year`, one by one."""
    retired: Annotated[list[CalibrationRetirement], Field(max_length=MAX_ASSETS)] = []
    first_year: Year | None = None
    """The first simulated year; the records count up to its start. This year if absent."""
    seed: Annotated[int, Field(ge=0, le=2**63 - 1)] | None = None
    """Drawn and recorded if absent."""
    parameters: CalibrationParameters = CalibrationParameters()

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.cohort_set_id is None) == (self.in_service is None):
            raise ValueError("give either cohort_set_id and cohort, or in_service")
        if self.cohort_set_id and self.cohort is None:
            raise ValueError("name the cohort of the set in cohort")
        if self.cohort_set_id and (self.retired or self.unit):
            raise ValueError("a stored cohort takes retired and unit from the register")
        return self


class CalibrationInputs(CalibrationOptions):
    cohort_set_id: UUID | None
    cohort: str | None
    unit: str | None
    first_year: int
    seed: int
    installed_years: list[int]
    """Of the assets in service, as is `quantities`."""
    quantities: list[float]
    retired: list[CalibrationRetirement]
    warnings: list[Notice]
