"""A stored cohort set as the cohorts of a request."""

from dataclasses import dataclass, field
from datetime import date

from sqlalchemy.orm import Session

from gridlife.cohorts.forecast.checks import listed
from gridlife.cohorts.forecast.notices import notice
from gridlife.cohorts.forecast.request import ForecastCohort, ForecastRequest, ForecastStock
from gridlife.cohorts.sets import gathering
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS


@dataclass(frozen=True)
class Source:
    cohorts: list[ForecastCohort]
    set_name: str | None = None
    as_of: date | None = None
    parameters: list[ParameterVersion] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def from_set(session: Session, request: ForecastRequest, first_year: int) -> Source:
    """The stock at the end of the year before the forecast, or today if that is sooner."""
    assert request.cohort_set_id is not None
    as_of = min(clock.today(), date(first_year - 1, 12, 31))
    found = gathering.gather(session, request.cohort_set_id, as_of, grades=request.use_grades)
    cohorts = {held.cohort.name: _cohort(held) for held in found.cohorts}
    choice = request.parameters.lifetime_models
    models, version = load(session, LIFETIME_MODELS, choice, "parameters.lifetime_models")
    _amend(cohorts, request)
    lifetimes = {(model.kind, model.material): model.lifetime for model in models.models}
    modelled = []
    for held in found.cohorts:
        cohort, sort = cohorts[held.cohort.name], held.cohort.only_sort(found.cohort_set.scope)
        if cohort.lifetime is None and sort is not None and sort in lifetimes:
            cohort.lifetime = lifetimes[sort]
            modelled.append(cohort.name)
    warnings = list(found.warnings)
    if modelled:
        warnings.append(notice("lifetime_from_models", names=listed(modelled)))
    if first_year > as_of.year + 1:
        warnings.append(notice("late_first_year", year=str(first_year)))
    used = [version] if modelled else []
    return Source(list(cohorts.values()), found.cohort_set.name, as_of, used, warnings)


def _cohort(held: gathering.Stock) -> ForecastCohort:
    cohort = held.cohort
    return ForecastCohort.model_construct(
        name=cohort.name,
        unit=cohort.unit,
        lifetime=cohort.lifetime,
        replaced_by=cohort.replaced_by,
        unit_cost=cohort.unit_cost,
        crew_hours_per_unit=cohort.crew_hours_per_unit,
        repair_cost=cohort.repair_cost,
        failures_per_unit_year=cohort.failures_per_unit_year,
        new_failures_per_unit_year=cohort.new_failures_per_unit_year,
        failure_growth=cohort.failure_growth,
        stock=[
            ForecastStock.model_construct(
                installed_year=each.installed_year,
                quantity=each.quantity,
                unit=None,
                grade=each.grade,
                graded_year=each.graded_year and max(each.graded_year, each.installed_year),
            )
            for each in held.bins
        ],
    )


def _amend(cohorts: dict[str, ForecastCohort], request: ForecastRequest) -> None:
    for number, given in enumerate(request.cohorts):
        stored = cohorts.get(given.name)
        if given.stock:
            raise Invalid(
                f"cohort {given.name!r} has stock, but with cohort_set_id all stock comes from "
                "the register. Leave out one of them.",
                field=f"cohorts[{number}].stock",
            )
        if stored is None:
            cohorts[given.name] = given
        elif given.unit not in (None, stored.unit):
            raise Invalid(
                f"cohort {given.name!r} is stored in {stored.unit}, not {given.unit}. Give its "
                "figures in that unit.",
                code="mixed_units",
                field=f"cohorts[{number}].unit",
            )
        else:
            changed = given.model_fields_set - {"stock", "unit"}
            cohorts[given.name] = stored.model_copy(
                update={name: getattr(given, name) for name in changed}
            )
    successors = {cohort.replaced_by for cohort in cohorts.values() if cohort.stock}
    successors |= {cohort.replaced_by for cohort in request.cohorts}
    for number, given in enumerate(request.cohorts):
        if cohorts[given.name] is given and given.name not in successors:
            raise Invalid(
                f"cohort {given.name!r} is not in the set and replaces none. Known: "
                f"{listed(name for name, each in cohorts.items() if each is not given)}.",
                code="unknown_cohort",
                field=f"cohorts[{number}].name",
            )
