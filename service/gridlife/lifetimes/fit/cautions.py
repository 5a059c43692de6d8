"""What a reader must know about a fitted curve."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from gridlife.engine.fitting import Fit, KaplanMeier, Records
from gridlife.engine.lifetimes import Lifetime
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.fit.notices import notice
from gridlife.lifetimes.fit.result import LifetimeFitResult

_CLEAR_AIC_DIFFERENCE = 4
_LEAST_EXPECTED = 5
_POOR_FIT_PROBABILITY = 0.001
_LARGE_STEP = 0.1
_WIDE_SPAN_YEARS = 2


def _rough(value: float | None) -> float | str:
    return "∞" if value is None else float(f"{value:.3g}")


def _from_engine(result: LifetimeFitResult, fit: Fit, curve: Lifetime) -> Iterator[Notice]:
    """The engine's cautions, with the figures that their wording needs."""
    seen, median = result.evidence, result.median_years
    assert median is not None
    by_expert = [band.expected_by_expert for band in result.failures_by_age]
    figures: dict[str, dict[str, str | float]] = {
        "few_failures": {"failures": seen.failures},
        "wide_interval": {"low_years": _rough(median.low), "high_years": _rough(median.high)},
        "extrapolated": {
            "oldest_years": _rough(seen.oldest_years),
            "median_years": _rough(median.estimate),
        },
        "no_young_units": {
            "youngest_years": _rough(seen.youngest_years),
            "percent": _rough(100 * curve.cdf(np.array([seen.youngest_years]))[0]),
        },
        "falling_hazard": {},
        "prior_conflict": {
            "expected": _rough(sum(n or 0 for n in by_expert)),
            "failures": seen.failures,
        },
        "resistance_time_estimated": {},
    }
    for caution in fit.cautions:
        if caution.code in figures:
            yield notice(caution.code, **figures[caution.code])
        else:
            yield Notice(code=caution.code, message=caution.message)


def _misfit(result: LifetimeFitResult) -> Iterator[Notice]:
    """Pearson's test on the failures by age."""
    scored = [
        ((band.failures - band.expected) ** 2 / band.expected, band)
        for band in result.failures_by_age
        if band.expected and band.expected >= _LEAST_EXPECTED
    ]
    freedom = max(len(scored) - 2, 1)
    if special.chdtrc(freedom, sum(score for score, _ in scored)) < _POOR_FIT_PROBABILITY:
        worst = max(scored, key=lambda pair: pair[0])[1]
        yield notice(
            "poor_fit",
            from_years=worst.from_years,
            to_years=worst.to_years,
            expected=_rough(worst.expected),
            failures=round(worst.failures, 1),
        )


def about_fit(
    result: LifetimeFitResult, fit: Fit, curve: Lifetime, records: Records
) -> Iterator[Notice]:
    yield from _from_engine(result, fit, curve)
    yield from _misfit(result)
    if result.used_prior:
        yield notice("rests_on_prior", failures=result.evidence.failures)
    for score in result.comparison:
        if score.family == result.family and (score.aic_above_best or 0) > _CLEAR_AIC_DIFFERENCE:
            best = result.comparison[0].family
            yield notice("better_family", family=best, difference=_rough(score.aic_above_best))
    if records.covariates is not None:
        for effect, column in zip(result.covariates, records.covariates.T, strict=True):
            lowest, highest = float(column.min()), float(column.max())
            if not lowest <= effect.value <= highest:
                yield notice(
                    "covariate_extrapolated",
                    name=effect.name,
                    value=effect.value,
                    lowest=lowest,
                    highest=highest,
                )
    if result.lifetime is None:
        yield notice("outside_model_limits")
    elif result.uncertainty is None:
        yield notice("uncertainty_not_carried")


def about_records(records: Records, observed: KaplanMeier) -> Iterator[Notice]:
    if records.failed.all():
        yield notice("no_survivors")
    if (wide := records.failed & (records.upper - records.lower > _WIDE_SPAN_YEARS)).any():
        yield notice("kaplan_meier_approximate", failures=float(records.counts @ wide))
    # Every curve ends on few units. It misleads where such a step lowers well-founded later ones.
    followed = np.cumsum(~observed.thin[::-1])[::-1] > 0
    large = observed.failures >= _LARGE_STEP * observed.at_risk
    for at in np.flatnonzero(observed.thin & followed & large)[:1]:
        yield notice(
            "small_risk_set",
            age_years=_rough(observed.age[at]),
            at_risk=float(observed.at_risk[at]),
        )
