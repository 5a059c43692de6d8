"""The request and result of `calculations/paper-ageing`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gridlife.engine.paper import HOURS_PER_YEAR
from gridlife.kit.schemas import (
    Code,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Warnings,
    with_example,
)
from gridlife.transformers.life.parameters import AgeingConstants, Dp, Paper
from gridlife.transformers.life.schemas import HotSpot


class PaperPeriod(Schema):
    """A time at one temperature. Give `hours` or `years`."""

    hot_spot_c: HotSpot
    hours: Annotated[float, Field(gt=0, le=200 * HOURS_PER_YEAR)] | None = None
    years: Annotated[float, Field(gt=0, le=200)] | None = None
    condition: Code | None = None
    """If other than the request's."""
    constants: AgeingConstants | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if (self.hours is None) == (self.years is None):
            raise ValueError("give either hours or years")
        if self.condition and self.constants:
            raise ValueError("give condition or constants, not both")
        return self


class PaperAgeingRequest(Schema):
    """Give `hot_spot_c` for the life at one temperature, `history` for the DP reached, or both."""

    model_config = with_example(paper="kraft", condition="water_1.5", hot_spot_c=70)

    paper: Paper = "kraft"
    condition: Code | None = None
    """One of the parameters' `paper_conditions`, such as `dry` or `water_1.5`."""
    constants: AgeingConstants | None = None
    """Your own, in place of `condition`."""
    hot_spot_c: HotSpot | None = None
    """From the end of the history on."""
    history: Annotated[list[PaperPeriod], Field(max_length=100_000)] = []
    """Oldest first."""
    dp_start: Dp | None = None
    """The degree of polymerisation before the history. That of new paper if absent."""
    dp_end: Dp | None = None
    """At the end of life. The last of the parameters' `dp_limits` if absent."""
    parameters: ParameterChoice = ParameterChoice()
    """A set of the kind `transformer-life`."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.hot_spot_c is None and not self.history:
            raise ValueError("give hot_spot_c, history or both")
        if self.condition and self.constants:
            raise ValueError("give condition or constants, not both")
        return self


class DpBand(Schema):
    grade: int
    dp_from: float
    dp_to: float
    years: float
    """To pass through the whole band."""
    years_left: float
    """Of those, between `dp` and `dp_end`."""


class PaperHistory(Schema):
    years: float
    dp_after_period: list[float]
    life_used: float
    """The share of the way from `dp_start` to `dp_end`, in 1/DP. Above 1 it is passed."""
    end_reached_after_years: float | None


class PaperAgeing(Schema):
    """How far the paper has aged, and how long it has left. It is no probability of failure."""

    dp: float
    """After the history."""
    grade: int
    """Its band. A DP on a limit has the better grade; below the last it is 5."""
    dp_end: float
    remaining_years: float
    """Until `dp_end`: at `hot_spot_c`, or else at the history's mean rate of ageing."""
    bands: list[DpBand]
    """At the same rate."""
    constants: AgeingConstants | None
    """Those used with `hot_spot_c`."""
    history: PaperHistory | None
    parameters: list[ParameterVersion]
    warnings: Warnings
