"""Spare stock for independent faults, and for faults that come in storms."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np
from sqlalchemy.orm import Session

from gridlife.engine import spares
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.failure_rates import log
from gridlife.lifetimes.failure_rates.notices import notice
from gridlife.lifetimes.failure_rates.rates import FEW_FAILURES
from gridlife.lifetimes.failure_rates.schemas import (
    DAYS_PER_YEAR,
    LeadTimeWindows,
    LogPeriod,
    SpareStockRequest,
    SpareStockResult,
    StockLevel,
)

_SHORTAGES_TO_JUDGE_BY = 3
_MOST_DEMAND = 1e8


def spare_stock(session: Session, request: SpareStockRequest) -> SpareStockResult:
    lead_time, warnings = request.lead_time_days, list[Notice]()
    if (counts := request.failures_per_window) is not None:
        return _from_windows(request, spares.Windows.of_counts(counts), len(counts), warnings)
    period: LogPeriod
    if request.log is not None:
        faults, warnings = log.read_faults(session, request.log)
        period, times = request.log, [fault.occurred_at for fault in faults]
    elif request.faults is not None:
        period, times = request.faults, request.faults.occurred_at
    else:
        return _from_rate(request)
    windows = spares.Windows.sliding(np.array(_days_into(period, times)), period.days, lead_time)
    return _from_windows(request, windows, period.days / lead_time, warnings)


def _days_into(period: LogPeriod, times: Sequence[datetime]) -> list[float]:
    start, end = log.bounds(period)
    for number, moment in enumerate(times):
        if not start <= moment < end:
            raise Invalid(
                "lies outside from_date and to_date. Widen the period, or leave the fault out.",
                field=f"faults.occurred_at[{number}]",
            )
    return [period.days * ((moment - start) / (end - start)) for moment in times]


def _thin_evidence(failures: int | None) -> list[Notice]:
    few = failures is not None and failures < FEW_FAILURES
    return [notice("few_failures", count=failures or 0)] if few else []


def _from_rate(request: SpareStockRequest) -> SpareStockResult:
    rate = request.failures_per_year
    if rate is None:
        rate = (request.failures or 0) / (request.years_observed or 1)
    mean = rate * request.lead_time_days / DAYS_PER_YEAR
    if mean > _MOST_DEMAND:
        raise Invalid("That is over 100 million failures in a lead time. Check the figures.")
    found = spares.poisson_stock(mean, request.protection_level)
    return SpareStockResult(
        stock=found.units,
        method="poisson",
        failures_per_year=rate,
        failures_per_lead_time=mean,
        poisson=StockLevel(stock=found.units, protection=found.protection, protection_in_log=None),
        negative_binomial=None,
        empirical=None,
        windows=None,
        warnings=[notice("storms_not_considered"), *_thin_evidence(request.failures)],
    )


def _from_windows(
    request: SpareStockRequest, windows: spares.Windows, length: float, warnings: list[Notice]
) -> SpareStockResult:
    level, mean = request.protection_level, windows.mean
    # The mean is estimated from the same windows, which costs one of them.
    variance = windows.variance * length / (length - 1)
    found = {
        "poisson": spares.poisson_stock(mean, level),
        "negative_binomial": spares.negative_binomial_stock(mean, variance, level),
        "empirical": windows.stock(level),
    }
    levels = {
        name: StockLevel(
            stock=stock.units,
            protection=stock.protection,
            protection_in_log=windows.protection(stock.units),
        )
        for name, stock in found.items()
    }
    method = max(found, key=lambda name: found[name].units)

    def doubts() -> Iterator[Notice]:
        poisson, stock = found["poisson"].units, found[method].units
        if poisson < found["empirical"].units:
            short = 100 * (1 - windows.protection(poisson))
            yield notice("poisson_too_low", stock=poisson, percent_short=short)
        if windows.most > 2 * max(stock, 1):
            yield notice("worst_window_exceeds_stock", most=windows.most, stock=stock)
        if length < (needed := round(_SHORTAGES_TO_JUDGE_BY / (1 - level))):
            yield notice("short_log", windows=length, needed=needed)

    return SpareStockResult.model_validate(
        levels
        | {
            "stock": found[method].units,
            "method": method,
            "failures_per_year": mean * DAYS_PER_YEAR / request.lead_time_days,
            "failures_per_lead_time": mean,
            "windows": LeadTimeWindows(
                count=length,
                variance=variance,
                dispersion=variance / mean if mean else None,
                most_failures=windows.most,
            ),
            "warnings": [*warnings, *doubts(), *_thin_evidence(round(mean * length))],
        }
    )
