"""What is thin or doubtful in the data."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from gridlife.engine.upkeep.faults import USUAL_WEATHER
from gridlife.engine.upkeep.records import NO_YEAR
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.stock import SPAN_KM
from gridlife.lifetimes.grid_calibration.gather import Read
from gridlife.lifetimes.grid_calibration.notices import notice
from gridlife.lifetimes.grid_calibration.result import GridFigure

_FEW_LINES, _FEW_WEAR_FAULTS, _FEW_OTHER_FAULTS = 10, 10, 20
_MISSED, _MISSING_SHARE = 8, 0.2
"""Where so many faults are expected, and under this share of them is logged, some are missing."""
_OUTSIZED = 20
"""A component that counts as so many for each span of its line has a slip in its quantity."""


def of_register(grid: Grid, figures: list[GridFigure], group_by: list[str]) -> Iterator[Notice]:
    records, surveys = grid.records, grid.surveys
    if not grid.lines:
        yield notice("no_lines")
        return
    for name in sorted(set(group_by) - set(grid.models.attributes)):
        yield notice("attribute_not_found", attribute=name)
    spans = np.array([max((line.length_km or np.inf) / SPAN_KM, 1) for line in grid.stock.lines])
    if outsized := int(records.count @ (grid.sizes > _OUTSIZED * spans[records.line])):
        yield notice("quantities_outsized", count=outsized)
    if not (graded := int((surveys.last_year > NO_YEAR).sum())):
        return
    if graded < _FEW_LINES:
        yield notice("few_lines", count=graded)
    if graded < grid.lines:
        yield notice("ungraded_lines", count=grid.lines - graded)
    if (once := graded - int((surveys.interval > 0).sum())) > graded / 2:
        yield notice("surveyed_once", count=once, total=graded)
    if undated := int(records.count @ (records.installed == NO_YEAR)):
        yield notice("undated_components", count=undated)
    if not grid.stock.retirements_recorded:
        yield notice("no_retired_components")
    elif lines := len(np.unique(records.line[records.survivors_only])):
        yield notice("retired_components_missing", count=lines)
    learnt = {row.kind for row in figures if row.figure == "life_years" and row.prior_share < 0.5}
    if kinds := [kind for kind in grid.kinds if kind not in learnt]:
        yield notice("lives_mostly_prior", kinds=", ".join(kinds))


def of_faults(grid: Grid, read: Read) -> Iterator[Notice]:
    """Those that count in no rate, or not where they should."""
    counts = Counter({"faults_unplaced": read.unplaced_faults})
    has_parts = np.bincount(grid.records.line, minlength=grid.lines) > 0
    for fault in read.faults:
        wear = fault.cause_class == "wear"
        if not (has_parts if wear else grid.overhead_in_log)[list(fault.lines)].any():
            counts["faults_without_overhead_line"] += 1
        elif wear and fault.kind and fault.kind not in grid.kinds:
            counts["wear_faults_of_other_kinds"] += 1
        else:
            counts["faults_shared_by_feeder"] += fault.on_feeder
            counts["faults_of_unknown_cause"] += fault.cause_class == "unknown"
    counts["faults_before_line"] = round(
        sum(
            each.count
            for line in grid.stock.lines
            for each in line.faults
            if not each.wear and each.year < (line.installed_year or NO_YEAR)
        )
    )
    yield from (notice(code, count=count) for code, count in counts.items() if count)


def of_log(grid: Grid, districts: list[str | None], wear_faults: float) -> Iterator[Notice]:
    log = grid.log
    km_years = log.bare_km_years + USUAL_WEATHER.covered_ratio * log.covered_km_years
    if not km_years.any():
        return
    if wear_faults < _FEW_WEAR_FAULTS:
        yield notice("few_wear_faults", count=round(wear_faults))
    total, usual = log.other.sum(), USUAL_WEATHER.bare * km_years.sum()
    if total < _FEW_OTHER_FAULTS:
        yield notice("few_other_faults", count=round(total))
    if usual >= 2 * _MISSED and total < _MISSING_SHARE * usual:
        yield notice("log_sparse", count=round(total), usual=round(usual))
    if total < _MISSED:
        return

    # The median is the rate that neither empty years nor a storm move.
    logged, exposure = log.other.sum(axis=0), km_years.sum(axis=0)
    expected = exposure * np.median(logged[logged > 0] / exposure[logged > 0])
    low = logged < _MISSING_SHARE * expected
    runs = [list(run) for is_low, run in groupby(range(len(low)), low.__getitem__) if is_low]
    if gaps := [log.years[run] for run in runs if expected[run].sum() >= _MISSED]:
        spans = (f"{gap[0]}\N{EN DASH}{gap[-1]}" if len(gap) > 1 else str(gap[0]) for gap in gaps)
        yield notice("log_misses_years", years=", ".join(spans))

    logged, exposure = log.other.sum(axis=1), km_years.sum(axis=1)
    names, district = np.unique([name or "" for name in districts], return_inverse=True)
    count, size = np.bincount(district, logged), np.bincount(district, exposure)
    expected = size * (total - count) / np.maximum(size.sum() - size, 1e-9)
    missed = (expected >= _MISSED) & (count < _MISSING_SHARE * expected / 2) & (names != "")
    if missed.any():
        yield notice("log_misses_districts", districts=", ".join(names[missed][:10]))
        return
    # With the usual differences in exposure, and the rate of the lines that the log does name.
    shape, rate = (
        USUAL_WEATHER.exposure_shape,
        (logged.sum() - (logged > 0).sum()) / exposure[logged > 0].sum(),
    )
    none = (1 + max(rate, 0) * exposure[exposure > 0] / shape) ** -shape
    silent = int(((logged == 0) & (exposure > 0)).sum())
    if silent - none.sum() > max(4 * np.sqrt(none @ (1 - none)), 0.2 * len(none), 3):
        yield notice("log_misses_lines", count=silent, total=len(none))
