"""From the replications' retirements to the result."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from gridlife.cohorts.calibration.notices import notice
from gridlife.cohorts.calibration.observed import observe
from gridlife.cohorts.calibration.request import CalibrationInputs
from gridlife.cohorts.calibration.result import (
    CalibrationLeastSquares,
    CalibrationPoint,
    CalibrationStock,
    CalibrationYear,
    CohortCalibrationResult,
    ReplicatedFigure,
)
from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats
from gridlife.engine.calibration import (
    ROUNDING,
    LeastSquares,
    Retirements,
    least_squares_herz,
    share_reaching,
    three_ages,
)
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.families import AnyLifetime, HerzLifetime

_FEW_ASSETS = 10
_FEW_REPLICATIONS = 20
_OFTEN_YOUNGEST_FIRST = 0.1
_FAR_FROM_SIMULATED = 0.1


def _spreads(columns: ArrayLike) -> list[ReplicatedFigure]:
    """For each column of a table with a row for each replication."""
    rows = np.quantile(np.asarray(columns, dtype=float), [0.5, 0.1, 0.9], axis=0).T.tolist()
    return [ReplicatedFigure(median=median, p10=p10, p90=p90) for median, p10, p90 in rows]


def _nearest(reaching: Floats, c: float) -> LeastSquares | None:
    """The fit at the ages at which something is retired."""
    ages = np.flatnonzero(np.diff(reaching, append=0.0) < -ROUNDING)
    return least_squares_herz(ages.astype(float), reaching[ages], c)


def _least_squares(
    reaching: Floats, t100: list[int], progress: Progress
) -> CalibrationLeastSquares | None:
    central = _nearest(np.median(reaching, axis=0), float(np.median(t100)))
    if central is None:
        return None
    fits = []
    for number, (shares, c) in enumerate(zip(reaching, t100, strict=True)):
        progress(number / len(t100))
        if fit := _nearest(shares, c):
            fits.append([fit.curve.a, fit.curve.b, fit.r_squared])
    spreads: list[ReplicatedFigure | None] = [*_spreads(fits)] if fits else [None] * 3
    curve = central.curve
    try:
        lifetime = HerzLifetime(family="herz", a=curve.a, b_per_year=curve.b, c_years=curve.c)
    except ValidationError:
        return None
    return CalibrationLeastSquares(
        lifetime=lifetime,
        r_squared=central.r_squared,
        replications_fitted=len(fits),
        a=spreads[0],
        b_per_year=spreads[1],
        replication_r_squared=spreads[2],
    )


def _years(inputs: CalibrationInputs, drawn: Retirements) -> list[CalibrationYear]:
    percent = 100 * drawn.quantity_by_year / sum(inputs.quantities)
    requested = 100 * inputs.yearly_rates(inputs.first_year)
    achieved, counts, mean = _spreads(percent), _spreads(drawn.count_by_year), percent.mean(axis=0)
    return [
        CalibrationYear(
            year=inputs.first_year + year,
            requested_percent=round(requested[year], 12),
            achieved_percent=achieved[year],
            mean_achieved_percent=mean[year],
            retired_count=counts[year],
        )
        for year in range(np.flatnonzero(mean)[-1] + 1)
    ]


def _survival(spec: AnyLifetime | None, ages: int) -> dict[int, float]:
    if spec is None:
        return {}
    return dict(enumerate(np.exp(spec.build().log_survival(np.arange(float(ages)))).tolist()))


def _cautions(result: CohortCalibrationResult, drawn: Retirements) -> Iterator[Notice]:
    if result.in_service.count <= _FEW_ASSETS:
        yield notice("few_assets", count=result.in_service.count)
    if not result.retired.count:
        yield notice("no_history")
    if result.replications < _FEW_REPLICATIONS:
        yield notice("few_replications", count=result.replications)
    if (share := float(drawn.youngest_first.mean())) > _OFTEN_YOUNGEST_FIRST:
        yield notice("youngest_first", percent=round(100 * share))
    if result.lifetime:
        if not result.lifetime.build().wears_out:
            yield notice("falling_hazard")
        gap = max(abs((point.calibrated or 0) - point.simulated.median) for point in result.curve)
        if gap > _FAR_FROM_SIMULATED:
            yield notice("poor_herz_shape", points=round(100 * gap))
    median, seen = result.t50_years.median, result.maximum_likelihood.t50_years
    # The calibrated age is whole, and stands for any age in the year that follows it.
    if seen and not seen.low - 1 <= median <= seen.high:
        low, high = round(seen.low, 1), round(seen.high, 1)
        yield notice(
            "differs_from_records", calibrated_years=median, low_years=low, high_years=high
        )


def summarise(
    inputs: CalibrationInputs, drawn: Retirements, progress: Progress
) -> CohortCalibrationResult:
    recorded_ages = np.array([asset.age for asset in inputs.retired], dtype=int)
    simulated_ages = drawn.count_by_age.shape[1]
    width = max(simulated_ages, recorded_ages.max(initial=0) + 1) + 1
    recorded = np.bincount(recorded_ages, [asset.quantity for asset in inputs.retired], width)
    padding = ((0, 0), (0, width - simulated_ages))
    counts = np.pad(drawn.count_by_age, padding) + np.bincount(recorded_ages, minlength=width)
    ages = int(np.flatnonzero(counts.any(axis=0))[-1]) + 2
    reaching = share_reaching(np.pad(drawn.quantity_by_age, padding) + recorded)[:, :ages]
    triples = [three_ages(*row) for row in zip(reaching, counts, strict=True)]
    t100, t50, t10 = _spreads(triples)
    medians = {"t100_years": t100.median, "t50_years": t50.median, "t10_years": t10.median}
    lifetime, failure = None, None
    try:
        lifetime = HerzLifetime(family="herz", **medians)
    except ValidationError:
        failure = notice("no_usable_curve", **medians)
    nearest = _least_squares(reaching, [triple[0] for triple in triples], progress)
    seen = observe(inputs, ages)
    historical = share_reaching(recorded.astype(float)) if inputs.retired else None
    calibrated, expert = _survival(lifetime, ages), _survival(inputs.expert, ages)
    fitted = _survival(nearest.lifetime if nearest else None, ages)
    standing, gone = sum(inputs.quantities), float(recorded.sum())
    lasted = [[np.flatnonzero(row)[-1] + 1] for row in drawn.count_by_year]
    result = CohortCalibrationResult(
        status="calibrated" if lifetime else "no_usable_curve",
        reason=failure.message if failure else None,
        lifetime=lifetime,
        t100_years=t100,
        t50_years=t50,
        t10_years=t10,
        least_squares=nearest,
        maximum_likelihood=seen.likelihood,
        kaplan_meier=seen.steps,
        expert=inputs.expert,
        cohort=inputs.cohort,
        unit=inputs.unit,
        first_year=inputs.first_year,
        observed_from_year=inputs.observed_from_year,
        in_service=CalibrationStock(count=len(inputs.quantities), quantity=standing),
        retired=CalibrationStock(count=len(inputs.retired), quantity=gone),
        simulated_share=standing / (standing + gone),
        years_simulated=_spreads(lasted)[0],
        replications=inputs.replications,
        seed=inputs.seed,
        curve=[
            CalibrationPoint(
                age_years=age,
                simulated=simulated,
                historical=None if historical is None else historical[age],
                calibrated=calibrated.get(age),
                least_squares=fitted.get(age),
                maximum_likelihood=seen.likelihood_curve.get(age),
                kaplan_meier=seen.steps_curve.get(age),
                expert=expert.get(age),
            )
            for age, simulated in enumerate(_spreads(reaching))
        ],
        years=_years(inputs, drawn),
        warnings=[],
    )
    result.warnings = [
        notice("circular", simulated_percent=round(100 * result.simulated_share, 1)),
        *([failure] if failure else []),
        *_cautions(result, drawn),
        *inputs.warnings,
        *seen.warnings,
    ]
    return result
