"""Turns a forecast request, and the stored cohorts that it names, into frozen inputs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.schemas import Unit
from gridlife.cohorts.forecast import checks, gaps
from gridlife.cohorts.forecast.inputs import ForecastInputs, FrozenCohort, FrozenStock
from gridlife.cohorts.forecast.model import band_lifetimes, rated_quantity
from gridlife.cohorts.forecast.notices import notice
from gridlife.cohorts.forecast.questions import Questions
from gridlife.cohorts.forecast.request import ForecastCohort, ForecastRequest
from gridlife.cohorts.forecast.stored import Source, from_set
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.models.parameters import GRADE_BANDS


def gather(session: Session, request: ForecastRequest) -> Frozen[ForecastInputs]:
    first_year = request.first_year or clock.today().year + 1
    checks.check_names(request.cohorts)
    stored = request.cohort_set_id is not None
    source = from_set(session, request, first_year) if stored else Source(request.cohorts)
    checks.check_cohorts(source.cohorts, request.cohorts, first_year)
    units = checks.units_of(source.cohorts, request.cohorts)
    used = _in_use(source)
    stated = {units[cohort.name] for cohort in used}
    shown: dict[Unit, Unit] = {"m": "km"} if {"m", "km"} <= stated else {}
    successors = {cohort.replaced_by for cohort in used if cohort.replaced_by != cohort.name}
    cohorts = []
    for cohort in used:
        unit = units[cohort.name]
        frozen = _frozen(cohort, request, first_year, unit, shown.get(unit, unit))
        if frozen.new_failures_per_unit_year is None and cohort.name in successors:
            frozen.new_failures_per_unit_year = frozen.failures_per_unit_year
        cohorts.append(frozen)
    questions = Questions(request, cohorts, stated)
    questions.check_budget_question(first_year)
    parameters, grade_bands = list(source.parameters), None
    if any(row.grade for cohort in cohorts for row in cohort.stock):
        choice = request.parameters.grade_bands
        grade_bands, version = load(session, GRADE_BANDS, choice, "parameters.grade_bands")
        parameters.append(version)
    shift, band_warnings = _bands(cohorts, request.band_shift_years)
    warnings = [
        *source.warnings,
        *([notice("lengths_in_km")] if shown else []),
        *([notice("unlike_units")] if len(questions.units) > 1 else []),
        *gaps.of_curves(cohorts, first_year),
        *gaps.of_figures(cohorts),
        *_of_grades(used, request.use_grades),
        *gaps.of_grades(cohorts if request.use_grades else [], request.horizon_years),
        *band_warnings,
    ]
    if like_old := [
        cohort.name
        for cohort, frozen in zip(used, cohorts, strict=True)
        if frozen.stock
        and cohort.new_failures_per_unit_year is None
        and frozen.new_failures_per_unit_year is not None
    ]:
        warnings.append(notice("new_fail_like_old", names=checks.listed(like_old)))
    inputs = ForecastInputs(
        first_year=first_year,
        horizon_years=request.horizon_years,
        cohorts=cohorts,
        band_shift_years=shift,
        strategies=questions.strategies(),
        target=questions.target(),
        smallest_budget=request.smallest_budget,
        discount_rate=request.discount_rate,
        currency=request.currency,
        grade_bands=grade_bands,
        cohort_set_name=source.set_name,
        as_of=source.as_of,
        parameters=parameters,
        warnings=warnings,
    )
    return Frozen(inputs, parameters=parameters)


def _in_use(source: Source) -> list[ForecastCohort]:
    """Those that have stock, or get some by replacing others."""
    names = {c.name for c in source.cohorts if any(row.quantity > 0 for row in c.stock)}
    if not names:
        raise Invalid(
            f"none of {checks.listed(cohort.name for cohort in source.cohorts)} has any stock"
            + (f" on {source.as_of}. Check the set's rules." if source.as_of else ". Give some."),
            code="no_stock",
            field="cohort_set_id" if source.as_of else "cohorts",
        )
    for _ in source.cohorts:
        names |= {c.replaced_by for c in source.cohorts if c.name in names and c.replaced_by}
    return [cohort for cohort in source.cohorts if cohort.name in names]


def _frozen(
    cohort: ForecastCohort, request: ForecastRequest, first_year: int, stated: Unit, unit: Unit
) -> FrozenCohort:
    if cohort.lifetime is None:
        what = "has no lifetime. Give one under `cohorts`, or in the stored set."
        raise checks.refusal(request.cohorts, cohort.name, what, "lifetime_missing", "lifetime")
    factor = rated_quantity(stated) / rated_quantity(unit)
    alike: dict[tuple[int, int | None, int | None], float] = defaultdict(float)
    for row in cohort.stock:
        grade = row.grade if request.use_grades else None
        age = grade and (row.graded_year or first_year) - row.installed_year
        alike[row.installed_year, grade, age] += row.quantity * factor
    return FrozenCohort(
        name=cohort.name,
        unit=unit,
        replaced_by=cohort.replaced_by or cohort.name,
        stock=[
            FrozenStock(installed_year=year, quantity=held, grade=grade, age_when_graded_years=age)
            for (year, grade, age), held in alike.items()
            if held > 0
        ],
        lifetime=cohort.lifetime,
        optimistic_lifetime=cohort.optimistic_lifetime,
        pessimistic_lifetime=cohort.pessimistic_lifetime,
        compared_lifetime=cohort.compared_lifetime,
        unit_cost=cohort.unit_cost and cohort.unit_cost / factor,
        crew_hours_per_unit=cohort.crew_hours_per_unit and cohort.crew_hours_per_unit / factor,
        repair_cost=request.repair_cost if cohort.repair_cost is None else cohort.repair_cost,
        failures_per_unit_year=cohort.failures_per_unit_year,
        new_failures_per_unit_year=cohort.new_failures_per_unit_year,
        failure_growth=cohort.failure_growth or 0.0,
    )


def _bands(
    cohorts: Sequence[FrozenCohort], shift: float | None
) -> tuple[float | None, list[Notice]]:
    if shift is None:
        return None, []
    years = int(shift) if shift % 1 == 0 else shift
    for cohort in cohorts:
        try:
            band_lifetimes(cohort, shift)
        except ValueError:
            return None, [notice("no_bands", name=cohort.name, years=years)]
    explicit = all(c.optimistic_lifetime and c.pessimistic_lifetime for c in cohorts)
    return shift, [] if explicit else [notice("bands_are_convention", years=years)]


def _of_grades(cohorts: Sequence[ForecastCohort], use_grades: bool) -> Iterator[Notice]:
    if any(row.grade for cohort in cohorts for row in cohort.stock) != use_grades:
        yield notice("no_grades" if use_grades else "grades_not_used")
    if worst := [c.name for c in cohorts if any(row.grade == 5 for row in c.stock)]:
        yield notice("grade_5_stock", names=checks.listed(worst))
