"""What a calibration answers."""

from typing import Literal

from gridlife.kit.schemas import Schema, Warnings
from gridlife.lifetimes.models.families import HerzLifetime, LifetimeSpec


class ReplicatedFigure(Schema):
    """Over the replications. It shows the chance in the draws, not how well the life is known."""

    median: float
    p10: float
    p90: float


class CalibrationInterval(Schema):
    """An estimate with its 90 % confidence interval."""

    estimate: float
    low: float
    high: float


class CalibrationLeastSquares(Schema):
    lifetime: HerzLifetime
    """Nearest to the median curve, with c at the median t100 and a ≥ 0."""
    r_squared: float
    replications_fitted: int
    a: ReplicatedFigure | None
    """Over each replication's own fit, as are the next two."""
    b_per_year: ReplicatedFigure | None
    replication_r_squared: ReplicatedFigure | None


class CalibrationLikelihood(Schema):
    """The estimate from the records alone, weighted by quantity. No rate enters it."""

    status: Literal["fitted", "no_usable_fit"]
    reason_code: str | None = None
    reason: str | None = None
    lifetime: LifetimeSpec | None = None
    t50_years: CalibrationInterval | None = None
    t10_years: CalibrationInterval | None = None
    log_likelihood: float | None = None


class CalibrationKaplanMeier(Schema):
    """Its curve is conditional on reaching `from_age_years`."""

    from_age_years: float
    to_age_years: float
    t50_years: float | None
    """Null where the curve does not fall that far, as is `t10_years`."""
    t10_years: float | None


class CalibrationPoint(Schema):
    """The share of the quantity that reaches an age, by each curve."""

    age_years: int
    simulated: ReplicatedFigure
    """G: recorded and simulated retirements together."""
    historical: float | None
    """Recorded retirements alone. It ignores the survivors, so it understates life."""
    calibrated: float | None
    """By the result's `lifetime`."""
    least_squares: float | None
    maximum_likelihood: CalibrationInterval | None
    kaplan_meier: CalibrationInterval | None
    """Null at ages outside those observed."""
    expert: float | None


class CalibrationYear(Schema):
    year: int
    requested_percent: float
    achieved_percent: ReplicatedFigure
    """Of the initial quantity."""
    mean_achieved_percent: float
    """Sums to 100 over the years, which the medians need not."""
    retired_count: ReplicatedFigure


class CalibrationStock(Schema):
    count: int
    quantity: float


class CohortCalibrationResult(Schema):
    status: Literal["calibrated", "no_usable_curve"]
    reason: str | None
    """Why no Herz curve passes through the three ages. `curve` is given all the same."""
    lifetime: HerzLifetime | None
    """The three median ages, ready to be a cohort's `lifetime` in a forecast."""
    t100_years: ReplicatedFigure
    t50_years: ReplicatedFigure
    t10_years: ReplicatedFigure
    least_squares: CalibrationLeastSquares | None
    maximum_likelihood: CalibrationLikelihood
    kaplan_meier: CalibrationKaplanMeier | None
    expert: LifetimeSpec | None
    cohort: str | None
    unit: str | None
    first_year: int
    observed_from_year: int | None
    in_service: CalibrationStock
    retired: CalibrationStock
    simulated_share: float
    """The share of the quantity behind the curve whose retirement is simulated, not recorded."""
    years_simulated: ReplicatedFigure
    replications: int
    seed: int
    curve: list[CalibrationPoint]
    years: list[CalibrationYear]
    warnings: Warnings
    """Always begins with `circular`."""
