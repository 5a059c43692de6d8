"""Learns a company's condition models from its stock."""

import math
from collections.abc import Callable, Hashable
from statistics import median

import numpy as np

from gridlife.engine.arrays import Floats
from gridlife.engine.upkeep import faults, fit
from gridlife.engine.upkeep.records import NO_YEAR
from gridlife.lifetimes.condition_models.grid import Grid, Make
from gridlife.lifetimes.condition_models.parameters import (
    MATERIAL_UNCERTAINTY,
    USUAL_SURVEY_INTERVAL,
    USUAL_WEAR_OUTAGES,
)
from gridlife.lifetimes.condition_models.schemas import (
    ConditionCalibration,
    ConditionModels,
    GroupLife,
    MaterialLife,
    WeatherModel,
)
from gridlife.lifetimes.condition_models.stock import Stock

_GROUP_UNCERTAINTY = 0.15
"""Of ln life: a group's effect on all kinds, and as much again on each."""


def calibrate(
    stock: Stock, prior: ConditionModels, progress: Callable[[float], None] = lambda _: None
) -> ConditionModels:
    """All but the durations of outages, which stay the prior's."""
    aged = _with_ageing(Grid(stock, prior), lambda done: progress(0.8 * done))
    grid = Grid(stock, aged)
    log, records = grid.log, grid.records
    progress(0.85)
    weather = faults.fit_weather(log.other, log.bare_km_years, log.covered_km_years)
    covered = {"covered_materials": prior.weather.covered_materials}
    summary = ConditionCalibration(
        as_of=stock.as_of,
        log_from_date=stock.log.from_date if stock.log else None,
        lines=grid.lines,
        grades=int(records.count @ (records.years > NO_YEAR).sum(axis=1)),
        retirements=int(records.count @ ~records.standing),
        wear_faults=log.wear.sum(),
        other_faults=log.other.sum(),
    )
    changes = {
        "weather": WeatherModel.of(weather).model_copy(update=covered),
        "calibration": summary,
    }
    return _with_wear_levels(grid).model_copy(update=changes)


def _with_ageing(grid: Grid, progress: Callable[[float], None]) -> ConditionModels:
    prior = grid.models
    if not grid.makes:
        return prior
    # A material that the grid lacks is fitted too: it inherits what its kind has shown.
    plain = [Make(k, each.material) for k in grid.kinds for each in prior.of_kind(k).materials]
    plain = list(dict.fromkeys([*plain, *(Make(m.kind, m.material) for m in grid.makes)]))
    makes = list(dict.fromkeys([*grid.makes, *plain]))

    def terms(make: Make) -> dict[Hashable, float]:
        whole = prior.of_kind(make.kind).of_material(make.material).uncertainty
        shared = math.sqrt(max(whole**2 - MATERIAL_UNCERTAINTY**2, 1e-6))
        own: dict[Hashable, float] = {make.kind: shared, make[:2]: MATERIAL_UNCERTAINTY}
        groups = ((kind, group, None) for group in make.groups for kind in (None, make.kind))
        return own | dict.fromkeys(groups, _GROUP_UNCERTAINTY)

    known = grid.surveys.interval[grid.surveys.interval > 0].tolist()
    interval = float(median(known)) if known else None
    found = fit.fit(
        grid.records,
        grid.year,
        [fit.Make(grid.kinds.index(m.kind), grid.life(m), terms(m)) for m in makes],
        interval or USUAL_SURVEY_INTERVAL,
        progress,
    )
    kinds = {each.kind: each for each in prior.kinds}
    for kind, own in zip(grid.kinds, found.kinds, strict=True):
        materials = [
            MaterialLife(
                material=make.material,
                life_years=np.clip(found.lives[row], 3, 1000),
                uncertainty=found.uncertainties[row],
                prior_share=found.prior_shares[row],
            )
            for make, row in ((make, makes.index(make)) for make in plain if make.kind == kind)
        ]
        groups = []
        for group in sorted({group for m in grid.makes if m.kind == kind for group in m.groups}):
            effect, uncertainty = found.sum_of([(None, group, None), (kind, group, None)])
            attribute, value = group
            groups.append(
                GroupLife(
                    attribute=attribute,
                    value=value,
                    factor=math.exp(effect),
                    uncertainty=uncertainty,
                )
            )
        shares = np.maximum(own.ageing.shares, 0.025)
        changes = {"kind": kind, "materials": materials, "groups": groups, "spread": own.spread}
        changes |= {
            "grade_shares": (shares / shares.sum()).tolist(),
            "earlier_pace": own.ageing.earlier_pace,
        }
        kinds[kind] = prior.of_kind(kind).model_copy(update=changes)
    common = found.kinds[0]
    return prior.model_copy(
        update={
            "kinds": list(kinds.values()),
            "reading_noise": common.ageing.noise,
            "patrol_share": common.ageing.patrol_share,
            "other_retirements": min(common.other_retirements, 0.5),
            "survey_interval_years": interval,
        }
    )


def logged_wear(grid: Grid) -> Floats:
    """The wear that the log covers, by line, kind and year."""
    return faults.hindcast(grid.today, grid.sizes, grid.line_years, grid.log.years) * grid.log.parts


def _with_wear_levels(grid: Grid) -> ConditionModels:
    """The prior level is that which gives the usual rate of wear outages on this grid today."""
    models, km = grid.models, grid.overhead_km
    if not grid.makes:
        return models
    now = faults.hindcast(grid.today, grid.sizes, grid.line_years, np.array([grid.year]))[km > 0]
    usual = USUAL_WEAR_OUTAGES * km.sum() / now.sum() if now.any() else grid.levels.mean()
    *by_kind, of_no_kind = grid.log.wear.sum(axis=(0, 2)).tolist()
    wear = logged_wear(grid).sum(axis=(0, 2))
    found = faults.wear_levels(np.array(by_kind), of_no_kind, wear, float(usual))
    own = dict(
        zip(grid.kinds, zip(found.means.tolist(), found.shapes.tolist(), strict=True), strict=True)
    )
    kinds = []
    for each in models.kinds:
        level, shape = own.get(each.kind or "", (found.of_company, faults.PRIOR_FAULTS))
        changes = {"outages_per_year_at_grade_3": min(level, 1.0), "outage_shape": shape}
        kinds.append(each.model_copy(update=changes))
    return models.model_copy(update={"kinds": kinds})
