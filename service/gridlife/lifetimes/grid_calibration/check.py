"""Fits the models without the latest data, and sets what they predict beside what came."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gridlife.core.jobs.kinds import Progress
from gridlife.engine.arrays import Flags, Floats, Ints
from gridlife.engine.upkeep.faults import PRIOR_FAULTS, fit_weather
from gridlife.lifetimes.condition_models.calibrating import AgeingFit, fit_wear
from gridlife.lifetimes.condition_models.grid import Grid, Log
from gridlife.lifetimes.grid_calibration.held_back import POOR, REPLACED, HeldBack, cut_years
from gridlife.lifetimes.grid_calibration.result import (
    Checked,
    GridCheck,
    GridHeldBack,
    Outcome,
    Verdict,
)

MATERIAL_FACTOR = 1.2
TOTALS: tuple[Checked, ...] = ("poor_grades", "replacements", "wear_outages", "other_faults")
_ENOUGH = 5
_MOST_LOG_YEARS = 5
_DRAWS, _LINES_DRAWN = 20, 30
_NO_YEARS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Check:
    held_back: GridHeldBack
    rows: list[GridCheck]
    ageing: AgeingFit

    @property
    def verdict(self) -> Verdict:
        totals = [row.outcome for row in self.rows if row.of in TOTALS and row.kind is None]
        if "failed" in totals:
            return "failed"
        told = len(totals) - totals.count("too_few")
        if told == len(TOTALS) and not any(
            row.outcome == "failed" and row.kind for row in self.rows
        ):
            return "passed"
        return "partly_checked" if told else "unchecked"


def check(whole: Grid, progress: Progress) -> Check:
    """The grid's own models are the prior."""
    cuts, log = cut_years(whole), whole.log
    held = HeldBack(whole, cuts, np.arange(whole.lines))
    known = Grid(held.stock, whole.models)
    ageing = AgeingFit(known, cuts[known.records.line], lambda done: progress(0.7 * done))
    forecast = held.forecast(ageing.models(), np.append(log.years, whole.year))
    shared = _of_the_models(whole, held, ageing, lambda done: progress(0.8 + 0.2 * done))

    means, variances, observed = map(_with_total, (*forecast[:2], held.observed))
    wanted: list[tuple[int, int, dict[str, Any]]] = [
        (0, n, {"of": "grades", "grade": n + 1}) for n in range(POOR)
    ]
    for column, of in ((POOR, "poor_grades"), (REPLACED, "replacements")):
        kinds = [None, *whole.kinds] if len(whole.kinds) > 1 else [None]
        wanted += [(n, column, {"of": of, "kind": kind}) for n, kind in enumerate(kinds)]
    rows: list[GridCheck] = []
    for kind, column, what in wanted:
        mean, variance, seen = (each[:, kind, column] for each in (means, variances, observed))
        most = np.inf if column == REPLACED else observed[:, kind, :POOR].sum()
        rows += compared(mean, variance, shared[kind, column], seen, most, **what)

    late = np.arange(len(log.years)) >= len(log.years) - min(len(log.years) // 3, _MOST_LOG_YEARS)
    if late.any():
        wear = forecast.wear * held.left_to_upkeep[:, None, None]
        km = whole.overhead_km * held.left_to_upkeep
        rows += [*_wear_outages(log, late, wear, km), *_other_faults(log, late)]
    first = int(log.years[late][0]) if late.any() else None
    return Check(GridHeldBack(lines=(cuts < whole.year).sum(), log_from_year=first), rows, ageing)


def _with_total(counts: Floats) -> Floats:
    """All kinds together, and then each."""
    return np.concatenate([counts.sum(axis=1, keepdims=True), counts], axis=1)


def _of_the_models(whole: Grid, held: HeldBack, ageing: AgeingFit, progress: Progress) -> Floats:
    """The relative variance that the fit's errors give each count, as some lines show it."""
    chosen: set[int] = set()
    for counted in held.observed.sum(axis=2).T:
        lines = np.flatnonzero(counted)
        chosen.update(lines[:: len(lines) // _LINES_DRAWN + 1].tolist())
    if not chosen:
        return np.zeros((len(whole.kinds) + 1, held.observed.shape[2]))
    some = HeldBack(whole, held.cuts, np.array(sorted(chosen)))
    rng, totals = np.random.default_rng(0), []
    for number in range(_DRAWS + 1):
        progress(number / _DRAWS)
        forecast = some.forecast(ageing.models(rng if number else None), _NO_YEARS)
        totals.append(_with_total(forecast.means).sum(axis=0) + 1e-9)
    return np.asarray(((np.array(totals[1:]) / totals[0] - 1) ** 2).mean(axis=0))


def _wear_outages(log: Log, late: Flags, wear: Floats, km: Floats) -> Iterator[GridCheck]:
    """`wear` has the years of the log, and then this one."""
    now, wear = wear[:, :, -1], wear[:, :, :-1] * log.parts
    found = fit_wear(log.wear[:, :, ~late], wear[:, :, ~late], now, km)
    means = wear[:, :, late].sum(axis=2) @ found.levels.means
    seen = (log.wear.sum(axis=1) * wear.any(axis=1))[:, late].sum(axis=1)
    shared = 1 / (found.faults.sum() + PRIOR_FAULTS)
    return compared(means, 0 * means, shared, seen, of="wear_outages")


def _other_faults(log: Log, late: Flags) -> Iterator[GridCheck]:
    columns = log.other, log.bare_km_years, log.covered_km_years
    weather = fit_weather(*(each[:, ~late] for each in columns))
    exposed = weather.of_lines(*(each[:, ~late].sum(axis=1) for each in columns))
    km_years = log.bare_km_years + weather.covered_ratio * log.covered_km_years
    means = exposed.means * km_years[:, late].sum(axis=1)
    shared = weather.bare_uncertainty**2 + weather.storm_variance / log.parts[late].sum()
    seen = log.other[:, late].sum(axis=1)
    return compared(means, means**2 / exposed.shapes, shared, seen, of="other_faults")


def compared(
    means: Floats, variances: Floats, shared: float, seen: Floats, most: float = np.inf, **what: Any
) -> Iterator[GridCheck]:
    """From each line's figures; nothing where none is predicted. The count is negative binomial.

    Its variance is that of chance and of the lines' own means, or the scatter of the lines' errors
    if that is greater; and then the relative variance that all lines have `shared`.
    """
    mean, observed = float(means.sum()), float(seen.sum())
    if not mean:
        return
    scatter = ((seen - means * observed / mean) ** 2).sum() * mean / max(observed, mean)
    variance = max(1.001 * mean + variances.sum(), scatter) + shared * mean**2
    levels, chance = [0.005, 0.05, 0.95, 0.995], mean / variance
    ends: Ints = np.ceil(special.nbdtrik(levels, mean * chance / (1 - chance), chance).round(6))
    lowest, low, high, highest = np.minimum(ends, most).tolist()
    outcome: Outcome = "within" if low <= round(observed) <= high else "outside"
    if not min(lowest, mean / MATERIAL_FACTOR) <= observed <= max(highest, mean * MATERIAL_FACTOR):
        outcome = "failed"
    elif mean < _ENOUGH:
        outcome = "too_few"
    yield GridCheck(predicted=mean, low=low, high=high, observed=observed, outcome=outcome, **what)
