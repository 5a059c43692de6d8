"""Settles the years and the target, and brings stored and inline cohorts to one form."""

from sqlalchemy.orm import Session

from gridlife.cohorts.service_level import stored
from gridlife.cohorts.service_level.request import (
    CohortYearRecord,
    ServiceCohort,
    ServiceLevelInputs,
    ServiceLevelRequest,
)
from gridlife.core.jobs.kinds import Frozen
from gridlife.engine.service_level import WATER_TARGET_PER_KM_YEAR
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown

_SERIES_YEARS = 10


def _years(request: ServiceLevelRequest) -> range:
    given = [row.year for cohort in request.cohorts or () for row in cohort.years]
    now = clock.today().year
    last = request.last_year or max(given, default=now - 1)
    if not given and last >= now:
        raise Invalid(f"{last} is not over, so its rates would be too low.", field="last_year")
    length = max(_SERIES_YEARS, request.mean_years)
    first = request.first_year or min(given, default=max(last - length + 1, 1800))
    if first > last:
        raise Invalid(f"the first year, {first}, is after the last, {last}.", field="first_year")
    return range(first, last + 1)


def _aligned(cohort: ServiceCohort, years: range, field: str) -> ServiceCohort:
    """A missing year is refused: read as no stock, it would bend the network's rates."""
    rows, per_km = {row.year: row for row in cohort.years}, 1000 if cohort.unit == "m" else 1
    if missing := [year for year in years if year not in rows]:
        raise Invalid(
            f"cohort {cohort.name!r} has no row for {missing[0]}. Add one, with quantity 0 if it "
            "had no stock, or narrow first_year and last_year.",
            field=field,
        )
    records = [
        CohortYearRecord(
            year=row.year,
            quantity=row.quantity / per_km,
            retired_quantity=row.retired_quantity and row.retired_quantity / per_km,
            failures=row.failures,
        )
        for row in (rows[year] for year in years)
    ]
    unit = "km" if cohort.unit == "m" else cohort.unit
    return cohort.model_copy(update={"unit": unit, "years": records})


def gather(session: Session, request: ServiceLevelRequest) -> Frozen[ServiceLevelInputs]:
    years = _years(request)
    if request.cohort_set_id:
        network = stored.read(session, request.cohort_set_id, request, years)
    else:
        given = enumerate(request.cohorts or ())
        cohorts = [_aligned(each, years, f"cohorts[{index}].years") for index, each in given]
        network = stored.Network(cohorts, [], False, [])
    names = [each.name for each in network.cohorts]
    for field in ("cohort_targets", "cohort_trends"):
        for name in getattr(request, field):
            if name not in names:
                raise unknown("cohort", name, names, field=field)
    settings = request.model_dump(include=set(ServiceLevelInputs.model_fields) - {"cohorts"})
    if request.network_type is None and (network.water or request.water_loss_percent is not None):
        settings["network_type"] = "water"
    if settings["network_type"] == "water" and request.target_failures_per_km_year is None:
        settings["target_failures_per_km_year"] = WATER_TARGET_PER_KM_YEAR
    inputs = ServiceLevelInputs(
        **settings | {"first_year": years[0], "last_year": years[-1]},
        cohorts=network.cohorts,
        shared_failures=network.shared_failures,
        warnings=network.warnings,
    )
    return Frozen(inputs)
