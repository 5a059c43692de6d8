"""What the cohorts' figures leave unknown or doubtful."""

from collections.abc import Iterator, Sequence

import numpy as np

from gridlife.cohorts.forecast.checks import listed
from gridlife.cohorts.forecast.inputs import FrozenCohort
from gridlife.cohorts.forecast.notices import notice
from gridlife.engine.lifetimes import crossings
from gridlife.kit.schemas import Notice

_NOTABLE_SHARE = 0.01


def missing(cohorts: Sequence[FrozenCohort]) -> dict[str, list[str]]:
    """For each warning's code, the cohorts in use that lack the figure."""
    built = {cohort.replaced_by for cohort in cohorts}
    new = [cohort for cohort in cohorts if cohort.name in built]
    rated = [c for c in cohorts if c.failures_per_unit_year is not None]
    return {
        "unit_cost_missing": [c.name for c in new if c.unit_cost is None],
        "crew_hours_missing": [c.name for c in new if c.crew_hours_per_unit is None],
        "repair_cost_missing": [c.name for c in cohorts if c.repair_cost is None],
        "failure_rate_missing": [
            c.name
            for c in cohorts
            if c.failures_per_unit_year is None and (c.stock or not _new_rate(c))
        ],
        "new_failure_rate_missing": [c.name for c in rated if c.name in built and not _new_rate(c)],
    }


def of_figures(cohorts: Sequence[FrozenCohort]) -> Iterator[Notice]:
    """A figure that no cohort has was not asked for, and gives no warning."""

    def given(*fields: str) -> bool:
        return any(getattr(cohort, name) is not None for cohort in cohorts for name in fields)

    asked = {
        "unit_cost_missing": given("unit_cost", "repair_cost"),
        "crew_hours_missing": given("crew_hours_per_unit"),
        "repair_cost_missing": given("repair_cost"),
        "failure_rate_missing": given(
            "failures_per_unit_year", "new_failures_per_unit_year", "repair_cost"
        ),
        "new_failure_rate_missing": True,
    }
    for code, names in missing(cohorts).items():
        if names and asked[code]:
            yield notice(code, names=listed(names))
    if given("unit_cost") and not given("repair_cost"):
        yield notice("repairs_not_priced")
    if zero := [
        cohort.name for cohort in cohorts if cohort.stock and cohort.failures_per_unit_year == 0
    ]:
        yield notice("zero_failure_rate", names=listed(zero))


def of_curves(cohorts: Sequence[FrozenCohort], first_year: int) -> Iterator[Notice]:
    for cohort in cohorts:
        lifetime = cohort.lifetime.build()
        if not lifetime.wears_out:
            yield notice("falling_hazard", name=cohort.name)
        lost = float(lifetime.cdf(np.array(1.0)))
        if lost > _NOTABLE_SHARE and any(each.replaced_by == cohort.name for each in cohorts):
            yield notice("first_year_losses", name=cohort.name, percent=round(100 * lost))
        oldest = first_year - float(lifetime.quantile(np.array(0.99)))
        beyond = sum(row.quantity for row in cohort.stock if row.installed_year < oldest)
        if beyond and (share := beyond / sum(row.quantity for row in cohort.stock)) > 0.05:
            yield notice("stock_outlives_curve", name=cohort.name, percent=round(100 * share))


def of_grades(cohorts: Sequence[FrozenCohort], horizon: int) -> Iterator[Notice]:
    for cohort in cohorts:
        for crossing in crossings(cohort.lifetime.build(), horizon):
            yield notice("grade_curves_cross", name=cohort.name, **crossing._asdict())


def _new_rate(cohort: FrozenCohort) -> bool:
    return cohort.new_failures_per_unit_year is not None
