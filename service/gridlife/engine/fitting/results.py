"""What a fit takes besides records, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.lifetimes import Lifetime

Family = Literal["weibull", "gamma", "herz"]
Refusal = Literal[
    "no_failures",
    "single_failure",
    "all_times_equal",
    "no_exposure",
    "collinear_covariates",
    "separation",
    "covariates_far_from_zero",
    "shape_at_boundary",
    "flat_likelihood",
    "failure_before_resistance_time",
]
CautionCode = Literal[
    "few_failures",
    "wide_interval",
    "extrapolated",
    "no_young_units",
    "falling_hazard",
    "prior_conflict",
    "resistance_time_estimated",
    "quantity_weighted",
]
Curve = Callable[[Floats, Floats | None], Lifetime]
"""The lifetime for given working parameters and covariates (None: the records' means)."""


@dataclass(frozen=True)
class Prior:
    """An expert's curve, of any family, and how far off it may be.

    The expert is 90 % sure that the median life is right within `median_factor` either way, and
    the spread, ln(median / 10th percentile), within `spread_factor`. For a Weibull curve that is
    the factor on the shape. With covariates the curve is that of the records' mean covariates.
    """

    lifetime: Lifetime
    median_factor: float = 2.0
    spread_factor: float = 1.5

    def __post_init__(self) -> None:
        if not (self.median_factor > 1 and self.spread_factor > 1):
            raise ValueError("A prior's factors must be above 1.")


@dataclass(frozen=True)
class NoUsableFit:
    code: Refusal
    reason: str


@dataclass(frozen=True)
class Caution:
    code: CautionCode
    message: str


@dataclass(frozen=True)
class Interval:
    estimate: float
    low: float
    high: float
    standard_error: float | None
    """None for Herz's c, which is fixed or has a one-sided interval."""


@dataclass(frozen=True, eq=False)
class Band:
    estimate: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Fit:
    family: Family
    level: float
    """The confidence level of every interval and band."""
    parameters: dict[str, Interval]
    """shape and scale, or a, b and c. With covariates: where all of them are 0."""
    coefficients: dict[str, Interval]
    """For each covariate, ln(hazard ratio) per unit."""
    working: Floats
    """ln shape, ln scale, then the coefficients; for Herz ln(1 + a), ln b."""
    covariance: Floats
    """Of `working`."""
    log_likelihood: float
    """Of the records alone, also where there is a prior."""
    aic: float | None
    """None with a prior, as the likelihood is then not at its maximum."""
    failures: float
    cautions: tuple[Caution, ...]
    curves: tuple[Curve, ...]
    """The fitted curve; then, if Herz's c was estimated, the one with c at its lower limit."""

    @property
    def lifetime(self) -> Lifetime:
        """The fitted curve; with covariates, at the records' means."""
        return self.lifetime_for(None)

    def lifetime_for(self, covariates: Sequence[float] | Floats | None) -> Lifetime:
        return self.curves[0](self.working, _point(covariates))

    def covariance_for(self, covariates: Sequence[float] | Floats | None = None) -> Floats:
        """The 2 × 2 covariance of the working parameters of `lifetime_for(covariates)`."""
        if not self.coefficients:
            return self.covariance

        def own(working: Floats) -> Floats:
            curve = vars(self.curves[0](working, _point(covariates)))
            pair: Floats = np.array([curve["shape"], curve["scale"]])
            return np.log(pair)

        slopes = jacobian(own, self.working)
        covariance: Floats = slopes @ self.covariance @ slopes.T
        return covariance

    def quantiles(
        self, probability: Floats, covariates: Sequence[float] | Floats | None = None
    ) -> Band:
        """The ages by which these shares have failed."""
        return self._band(lambda curve: curve.quantile(probability), covariates)

    def mean(self, covariates: Sequence[float] | Floats | None = None) -> Interval:
        band = self._band(lambda curve: np.array([curve.mean]), covariates)
        return Interval(float(band.estimate[0]), float(band.low[0]), float(band.high[0]), None)

    def survival(self, age: Floats, covariates: Sequence[float] | Floats | None = None) -> Band:
        """The curve from new, with pointwise limits."""
        hazard = self._band(lambda curve: -curve.log_survival(age), covariates)
        return Band(np.exp(-hazard.estimate), np.exp(-hazard.high), np.exp(-hazard.low))

    def _band(
        self, positive: Callable[[Lifetime], Floats], covariates: Sequence[float] | Floats | None
    ) -> Band:
        """The delta method on the logarithm, and the envelope over the curves."""
        z = special.ndtri((1 + self.level) / 2)
        point = _point(covariates)

        def band(curve: Curve) -> Band:
            def logarithm(working: Floats) -> Floats:
                return np.log(np.clip(positive(curve(working, point)), 1e-300, 1e300))

            slopes = jacobian(logarithm, self.working)
            error = np.sqrt(np.maximum(np.sum(slopes @ self.covariance * slopes, axis=1), 0))
            value, factor = positive(curve(self.working, point)), np.exp(np.minimum(z * error, 600))
            return Band(value, value / factor, value * factor)

        with np.errstate(over="ignore"):
            bands = [band(curve) for curve in self.curves]
        low, high = np.min([b.low for b in bands], axis=0), np.max([b.high for b in bands], axis=0)
        return Band(bands[0].estimate, low, high)


def jacobian(function: Callable[[Floats], Floats], at: Floats, step: float = 1e-6) -> Floats:
    """Central differences: a row for each output, a column for each input."""
    moves = step * np.eye(len(at))
    return np.stack([(function(at + d) - function(at - d)) / (2 * step) for d in moves], axis=1)


def _point(covariates: Sequence[float] | Floats | None) -> Floats | None:
    return None if covariates is None else np.asarray(covariates, dtype=float)
