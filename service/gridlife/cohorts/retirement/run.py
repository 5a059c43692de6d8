"""The statistics of each population, from its assets or from its yearly rows."""

from collections.abc import Iterator, Sequence
from math import sqrt
from statistics import NormalDist, median

import numpy as np

from gridlife.cohorts.retirement.notices import notice
from gridlife.cohorts.retirement.request import AssetLives, GatheredPopulation, RetirementInputs
from gridlife.cohorts.retirement.result import (
    FirstYearBacklog,
    PopulationStatistics,
    RetirementAgeBin,
    RetirementAges,
    RetirementBand,
    RetirementResult,
    RetirementYear,
)
from gridlife.core.jobs.kinds import Progress
from gridlife.engine import retirement as engine
from gridlife.kit.schemas import Notice

_FEW_A_YEAR = 5


def _rows(given: GatheredPopulation) -> list[engine.YearAges]:
    window = range(given.first_year, given.last_year + 1)
    if given.assets:
        return engine.yearly(given.assets.installed_year, given.assets.retired_year, window)
    rows = sorted(given.years or [], key=lambda row: row.year)
    return [engine.YearAges(**row.model_dump()) for row in rows if row.year in window]


def _pooled_rows(rows: Sequence[engine.YearAges]) -> engine.Ages:
    """The sum of squares is that within the years plus that between them."""
    if not (total := sum(row.retired_count for row in rows)):
        return engine.Ages()
    years = [(row.retired_count, row.mean_age_years or 0, row.std_age_years) for row in rows]
    mean = sum(n * m for n, m, _ in years) / total
    if total < 2 or any(n > 1 and s is None for n, _, s in years):
        return engine.Ages(mean_age_years=mean)
    squares = sum((n - 1) * (s or 0) ** 2 + n * (m - mean) ** 2 for n, m, s in years)
    return engine.Ages(mean_age_years=mean, std_age_years=sqrt(squares / (total - 1)))


def _histogram(
    assets: AssetLives, years: list[int], summary: engine.Ages, width: int
) -> Iterator[RetirementAgeBin]:
    retired = np.asarray(assets.retired_year, float)
    gone = np.isin(retired, years)
    bins = ((retired - np.asarray(assets.installed_year))[gone] // width).astype(int)
    amounts = np.bincount(bins, np.asarray(assets.quantity)[gone]) if assets.quantity else None
    mean, std = summary.mean_age_years or 0, summary.std_age_years
    curve = NormalDist(mean, std) if std else None
    for index, count in enumerate(np.bincount(bins)):
        low = index * width
        share = curve.cdf(low + width - 0.5) - curve.cdf(low - 0.5) if curve else None
        yield RetirementAgeBin(
            from_age_years=low,
            to_age_years=low + width - 1,
            count=int(count),
            quantity=None if amounts is None else float(amounts[index]),
            normal_count=None if share is None else share * len(bins),
        )


def _statistics(given: GatheredPopulation, width: int) -> PopulationStatistics:
    rows = _rows(given)
    active = [row for row in rows if row.retired_count]
    backlog = None
    if engine.holds_backlog([row.retired_count for row in active]):
        backlog = FirstYearBacklog(
            year=active[0].year,
            retired_count=active[0].retired_count,
            later_median_count=median(row.retired_count for row in active[1:]),
            excluded=given.exclude_first_year,
        )
    skipped = int(given.exclude_first_year)
    counted = active[skipped:]
    summary, years = engine.summary(counted), [row.year for row in counted]
    pooled, weighted, histogram = _pooled_rows(counted), None, []
    if (assets := given.assets) and years:
        lives = np.asarray(assets.installed_year, float), np.asarray(assets.retired_year, float)
        pooled = engine.pooled(*lives, years, np.ones(len(lives[0])))
        if assets.quantity:
            weighted = engine.pooled(*lives, years, np.asarray(assets.quantity))
        histogram = list(_histogram(assets, years, summary, width))
    band = engine.band_of(summary)
    return PopulationStatistics(
        name=given.name,
        unit=given.unit,
        first_year=given.first_year,
        last_year=given.last_year,
        excluded_years=[row.year for row in active[:skipped]],
        retired_count=sum(row.retired_count for row in counted),
        summary=RetirementAges.model_validate(summary),
        selection_band=RetirementBand.model_validate(band) if band else None,
        pooled=RetirementAges.model_validate(pooled),
        quantity_weighted=RetirementAges.model_validate(weighted) if weighted else None,
        first_year_backlog=backlog,
        years=[RetirementYear.model_validate(row) for row in rows],
        histogram=histogram,
    )


def _cautions(found: PopulationStatistics) -> Iterator[Notice]:
    name = found.name
    if not found.retired_count:
        yield notice("no_retirements", name=name)
        return
    if (backlog := found.first_year_backlog) and not backlog.excluded:
        yield notice(
            "first_year_backlog",
            name=name,
            year=backlog.year,
            count=backlog.retired_count,
            usual=backlog.later_median_count,
        )
    counts = [row.retired_count for row in found.years if row.year not in found.excluded_years]
    if idle := counts.count(0):
        yield notice("years_without_retirements", name=name, count=idle)
    if few := sum(0 < count < _FEW_A_YEAR for count in counts):
        yield notice("few_retirements", name=name, count=few, limit=_FEW_A_YEAR)
    if found.selection_band is None:
        yield notice("no_selection_band", name=name)


def run(inputs: RetirementInputs, progress: Progress) -> RetirementResult:
    found = []
    for given in inputs.populations:
        found.append(_statistics(given, inputs.bin_width_years))
        progress(len(found) / len(inputs.populations))
    warnings = [notice("not_service_life"), *inputs.warnings]
    warnings += [caution for each in found for caution in _cautions(each)]
    if len({(each.first_year, each.last_year) for each in found}) > 1:
        warnings.append(notice("windows_differ"))
    return RetirementResult(populations=found, warnings=warnings)
