"""Outages from wear, and faults from the weather and other chance, as a fault log tells them.

Wear outages are apart from wearing out: nearly all that wears out is found and replaced in time.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.upkeep.filtering import Today
from gridlife.engine.upkeep.phases import wear_weights
from gridlife.engine.upkeep.records import NO_YEAR, OLDEST, Start

PRIOR_FAULTS = 2.0
"""The weight of a prior rate, as so many logged faults."""


def hindcast(today: Today, sizes: Floats, line_years: Ints, years: Ints) -> Floats:
    """The wear in each of the past `years`, by line, kind and year, as a `Course` counts it.

    A component counts by its age then, and a place whose component is not on record by its line's.
    Each kind is then scaled as its grades today differ from what its ages alone would say, so that
    the past is measured as the future will be.
    """
    records = today.records
    lines, kinds, _ = today.paces.shape
    wear, stood, typical = np.zeros((3, lines, kinds, len(years)))
    places = np.zeros((lines, kinds, 1))
    by_grades, by_ages = np.zeros((2, kinds))
    of_line = np.where(line_years > NO_YEAR, Start.PLACE, Start.UNKNOWN)
    for make in today.makes:
        kind, rows = today.kind_of(make), records.make == make
        own, size = records[rows], (records.count * sizes)[rows]
        table = np.einsum(
            "ld,dsa->lsa", today.paces[:, kind], today.typical_wear(make, wear_weights())
        )
        start, born = own.starts
        now = np.bincount(own.line, size * own.standing, lines)
        places[:, kind, 0] += now
        age = np.clip(np.broadcast_to(today.year, len(records))[rows] - born, 0, OLDEST)
        by_ages[kind] += (size * own.standing) @ table[own.line, start, age]
        states = today.states(make, records.line, lines, records.count * sizes)
        by_grades[kind] += np.einsum("dls,ld,s->", states, today.paces[:, kind], wear_weights())
        for column, year in enumerate(years.tolist()):
            there = size * ((born <= year) & (own.standing | (own.retired > year)))
            each = table[own.line, start, np.clip(year - 1 - born, 0, OLDEST)]
            wear[:, kind, column] += np.bincount(own.line, there * each, lines)
            stood[:, kind, column] += np.bincount(own.line, there, lines)
            age = np.clip(year - 1 - line_years, 0, OLDEST)
            typical[:, kind, column] += now * table[np.arange(lines), of_line, age]
    unrecorded = np.maximum(1 - stood / np.maximum(places, 1e-9), 0)
    wear += unrecorded * typical * (line_years[:, None, None] <= years)
    return np.asarray(
        wear * np.divide(by_grades, by_ages, out=np.ones(kinds), where=by_ages > 0)[:, None]
    )


@dataclass(frozen=True)
class WearLevels:
    """Outages per unit of wear, for each kind. Each is gamma distributed."""

    means: Floats
    shapes: Floats
    of_company: float
    """The level of a kind that has no record of its own."""


def wear_levels(faults: Floats, of_no_kind: float, wear: Floats, prior: float) -> WearLevels:
    """Each kind leans on the company's level, and that on the `prior`.

    Faults of no known kind are shared among the kinds, and the total that is expected is kept.
    """
    total = faults.sum() + of_no_kind
    company = (total + PRIOR_FAULTS) / (wear.sum() + PRIOR_FAULTS / prior)
    if not wear.any():
        return WearLevels(np.full(len(wear), company), np.full(len(wear), PRIOR_FAULTS), company)
    named = (faults.sum() + PRIOR_FAULTS) / (total + PRIOR_FAULTS)
    means = (faults + PRIOR_FAULTS) / (named * company * wear + PRIOR_FAULTS)
    means *= company * wear.sum() / (means @ wear)
    return WearLevels(means, faults + PRIOR_FAULTS, float(company))


@dataclass(frozen=True)
class Weather:
    """Faults that no wear causes. A line's rate is the conductor's times its own exposure."""

    bare: float
    """Per km and year."""
    covered_ratio: float
    """The rate of covered line, where that of bare is 1."""
    exposure_shape: float
    """Of the lines' exposures, which are gamma distributed with mean 1."""
    storm_variance: float
    """Of a factor with mean 1 that all lines share in a year."""
    bare_uncertainty: float
    """The standard deviation of the ln."""
    ratio_uncertainty: float

    def of_lines(
        self, faults: Floats, bare_km_years: Floats, covered_km_years: Floats
    ) -> "Exposed":
        expected = bare_km_years + self.covered_ratio * covered_km_years
        # What is uncertain in the company's rate leaves more to be learnt from the line's own log.
        variance = (1 + 1 / self.exposure_shape) * np.exp(self.bare_uncertainty**2) - 1
        shapes = 1 / variance + faults
        return Exposed(shapes / (1 / (variance * self.bare) + expected), shapes)


@dataclass(frozen=True)
class Exposed:
    """Each line's faults per km and year if it were bare. They are gamma distributed."""

    means: Floats
    shapes: Floats


USUAL_WEATHER = Weather(
    bare=0.04,
    covered_ratio=1 / 3,
    exposure_shape=2.0,
    storm_variance=0.1,
    bare_uncertainty=0.7,
    ratio_uncertainty=0.7,
)
_SHAPES = np.geomspace(0.2, 50, 21)
_STORM_VARIANCES = np.geomspace(0.002, 3, 30)
_NODES = np.linspace(-4, 4, 25)


def fit_weather(faults: Floats, bare: Floats, covered: Floats) -> Weather:
    """From the faults and km-years of each line (a row) in each year (a column)."""
    used = (bare + covered).sum(axis=1) > 0
    if not used.any():
        return USUAL_WEATHER
    prior, by_year = USUAL_WEATHER, faults[used].sum(axis=0)
    count, of_bare, of_covered = (each[used].sum(axis=1) for each in (faults, bare, covered))
    widths = np.array([prior.bare_uncertainty, prior.ratio_uncertainty])
    usual = np.log([prior.bare, prior.covered_ratio]) - widths**2 / 2
    of_shapes = -(np.log(_SHAPES / prior.exposure_shape) ** 2) / 2

    # The posterior is summed on a grid, which closes in on it.
    centres, spans = usual.copy(), widths * 1.5
    for _ in range(4):
        logs = centres[:, None] + spans[:, None] * _NODES
        log_prior = -(((logs - usual[:, None]) / widths[:, None]) ** 2) / 2
        log_chances = log_prior[0][:, None, None] + log_prior[1][:, None] + of_shapes
        for row, rate in zip(log_chances, np.exp(logs[0]), strict=True):
            expected = rate * (of_bare + np.exp(logs[1])[:, None] * of_covered)
            row += np.array([_log_mixed(count, expected, shape) for shape in _SHAPES]).T
        chances = special.softmax(log_chances)
        margins = np.array([chances.sum(axis=(1, 2)), chances.sum(axis=(0, 2))])
        centres = (margins * logs).sum(axis=1)
        scatter = np.sqrt((margins * (logs - centres[:, None]) ** 2).sum(axis=1))
        spans = np.maximum(scatter, spans / 5)
    rate, ratio = (margins * np.exp(logs)).sum(axis=1).tolist()

    expected = (bare + ratio * covered).sum(axis=0)
    years = expected > 0
    expected = expected[years] * max(by_year.sum(), 1e-9) / expected.sum()
    stormy = [_log_mixed(by_year[years], expected, 1 / each) for each in _STORM_VARIANCES]
    storms = special.softmax(stormy - np.log(_STORM_VARIANCES / prior.storm_variance) ** 2 / 2)
    storm_variance = float(np.exp(storms @ np.log(_STORM_VARIANCES)))
    return Weather(
        bare=rate,
        covered_ratio=ratio,
        exposure_shape=float(1 / (chances.sum(axis=(0, 1)) @ (1 / _SHAPES))),
        storm_variance=storm_variance,
        bare_uncertainty=min(float(np.sqrt(scatter[0] ** 2 + storm_variance / years.sum())), 0.7),
        ratio_uncertainty=float(scatter[1]),
    )


def _log_mixed(counts: Floats, expected: Floats, shape: float) -> Floats:
    """The negative binomial log likelihood, less what neither `expected` nor `shape` moves."""
    of_shape = special.gammaln(counts + shape) - special.gammaln(shape) + shape * np.log(shape)
    rest = counts * np.log(expected) - (counts + shape) * np.log(shape + expected)
    return np.asarray(of_shape.sum() + rest.sum(axis=-1))
