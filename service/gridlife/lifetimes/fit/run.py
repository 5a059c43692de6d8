"""From frozen records to a result."""

from typing import Any, get_args

import numpy as np
from pydantic import ValidationError

from gridlife.core.jobs.kinds import Progress
from gridlife.engine import fitting
from gridlife.engine.arrays import Floats, finite
from gridlife.engine.fitting import Band, Family, Fit, Interval, KaplanMeier, NoUsableFit, Records
from gridlife.lifetimes.fit import cautions, observed
from gridlife.lifetimes.fit.request import LifetimeFitInputs
from gridlife.lifetimes.fit.result import (
    CovariateEffect,
    FamilyScore,
    FittedValue,
    LifetimeFitResult,
    SurvivalAtAge,
)
from gridlife.lifetimes.models.schemas import spec_of
from gridlife.lifetimes.models.uncertainty import ParameterUncertainty

_FAMILIES: tuple[Family, ...] = get_args(Family)


def _value(estimate: float, low: float, high: float, error: float | None = None) -> FittedValue:
    return FittedValue(
        estimate=finite(estimate),
        low=finite(low),
        high=finite(high),
        standard_error=None if error is None else finite(error),
    )


def _interval(given: Interval) -> FittedValue:
    return _value(given.estimate, given.low, given.high, given.standard_error)


def _values(band: Band) -> list[FittedValue]:
    return [_value(*row) for row in zip(band.estimate, band.low, band.high, strict=True)]


def _parameters(fit: Fit) -> dict[str, float]:
    """A scale at covariates of 0, far from the records, may be too large for a number."""
    return {n: p.estimate for n, p in fit.parameters.items() if finite(p.estimate) is not None}


def _fit(
    inputs: LifetimeFitInputs, records: Records, family: Family, prior: fitting.Prior | None = None
) -> Fit | NoUsableFit:
    fixed = inputs.resistance_time_years if family == "herz" else None
    return fitting.fit(records, family, prior=prior, herz_c=fixed, level=inputs.confidence)


def _comparison(fits: dict[Family, Fit | NoUsableFit]) -> list[FamilyScore]:
    best = min((fit.aic or 0 for fit in fits.values() if isinstance(fit, Fit)), default=0)
    scores = [
        FamilyScore(
            family=family,
            status="fitted",
            parameters=_parameters(fit),
            log_likelihood=fit.log_likelihood,
            aic=fit.aic,
            aic_above_best=(fit.aic or 0) - best,
            median_years=finite(fit.lifetime.quantile(np.array([0.5]))[0]),
        )
        if isinstance(fit, Fit)
        else FamilyScore(
            family=family, status="no_usable_fit", reason_code=fit.code, reason=fit.reason
        )
        for family, fit in fits.items()
    ]
    return sorted(scores, key=lambda score: np.inf if score.aic is None else score.aic)


def _uncertainty(fit: Fit, point: Floats | None) -> ParameterUncertainty | None:
    names = ["a", "b"] if fit.family == "herz" else ["shape", "scale"]
    covariance = fit.covariance_for(point)
    try:
        return ParameterUncertainty(
            parameters=names, log_covariance=((covariance + covariance.T) / 2).tolist()
        )
    except ValidationError:
        return None


def _described(fit: Fit, point: Floats | None) -> dict[str, Any]:
    """The result's fields that only a fitted curve has."""
    try:
        lifetime = spec_of(fit.lifetime_for(point))
    except ValidationError:
        lifetime = None
    p10, median = _values(fit.quantiles(np.array([0.1, 0.5]), point))
    return {
        "parameters": _parameters(fit),
        "intervals": {name: _interval(value) for name, value in fit.parameters.items()},
        "covariates": [
            CovariateEffect(
                name=name,
                coefficient=_interval(effect),
                hazard_ratio=_value(*np.exp([effect.estimate, effect.low, effect.high])),
                value=value,
            )
            for (name, effect), value in zip(
                fit.coefficients.items(), () if point is None else point, strict=True
            )
        ],
        "log_likelihood": finite(fit.log_likelihood),
        "aic": fit.aic,
        "mean_years": _interval(fit.mean(point)),
        "median_years": median,
        "p10_years": p10,
        "lifetime": lifetime,
        "uncertainty": _uncertainty(fit, point) if lifetime else None,
    }


def _even_ages(fit: Fit | None, point: Floats | None, seen: KaplanMeier) -> Floats:
    """They show how the curve goes on, but leave the records most of the room."""
    last = fit.lifetime_for(point).quantile(np.array([0.95]))[0] if fit else 0
    span = max(min(last, 1.5 * seen.to_age), seen.to_age, 0.1)
    step = observed.round_step(span, 200)
    return np.asarray(np.arange(0, span + step, step).round(9), dtype=float)


def _survival(
    inputs: LifetimeFitInputs,
    fit: Fit | None,
    point: Floats | None,
    seen: KaplanMeier,
    ages: Floats,
) -> list[SurvivalAtAge]:
    if not len(ages):
        return []
    fitted = _values(fit.survival(ages, point)) if fit else None
    expert = np.exp(inputs.expert.build().log_survival(ages)) if inputs.expert else None
    steps = seen.at(ages).estimate
    return [
        SurvivalAtAge(
            age_years=age,
            fitted=fitted[at] if fitted else None,
            kaplan_meier=steps[at] if seen.from_age <= age <= seen.to_age else None,
            expert=None if expert is None else expert[at],
        )
        for at, age in enumerate(ages)
    ]


def _point(inputs: LifetimeFitInputs, records: Records) -> Floats | None:
    if records.covariates is None:
        return None
    means = zip(
        records.covariate_names, np.average(records.covariates, 0, records.counts), strict=True
    )
    return np.array([inputs.covariate_values.get(name, mean) for name, mean in means])


def _relative_hazard(fit: Fit, records: Records) -> Floats | float:
    """Of each record, against the curve at the records' mean covariates."""
    if records.covariates is None:
        return 1.0
    centred = records.covariates - np.average(records.covariates, 0, records.counts)
    ratios: Floats = np.exp(
        centred @ np.array([effect.estimate for effect in fit.coefficients.values()])
    )
    return ratios


@np.errstate(all="ignore")
def run(inputs: LifetimeFitInputs, progress: Progress) -> LifetimeFitResult:
    records = observed.engine_records(inputs)
    expert = inputs.expert.build() if inputs.expert else None
    fits: dict[Family, Fit | NoUsableFit] = {}
    for each in _FAMILIES:
        compared = inputs.compare_families and records.covariates is None
        if compared or inputs.family in (each, "best"):
            fits[each] = _fit(inputs, records, each)
            progress(len(fits) / 5)
    comparison = _comparison(fits)
    family = comparison[0].family if inputs.family == "best" else inputs.family
    outcome = fits[family]
    if inputs.prior and expert:
        prior = fitting.Prior(expert, inputs.prior.median_factor, inputs.prior.spread_factor)
        outcome = _fit(inputs, records, family, prior)

    point = _point(inputs, records)
    if isinstance(outcome, Fit):
        fit, fields = outcome, _described(outcome, point)
        by_age = observed.failures_by_age(
            records, fit.lifetime, _relative_hazard(fit, records), expert
        )
    else:
        fit, fields = None, {"reason_code": outcome.code, "reason": outcome.reason}
        by_age = observed.failures_by_age(records, None, 1.0, expert)
    seen = fitting.kaplan_meier(records, inputs.confidence)
    result = LifetimeFitResult(
        status="fitted" if fit else "no_usable_fit",
        family=family,
        confidence=inputs.confidence,
        used_prior=bool(fit and inputs.prior),
        expert=inputs.expert,
        comparison=comparison,
        curve=_survival(inputs, fit, point, seen, _even_ages(fit, point, seen)),
        survival=_survival(inputs, fit, point, seen, np.array(inputs.ages_years, dtype=float)),
        kaplan_meier=observed.steps(seen),
        failures_by_age=by_age,
        evidence=observed.evidence(inputs, records),
        account=inputs.account,
        warnings=[*inputs.warnings, *cautions.about_records(records, seen)],
        **fields,
    )
    if fit:
        result.warnings += cautions.about_fit(result, fit, fit.lifetime_for(point), records)
    return result
