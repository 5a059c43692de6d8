"""From a request, and the register if it names a stored cohort, to frozen inputs."""

import secrets
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy.orm import Session

from gridlife.cohorts.calibration.notices import notice
from gridlife.cohorts.calibration.request import (
    MAX_ASSETS,
    MAX_DRAWS,
    CalibrationInputs,
    CalibrationOptions,
    CalibrationRetirement,
    CohortCalibrationRequest,
)
from gridlife.cohorts.sets.gathering import gather_assets
from gridlife.cohorts.sets.pieces import singly
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.engine.calibration import years_needed
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice, ParameterVersion
from gridlife.lifetimes.models.families import AnyLifetime
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS

_LONGEST_SILENCE = 5
"""In retirements that the earlier years would lead one to expect."""


@dataclass
class _Assets:
    installed_years: list[int]
    quantities: list[float]
    retired: list[CalibrationRetirement]
    unit: str | None
    lifetime: AnyLifetime | None = None
    warnings: list[Notice] = field(default_factory=list)
    sort: tuple[str, str] | None = None
    """The kind and material, where all have the same."""


def _named(request: CohortCalibrationRequest) -> str:
    return f"cohort {request.cohort!r}" if request.cohort else "the cohort"


def _inline(request: CohortCalibrationRequest, first_year: int) -> _Assets:
    standing = request.in_service or []
    for number, asset in enumerate(standing):
        if asset.installed_year > first_year:
            raise Invalid(
                f"{_named(request)} has an asset installed in {asset.installed_year}, after "
                f"first_year ({first_year}). Leave it out, or start later.",
                code="installed_in_future",
                field=f"in_service.{number}.installed_year",
            )
    for number, gone in enumerate(request.retired):
        if gone.retired_year is not None and gone.retired_year >= first_year:
            raise Invalid(
                f"{_named(request)} has an asset retired in {gone.retired_year}, but the records "
                f"end before first_year ({first_year}). List it as in service, or start later.",
                code="retired_after_records",
                field=f"retired.{number}.retired_year",
            )
    years, quantities = [a.installed_year for a in standing], [a.quantity for a in standing]
    return _Assets(years, quantities, request.retired, request.unit)


def _stored(session: Session, set_id: UUID, name: str, first_year: int) -> _Assets:
    today = clock.today()
    if first_year > today.year + 1:
        raise Invalid(
            f"the register ends today, so first_year is at most {today.year + 1}.",
            code="first_year_in_future",
            field="first_year",
        )
    found = gather_assets(session, set_id, min(date(first_year - 1, 12, 31), today))
    by_name = {held.cohort.name: held for held in found.cohorts}
    if name not in by_name:
        raise unknown("cohort", name, by_name, field="cohort")
    cohort, lives = by_name[name].cohort, by_name[name].lives
    standing = [life for life in lives if life.retired_year is None]
    try:
        retired = [CalibrationRetirement(**life._asdict()) for life in lives if life.retired_year]
    except ValidationError as invalid:
        first = invalid.errors()[0]
        raise Invalid(
            f"cohort {name!r} has a retired component with the value {first['input']}: "
            f"{first['msg']}. Correct it in the register.",
            code="implausible_component",
            field="cohort",
        ) from None
    warnings = [
        warning
        for warning in found.warnings
        if warning.values.get("cohort", name) == name and warning.code != "split_on_failures"
    ]
    if any(rule.by_failures for rule in cohort.rules):
        warnings.append(notice("chosen_by_failures"))
    years, quantities = [a.installed_year for a in standing], [a.quantity for a in standing]
    sort = cohort.only_sort(found.cohort_set.scope)
    return _Assets(years, quantities, retired, cohort.unit, cohort.lifetime, warnings, sort)


def _split_pieces(request: CohortCalibrationRequest, assets: _Assets) -> None:
    """Makes each piece an asset, and refuses too many."""
    name, stored = _named(request), request.cohort_set_id is not None
    standing = singly(
        list(zip(assets.installed_years, assets.quantities, strict=True)),
        assets.unit,
        MAX_ASSETS,
        owner=f"the stock of {name}",
        field="cohort" if stored else "in_service",
    )
    assets.installed_years = [year for year, _ in standing]
    assets.quantities = [quantity for _, quantity in standing]
    retired = singly(
        [(gone, gone.quantity) for gone in assets.retired],
        assets.unit,
        MAX_ASSETS,
        owner=f"the retirement record of {name}",
        field="cohort" if stored else "retired",
    )
    assets.retired = [
        gone if gone.quantity == quantity else gone.model_copy(update={"quantity": quantity})
        for gone, quantity in retired
    ]


def _expert(
    session: Session, request: CohortCalibrationRequest, assets: _Assets
) -> tuple[AnyLifetime | None, list[ParameterVersion]]:
    """The request's curve, else the cohort's, else the stored model that a forecast would take."""
    own = request.expert or assets.lifetime
    if own or assets.sort is None:
        return own, []
    choice = request.parameters.lifetime_models
    models, version = load(session, LIFETIME_MODELS, choice, "parameters.lifetime_models")
    for model in models.models:
        if (model.kind, model.material) == assets.sort:
            assets.warnings.append(notice("lifetime_from_models"))
            return model.lifetime, [version]
    return None, []


def _check_schedule(request: CohortCalibrationRequest, first_year: int) -> None:
    if request.rates[0].from_year > first_year:
        raise Invalid(
            f"{_named(request)} has no rate for first_year ({first_year}). Begin the rates then.",
            code="no_rate_for_first_year",
            field="rates.0.from_year",
        )
    rates = request.yearly_rates(first_year)
    if years_needed(rates) is None:
        raise Invalid(
            f"these rates retire only {100 * rates.sum():.4g} % of {_named(request)} in "
            f"{request.max_years} years. Raise the rates or max_years; 1 means 1 % a year.",
            code="rates_too_low",
            field="rates",
        )
    if (request.observed_from_year or 0) >= first_year:
        raise Invalid(
            f"the records end before first_year ({first_year}), so they must begin before it.",
            code="empty_window",
            field="observed_from_year",
        )


def _check_size(request: CohortCalibrationRequest, count: int, first_year: int) -> None:
    where = "cohort" if request.cohort_set_id else "in_service"
    if not count:
        raise Invalid(
            f"{_named(request)} has no assets in service at the start of {first_year}.",
            code="no_assets_in_service",
            field=where,
        )
    if count * request.replications > MAX_DRAWS:
        raise Invalid(
            f"{_named(request)} has {count:,} assets in service, which allows at most "
            f"{MAX_DRAWS // count} replications.",
            code="too_many_draws",
            field="replications",
        )


def _window(assets: _Assets, given: int | None, first_year: int) -> int | None:
    """The first year observed. Takes earlier retirements out of `assets`, and adds warnings."""
    years = [asset.retired_year for asset in assets.retired if asset.retired_year]
    start = given or min(years, default=None)
    if start is None:
        return None
    if given is None:
        assets.warnings.append(notice("window_assumed", year=start))
    inside = [year for year in years if year >= start]
    if early := len(years) - len(inside):
        assets.retired = [a for a in assets.retired if (a.retired_year or start) >= start]
        assets.warnings.append(notice("retired_before_window", year=start, count=early))
    if (age := start - min(assets.installed_years)) > 0:
        assets.warnings.append(notice("earlier_retirements_unknown", year=start, age_years=age))
    if inside:
        last = max(inside)
        if len(inside) / (last - start + 1) * (first_year - 1 - last) > _LONGEST_SILENCE:
            assets.warnings.append(notice("records_end_early", year=last))
        if first_year > clock.today().year:
            assets.warnings.append(notice("year_not_over", year=first_year - 1))
    return start


def gather(session: Session, request: CohortCalibrationRequest) -> Frozen[CalibrationInputs]:
    first_year = request.first_year or clock.today().year
    _check_schedule(request, first_year)
    if request.cohort_set_id and request.cohort:
        assets = _stored(session, request.cohort_set_id, request.cohort, first_year)
    else:
        assets = _inline(request, first_year)
    _split_pieces(request, assets)
    _check_size(request, len(assets.quantities), first_year)
    options = {name: getattr(request, name) for name in CalibrationOptions.model_fields}
    options["observed_from_year"] = _window(assets, request.observed_from_year, first_year)
    options["expert"], parameters = _expert(session, request, assets)
    inputs = CalibrationInputs(
        **options,
        cohort_set_id=request.cohort_set_id,
        cohort=request.cohort,
        unit=assets.unit,
        first_year=first_year,
        seed=secrets.randbits(31) if request.seed is None else request.seed,
        installed_years=assets.installed_years,
        quantities=assets.quantities,
        retired=assets.retired,
        warnings=assets.warnings,
    )
    return Frozen(inputs, inputs.seed, parameters)
