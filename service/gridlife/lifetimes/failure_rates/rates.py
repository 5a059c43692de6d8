"""The failure rate of one sample, and of several."""

import numpy as np
from sqlalchemy.orm import Session

from gridlife.engine.failure_rates import clustering_p_value, oreda, poisson_rate
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.failure_rates.notices import notice
from gridlife.lifetimes.failure_rates.samples import Sample, StoredSamples
from gridlife.lifetimes.failure_rates.schemas import (
    FailureRateRequest,
    FailureRateResult,
    OredaRequest,
    OredaResult,
    RateInterval,
    SampleRate,
)

FEW_FAILURES = 5
_FEW_SAMPLES = 5


def _rate_of(sample: Sample, confidence: float) -> SampleRate:
    rate = poisson_rate(sample.failures, sample.unit_years, confidence)
    return SampleRate(
        name=sample.name,
        failures=sample.failures,
        exposure_unit_years=sample.unit_years,
        failures_per_unit_year=rate.value,
        interval=RateInterval(low=rate.low, high=rate.high),
    )


def _thin_evidence(failures: int) -> list[Notice]:
    if not failures:
        return [notice("no_failures")]
    return [notice("few_failures", count=failures)] if failures < FEW_FAILURES else []


def failure_rate(session: Session, request: FailureRateRequest) -> FailureRateResult:
    if request.log is None:
        sample, unit, warnings = Sample(None, request.failures or 0, request.exposure), None, []
    else:
        stored = StoredSamples(session, request.log)
        sample, unit, warnings = stored.whole(), stored.unit, stored.warnings
        years = np.array([(year.failures, year.unit_years) for year in stored.by_year()])
        if clustering_p_value(years[:, 0], years[:, 1]) < 0.01:
            warnings.append(notice("clustered_faults"))
    return FailureRateResult(
        **_rate_of(sample, request.confidence).model_dump(exclude={"name"}),
        unit=unit,
        confidence=request.confidence,
        warnings=warnings + _thin_evidence(sample.failures),
    )


def oreda_rate(session: Session, request: OredaRequest) -> OredaResult:
    if request.log and request.group_by:
        stored = StoredSamples(session, request.log)
        samples, warnings = stored.grouped(request.group_by)
        unit = stored.unit
    else:
        samples = [Sample(s.name, s.failures, s.exposure) for s in request.samples or ()]
        unit, warnings = None, []
    counts, exposures = np.array([(s.failures, s.unit_years) for s in samples], float).T
    found = oreda(counts, exposures, request.confidence)
    pooled = found.standard_deviation is None
    if pooled:
        warnings.append(notice("pooled_estimate"))
    elif len(samples) < _FEW_SAMPLES:
        warnings.append(notice("few_samples", count=len(samples)))
    return OredaResult(
        method="pooled" if pooled else "oreda",
        failures=int(counts.sum()),
        exposure_unit_years=exposures.sum(),
        failures_per_unit_year=found.rate.value,
        interval=RateInterval(low=found.rate.low, high=found.rate.high),
        std_per_unit_year=found.standard_deviation,
        pooled_failures_per_unit_year=counts.sum() / exposures.sum(),
        unit=unit,
        confidence=request.confidence,
        samples=[_rate_of(sample, request.confidence) for sample in samples],
        warnings=warnings + _thin_evidence(int(counts.sum())),
    )
