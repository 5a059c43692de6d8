"""What is known of each unit's life. Ages are in years."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridlife.engine.arrays import Floats


class BadRecordsError(ValueError):
    """Records that cannot be true. `rows` counts from 0."""

    def __init__(self, code: str, reason: str, rows: list[int]) -> None:
        named = ", ".join(map(str, rows[:10])) + (", …" if len(rows) > 10 else "")
        super().__init__(f"{reason} (records {named}, counted from 0)" if rows else reason)
        self.code, self.reason, self.rows = code, reason, rows


@dataclass(frozen=True, eq=False)
class Records:
    """Units watched from the age `entry`, whose lives ended between `lower` and `upper`.

    `upper` equals `lower` for a failure at a known age, and is infinite for a unit that was still
    working when last seen. Impossible records raise `BadRecordsError`.
    """

    entry: Floats
    lower: Floats
    upper: Floats
    weight: Floats | None = None
    """How many independent units each row stands for; one if absent."""
    quantity: Floats | None = None
    """The size of each unit, such as its length. It weights the curve but adds no precision."""
    covariates: Floats | None = None
    """A row for each record, a column for each name."""
    covariate_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        given = (self.entry, self.upper, self.weight, self.quantity)
        if any(column is not None and column.shape != (len(self),) for column in given):
            raise BadRecordsError("unequal_lengths", "The columns differ in length", [])
        shape = (len(self), 0) if self.covariates is None else self.covariates.shape
        if shape != (len(self), len(self.covariate_names)):
            reason = "Each covariate needs a name, and a value for every record"
            raise BadRecordsError("unequal_lengths", reason, [])
        known = np.isfinite(self.entry) & np.isfinite(self.lower) & ~np.isnan(self.upper)
        _refuse(~known, "missing_age", "An age is not a number")
        _refuse((self.entry < 0) | (self.lower < 0), "negative_age", "An age is negative")
        _refuse(self.entry > self.lower, "entry_after_exit", "Observation begins after it ends")
        _refuse(self.upper < self.lower, "reversed_interval", "An interval ends before it begins")
        reason = "A failure at age 0 has no lifetime: give it as an interval, or leave it out"
        _refuse(self.upper == 0, "failure_at_age_zero", reason)
        for name, column in (("weight", self.weight), ("quantity", self.quantity)):
            if column is not None:
                wrong = ~(np.isfinite(column) & (column > 0))
                _refuse(wrong, f"bad_{name}", f"A {name} is not a number above 0")
        if self.covariates is not None:
            wrong = ~np.all(np.isfinite(self.covariates), axis=1)
            _refuse(wrong, "missing_covariate", "A covariate is not a number")

    @classmethod
    def of(
        cls,
        age: ArrayLike,
        failed: ArrayLike,
        entry: ArrayLike | None = None,
        *,
        weight: ArrayLike | None = None,
        quantity: ArrayLike | None = None,
        covariates: ArrayLike | None = None,
        covariate_names: tuple[str, ...] = (),
    ) -> Self:
        """Units that failed, or were last seen working, at a known age."""
        lower = np.asarray(age, dtype=float)
        if np.shape(failed) != lower.shape:
            raise BadRecordsError("unequal_lengths", "The columns differ in length", [])
        return cls(
            np.zeros_like(lower) if entry is None else np.asarray(entry, dtype=float),
            lower,
            np.where(np.asarray(failed, dtype=bool), lower, np.inf),
            _floats(weight),
            _floats(quantity),
            _floats(covariates),
            covariate_names,
        )

    @classmethod
    def yearly(
        cls,
        installed: ArrayLike,
        retired: ArrayLike,
        window: tuple[int, int],
        *,
        weight: ArrayLike | None = None,
        quantity: ArrayLike | None = None,
    ) -> Self:
        """A register in whole years, watched through the first and last year of `window`.

        `retired` is NaN for a unit in service. Units never in service in the window are left out.
        """
        first, last = window
        laid, ended = np.asarray(installed, dtype=float), np.asarray(retired, dtype=float)
        _refuse(np.isnan(laid), "missing_age", "A year of installation is missing")
        _refuse(ended < laid, "negative_age", "A unit is retired before it is installed")
        seen = (laid <= last) & ~(ended < first)
        laid, ended = laid[seen], ended[seen]
        failed = ended <= last
        lower = np.where(failed, ended, last + 1) - laid
        return cls(
            np.maximum(first - laid, 0.0),
            lower,
            np.where(failed, lower + 1, np.inf),
            None if weight is None else np.asarray(weight, dtype=float)[seen],
            None if quantity is None else np.asarray(quantity, dtype=float)[seen],
        )

    def __len__(self) -> int:
        return len(self.lower)

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        return np.isfinite(self.upper)

    @cached_property
    def counts(self) -> Floats:
        return np.ones(len(self)) if self.weight is None else self.weight

    @cached_property
    def failures(self) -> float:
        """The number of units that failed, whatever their size."""
        return float(np.sum(self.counts * self.failed))

    @cached_property
    def mass(self) -> Floats:
        """Each row's weight in a likelihood.

        Quantities are scaled to sum to Kish's effective number of units, so their unit of
        measure has no effect.
        """
        if self.quantity is None:
            return self.counts
        size = self.quantity / self.quantity.max(initial=0.0)
        total: Floats = self.counts * size
        return total * float(total.sum() / (total @ size))


def _floats(values: ArrayLike | None) -> Floats | None:
    return None if values is None else np.asarray(values, dtype=float)


def _refuse(wrong: NDArray[np.bool_], code: str, reason: str) -> None:
    if wrong.any():
        raise BadRecordsError(code, reason, np.flatnonzero(wrong).tolist())
