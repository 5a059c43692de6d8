"""The Weibull likelihood with proportional hazards, and its exact derivatives.

With H the cumulative hazard, ln H(t) = shape × (ln t − centre) + level + coefficients · z is linear
in (shape, level, coefficients), z being the standardised covariates. So one exponential for each
age gives the value, gradient and Hessian together. The search runs in ln shape.
"""

import numpy as np
from numpy.typing import NDArray

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.models import Model
from gridlife.engine.fitting.newton import Expansion
from gridlife.engine.fitting.records import Records
from gridlife.engine.lifetimes import Lifetime, Weibull

BLOCK = 8192
"""Ages are summed in blocks that stay in the processor's cache."""


class WeibullModel(Model):
    def __init__(self, records: Records) -> None:
        self.records = records
        mass, entry, lower, upper = records.mass, records.entry, records.lower, records.upper
        given = np.empty((len(records), 0)) if records.covariates is None else records.covariates
        self.means = means = (
            np.average(given, axis=0, weights=records.counts) if given.size else given[0]
        )
        self.spreads = given.std(axis=0)
        self.standard = ((given - means) / self.spreads).T
        self.centre = float(np.log(lower.mean() or 1.0))
        self.low = np.array([np.log(0.02), -600, *np.full(len(means), -40)])
        self.high = np.array([np.log(500), 600, *np.full(len(means), 40)])

        self.exits, self.entries = np.flatnonzero(lower > 0), np.flatnonzero(entry > 0)
        self.exact = np.flatnonzero(lower == upper)
        self.between = np.flatnonzero(records.failed & (lower < upper))
        self.blocks = [
            (self._design(ages, block), sign * mass[block])
            for ages, rows, sign in ((lower, self.exits, -1), (entry, self.entries, 1))
            for block in np.split(rows, range(BLOCK, len(rows), BLOCK))
        ]
        self.failing = np.einsum("ij,j", self._design(lower, self.exact), mass[self.exact])
        self.begins = self._design(np.where(lower > 0, lower, 1.0), self.between)
        self.ends = self._design(upper, self.between)
        self.begun, self.within = lower[self.between] > 0, mass[self.between]

        def curve(working: Floats, covariates: Floats | None) -> Lifetime:
            shape, point = np.exp(working[0]), means if covariates is None else covariates
            return Weibull(float(shape), float(np.exp(working[1] - point @ working[2:] / shape)))

        self.curve = curve

    def starts(self, typical_age: float) -> list[Floats]:
        """Shape 2, at the level where expected failures equal those seen."""
        start = np.zeros(len(self.low))
        start[0] = np.log(2)
        exposure = -sum(float(sign @ np.exp(2 * design[0])) for design, sign in self.blocks)
        exposure += float(self.within @ self._intervals(_linear(start))[1]) / 2
        start[1] = np.log(max(self.failing[1] + self.within.sum(), 1.0) / max(exposure, 1e-9))
        return [start]

    def working(self, at: Floats) -> Floats:
        coefficients = at[2:] / self.spreads
        log_scale = self.centre - (at[1] - coefficients @ self.means) / np.exp(at[0])
        return np.array([at[0], log_scale, *coefficients])

    def expand(self, at: Floats) -> Expansion:
        linear = _linear(at)
        shape = linear[0]
        hessian = np.zeros((len(at), len(at)))
        for design, sign in self.blocks:
            hessian += design * (sign * np.exp(linear @ design)) @ design.T
        # The design's second row is all ones, so the lower moments are in the Hessian.
        value, gradient = hessian[1, 1], hessian[1] + self.failing
        value += linear @ self.failing - self.failing[0] + self.failing[1] * (at[0] - self.centre)

        if len(self.between):
            begin, rise, slope = self._intervals(linear)
            odds = 1 / np.expm1(rise)
            pull = self.within * odds
            value += np.sum(self.within * np.log(-np.expm1(-rise)))
            gradient += slope @ pull
            hessian += self.ends * (pull * (begin + rise)) @ self.ends.T
            hessian -= self.begins * (pull * begin) @ self.begins.T
            hessian -= slope * (pull * (1 + odds)) @ slope.T

        hessian[0] *= shape
        hessian[:, 0] *= shape
        hessian[0, 0] += shape * gradient[0]
        gradient[0] = shape * gradient[0] + self.failing[1]
        return float(value), gradient, hessian

    def scores(self, at: Floats) -> Floats:
        linear, records = _linear(at), self.records
        scores = np.zeros((len(at), len(records)))
        for ages, rows, sign in ((records.lower, self.exits, -1), (records.entry, self.entries, 1)):
            design = self._design(ages, rows)
            scores[:, rows] += sign * design * np.exp(linear @ design)
        scores[:, self.exact] += self._design(records.lower, self.exact)
        _, rise, slope = self._intervals(linear)
        scores[:, self.between] += slope / np.expm1(rise)
        scores[0] *= linear[0]
        scores[0, self.exact] += 1
        return scores.T

    def _design(self, ages: Floats, rows: NDArray[np.intp]) -> Floats:
        """The factors of ln H: a row for each parameter, a column for each of the records."""
        design = np.empty((len(self.low), len(rows)))
        design[0], design[1], design[2:] = (
            np.log(ages[rows]) - self.centre,
            1,
            self.standard[:, rows],
        )
        return design

    def _intervals(self, linear: Floats) -> tuple[Floats, Floats, Floats]:
        """For failures within an interval: H at its start, H's rise, and the rise's gradient."""
        begin, end = np.exp(linear @ self.begins) * self.begun, np.exp(linear @ self.ends)
        return begin, end - begin, self.ends * end - self.begins * begin


def _linear(at: Floats) -> Floats:
    return np.array([np.exp(at[0]), *at[1:]])
