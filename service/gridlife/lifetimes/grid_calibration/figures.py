"""Each figure of the models beside its prior, and how much of it is still that."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from scipy import special

from gridlife.engine.upkeep.durations import PRIOR_UNCERTAINTY, FittedDuration
from gridlife.engine.upkeep.faults import PRIOR_FAULTS
from gridlife.engine.upkeep.records import NO_YEAR
from gridlife.lifetimes.condition_models.calibrating import WearFit
from gridlife.lifetimes.condition_models.grid import Grid
from gridlife.lifetimes.condition_models.parameters import USUAL_WEAR_OUTAGES
from gridlife.lifetimes.condition_models.schemas import ConditionModels, WeatherModel
from gridlife.lifetimes.grid_calibration.result import Figure, GridFigure

_Z = float(special.ndtri(0.95))


def interval(value: float, uncertainty: float) -> tuple[float, float]:
    """Of 90 %, for a figure whose logarithm has that standard deviation."""
    return value * math.exp(-_Z * uncertainty), value * math.exp(_Z * uncertainty)


def _lognormal(figure: Figure, value: float, uncertainty: float, **rest: Any) -> GridFigure:
    low, high = interval(value, uncertainty)
    return GridFigure(figure=figure, value=value, low=low, high=high, **rest)


def _gamma(figure: Figure, value: float, faults: float, **rest: Any) -> GridFigure:
    shape = faults + PRIOR_FAULTS
    low, high = special.gammaincinv(shape, [0.05, 0.95]) * value / shape
    return GridFigure(figure=figure, value=value, low=low, high=high, evidence=faults, **rest)


def of_lives(grid: Grid, prior: ConditionModels) -> Iterator[GridFigure]:
    """For the grid's kinds. That of no known material is left out unless the grid has such."""
    records = grid.records
    grades: Counter[tuple[str, str | None]] = Counter()
    read = records.count * (records.years > NO_YEAR).sum(axis=1)
    for number, make in enumerate(grid.makes):
        grades[make.kind, make.material] += int(read @ (records.make == number))
    for kind in grid.kinds:
        for each in grid.models.of_kind(kind).materials:
            if each.material or (kind, None) in grades:
                yield _lognormal(
                    *("life_years", each.life_years, each.uncertainty),
                    kind=kind,
                    material=each.material,
                    prior=prior.of_kind(kind).of_material(each.material).life_years,
                    prior_share=each.prior_share,
                    evidence=grades[kind, each.material],
                )


def of_wear(kinds: list[str], found: WearFit) -> Iterator[GridFigure]:
    """A prior's share is its weight beside the faults that it would have led one to expect."""
    company, usual, total = found.levels.of_company, 100 * USUAL_WEAR_OUTAGES, found.faults.sum()
    yield _gamma(
        *("wear_outages_per_100_km_year", usual * company / found.prior, total),
        prior=usual,
        prior_share=PRIOR_FAULTS / (PRIOR_FAULTS + found.prior * found.wear.sum()),
    )
    named = (total - found.faults[-1] + PRIOR_FAULTS) / (total + PRIOR_FAULTS)
    for row, kind in enumerate(kinds):
        yield _gamma(
            *("outages_per_year_at_grade_3", found.levels.means[row], found.faults[row]),
            kind=kind,
            prior=company,
            prior_share=PRIOR_FAULTS / (PRIOR_FAULTS + named * company * found.wear[row]),
        )


def of_weather(grid: Grid, found: WeatherModel, prior: WeatherModel) -> Iterator[GridFigure]:
    """The covered rate's share is that of its ratio to the bare, which is what renewal gains by."""
    log = grid.log
    on_covered = log.other[log.covered_km_years > log.bare_km_years].sum()
    yield _lognormal(
        *("bare_per_100_km_year", found.bare_per_100_km_year, found.bare_uncertainty),
        prior=prior.bare_per_100_km_year,
        prior_share=min(found.bare_uncertainty / prior.bare_uncertainty, 1) ** 2,
        evidence=log.other.sum() - on_covered,
    )
    yield _lognormal(
        "covered_per_100_km_year",
        found.covered_per_100_km_year,
        math.hypot(found.bare_uncertainty, found.covered_uncertainty),
        prior=prior.covered_per_100_km_year,
        prior_share=min(found.covered_uncertainty / prior.covered_uncertainty, 1) ** 2,
        evidence=on_covered,
    )


def of_duration(
    figure: Figure, found: FittedDuration, prior_hours: float, count: int
) -> GridFigure:
    return _lognormal(
        *(figure, 60 * found.duration.mean, PRIOR_UNCERTAINTY * math.sqrt(found.prior_share)),
        prior=60 * prior_hours,
        prior_share=found.prior_share,
        evidence=count,
    )
