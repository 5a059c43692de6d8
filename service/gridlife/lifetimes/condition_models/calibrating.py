"""Learns a company's condition models from its stock."""

import math
from collections.abc import Callable, Hashable
from statistics import median
from typing import NamedTuple

import numpy as np

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep import faults, fit
from gridlife.engine.upkeep.records import NO_YEAR
from gridlife.lifetimes.condition_models.grid import Grid, Make
from gridlife.lifetimes.condition_models.parameters import (
    MATERIAL_UNCERTAINTY,
    USUAL_LEVEL,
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

_GROUP_UNCERTAINTY = 0.15
"""Of ln life: a group's effect on all kinds, and as much again on each."""


class AgeingFit:
    """How the components of a grid age. The grid's own models are the prior."""

    def __init__(
        self,
        grid: Grid,
        year: int | Ints,
        progress: Callable[[float], None],
        start: "AgeingFit | None" = None,
    ) -> None:
        """From what is known by the end of `year`. `start` is of a stock with the same parts."""
        self._prior, self._kinds = grid.models, grid.kinds
        # A material that the grid lacks is fitted too: it inherits what its kind has shown.
        plain = [Make(k, m.material) for k in grid.kinds for m in grid.models.of_kind(k).materials]
        plain += [Make(each.kind, each.material) for each in grid.makes]
        self._makes = list(dict.fromkeys([*grid.makes, *plain]))
        self._plain = {make: self._makes.index(make) for make in plain}
        known = grid.surveys.interval[grid.surveys.interval > 0].tolist()
        self._interval = float(median(known)) if known else None
        self._fit: fit.Fit | None = None
        if makes := [
            fit.Make(grid.kinds.index(m.kind), grid.life(m), self._terms(m)) for m in self._makes
        ]:
            interval = self._interval or USUAL_SURVEY_INTERVAL
            earlier = start._fit if start else None
            self._fit = fit.fit(grid.records, year, makes, interval, progress, earlier)

    def _terms(self, make: Make) -> dict[Hashable, float]:
        whole = self._prior.of_kind(make.kind).of_material(make.material).uncertainty
        shared = math.sqrt(max(whole**2 - MATERIAL_UNCERTAINTY**2, 1e-6))
        own: dict[Hashable, float] = {make.kind: shared, make[:2]: MATERIAL_UNCERTAINTY}
        groups = ((kind, group, None) for group in make.groups for kind in (None, make.kind))
        return own | dict.fromkeys(groups, _GROUP_UNCERTAINTY)

    def models(self, rng: np.random.Generator | None = None) -> ConditionModels:
        """The likeliest, or with `rng`, a draw from those that the data allow."""
        if self._fit is None:
            return self._prior
        found = self._fit.drawn(rng) if rng else self._fit
        lives, uncertainties = found.lives.clip(3, 1000), found.uncertainties.clip(0, 1)
        prior_shares, kinds = found.prior_shares, {each.kind: each for each in self._prior.kinds}
        for kind, own in zip(self._kinds, found.kinds, strict=True):
            materials = [
                MaterialLife(
                    material=make.material,
                    life_years=lives[row],
                    uncertainty=uncertainties[row],
                    prior_share=prior_shares[row],
                )
                for make, row in self._plain.items()
                if make.kind == kind
            ]
            groups = sorted({group for m in self._makes if m.kind == kind for group in m.groups})
            shares = np.maximum(own.ageing.shares, 0.025)
            changes = {
                "kind": kind,
                "materials": materials,
                "groups": [_group_life(found, kind, group) for group in groups],
                "grade_shares": (shares / shares.sum()).tolist(),
                "spread": own.spread,
                "earlier_pace": min(max(own.ageing.earlier_pace, 0.2), 5),
            }
            kinds[kind] = self._prior.of_kind(kind).model_copy(update=changes)
        common = found.kinds[0]
        return self._prior.model_copy(
            update={
                "kinds": list(kinds.values()),
                "reading_noise": common.ageing.noise,
                "patrol_share": common.ageing.patrol_share,
                "other_retirements": min(common.other_retirements, 0.5),
                "survey_interval_years": self._interval,
            }
        )


def _group_life(found: fit.Fit, kind: str, group: tuple[str, str]) -> GroupLife:
    effect, uncertainty = found.sum_of([(None, group, None), (kind, group, None)])
    return GroupLife(
        attribute=group[0],
        value=group[1],
        factor=min(max(math.exp(effect), 0.05), 20),
        uncertainty=min(uncertainty, 1),
    )


class WearFit(NamedTuple):
    levels: faults.WearLevels
    prior: float
    """The level that gives the usual rate of wear outages on this grid today."""
    faults: Floats
    """Those that it rests on: by kind, and last those of no known kind."""
    wear: Floats
    """That which the log covers, by kind."""


def fit_wear(logged: Floats, wear: Floats, now: Floats, km: Floats) -> WearFit:
    """From `Log.wear`, and the wear by line and kind: in each of its years, and `now`.

    A fault is left out where its line had nothing that could wear.
    """
    on_lines = now[km > 0].sum()
    prior = float(USUAL_WEAR_OUTAGES * km.sum() / on_lines) if on_lines else USUAL_LEVEL
    # A grid that is nearly new, or nearly worn out, is not expected to have the usual outages.
    prior = min(max(prior, USUAL_LEVEL / 4), USUAL_LEVEL * 4)
    count, total = (
        (logged * wear.any(axis=1, keepdims=True)).sum(axis=(0, 2)),
        wear.sum(axis=(0, 2)),
    )
    return WearFit(faults.wear_levels(count[:-1], count[-1], total, prior), prior, count, total)


class Calibrated(NamedTuple):
    models: ConditionModels
    """The durations of outages are still the prior's."""
    wear: WearFit


def with_faults(grid: Grid) -> Calibrated:
    """The grid's models, whose ageing is fitted, with what its log says."""
    log, records, prior = grid.log, grid.records, grid.models
    past = faults.hindcast(grid.today, grid.sizes, grid.line_years, np.append(log.years, grid.year))
    wear = fit_wear(log.wear, past[:, :, :-1] * log.parts, past[:, :, -1], grid.overhead_km)
    kinds, levels = [], wear.levels
    for each in prior.kinds:
        level, shape = levels.of_company, faults.PRIOR_FAULTS
        if each.kind in grid.kinds:
            row = grid.kinds.index(each.kind)
            level, shape = float(levels.means[row]), float(levels.shapes[row])
        changes = {"outages_per_year_at_grade_3": min(level, 1.0), "outage_shape": shape}
        kinds.append(each.model_copy(update=changes))
    weather = WeatherModel.of(
        faults.fit_weather(log.other, log.bare_km_years, log.covered_km_years)
    )
    weather.covered_materials = prior.weather.covered_materials
    summary = ConditionCalibration(
        as_of=grid.stock.as_of,
        log_from_date=grid.stock.log.from_date if grid.stock.log else None,
        lines=grid.lines,
        grades=int(records.count @ (records.years > NO_YEAR).sum(axis=1)),
        retirements=int(records.count @ ~records.standing),
        wear_faults=wear.faults.sum(),
        other_faults=log.other.sum(),
    )
    learnt = {"kinds": kinds, "weather": weather, "calibration": summary}
    return Calibrated(prior.model_copy(update=learnt), wear)
