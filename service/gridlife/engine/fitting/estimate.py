"""Fit a family to records by maximum likelihood, or to records and an expert's prior."""

from dataclasses import replace

import numpy as np
from scipy import linalg, special

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting import diagnosis, herz
from gridlife.engine.fitting.likelihood import Likelihood
from gridlife.engine.fitting.models import GammaModel, HerzModel, Model, herz_curve
from gridlife.engine.fitting.newton import Expansion, Summit, by_differences, climb
from gridlife.engine.fitting.records import Records
from gridlife.engine.fitting.results import (
    Caution,
    Family,
    Fit,
    Interval,
    NoUsableFit,
    Prior,
    jacobian,
)
from gridlife.engine.fitting.weibull import WeibullModel
from gridlife.engine.lifetimes import Herz, Lifetime

CONFLICT = -np.log(0.01)
"""The fall in ln prior density beyond which the prior has 1 % of its weight."""


def fit(
    records: Records,
    family: Family,
    *,
    prior: Prior | None = None,
    herz_c: float | None = None,
    level: float = 0.9,
) -> Fit | NoUsableFit:
    """The best curve of a family, with intervals at `level`; or why there is none.

    Covariates need the Weibull family (ValueError otherwise). `herz_c` fixes Herz's c, and other
    families ignore it. With a prior the result is the posterior's mode and curvature, and c is
    never estimated: it is the expert's c if no failure is earlier, and else 0.
    """
    if records.covariate_names and family != "weibull":
        raise ValueError("Covariates need the Weibull family.")
    if not 0 < level < 1 or (herz_c is not None and herz_c < 0):
        raise ValueError("The level must lie between 0 and 1, and c cannot be negative.")
    if refusal := diagnosis.before_search(records, has_prior=prior is not None):
        return refusal
    if family == "herz" and herz_c is not None and not herz.allows(records, herz_c):
        reason = f"A unit had failed by age {records.upper.min():g}, so c cannot be {herz_c:g}."
        return NoUsableFit("failure_before_resistance_time", reason)
    # The search tries curves that overflow or rule records out, and steps back from them.
    with np.errstate(all="ignore"):
        model = _model(records, family, prior, herz_c)
        summit = _search(model, records, prior)
        if refusal := diagnosis.after_search(model, summit, records.covariate_names):
            return refusal
        result = _result(records, family, model, summit, prior, level)
        if isinstance(model, HerzModel):
            free = herz_c is None and prior is None
            result = _with_c(result, records, model, estimated=free)
        return replace(result, cautions=(*result.cautions, *diagnosis.cautions(records, result)))


def _model(records: Records, family: Family, prior: Prior | None, c: float | None) -> Model:
    if family == "weibull":
        return WeibullModel(records)
    likelihood = Likelihood(records)
    if family == "gamma":
        return GammaModel(likelihood)
    if c is None and prior is not None:
        expert = prior.lifetime
        c = expert.c if isinstance(expert, Herz) and herz.allows(records, expert.c) else 0.0
    if c is None:
        c = herz.best_c(records, lambda c: _search(HerzModel(likelihood, c), records, None).value)
    return HerzModel(likelihood, c)


def _log_prior(prior: Prior, lifetime: Lifetime) -> float:
    deviations = np.log([prior.median_factor, prior.spread_factor]) / special.ndtri(0.95)
    distance = (diagnosis.landmarks(lifetime) - diagnosis.landmarks(prior.lifetime)) / deviations
    return -float(distance @ distance) / 2


def _search(model: Model, records: Records, prior: Prior | None) -> Summit:
    def expand(at: Floats) -> Expansion:
        data = model.expand(at)
        if prior is None:
            return data
        belief = by_differences(lambda point: _log_prior(prior, model.lifetime(point)), at)
        return data[0] + belief[0], data[1] + belief[1], data[2] + belief[2]

    typical_age = prior.lifetime.mean if prior else float(records.upper[records.failed].mean())
    summits = [climb(expand, start, model.low, model.high) for start in model.starts(typical_age)]
    return max(summits, key=lambda summit: summit.value)


def _covariance(records: Records, model: Model, summit: Summit) -> Floats:
    """The inverse information; with quantities, widened wherever the sandwich estimate is wider."""
    if records.quantity is None:
        return np.linalg.inv(summit.information).astype(float)
    scores = model.scores(summit.at)
    scatter = scores.T * (records.mass**2 / records.counts) @ scores
    from_prior = summit.information + model.expand(summit.at)[2]
    widening, axes = linalg.eigh(scatter + from_prior, summit.information)
    covariance: Floats = axes * np.maximum(widening, 1.0) @ axes.T
    return covariance


def _result(
    records: Records,
    family: Family,
    model: Model,
    summit: Summit,
    prior: Prior | None,
    level: float,
) -> Fit:
    working, slopes = model.working(summit.at), jacobian(model.working, summit.at)
    covariance = slopes @ _covariance(records, model, summit) @ slopes.T
    errors = np.sqrt(np.diag(covariance))
    limits = working[:, None] + special.ndtri((1 + level) / 2) * np.outer(errors, [0, -1, 1])
    limits[:2] = np.exp(np.minimum(limits[:2], 700))
    errors[:2] *= limits[:2, 0]
    if family == "herz":
        limits[0] -= 1
    intervals = [
        Interval(estimate, low, high, error)
        for (estimate, low, high), error in zip(limits.tolist(), errors.tolist(), strict=True)
    ]
    names = ("a", "b") if family == "herz" else ("shape", "scale")
    log_prior = _log_prior(prior, model.lifetime(summit.at)) if prior else 0.0
    conflict = Caution(
        "prior_conflict",
        "The records contradict the expert model, and the result is a compromise that may suit "
        "neither. Check that the records hold every failure, or fit without the prior.",
    )
    return Fit(
        family,
        level,
        parameters=dict(zip(names, intervals[:2], strict=True)),
        coefficients=dict(zip(records.covariate_names, intervals[2:], strict=True)),
        working=working,
        covariance=(covariance + covariance.T) / 2,
        log_likelihood=summit.value - log_prior,
        aic=None if prior else 2 * len(working) - 2 * summit.value,
        failures=records.failures,
        cautions=(conflict,) if -log_prior > CONFLICT else (),
        curves=(model.curve,),
    )


def _with_c(result: Fit, records: Records, model: HerzModel, *, estimated: bool) -> Fit:
    c = model.c
    if not estimated:
        return replace(result, parameters=result.parameters | {"c": Interval(c, c, c, None)})
    lowest = herz.lowest_c(model, result.working, result.level)
    return replace(
        result,
        parameters=result.parameters | {"c": Interval(c, lowest, float(records.upper.min()), None)},
        aic=6 - 2 * result.log_likelihood,
        curves=(model.curve, herz_curve(c, lowest)),
    )
