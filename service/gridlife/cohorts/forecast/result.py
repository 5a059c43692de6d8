"""What a cohort forecast answers."""

from typing import Literal

from gridlife.assets.catalogue.schemas import Unit
from gridlife.kit.schemas import ParameterVersion, Schema, Warnings


class ForecastYear(Schema):
    """One year. A figure is null if it would add unlike units, or if its inputs are missing."""

    year: int
    need: float | None
    """The quantity that falls due, `re_renewal` included."""
    re_renewal: float | None
    """The part of the need that was itself installed during the forecast."""
    renewed: float | None
    backlog: float | None
    """Due but still in service at the end of the year."""
    stock: float | None
    """In service at the start of the year."""
    original_stock: float | None
    """The part of `stock` that stood before the forecast."""
    renewal_rate_percent: float | None
    """`need` as a share of `stock`."""
    mean_age_years: float | None
    mean_residual_life_years: float | None
    """At the start of the year. The backlog counts with no life left."""
    failures: float | None
    failures_per_unit_year: float | None
    """Failures a year: per km of a length (also one in m), or per piece."""
    renewal_cost: float | None
    repair_cost: float | None
    cost: float | None
    """Renewals and repairs, in today's prices."""
    crew_hours: float | None
    """Of the renewals."""


class UnitTotal(Schema):
    """All the cohorts that share a unit."""

    unit: Unit
    quantity: float
    years: list[ForecastYear]
    total_need: float
    peak_year: int
    peak_need: float
    end_backlog: float
    end_mean_residual_life_years: float
    """After the last year's renewals."""
    first_year_under_target: int | None
    """The first year with a failure rate below the target; null if none, or without a target."""


class CohortForecast(Schema):
    """One cohort. Renewals and their cost are booked to the cohort that is taken out."""

    name: str
    unit: Unit
    replaced_by: str
    quantity: float
    """At the start of the forecast."""
    mean_life_years: float
    t50_years: float
    t10_years: float
    years: list[ForecastYear]


class Projection(Schema):
    """The whole stock through the years."""

    years: list[ForecastYear]
    totals: list[UnitTotal]
    """One for pieces and one for lengths, as far as there are any."""
    present_value: float | None
    """Of `cost`, at the start of the first year. Read it beside the end backlog."""


class Band(Projection):
    """The forecast on other curves. Bands can cross: they are no minimum and maximum."""

    name: Literal["optimistic", "pessimistic"]
    cohorts: list[CohortForecast]


class StrategyOutcome(Projection):
    name: str
    kind: Literal["follow_curves", "do_nothing", "capped"]
    quantity_per_year: float | None
    """The cap, in the result's `unit`."""
    budget_per_year: float | None


class ForecastDifference(Schema):
    year: int
    unit: Unit
    need: float
    compared_need: float
    difference: float
    """`compared_need` less `need`."""
    ratio: float | None
    """`compared_need` over `need`."""


class ForecastComparison(Projection):
    """The forecast on each cohort's `compared_lifetime`."""

    cohorts: list[CohortForecast]
    differences: list[ForecastDifference]


class SmallestBudget(Schema):
    """The smallest cap, the same in every year, that holds the target."""

    status: Literal["found", "unreachable"]
    budget_per_year: float | None
    quantity_per_year: float | None
    from_year: int
    unit: Unit
    """Of the cohorts that the target is for, and of its backlog."""
    highest_failures_per_unit_year: float | None
    """From `from_year` on, under `outcome`."""
    highest_backlog: float
    outcome: StrategyOutcome
    """With that cap; or, if none holds the target, when all that falls due is renewed."""


class ForecastResult(Projection):
    """`years`, `totals` and `cohorts` hold what happens if all that falls due is renewed."""

    first_year: int
    horizon_years: int
    unit: Unit | None
    """Of the quantities in `years`; null if there are both pieces and lengths: see `totals`."""
    currency: str
    discount_rate: float
    cohorts: list[CohortForecast]
    bands: list[Band]
    strategies: list[StrategyOutcome]
    smallest_budget: SmallestBudget | None
    comparison: ForecastComparison | None
    parameters: list[ParameterVersion]
    warnings: Warnings
