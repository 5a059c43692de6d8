"""What the records say without any simulation: maximum likelihood and Kaplan-Meier."""

from dataclasses import dataclass, field

import numpy as np
from pydantic import ValidationError

from gridlife.cohorts.calibration.notices import notice
from gridlife.cohorts.calibration.request import CalibrationInputs
from gridlife.cohorts.calibration.result import (
    CalibrationInterval,
    CalibrationKaplanMeier,
    CalibrationLikelihood,
)
from gridlife.engine import fitting
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.families import spec_of

_CAUTIONS = {
    "few_failures",
    "wide_interval",
    "extrapolated",
    "no_young_units",
    "resistance_time_estimated",
}


@dataclass
class Observed:
    """The two curves are by whole age, and leave out the ages of which they say nothing."""

    likelihood: CalibrationLikelihood
    steps: CalibrationKaplanMeier | None = None
    likelihood_curve: dict[int, CalibrationInterval] = field(default_factory=dict)
    steps_curve: dict[int, CalibrationInterval] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)


def _refused(code: str, reason: str) -> CalibrationLikelihood:
    return CalibrationLikelihood(status="no_usable_fit", reason_code=code, reason=reason)


def _intervals(band: fitting.Band) -> list[CalibrationInterval]:
    rows = zip(band.estimate.tolist(), band.low.tolist(), band.high.tolist(), strict=True)
    return [CalibrationInterval(estimate=e, low=low, high=high) for e, low, high in rows]


def _records(inputs: CalibrationInputs, from_year: int) -> fitting.Records:
    quantity = [*inputs.quantities, *(asset.quantity for asset in inputs.retired)]
    rows = np.array(
        [
            [*inputs.installed_years, *(asset.installed_year for asset in inputs.retired)],
            [0] * len(inputs.quantities) + [asset.retired_year for asset in inputs.retired],
            quantity,
        ],
        dtype=float,
    )
    (installed, retired, size), count = np.unique(rows, axis=1, return_counts=True)
    return fitting.Records.yearly(
        installed,
        np.where(retired > 0, retired, np.nan),
        (from_year, inputs.first_year - 1),
        weight=count,
        quantity=size if np.ptp(size) else None,
    )


def observe(inputs: CalibrationInputs, ages: int) -> Observed:
    """Both estimates, with their curves at the first so many ages."""
    if not inputs.retired:
        return Observed(_refused("no_failures", "No retirements are recorded."))
    if inputs.observed_from_year is None or any(a.retired_year is None for a in inputs.retired):
        reason = "Some retirements have only an age. Give each its installed_year and retired_year."
        return Observed(_refused("no_retirement_years", reason))
    records = _records(inputs, inputs.observed_from_year)
    age = np.arange(ages, dtype=float)
    found = _by_likelihood(inputs, records, ages)
    steps = fitting.kaplan_meier(records)
    found.steps = CalibrationKaplanMeier(
        from_age_years=steps.from_age,
        to_age_years=steps.to_age,
        t50_years=steps.quantile(0.5),
        t10_years=steps.quantile(0.9),
    )
    found.steps_curve = {
        at: value
        for at, value in enumerate(_intervals(steps.at(age)))
        if steps.from_age <= at <= steps.to_age
    }
    if steps.thin.any() or steps.gaps:
        thin = int(steps.thin.sum())
        found.warnings.append(notice("thin_risk_set", steps=thin, gaps=len(steps.gaps)))
    return found


def _by_likelihood(inputs: CalibrationInputs, records: fitting.Records, ages: int) -> Observed:
    fit = fitting.fit(records, inputs.family, herz_c=inputs.resistance_time_years)
    if isinstance(fit, fitting.NoUsableFit):
        return Observed(_refused(fit.code, fit.reason))
    try:
        t50, t10 = _intervals(fit.quantiles(np.array([0.5, 0.9])))
        curve = _intervals(fit.survival(np.arange(ages, dtype=float)))
        lifetime = spec_of(fit.lifetime)
    except ValidationError:
        reason = "The best curve lies outside what a lifetime may be."
        return Observed(_refused("outside_model_limits", reason))
    return Observed(
        CalibrationLikelihood(
            status="fitted",
            lifetime=lifetime,
            t50_years=t50,
            t10_years=t10,
            log_likelihood=fit.log_likelihood,
        ),
        likelihood_curve=dict(enumerate(curve)),
        warnings=[notice(caution.code) for caution in fit.cautions if caution.code in _CAUTIONS],
    )
