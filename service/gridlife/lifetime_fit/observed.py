"""The records beside a curve: how much they hold, and what failed at each age."""

import math
from itertools import pairwise
from typing import SupportsFloat

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting import KaplanMeier, Records
from gridlife.engine.lifetimes import Lifetime
from gridlife.lifetime_fit.request import LifetimeFitInputs
from gridlife.lifetime_fit.result import FailuresByAge, FitEvidence, KaplanMeierStep

_MOST_STEPS = 2000


def finite(value: SupportsFloat) -> float | None:
    return float(value) if math.isfinite(value) else None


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


def failures_by_age(
    records: Records,
    fitted: Lifetime | None,
    relative_hazard: Floats | float,
    expert: Lifetime | None,
) -> list[FailuresByAge]:
    """A curve expects its cumulative hazard over the time that each unit was at risk."""
    exits = _exit_ages(records)
    step = round_step(float(exits.max()), 12)
    edges = np.round(step * np.arange(max(math.ceil(exits.max() / step), 1) + 1), 9)
    edges[-1] = max(edges[-1], exits.max())

    def expected(
        curve: Lifetime | None, begin: Floats, end: Floats, weight: Floats
    ) -> float | None:
        return (
            finite(weight @ (curve.log_survival(begin) - curve.log_survival(end)))
            if curve
            else None
        )

    bands = []
    for low, high in pairwise(edges):
        seen = (records.entry < high) & (exits > low)
        if not seen.any():
            continue
        begin, end = np.maximum(records.entry[seen], low), np.minimum(exits[seen], high)
        counts = records.counts[seen]
        bands.append(
            FailuresByAge(
                from_years=low,
                to_years=high,
                unit_years=counts @ (end - begin),
                failures=counts @ (records.failed & (exits <= high))[seen],
                expected=expected(fitted, begin, end, (records.counts * relative_hazard)[seen]),
                expected_by_expert=expected(expert, begin, end, counts),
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
