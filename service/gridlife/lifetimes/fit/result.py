"""What a fit answers."""

from typing import Literal

from gridlife.engine.fitting import Family, Refusal
from gridlife.kit.schemas import Schema, Warnings
from gridlife.lifetimes.fit.population import PopulationAccount
from gridlife.lifetimes.models.schemas import LifetimeSpec
from gridlife.lifetimes.models.uncertainty import ParameterUncertainty

FitStatus = Literal["fitted", "no_usable_fit"]


class FittedValue(Schema):
    """An estimate and its confidence interval. A limit is null where there is none."""

    estimate: float | None
    low: float | None
    high: float | None
    standard_error: float | None = None


class CovariateEffect(Schema):
    name: str
    coefficient: FittedValue
    """The logarithm of the hazard ratio."""
    hazard_ratio: FittedValue
    """What one more unit of the covariate multiplies the hazard by."""
    value: float
    """For which `lifetime`, `survival` and the lives are given."""


class FamilyScore(Schema):
    """A family's fit to the records alone, with no prior."""

    family: Family
    status: FitStatus
    reason_code: Refusal | None = None
    reason: str | None = None
    parameters: dict[str, float] | None = None
    log_likelihood: float | None = None
    aic: float | None = None
    aic_above_best: float | None = None
    """Under 2 the records do not tell the families apart."""
    median_years: float | None = None


class SurvivalAtAge(Schema):
    age_years: float
    fitted: FittedValue | None
    kaplan_meier: float | None
    """Given survival to `evidence.youngest_years`; null outside the ages observed."""
    expert: float | None


class KaplanMeierStep(Schema):
    age_years: float
    survival: float
    low: float | None
    high: float | None
    at_risk: float


class FailuresByAge(Schema):
    from_years: float
    to_years: float
    unit_years: float
    failures: float
    """One dated only to a wide span is shared among its ages, as the fitted curve has it."""
    expected: float | None
    expected_by_expert: float | None


class FitEvidence(Schema):
    source: Literal["inline", "table", "register"]
    units: float
    failures: float
    interval_failures: float
    """Those of the failures whose age is known only to an interval."""
    late_entries: float
    """Units not watched from new."""
    unit_years: float
    youngest_years: float
    oldest_years: float


class LifetimeFitResult(Schema):
    status: FitStatus
    family: Family
    reason_code: Refusal | None = None
    reason: str | None = None
    """Why there is no usable fit."""
    parameters: dict[str, float] | None = None
    """`shape` and `scale` in years, or Herz's `a`, `b` and `c`. Where covariates are 0."""
    confidence: float
    intervals: dict[str, FittedValue] = {}
    """Of each parameter."""
    covariates: list[CovariateEffect] = []
    log_likelihood: float | None = None
    aic: float | None = None
    """Null with a prior."""
    used_prior: bool = False
    mean_years: FittedValue | None = None
    median_years: FittedValue | None = None
    p10_years: FittedValue | None = None
    """The age by which a tenth have failed."""
    lifetime: LifetimeSpec | None = None
    """The curve as other analyses take it."""
    uncertainty: ParameterUncertainty | None = None
    expert: LifetimeSpec | None = None
    comparison: list[FamilyScore] = []
    """Best first."""
    curve: list[SurvivalAtAge]
    """At an even series of ages, for plotting."""
    survival: list[SurvivalAtAge]
    """At the `ages_years` asked for."""
    kaplan_meier: list[KaplanMeierStep]
    """A step at each age of failure; of more than 2,000, an even selection."""
    failures_by_age: list[FailuresByAge]
    evidence: FitEvidence
    account: PopulationAccount | None = None
    """For a population."""
    warnings: Warnings
