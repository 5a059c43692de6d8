"""When to act, and at what price or failure level an alternative breaks even.

All of it is exact, as `mean_saving` is. Years count from today, which is year 0.
"""

from typing import Annotated, Literal

from pydantic import Field

from gridlife.kit.schemas import Name, Schema

FailureScales = Annotated[list[Annotated[float, Field(ge=0, le=1000)]], Field(max_length=50)]


class TimingRequest(Schema):
    """Asks what each alternative saves if it starts in another year."""

    latest_start_year: Annotated[int, Field(ge=1, le=199)] | None = None
    """Every year from 0 to this one is tried. If absent, ten years past the planned start, or as
    many as the horizon allows."""
    alternatives: Annotated[list[Name], Field(min_length=1, max_length=101)] | None = None
    """Those to move. If absent, all but the baseline and the reference."""


class TimingYear(Schema):
    """The alternative with its first one-off action in this year, and the others moved along."""

    start_year: int
    saving: float
    """Against the reference, which is not moved."""
    failures: float
    """Expected within the horizon."""
    cost_of_waiting: float
    """The saving of a start in year 0, less this one. Negative where waiting gains."""
    cost_of_waiting_one_more_year: float | None
    """This saving less the next year's. Null for the last year tried."""


class AlternativeTiming(Schema):
    """When to carry out an alternative. The figures are null unless `status` is `calculated`."""

    status: Literal["calculated", "nothing_to_move", "ready_made_series", "spreadsheet_method"]
    planned_start_year: int | None = None
    """As in the request."""
    best_year: int | None = None
    """With the highest saving, even if that is a loss; the earliest of equals."""
    best_saving: float | None = None
    best_is_last_tried: bool = False
    """If so, a later year may be better still."""
    best_drops_actions: int = 0
    """One-off actions that `best_year` moves past the horizon, where they are not paid for."""
    first_paying_year: int | None = None
    """The earliest start with a saving above 0. Null where no year tried has one."""
    cost_of_waiting_one_year: float | None = None
    """The saving as planned, less that of starting a year later. Negative where waiting gains."""
    grade_5_waiting: int = 0
    """Components of grade 5 that are left in place today if the start is later. With any, a later
    `best_year` is a matter of money alone, and no advice to wait."""
    years: list[TimingYear] = []


class BreakEvenPrice(Schema):
    """The price at which the saving is 0, with all else unchanged. It pays at any lower price."""

    status: Literal["found", "no_price_pays", "no_cost"]
    """`no_price_pays`: it loses even if free. `no_cost`: the price does not move the saving."""
    price: float
    """As given, at its mean and in today's prices. For a recurring action, all its rounds."""
    present_value: float
    """Of the price, net of residual value."""
    factor: float | None
    """On the price."""
    break_even_price: float | None


class BreakEvenActionPrice(BreakEvenPrice):
    """The same for one price alone."""

    action: int | None
    """Its index in the alternative's `actions`; null for the plain `investment`."""
    name: str | None


class BreakEvenFailureLevel(Schema):
    """The factor on the expected failures, of every kind, at which the saving is 0."""

    status: Literal["found", "pays_at_any_level", "pays_at_no_level", "no_effect"]
    """`no_effect`: the failure level does not move the saving."""
    factor: float | None
    pays_when: Literal["below", "above"] | None
    """On which side of `factor` there is a saving."""


class BreakEvenScaledSaving(Schema):
    """The saving at one of the request's `failure_scales`."""

    scale: float
    alternative_only: float
    both_sides: float


class BreakEven(Schema):
    """How far prices or failures may be off before the alternative equals the reference."""

    price: BreakEvenPrice
    """All its prices by one factor; `price` is their sum."""
    prices: list[BreakEvenActionPrice]
    failures_alternative_only: BreakEvenFailureLevel
    """The reference's failures stay: for doubt about how well the measure works."""
    failures_both_sides: BreakEvenFailureLevel
    """The reference's are scaled too: for doubt about the lifetimes and failure rates."""
    at_failure_scales: list[BreakEvenScaledSaving]
