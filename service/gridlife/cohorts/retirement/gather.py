"""Turns each population into plain assets or yearly rows, with a settled window."""

from collections import Counter
from collections.abc import Iterator, Sequence

from sqlalchemy.orm import Session

from gridlife.cohorts.retirement.notices import notice
from gridlife.cohorts.retirement.request import (
    MAX_ASSETS,
    AssetLives,
    GatheredPopulation,
    RetirementInputs,
    RetirementPopulation,
    RetirementRequest,
)
from gridlife.cohorts.sets.account import METRES, converted
from gridlife.cohorts.sets.checks import check_scope
from gridlife.cohorts.sets.gathering import Assets, Life, gather_assets
from gridlife.cohorts.sets.notices import ABOUT_FAILURES
from gridlife.cohorts.sets.notices import NOTICES as OF_THE_SET
from gridlife.cohorts.sets.pieces import in_pieces, singly
from gridlife.core.jobs.kinds import Frozen
from gridlife.kit import clock
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.schemas import Notice

_MOST_IN_ALL = 5 * MAX_ASSETS

_Part = tuple[str, AssetLives | None, str | None]


def _inline(given: RetirementPopulation, field: str) -> AssetLives | None:
    assets = given.assets
    if not (assets and assets.quantity and in_pieces(given.unit)):
        return assets
    rows = list(enumerate(assets.quantity))
    single = singly(rows, given.unit, MAX_ASSETS, owner=repr(given.name), field=f"{field}.assets")
    return AssetLives.model_construct(
        installed_year=[assets.installed_year[row] for row, _ in single],
        retired_year=[assets.retired_year[row] for row, _ in single],
        quantity=[quantity for _, quantity in single],
    )


def _joined(name: str, cohorts: Sequence[Assets], field: str, warnings: list[Notice]) -> _Part:
    lives: list[tuple[Life, float, str]] = []
    for each in cohorts:
        rows, held = [(life, life.quantity) for life in each.lives], each.cohort.unit
        single = singly(rows, held, MAX_ASSETS, owner=repr(name), field=field)
        lives += [(life, quantity, held) for life, quantity in single]
        if len(lives) > MAX_ASSETS:
            raise Invalid(
                f"{name!r} has over {MAX_ASSETS:,} assets. Narrow it with `within`.",
                code="too_many_assets",
                field=field,
            )
    units = {own for _, _, own in lives}
    unit = next(iter(units)) if len(units) == 1 else "km" if units <= set(METRES) else None
    if unit is None:
        warnings.append(notice("units_differ", name=name))
    assets = AssetLives.model_construct(
        installed_year=[life.installed_year for life, _, _ in lives],
        retired_year=[life.retired_year for life, _, _ in lives],
        quantity=[converted(size, own, unit) for _, size, own in lives] if unit else None,
    )
    return name, assets, unit


def _parts(
    session: Session, given: RetirementPopulation, field: str, warnings: list[Notice]
) -> Iterator[_Part]:
    if given.cohort_set_id is None:
        yield given.name, _inline(given, field), given.unit
        return
    if given.within:
        check_scope(session, given.within, f"{field}.within")
    found = gather_assets(session, given.cohort_set_id, within=given.within)
    cohorts = {each.cohort.name: each for each in found.cohorts}
    for name in given.cohorts or ():
        if name not in cohorts:
            raise unknown("cohort", name, cohorts, field=f"{field}.cohorts")
    chosen = {name: cohorts[name] for name in given.cohorts or cohorts}
    warnings += [
        OF_THE_SET.notice(each.code, **each.values, population=given.name)
        for each in found.warnings
        if each.code not in ABOUT_FAILURES
        and ("cohort" not in each.values or each.values["cohort"] in chosen)
    ]
    if given.by_cohort:
        for name, each in chosen.items():
            if each.cohort.rules:
                yield _joined(f"{given.name}: {name}", [each], field, warnings)
    else:
        yield _joined(given.name, list(chosen.values()), field, warnings)


def _window(
    given: RetirementPopulation, name: str, assets: AssetLives | None, field: str
) -> tuple[int, int]:
    now = clock.today().year
    for end in ("first_year", "last_year"):
        if (getattr(given, end) or 0) > now:
            raise Invalid(f"{name!r}: the year is in the future.", field=f"{field}.{end}")
    if assets and max(assets.installed_year, default=now) > now:
        raise Invalid(f"{name!r} has assets installed in the future.", field=f"{field}.assets")
    counts = {row.year: row.retired_count for row in given.years or ()}
    counts |= Counter(year for year in assets.retired_year if year) if assets else {}
    earliest = given.first_year or 0
    whole = [year for year in counts if earliest <= year < now]
    last = given.last_year or max(whole, default=max(now - 1, earliest))
    earnest = [y for y, n in counts.items() if y <= last and n >= given.min_first_year_count]
    if not (earnest or given.first_year) and given.min_first_year_count > 1:
        raise Invalid(
            f"{name!r} has no year with {given.min_first_year_count} retirements. Lower it, or "
            "give first_year.",
            field=f"{field}.min_first_year_count",
        )
    return given.first_year or min(earnest, default=last), last


def gather(session: Session, request: RetirementRequest) -> Frozen[RetirementInputs]:
    populations: list[GatheredPopulation] = []
    warnings: list[Notice] = []
    total = 0
    for index, given in enumerate(request.populations):
        field = f"populations[{index}]"
        for name, assets, unit in _parts(session, given, field, warnings):
            total += len(assets.installed_year) if assets else 0
            if total > _MOST_IN_ALL:
                raise Invalid(
                    f"the populations have over {_MOST_IN_ALL:,} assets in all. Compare fewer.",
                    code="too_many_assets",
                    field="populations",
                )
            first, last = _window(given, name, assets, field)
            if last == clock.today().year:
                warnings.append(notice("year_not_over", name=name, year=last))
            populations.append(
                GatheredPopulation(
                    name=name,
                    assets=assets,
                    unit=unit,
                    years=given.years,
                    first_year=first,
                    last_year=last,
                    exclude_first_year=given.exclude_first_year,
                )
            )
    width = request.bin_width_years
    return Frozen(
        RetirementInputs(populations=populations, bin_width_years=width, warnings=warnings)
    )
