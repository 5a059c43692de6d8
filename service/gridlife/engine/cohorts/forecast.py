"""Renewal year by year: what falls due, what a cap lets through, and what follows from it.

Arrays have a row for each cohort and a column for each year.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from gridlife.engine.arrays import Floats, Ints
from gridlife.engine.cohorts.curves import Decay


@dataclass(frozen=True)
class Fleet:
    """The cohorts. A failure rate is per unit of quantity, and NaN where it is unknown."""

    decays: Sequence[Decay]
    replaced_by: Ints
    failure_rate: Floats
    new_failure_rate: Floats
    failure_growth: Floats


@dataclass(frozen=True)
class Cap:
    """At most `limit` a year, where renewing a unit of each cohort uses `usage` of it."""

    limit: float
    usage: Floats


@dataclass(frozen=True)
class Flows:
    """Sums, so that rows of like units can be added. Stocks have a column for the end, too."""

    need: Floats
    re_renewal: Floats
    renewed: Floats
    backlog: Floats
    """At the end of each year."""
    failures: Floats
    stock: Floats
    original_stock: Floats
    age_sum: Floats
    life_left: Floats

    def total(self, rows: Sequence[int]) -> "Flows":
        """The given cohorts together, as arrays over the years alone."""
        return Flows(*(getattr(self, each.name)[list(rows)].sum(axis=0) for each in fields(self)))


def forecast(fleet: Fleet, cap: Cap | None = None) -> Flows:
    """Without a cap, all that falls due is renewed in the same year."""
    surviving, installed_sum, life_left, kernel, new_life_left = (
        np.array([getattr(each, field.name) for each in fleet.decays]) for field in fields(Decay)
    )
    first_due, new_due = -np.diff(surviving), -np.diff(kernel)
    re_renewal, renewed, installed, waiting = _renew(first_due, new_due, fleet.replaced_by, cap)
    years = np.arange(surviving.shape[1])

    def backlog_of(due: Floats) -> Floats:
        return np.asarray(np.einsum("cd,td->ct", due, waiting))

    def in_service(entering: Floats) -> Floats:
        """Of what is installed during the forecast, whether or not it has fallen due."""
        return _later(entering, kernel) + backlog_of(_later(entering, new_due)[:, :-1])

    original = surviving + backlog_of(first_due)
    stock = original + in_service(installed)
    installed_years = (
        installed_sum + backlog_of(-np.diff(installed_sum)) + in_service(installed * years[:-1])
    )
    growth = (1 + fleet.failure_growth[:, None]) ** years
    failures = growth * (
        priced(original, fleet.failure_rate)
        + priced(in_service(installed / growth[:, 1:]), fleet.new_failure_rate)
    )
    need = first_due + re_renewal
    return Flows(
        need=need,
        re_renewal=re_renewal,
        renewed=renewed,
        backlog=backlog_of(need)[:, 1:],
        failures=failures[:, :-1],
        stock=stock,
        original_stock=original,
        age_sum=stock * years - installed_years,
        life_left=life_left + _later(installed, new_life_left),
    )


def priced(quantity: Floats, per_unit: Floats) -> Floats:
    """Each cohort's row times its figure. None of something costs 0, even at an unknown price."""
    return np.where(quantity == 0, 0.0, quantity * per_unit[:, None])


def _renew(
    first_due: Floats, new_due: Floats, replaced_by: Ints, cap: Cap | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """The last array has, for the start of each year, the share still waiting of each due year."""
    count, horizon = first_due.shape
    need = first_due.copy()
    re_renewal, renewed, installed = np.zeros((3, count, horizon))
    waiting = np.zeros((horizon + 1, horizon))
    load = np.zeros(horizon)
    for year in range(horizon):
        re_renewal[:, year] = np.einsum("cs,cs->c", installed[:, :year], new_due[:, :year][:, ::-1])
        need[:, year] += re_renewal[:, year]
        if cap is None:
            renewed[:, year] = need[:, year]
        else:
            load[year] = (cap.usage * need[:, year]).sum()
            left = waiting[year].copy()
            left[year] = 1.0
            asked = left * load
            room = cap.limit - np.append(0.0, np.cumsum(asked)[:-1])
            short = (room < asked) & (asked > 0)
            served = left * np.divide(
                np.maximum(room, 0), asked, out=1.0 * (room >= 0), where=short
            )
            renewed[:, year] = np.einsum("cd,d->c", need, served)
            waiting[year + 1] = left - served
        installed[:, year] = np.bincount(replaced_by, renewed[:, year], count)
    return re_renewal, renewed, installed, waiting


def _later(entering: Floats, kernel: Floats) -> Floats:
    """For each year, the sum over earlier years of what entered times the kernel at its age."""
    horizon = entering.shape[1]
    sums = np.zeros((len(entering), horizon + 1))
    for row in np.flatnonzero(entering.any(axis=1)):
        sums[row, 1:] = np.convolve(entering[row], kernel[row])[:horizon]
    return sums
