"""Refuses cohorts that cannot be forecast. Every message names the cohort."""

from collections import Counter
from collections.abc import Iterable, Sequence

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast.request import ForecastCohort
from gridlife.kit.errors import Invalid

_MOST_LISTED = 20


def listed(names: Iterable[str]) -> str:
    quoted = [f"'{name}'" for name in names]
    return ", ".join(quoted[:_MOST_LISTED]) + (", …" if len(quoted) > _MOST_LISTED else "")


def refusal(
    given: Sequence[ForecastCohort], name: str, what: str, code: str, field: str
) -> Invalid:
    """Points at the cohort among the `given` ones, or else at the stored set."""
    places = (f"cohorts[{n}].{field}" for n, each in enumerate(given) if each.name == name)
    return Invalid(f"cohort {name!r} {what}", code=code, field=next(places, "cohort_set_id"))


def check_names(given: Sequence[ForecastCohort]) -> None:
    for name, uses in Counter(cohort.name for cohort in given).items():
        if uses > 1:
            what = f"is given {uses} times. Give each cohort its own name."
            raise refusal(given, name, what, "duplicate_cohort", "name")


def check_cohorts(
    cohorts: Sequence[ForecastCohort], given: Sequence[ForecastCohort], first_year: int
) -> None:
    names = [cohort.name for cohort in cohorts]
    for cohort in cohorts:
        if cohort.replaced_by not in (None, *names):
            what = (
                f"is replaced by the unknown cohort {cohort.replaced_by!r}. Known: {listed(names)}."
            )
            raise refusal(given, cohort.name, what, "unknown_cohort", "replaced_by")
        for number, row in enumerate(cohort.stock):
            if row.installed_year >= first_year:
                what = (
                    f"has stock installed in {row.installed_year}, which is in the future of a "
                    f"forecast from {first_year}. Correct the year, or start later."
                )
                field = f"stock[{number}].installed_year"
                raise refusal(given, cohort.name, what, "installed_in_future", field)
            if row.graded_year and not row.installed_year <= row.graded_year <= first_year:
                what = (
                    f"has stock from {row.installed_year} graded in {row.graded_year}. A grade "
                    f"must be from between installation and {first_year}."
                )
                field = f"stock[{number}].graded_year"
                raise refusal(given, cohort.name, what, "invalid_request", field)


def units_of(cohorts: Sequence[ForecastCohort], given: Sequence[ForecastCohort]) -> dict[str, Unit]:
    """Each cohort's unit. One that states none takes it from those that it is linked with."""
    units: dict[str, Unit] = {}
    for cohort in cohorts:
        stated = {unit for unit in (cohort.unit, *(row.unit for row in cohort.stock)) if unit}
        if len(stated) > 1:
            what = f"mixes the units {' and '.join(sorted(stated))}. Convert them, or split it."
            raise refusal(given, cohort.name, what, "mixed_units", "stock")
        if stated:
            units[cohort.name] = stated.pop()
    links = [(cohort.name, cohort.replaced_by) for cohort in cohorts if cohort.replaced_by]
    for _ in links:
        for old, new in links:
            if unit := units.get(old) or units.get(new):
                units.setdefault(old, unit)
                units.setdefault(new, unit)
    units = {cohort.name: units.get(cohort.name, "piece") for cohort in cohorts}
    for old, new in links:
        if (units[old] == "piece") != (units[new] == "piece"):
            what = (
                f"has the unit {units[old]}, but is replaced by {new!r}, which has {units[new]}. "
                "Pieces and lengths cannot replace each other."
            )
            raise refusal(given, old, what, "mixed_units", "replaced_by")
    return units
