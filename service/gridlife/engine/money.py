"""The one present-value kernel. Running costs fall at the end of years 1 to N."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridlife.engine.arrays import Floats, Value


def annuity(years: Value, rate: float) -> Floats:
    """a(y) = (1 − (1 + rate)^−y) / rate: the present value of 1 a year. It is y at rate 0."""
    if abs(rate) < 1e-15:
        return np.asarray(years, dtype=np.float64)
    return np.asarray(-np.expm1(-math.log1p(rate) * years) / rate)


@dataclass(frozen=True)
class Discounting:
    """Turns amounts in today's prices into present values."""

    rate: float
    inflation: float
    horizon: int
    residual_values: bool = True
    """False where costs are followed for so long that nothing is credited at the end."""

    @cached_property
    def years(self) -> Floats:
        return np.arange(1.0, self.horizon + 1)

    @cached_property
    def price_levels(self) -> Floats:
        return np.power(1 + self.inflation, self.years)

    @cached_property
    def weights(self) -> Floats:
        return self.weight(self.years)

    def weight(self, year: Value) -> Floats:
        """w(τ) = ((1 + inflation) / (1 + rate))^τ."""
        return np.asarray(np.power((1 + self.inflation) / (1 + self.rate), year))

    def present_value(self, yearly: Floats) -> Floats:
        """Of amounts for years 1 to N along the last axis."""
        # Not a matrix product: its rounding can vary with the number of BLAS threads.
        return np.asarray(np.einsum("...n,n->...", yearly, self.weights))

    def investment_weight(self, life: Value | None, year: Value = 0.0) -> Floats:
        """What 1 spent in `year` costs net of residual value: w(τ) min(1, a(N − τ) / a(life)).

        An expense has no `life`, and no residual value. Beyond the horizon nothing counts.
        """
        return np.asarray(self.weight(year) * self.share_used(life, year))

    def share_used(self, life: Value | None, year: Value) -> Floats:
        """The same before discounting."""
        left = self.horizon - year
        used: Value = 1.0
        if life is not None and self.residual_values:
            used = annuity(left, self.rate) / annuity(life, self.rate)
        return np.where(left < 0, 0.0, np.minimum(used, 1.0))


def irr(outlay: Floats, returns: Floats, *, resolution: int = 4096) -> Floats:
    """The largest rate at which each row of yearly `returns` repays its `outlay`, or NaN.

    Without a positive outlay there is nothing to repay, and no rate. The present value is scanned
    at `resolution` rates from the highest down, most densely around zero, and the first crossing
    is refined. Two roots within one step, where the present value barely passes zero, are not seen.
    """
    horizon = returns.shape[1]
    # In ρ = ln(1 + rate); the lower end keeps exp(−ρ N) well within a float.
    ends = np.arcsinh(np.array([20, -min(14, 400 / horizon)]) * horizon)
    grid = np.sinh(np.linspace(ends[0], ends[1], resolution)) / horizon
    factors = np.exp(-np.outer(np.arange(1, horizon + 1), grid))
    step = max(1, 2**17 // resolution)
    first = np.zeros(len(outlay), dtype=np.int64)
    for start in range(0, len(outlay), step):
        rows = slice(start, start + step)
        first[rows] = (returns[rows] @ factors > outlay[rows, None]).argmax(axis=1)
    found = np.flatnonzero((first > 0) & (outlay > 0))
    rates = np.full(len(outlay), np.nan)
    low, high = np.exp(-grid[first[found] - 1]), np.exp(-grid[first[found]])
    rates[found] = 1 / _root(outlay[found], returns[found].T.copy(), low, high) - 1
    return rates


def _root(outlay: Floats, returns: Floats, low: Floats, high: Floats) -> Floats:
    """Where Σ returns[n − 1] xⁿ rises through `outlay`: Newton's method, kept in the bracket."""
    x = (low + high) / 2
    roots = x.copy()
    open_rows = np.arange(len(x))
    for _ in range(100):
        value, slope = np.zeros_like(x), np.zeros_like(x)
        for coefficient in (*returns[::-1], -outlay):
            slope *= x
            slope += value
            value *= x
            value += coefficient
        low, high = np.where(value > 0, low, x), np.where(value > 0, x, high)
        with np.errstate(divide="ignore", invalid="ignore"):
            newton = x - value / slope
        better = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        roots[open_rows] = better
        moving = np.abs(better - x) > 1e-10 * x
        x = better
        if not moving.any():
            break
        if moving.mean() < 0.5:
            x, low, high, outlay = x[moving], low[moving], high[moving], outlay[moving]
            returns, open_rows = returns[:, moving], open_rows[moving]
    return roots
