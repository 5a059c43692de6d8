"""Checks the models on held-back data, and then fits them to all."""

from collections.abc import Iterator

import numpy as np

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Floats
from gridlife.engine.upkeep.durations import fit_duration
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.calibrating import AgeingFit, with_faults
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.notices import of_calibration
from gridlife.lifetimes.condition_models.schemas import ConditionModels
from gridlife.lifetimes.grid_calibration import cautions, figures
from gridlife.lifetimes.grid_calibration.check import TOTALS, check
from gridlife.lifetimes.grid_calibration.gather import Read
from gridlife.lifetimes.grid_calibration.notices import notice
from gridlife.lifetimes.grid_calibration.request import GridCalibrationInputs
from gridlife.lifetimes.grid_calibration.result import (
    Figure,
    GridCalibrationResult,
    GridCheck,
    GridLogYear,
)

_NEVER_CLOSED_HOURS = 1000
_DURATIONS: dict[str, Figure] = {
    "wear_outage": "wear_outage_minutes",
    "random_outage": "random_outage_minutes",
}


def run(inputs: GridCalibrationInputs, read: Read, progress: Progress) -> GridCalibrationResult:
    prior = inputs.prior
    grid = Grid(read.stock, prior)
    checked = check(grid, lambda done: progress(0.5 * done))
    ageing = AgeingFit(grid, grid.year, lambda done: progress(0.5 + 0.4 * done), checked.ageing)
    grid = Grid(read.stock, ageing.models())
    progress(0.9)
    models, wear = with_faults(grid)
    rows = [
        *figures.of_lives(grid, prior),
        *figures.of_wear(grid.kinds, wear),
        *figures.of_weather(grid, models.weather, prior.weather),
    ]
    content, left_out = models.model_dump(), 0
    for name, figure in _DURATIONS.items():
        usual, hours = getattr(prior, name).build(), _hours(grid, read, name == "wear_outage")
        closed = hours[hours <= _NEVER_CLOSED_HOURS]
        found = fit_duration(usual, closed)
        content[name]["scale_minutes"] = 60 * found.duration.scale
        rows.append(figures.of_duration(figure, found, usual.mean, len(closed)))
        left_out += len(hours) - len(closed)

    warnings = [
        *_failures(checked.rows),
        *(of_calibration(models, inputs.as_of) if grid.lines else ()),
        *cautions.of_register(grid, rows, inputs.request.group_by),
        *cautions.of_log(grid, read.districts, wear.faults.sum()),
        *cautions.of_faults(grid, read),
        *([notice("durations_left_out", count=left_out)] if left_out else ()),
    ]
    log = grid.log
    yearly = log.bare_km_years + log.covered_km_years, log.wear.sum(axis=1), log.other
    return GridCalibrationResult(
        as_of=inputs.as_of,
        verdict=checked.verdict,
        held_back=checked.held_back,
        checks=checked.rows,
        figures=rows,
        log=[
            GridLogYear(year=year, km_years=km, wear_faults=worn, other_faults=other)
            for year, km, worn, other in zip(
                log.years, *(each.sum(axis=0) for each in yearly), strict=True
            )
        ],
        models=ConditionModels.model_validate(content),
        parameters=[inputs.lifetime_models],
        warnings=warnings,
    )


def _hours(grid: Grid, read: Read, wear: bool) -> Floats:
    """Of the faults of that class that count, and so of none on a cable."""
    minutes = [
        fault.minutes
        for fault in read.faults
        if fault.minutes is not None
        and (fault.cause_class == "wear") == wear
        and (not wear or fault.kind is None or fault.kind in grid.kinds)
        and grid.overhead_in_log[list(fault.lines)].any()
    ]
    return np.array(minutes) / 60


def _failures(rows: list[GridCheck]) -> Iterator[Notice]:
    """A kind's is told only where it is not already told of all kinds together."""
    failed = [row for row in rows if row.outcome == "failed" and row.of in TOTALS]
    of_all = {row.of for row in failed if row.kind is None}
    for row in failed:
        predicted, observed = round(row.predicted, 1), round(row.observed, 1)
        if row.kind is None:
            yield notice("check_failed", of=row.of, predicted=predicted, observed=observed)
        elif row.of not in of_all:
            code = "check_failed_for_kind"
            yield notice(code, of=row.of, kind=row.kind, predicted=predicted, observed=observed)
