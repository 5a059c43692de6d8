"""A stored set's yearly stock, retirements and failures, from the register and the fault log."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple
from uuid import UUID

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.cohorts.service_level import log
from gridlife.cohorts.service_level.notices import notice
from gridlife.cohorts.service_level.request import (
    CohortYearRecord,
    ServiceCohort,
    ServiceLevelRequest,
    SharedFailures,
)
from gridlife.cohorts.sets.account import METRES, converted
from gridlife.cohorts.sets.checks import check_scope
from gridlife.cohorts.sets.gathering import Assets, gather_assets
from gridlife.cohorts.sets.notices import ABOUT_FAILURES
from gridlife.cohorts.sets.schemas import CohortRule, CohortSet
from gridlife.cohorts.sets.sorting import sort
from gridlife.engine.retirement import in_service
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice

_MANY_A_YEAR = 5


class Network(NamedTuple):
    cohorts: list[ServiceCohort]
    shared_failures: list[SharedFailures]
    water: bool
    warnings: list[Notice]


def _unit(assets: Assets) -> Literal["km", "piece"]:
    return "km" if assets.cohort.unit in METRES else "piece"


def _whatever_history(rules: Sequence[CohortRule]) -> list[CohortRule]:
    return [rule.model_copy(update={"min_failures": None, "max_failures": None}) for rule in rules]


def _history_groups(
    session: Session, cohort_set: CohortSet, request: ServiceLevelRequest
) -> dict[int, str]:
    """By position. A cohort is pooled with those holding what only failure history keeps out."""
    cohorts, today = cohort_set.cohorts, clock.today()
    actual = sort(session, cohort_set, today, keep_retired=True, within=request.within).subquery()
    groups: dict[int, str] = {}
    for position, cohort in enumerate(cohorts):
        if not any(rule.by_failures for rule in cohort.rules):
            continue
        rules = _whatever_history(cohort.rules)
        widened = [*cohorts[:position], cohort.model_copy(update={"rules": rules})]
        variant = cohort_set.model_copy(update={"cohorts": widened})
        would = sort(session, variant, today, keep_retired=True).subquery()
        others = select(actual.c.position).join_from(actual, would, would.c.id == actual.c.id)
        others = others.where(would.c.position == position, actual.c.left_out.is_(None))
        linked = set(session.scalars(others.distinct())) - {None}
        linked |= {i for i, other in enumerate(cohorts) if _whatever_history(other.rules) == rules}
        merged = {groups.get(i) for i in linked}
        linked |= {i for i, name in groups.items() if name in merged}
        groups |= dict.fromkeys(linked, cohort.name)
    return groups


def _records(
    assets: Assets, years: range, failures: dict[int, int], recorded_from: int | None
) -> Iterator[CohortYearRecord]:
    installed, retired, quantity = np.array(assets.lives, float).reshape(-1, 3).T
    quantity = quantity * converted(1.0, assets.cohort.unit, _unit(assets))
    for year in years:
        known = recorded_from is not None and year >= recorded_from
        yield CohortYearRecord(
            year=year,
            quantity=float(quantity[in_service(installed, retired, year)].sum()),
            retired_quantity=float(quantity[retired == year].sum()) if known else None,
            failures=failures.get(year),
        )


def _listed(years: Sequence[int]) -> str:
    """Runs of years as 2016-2019."""
    starts = [year for year in years if year - 1 not in years]
    ends = [year for year in years if year + 1 not in years]
    runs = zip(starts, ends, strict=True)
    return ", ".join(str(a) if a == b else f"{a}\N{EN DASH}{b}" for a, b in runs)


def _gaps(years: range, covered: list[int], faults: list[log.Faults]) -> Iterator[Notice]:
    if missing := [year for year in years if year not in covered]:
        yield notice("log_does_not_cover_years", years=_listed(missing))
    quiet = sorted(set(covered) - {each.year for each in faults})
    if quiet and sum(each.faults for each in faults) >= _MANY_A_YEAR * len(covered):
        yield notice("years_without_faults", years=_listed(quiet))


def read(session: Session, set_id: UUID, request: ServiceLevelRequest, years: range) -> Network:
    if request.within:
        check_scope(session, request.within, "within")
    found = gather_assets(session, set_id, within=request.within)
    if not any(each.lives for each in found.cohorts):
        raise Invalid("no component is in any of its cohorts.", field="cohort_set_id")
    placed = sort(session, found.cohort_set, found.as_of, keep_retired=True, within=request.within)
    rows = placed.subquery()
    span = log.covered_years(session, rows)
    if request.log_first_year and not span:
        span = range(request.log_first_year, years.stop)
    first, last = request.log_first_year or span.start, request.log_last_year or span.stop - 1
    covered = [year for year in years if first and first <= year <= last]
    faults = [f for f in log.faults(session, rows, years, request.cause_class) if f.year in covered]
    warnings = [each for each in found.warnings if each.code not in ABOUT_FAILURES]
    warnings += _gaps(years, covered, faults)

    own = [dict.fromkeys(covered, 0) for _ in found.cohorts]
    shared, doubts = [], Counter[str]()
    for year, positions, count in faults:
        inside = [position for position in positions if position is not None]
        units = {_unit(found.cohorts[position]) for position in inside}
        names = [found.cohorts[position].cohort.name for position in inside]
        if len(inside) < len(positions) or len(units) > 1:
            doubts["faults_left_out"] += count
            shared.append(SharedFailures(cohorts=names, unit=None, year=year, failures=count))
        elif len(inside) == 1:
            own[inside[0]][year] += count
        else:
            doubts["faults_in_no_cohort"] += count
            shared.append(
                SharedFailures(cohorts=names, unit=units.pop(), year=year, failures=count)
            )
    warnings += [notice(code, count=count) for code, count in doubts.items()]

    ended = {life.retired_year for each in found.cohorts for life in each.lives}
    began = request.retirements_first_year or min(filter(None, ended), default=None)
    if began is None:
        warnings.append(notice("retirements_not_recorded"))
    elif began > years.start and not request.retirements_first_year:
        warnings.append(notice("retirements_start_late", year=began))
    groups = _history_groups(session, found.cohort_set, request)
    cohorts = [
        ServiceCohort(
            name=each.cohort.name,
            unit=_unit(each),
            failure_history_group=groups.get(position),
            years=list(_records(each, years, own[position], began)),
        )
        for position, each in enumerate(found.cohorts)
        if each.cohort.rules
    ]
    return Network(cohorts, shared, log.kinds(session, rows) == {"pipe"}, warnings)
