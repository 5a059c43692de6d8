"""Why records give no usable fit, and what to heed in one that they do give."""

from collections.abc import Iterator

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.models import Model
from gridlife.engine.fitting.newton import Summit
from gridlife.engine.fitting.records import Records
from gridlife.engine.fitting.results import Caution, Fit, NoUsableFit, jacobian
from gridlife.engine.lifetimes import Lifetime

FEW_FAILURES = 20
FLAT = 4.0
"""A standard error of a logarithm beyond which nothing is known: a factor of 700 at 90 %."""
_USE_PRIOR = "Add records, or give an expert model as a prior."


def landmarks(lifetime: Lifetime) -> Floats:
    """ln median and ln spread, which describe a curve of any family."""
    early, median = lifetime.quantile(np.array([0.1, 0.5]))
    return np.log([median, np.log(median / early)])


def before_search(records: Records, *, has_prior: bool) -> NoUsableFit | None:
    failed = records.failed
    if not np.any(np.where(failed, records.upper, records.lower) > records.entry):
        return NoUsableFit("no_exposure", "No unit was watched for any length of time.")
    if not has_prior:
        if not failed.any():
            reason = "No unit failed, so the longer the life, the better it fits."
            return NoUsableFit("no_failures", f"{reason} {_USE_PRIOR}")
        if records.failures < 2:
            reason = "One failure cannot determine both the length and the spread of life."
            return NoUsableFit("single_failure", f"{reason} {_USE_PRIOR}")
        if records.lower.max() <= (age := records.upper.min()):
            reason = (
                f"Every failure may have been at age {age:g} and no unit is known to have passed "
                "it, so the spread of life shrinks to nothing."
            )
            return NoUsableFit("all_times_equal", f"{reason} {_USE_PRIOR}")
    return _in_covariates(records)


def _in_covariates(records: Records) -> NoUsableFit | None:
    if records.covariates is None:
        return None
    if records.covariate_names and not records.failed.any():
        return NoUsableFit("no_failures", "No unit failed, so no covariate has a known effect.")
    values = records.covariates
    for column, name in enumerate(records.covariate_names):
        so_far = values[:, : column + 1]
        if np.ptp(values[:, column]) == 0 or column >= np.linalg.matrix_rank(
            (so_far - so_far.mean(axis=0)) / so_far.std(axis=0), rtol=1e-7
        ):
            reason = f"{name} is constant or follows from the other covariates. Leave it out."
            return NoUsableFit("collinear_covariates", reason)
        failing = values[records.failed, column]
        if np.all(failing == values[:, column].max()) or np.all(failing == values[:, column].min()):
            return _separation([name])
    return None


def after_search(model: Model, summit: Summit, names: tuple[str, ...]) -> NoUsableFit | None:
    flat = NoUsableFit(
        "flat_likelihood",
        "Very different curves fit these records equally well, as when failures are few or only "
        f"a narrow range of ages was watched. {_USE_PRIOR}",
    )
    if not np.isfinite(summit.value):
        return flat
    curvature, axes = np.linalg.eigh(summit.information)
    covariance = axes / np.maximum(curvature, 1e-12) @ axes.T
    errors, axis = np.sqrt(np.diag(covariance)), model.shape_axis
    margin = np.minimum(summit.at - model.low, model.high - summit.at)
    bounded = margin <= 0
    if bounded[axis] or (bounded[0] and not names) or (margin[axis] < 3 and errors[axis] > FLAT):
        reason = (
            "The likelihood keeps rising as the shape runs to its limit. Either the failures are "
            "at nearly one age, or units entered late and their hazard falls faster than this "
            "family allows."
        )
        return NoUsableFit("shape_at_boundary", f"{reason} {_USE_PRIOR}")
    if (loose := bounded[2:] | (errors[2:] > 10 * FLAT)).any():
        return _separation([names[column] for column in np.flatnonzero(loose)])
    if not summit.converged or curvature[0] <= 1e-8:
        return flat
    slopes = jacobian(lambda at: landmarks(model.lifetime(at)), summit.at)
    if not np.all(np.append(np.diag(slopes @ covariance @ slopes.T), errors[axis] ** 2) < FLAT**2):
        return flat
    if abs(model.working(summit.at)[1]) > 300:
        reason = "The scale where all covariates are 0 is out of range. Subtract a typical value."
        return NoUsableFit("covariates_far_from_zero", reason)
    return None


def _separation(names: list[str]) -> NoUsableFit:
    return NoUsableFit(
        "separation",
        f"The failures are wholly set apart by {', '.join(names)}, so the effect has no finite "
        "estimate. Merge groups without failures, or leave the covariate out.",
    )


def cautions(records: Records, fit: Fit) -> Iterator[Caution]:
    if fit.failures < FEW_FAILURES:
        message = f"With only {fit.failures:g} failures the intervals are rough."
        yield Caution("few_failures", message)
    median = fit.quantiles(np.array([0.5]))
    if median.high[0] > 3 * median.low[0]:
        span = f"{median.low[0]:.3g} to {median.high[0]:.3g} years"
        yield Caution("wide_interval", f"The median life may be anything from {span}.")
    if median.estimate[0] > (oldest := records.lower.max()):
        message = f"The median life lies beyond the highest age in the records, {oldest:g} years."
        yield Caution("extrapolated", message)
    if fit.lifetime.cdf(youngest := records.entry.min(keepdims=True))[0] > 0.05:
        message = f"No unit was watched before age {youngest[0]:g}; the curve there is assumed."
        yield Caution("no_young_units", message)
    if not fit.lifetime.wears_out:
        message = "The fitted hazard falls with age, so renewal by age would not prevent failures."
        yield Caution("falling_hazard", message)
    if len(fit.curves) > 1:
        message = (
            "c is estimated from the earliest failure, so it errs high, and far too high if few "
            "young units were watched. Fix c if it is known."
        )
        yield Caution("resistance_time_estimated", message)
    if records.quantity is not None:
        message = "Quantities weight the curve; precision rests on the units, and AIC is rough."
        yield Caution("quantity_weighted", message)
