"""The records beside a curve: how much they hold, and what failed at each age."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats, finite
from gridlife.engine.fitting import KaplanMeier, Records
from gridlife.engine.lifetimes import Lifetime
from gridlife.lifetimes.fit.request import LifetimeFitInputs
from gridlife.lifetimes.fit.result import FailuresByAge, FitEvidence, KaplanMeierStep

_MOST_STEPS = 2000


def engine_records(inputs: LifetimeFitInputs) -> Records:
    given = inputs.records
    age, failed = np.array(given.age_years, dtype=float), np.array(given.failed)
    last = np.array(given.last_working_age_years or age, dtype=float)
    return Records(
        entry=np.array(given.entry_age_years or np.zeros_like(age), dtype=float),
        lower=np.where(np.isnan(last), age, last),
        upper=np.where(failed, age, np.inf),
        weight=np.array(given.count, dtype=float) if given.count else None,
        covariates=np.column_stack(list(given.covariates.values())) if given.covariates else None,
        covariate_names=tuple(given.covariates),
    )


def _exit_ages(records: Records) -> Floats:
    return np.where(records.failed, (records.lower + records.upper) / 2, records.lower)


def evidence(inputs: LifetimeFitInputs, records: Records) -> FitEvidence:
    return FitEvidence(
        source=inputs.source,
        units=records.counts.sum(),
        failures=records.failures,
        interval_failures=records.counts @ (records.failed & (records.upper > records.lower)),
        late_entries=records.counts @ (records.entry > 0),
        unit_years=records.counts @ (_exit_ages(records) - records.entry),
        youngest_years=records.entry.min(),
        oldest_years=max(inputs.records.age_years),
    )


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 and 5 times a power of ten that covers the span in so many steps."""
    power = 10.0 ** math.floor(math.log10(max(span, 0.01) / most))
    return next((f * power for f in (1, 2, 5) if f * power * most >= span), 10 * power)


def _within_spans(
    curve: Lifetime, ratio: Floats, lower: Floats, upper: Floats, begin: Floats, end: Floats
) -> tuple[Floats, Floats]:
    """Of units that failed between `lower` and `upper`: the chance that it was between `begin`
    and `end`, and the mean cumulative hazard that they met there."""
    origin = curve.log_survival(lower)
    first, last, final = (ratio * (origin - curve.log_survival(age)) for age in (begin, end, upper))
    total = -np.expm1(-final)
    share = np.exp(-first) * -np.expm1(first - last) / total
    hazard = share - np.exp(-final) * (last - first) / total
    possible = np.isfinite(hazard)
    return (
        np.where(possible, share, (end - begin) / (upper - lower)),
        np.where(possible, np.maximum(hazard, 0), 0),
    )


def _band(
    records: Records,
    exits: Floats,
    wide: NDArray[np.bool_],
    ages: tuple[float, float],
    curve: Lifetime | None,
    ratio: Floats,
) -> tuple[float, float, float | None]:
    """The unit-years, the failures, and the failures that the curve expects."""
    low, high = ages
    seen = (records.entry < high) & (exits > low)
    begin, end = np.maximum(records.entry[seen], low), np.minimum(exits[seen], high)
    counts = records.counts[seen]
    years = counts @ (end - begin)
    failures = counts @ (records.failed & ~wide & (exits <= high))[seen]

    spanning = wide & (records.lower < high) & (records.upper > low)
    lower, upper, alike = (a[spanning] for a in (records.lower, records.upper, records.counts))
    first, last = np.maximum(lower, low), np.minimum(upper, high)
    evenly = (last - first) / (upper - lower)
    years += alike @ (evenly * (upper - (first + last) / 2))
    if curve is None:
        return float(years), float(failures + alike @ evenly), None
    expected = (counts * ratio[seen]) @ (curve.log_survival(begin) - curve.log_survival(end))
    if spanning.any():
        share, hazard = _within_spans(curve, ratio[spanning], lower, upper, first, last)
        failures, expected = failures + alike @ share, expected + alike @ hazard
    return float(years), float(failures), finite(expected)


def failures_by_age(
    records: Records,
    fitted: Lifetime | None,
    relative_hazard: Floats | float,
    expert: Lifetime | None,
) -> list[FailuresByAge]:
    """A curve expects its cumulative hazard over the time that each unit was at risk.

    A failure counts in the middle of its span only where that is narrow beside the bands.
    """
    middles = _exit_ages(records)
    wide = records.failed & (records.upper - records.lower > round_step(middles.max(), 12) / 2)
    exits = np.where(wide, records.lower, middles)
    oldest = float(np.where(wide, records.upper, middles).max())
    step = round_step(oldest, 12)
    edges = np.round(step * np.arange(max(math.ceil(oldest / step), 1) + 1), 9)
    edges[-1] = max(edges[-1], oldest)
    ones = np.ones_like(exits)

    bands = []
    for ages in pairwise(edges):
        years, failures, expected = _band(
            records, exits, wide, ages, fitted, ones * relative_hazard
        )
        if years or failures:
            by_expert = _band(records, exits, wide, ages, expert, ones)[2] if expert else None
            bands.append(
                FailuresByAge(
                    from_years=ages[0],
                    to_years=ages[1],
                    unit_years=years,
                    failures=failures,
                    expected=expected,
                    expected_by_expert=by_expert,
                )
            )
    return bands


def steps(curve: KaplanMeier) -> list[KaplanMeierStep]:
    size = len(curve.age)
    return [
        KaplanMeierStep(
            age_years=curve.age[at],
            survival=curve.survival[at],
            low=finite(curve.low[at]),
            high=finite(curve.high[at]),
            at_risk=curve.at_risk[at],
        )
        for at in np.linspace(0, size - 1, min(size, _MOST_STEPS)).round().astype(int)
    ]
