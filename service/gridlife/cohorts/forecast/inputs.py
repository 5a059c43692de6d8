"""A forecast's frozen inputs. Lengths are all in one unit, and so are their prices and caps."""

from datetime import date

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast.request import BudgetQuestion, ForecastTarget, Strategy
from gridlife.kit.schemas import Notice, ParameterVersion, Schema
from gridlife.lifetimes.models.families import LifetimeSpec
from gridlife.lifetimes.models.schemas import GradeBands


class FrozenStock(Schema):
    installed_year: int
    quantity: float
    grade: int | None = None
    age_when_graded_years: float | None = None


class FrozenCohort(Schema):
    name: str
    unit: Unit
    replaced_by: str
    stock: list[FrozenStock]
    lifetime: LifetimeSpec
    optimistic_lifetime: LifetimeSpec | None
    pessimistic_lifetime: LifetimeSpec | None
    """Only if given outright; else the band follows from `band_shift_years`."""
    compared_lifetime: LifetimeSpec | None
    unit_cost: float | None
    crew_hours_per_unit: float | None
    repair_cost: float | None
    failures_per_unit_year: float | None
    new_failures_per_unit_year: float | None
    """Null if it is not known how new assets of this cohort fail."""
    failure_growth: float


class ForecastInputs(Schema):
    first_year: int
    horizon_years: int
    cohorts: list[FrozenCohort]
    band_shift_years: float | None
    strategies: list[Strategy]
    """Each has its `name`."""
    target: ForecastTarget | None
    """Has its `unit`, one of the cohorts'."""
    smallest_budget: BudgetQuestion | None
    discount_rate: float
    currency: str
    grade_bands: GradeBands | None
    """Present if grades are used."""
    cohort_set_name: str | None
    as_of: date | None
    parameters: list[ParameterVersion]
    warnings: list[Notice]
