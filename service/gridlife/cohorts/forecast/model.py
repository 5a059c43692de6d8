"""The frozen inputs as the engine's arrays."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast.inputs import ForecastInputs, FrozenCohort
from gridlife.engine.arrays import Floats
from gridlife.engine.cohorts.curves import decay, shifted
from gridlife.engine.cohorts.forecast import Fleet
from gridlife.engine.grading import UNGRADED, Condition
from gridlife.engine.lifetimes import Aged, Lifetime


def rated_quantity(unit: Unit) -> float:
    """One unit, in what failure rates are stated per: km or pieces."""
    return 0.001 if unit == "m" else 1.0


def band_lifetimes(cohort: FrozenCohort, shift: float) -> tuple[Lifetime, Lifetime]:
    """The optimistic and the pessimistic. Raises `ValueError` if the curve cannot be shifted."""
    longer, shorter = (
        given.build() if given else shifted(cohort.lifetime.build(), years)
        for given, years in (
            (cohort.optimistic_lifetime, shift),
            (cohort.pessimistic_lifetime, -shift),
        )
    )
    return longer, shorter


class Model:
    """Each array has an entry for each cohort, which is NaN where the figure was not given."""

    def __init__(self, inputs: ForecastInputs) -> None:
        self.inputs = inputs
        self.cohorts = inputs.cohorts
        index = {cohort.name: row for row, cohort in enumerate(self.cohorts)}
        self.replaced_by = np.array([index[cohort.replaced_by] for cohort in self.cohorts])
        self.rows: dict[Unit, list[int]] = {}
        for row, cohort in enumerate(self.cohorts):
            self.rows.setdefault(cohort.unit, []).append(row)
        self.renewal_price = self._column("unit_cost")[self.replaced_by]
        self.renewal_hours = self._column("crew_hours_per_unit")[self.replaced_by]
        self.repair_price = self._column("repair_cost")

    def fleet(self, lifetimes: Sequence[Lifetime]) -> Fleet:
        bands = self.inputs.grade_bands.build() if self.inputs.grade_bands else None
        rated = np.array([rated_quantity(cohort.unit) for cohort in self.cohorts])
        return Fleet(
            decays=[
                decay(lifetime, *stock, bands, self.inputs.horizon_years)
                for lifetime, stock in zip(lifetimes, self._stocks, strict=True)
            ],
            replaced_by=self.replaced_by,
            failure_rate=self._column("failures_per_unit_year") * rated,
            new_failure_rate=self._column("new_failures_per_unit_year") * rated,
            failure_growth=self._column("failure_growth"),
        )

    def share_doubled(self, row: int, lifetime: Lifetime) -> float:
        """How much of a cohort has a grade that stretches its life to more than twice."""
        quantity, condition = self._stocks[row]
        if self.inputs.grade_bands is None or not condition.grade.any():
            return 0.0
        lives = lifetime.remaining(condition, self.inputs.grade_bands.build())
        if not isinstance(lives, Aged):
            return 0.0
        return float(quantity[lives.stretch > 2].sum() / quantity.sum())

    def usage(self, *, money: bool) -> Floats:
        """What renewing one unit takes of a cap. Only cohorts that stay empty can lack a price."""
        return np.nan_to_num(self.renewal_price) if money else np.ones(len(self.cohorts))

    @cached_property
    def _stocks(self) -> list[tuple[Floats, Condition]]:
        first = self.inputs.first_year
        return [
            (
                np.array([row.quantity for row in cohort.stock], dtype=np.float64),
                Condition(
                    np.array([first - row.installed_year for row in cohort.stock], np.float64),
                    np.array([row.grade or UNGRADED for row in cohort.stock], np.int64),
                    np.array([row.age_when_graded_years or 0 for row in cohort.stock], np.float64),
                ),
            )
            for cohort in self.cohorts
        ]

    def _column(self, name: str) -> Floats:
        return np.array([getattr(cohort, name) for cohort in self.cohorts], dtype=np.float64)
