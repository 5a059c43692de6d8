"""The Kaplan-Meier estimate with delayed entry."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gridlife.engine.arrays import Floats
from gridlife.engine.fitting.records import Records
from gridlife.engine.fitting.results import Band

THIN_RISK_SET = 10


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """A step at each age of failure. The curve is conditional on reaching `from_age`."""

    age: Floats
    survival: Floats
    low: Floats
    high: Floats
    at_risk: Floats
    """In units, whatever their size; so is `failures`."""
    failures: Floats
    thin: NDArray[np.bool_]
    """Steps that rest on fewer than `THIN_RISK_SET` units."""
    from_age: float
    to_age: float
    """The highest age at which a unit was watched."""
    gaps: tuple[tuple[float, float], ...]
    """Ages at which no unit was watched. The curve assumes that nothing fails in them."""
    approximate: bool
    """Whether some failures, known only to an interval, were put at its middle."""

    def at(self, age: Floats) -> Band:
        step = np.searchsorted(self.age, age, side="right")
        return Band(*(np.append(1.0, row)[step] for row in (self.survival, self.low, self.high)))

    def quantile(self, probability: float) -> float | None:
        """The age by which this share has failed; None if the curve does not get there."""
        reached = self.age[self.survival <= 1 - probability + 1e-12]
        return float(reached[0]) if len(reached) else None


def kaplan_meier(records: Records, level: float = 0.9) -> KaplanMeier:
    """The curve with Greenwood's limits on the log-log scale.

    A failure in a whole year of age counts at that year's end, which gives the yearly form
    S(k + 1) = S(k) (1 − d / n) for `Records.yearly`.
    """
    failed, entry, lower, upper = records.failed, records.entry, records.lower, records.upper
    whole_year = (upper == lower + 1) & (lower == np.floor(lower))
    end = np.where(failed, np.where(whole_year, upper, (lower + upper) / 2), lower)
    # A unit that fails as it enters is at risk at that instant.
    start = np.where(failed & (entry == end), np.nextafter(entry, -np.inf), entry)
    age, step = np.unique(end[failed], return_inverse=True)
    joins, leaves = (np.searchsorted(age, ages, side="right") for ages in (start, end))

    def tally(weight: Floats) -> tuple[Floats, Floats]:
        size = len(age) + 1
        change = np.bincount(joins, weight, size) - np.bincount(leaves, weight, size)
        lost = np.bincount(step, weight[failed], len(age)).astype(float)
        return np.maximum(np.cumsum(change)[:-1], lost), lost

    units, failures = tally(records.counts)
    exposed, lost = tally(records.mass)
    exposed_squares, lost_squares = tally(records.mass**2 / records.counts)
    hazard = np.where(failures >= units * (1 - 1e-12), 1.0, lost / exposed)
    survival = np.cumprod(1 - hazard)
    with np.errstate(divide="ignore", invalid="ignore"):
        # Both are Greenwood's sum where units are of one size. Otherwise the larger one holds.
        odds = hazard / (1 - hazard)
        by_effective_number = np.cumsum(odds * exposed_squares / exposed**2)
        robust = np.cumsum((lost_squares + (exposed_squares - lost_squares) * odds**2) / exposed**2)
        error = np.sqrt(np.maximum(by_effective_number, robust)) / -np.log(survival)
        factor = np.exp(np.minimum(special.ndtri((1 + level) / 2) * error, 600))
        low, high = survival**factor, survival ** (1 / factor)
    if (ended := survival == 0).any():
        # All n at risk failed: the binomial limit for the share that could have survived.
        last = int(np.argmax(ended))
        could_survive = 1 - ((1 - level) / 2) ** (1 / units[last])
        low[ended], high[ended] = 0.0, (high[last - 1] if last else 1.0) * could_survive

    watched = np.flatnonzero(start < end)
    order = watched[np.argsort(entry[watched])]
    begins, reach = entry[order], np.maximum.accumulate(end[order])
    gaps = np.flatnonzero(begins[1:] > reach[:-1])
    return KaplanMeier(
        age,
        survival,
        low,
        high,
        units,
        failures,
        thin=units < THIN_RISK_SET,
        from_age=float(begins[0]) if len(order) else 0.0,
        to_age=float(reach[-1]) if len(order) else 0.0,
        gaps=tuple((float(reach[gap]), float(begins[gap + 1])) for gap in gaps),
        approximate=bool(np.any(failed & (upper > lower) & ~whole_year)),
    )
