"""A lifetime from experts' estimates, by matching their pooled mean and spread."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, ValidationError, model_validator

from gridlife.engine.lifetimes import Gamma, Weibull
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Name, Notice, Schema, Warnings
from gridlife.lifetimes.models.notices import falling_hazard, notice
from gridlife.lifetimes.models.schemas import LifetimeSpec, spec_of

Years = Annotated[float, Field(ge=0.01, le=1000)]

_SPREADS = (0.005, 4)
"""The ratios of standard deviation to mean outside which no family has an accepted shape."""


class ExpertEstimate(Schema):
    """The shortest, the usual and the longest life that one expert expects."""

    name: Name | None = None
    min_years: Annotated[float, Field(ge=0, le=1000)]
    normal_years: Years
    max_years: Years

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.min_years <= self.normal_years <= self.max_years:
            raise ValueError("normal_years must lie from min_years to max_years")
        return self


class ExpertLifetimeRequest(Schema):
    """Either `estimates`, or a life's `mean_years` and `std_years`."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "estimates": [
                        {"min_years": 40, "normal_years": 60, "max_years": 80},
                        {"min_years": 50, "normal_years": 70, "max_years": 90},
                    ]
                }
            ]
        }
    )

    family: Literal["weibull", "gamma"] = "weibull"
    estimates: Annotated[list[ExpertEstimate], Field(min_length=1, max_length=200)] | None = None
    mean_years: Years | None = None
    std_years: Years | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        moments = [self.mean_years, self.std_years]
        if moments.count(None) != (2 if self.estimates else 0):
            raise ValueError("give either estimates, or both mean_years and std_years")
        return self


class ExpertLifetime(Schema):
    """A lifetime that rests on opinion, not on failures."""

    lifetime: LifetimeSpec
    """Accepted wherever a lifetime is."""
    mean_years: float
    """Of all the estimates' figures together, and of the lifetime."""
    std_years: float
    """Of all the estimates' figures together, as a population."""
    p10_years: float
    """The age by which one in ten has failed."""
    p50_years: float
    p90_years: float
    warnings: Warnings


def calculate(request: ExpertLifetimeRequest) -> ExpertLifetime:
    estimates = request.estimates or []
    if request.mean_years and request.std_years:
        mean, std = request.mean_years, request.std_years
    else:
        pooled = np.array([[e.min_years, e.normal_years, e.max_years] for e in estimates])
        mean, std = float(pooled.mean()), float(pooled.std())
    unusable = Invalid(
        f"a mean of {mean:.4g} years with a standard deviation of {std:.4g} gives no usable "
        f"{request.family} lifetime: the spread is too {'narrow' if std < mean / 10 else 'wide'}"
        f"{' or the life too short' if mean < 10 else ''}.",
        code="no_usable_lifetime",
        field="estimates" if estimates else "std_years",
    )
    if not _SPREADS[0] <= std / mean <= _SPREADS[1]:
        raise unusable
    lifetime = (Weibull if request.family == "weibull" else Gamma).from_moments(mean, std)
    try:
        spec = spec_of(lifetime)
    except ValidationError:
        raise unusable from None
    p10, p50, p90 = lifetime.quantile(np.array([0.1, 0.5, 0.9]))
    return ExpertLifetime(
        lifetime=spec,
        mean_years=mean,
        std_years=std,
        p10_years=p10,
        p50_years=p50,
        p90_years=p90,
        warnings=[*_notices(estimates), *falling_hazard(lifetime, "lifetime")],
    )


def _notices(estimates: list[ExpertEstimate]) -> Iterator[Notice]:
    if not estimates:
        return
    yield notice("expert_estimate", experts=len(estimates))
    ends, starts = min(e.max_years for e in estimates), max(e.min_years for e in estimates)
    if ends < starts:
        yield notice("experts_disagree", lowest_max_years=ends, highest_min_years=starts)
