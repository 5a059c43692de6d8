"""Lifetime records made from the register and the fault log."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, and_, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.kit import clock
from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Notice
from gridlife.kit.settings import settings
from gridlife.kit.tables import fetch
from gridlife.lifetimes.failure_rates.log import coverage
from gridlife.lifetimes.fit.notices import notice
from gridlife.lifetimes.fit.population import (
    DroppedComponents,
    DropReason,
    Population,
    PopulationAccount,
)
from gridlife.lifetimes.fit.records import LARGEST_COVARIATE, MOST_RECORDS, LifetimeRecords

_YEAR = timedelta(days=365.25)
_PLACEHOLDER_YEAR = 1900


@cache
def _midnight(day: date) -> datetime:
    return datetime.combine(day, time.min, settings().time_zone)


def _checked(session: Session, population: Population) -> tuple[Population, datetime, datetime]:
    known_kind(session, population.kind, population.material)
    for id in population.line_ids or ():
        fetch(session, Line, id, field="population.line_ids")
    last = population.observed_to_date or clock.today()
    if last > clock.today():
        raise Invalid(
            "is in the future, which nobody has observed.", field="population.observed_to_date"
        )
    if population.observed_from_date > last:
        raise Invalid(
            f"is after the window's last day, {last}.", field="population.observed_from_date"
        )
    end = min(clock.end_of(last), clock.now())
    return (
        population.model_copy(update={"observed_to_date": last}),
        _midnight(population.observed_from_date),
        end,
    )


def log_coverage(session: Session, population: Population) -> list[Notice]:
    """A year that the log lacks passes for a year in which nothing failed."""
    _, start, end = _checked(session, population)
    found = coverage(session, start, end, population.line_ids)
    return [notice(warning.code, **warning.values) for warning in found]


def _chosen(population: Population) -> list[ColumnElement[bool]]:
    chosen = [Component.kind == population.kind]
    if population.material:
        chosen.append(Component.material == population.material)
    if population.line_ids:
        chosen.append(Component.line_id.in_(population.line_ids))
    return chosen


def _unused_faults(
    session: Session, population: Population, start: datetime, end: datetime
) -> dict[str, int]:
    """Counts the faults that may belong to the population, but cannot enter the fit."""
    near = [Fault.counted(), Fault.occurred_at.between(start, end)]
    if population.material:
        near.append(or_(Fault.material == population.material, Fault.material.is_(None)))
    if population.line_ids:
        feeders = select(Line.feeder).where(Line.id.in_(population.line_ids))
        on_feeder = and_(Fault.line_id.is_(None), Fault.feeder.in_(feeders))
        near.append(or_(Fault.line_id.in_(population.line_ids), on_feeder))
    untied = and_(Fault.cause_class == "wear", Fault.component_id.is_(None))
    of_kind = Fault.kind == population.kind
    counts = {
        "untied_wear_faults": and_(untied, of_kind),
        "wear_faults_of_unknown_kind": and_(untied, Fault.kind.is_(None)),
        "faults_of_unknown_cause": and_(Fault.cause_class == "unknown", of_kind),
    }
    found = session.execute(select(*(func.count().filter(c) for c in counts.values())).where(*near))
    return dict(zip(counts, found.one(), strict=True))


def _components(
    session: Session,
    population: Population,
    start: datetime,
    end: datetime,
    covariates: Sequence[str],
) -> Sequence[Sequence[Any]]:
    wear = (
        select(Fault.component_id, func.array_agg(Fault.occurred_at).label("times"))
        .where(Fault.counted(), Fault.cause_class == "wear", Fault.occurred_at <= end)
        .group_by(Fault.component_id)
        .subquery()
    )
    figures = [
        func.coalesce(*(asset.attributes.op("->>")(name) for asset in (Component, Pylon, Line)))
        for name in covariates
    ]
    rows = session.execute(
        select(
            Component.id,
            Component.installed_at,
            Component.installed_year,
            Component.retired_at,
            Component.unit,
            wear.c.times,
            *figures,
        )
        .outerjoin(wear, wear.c.component_id == Component.id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .outerjoin(Line, Line.id == Component.line_id)
        .where(*_chosen(population), Component.service_start() < end)
        .where(or_(Component.retired_at.is_(None), Component.retired_at > start))
        .order_by(Component.id)
        .limit(MOST_RECORDS + 1)
    ).all()
    if len(rows) > MOST_RECORDS:
        raise Invalid(
            f"holds over {MOST_RECORDS:,} components. Choose a material or some lines.",
            code="too_many_records",
            field="population",
        )
    return rows


def _figure(text: str | None) -> float | None:
    """An attribute as a number. Imports keep attributes as text, perhaps with a decimal comma."""
    try:
        value = float({"true": "1", "false": "0"}.get(text or "") or (text or "").replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) and abs(value) <= LARGEST_COVARIATE else None


def _ages(
    earliest: datetime, latest: datetime, start: datetime, exit: datetime, failed: bool
) -> tuple[float, float | None, float]:
    """The ages at entry, when last known to work, and at exit, of one installed in a span.

    It is taken as installed in the middle of the span, but a failure's age keeps the whole span.
    """
    middle = earliest + (min(latest, exit) - earliest) / 2
    entry = max((start - middle) / _YEAR, 0.0)
    if not failed or earliest == latest:
        return entry, None, (exit - middle) / _YEAR
    return entry, max((exit - latest) / _YEAR, entry), (exit - earliest) / _YEAR


def collect(
    session: Session, population: Population, covariates: Sequence[str]
) -> tuple[LifetimeRecords, PopulationAccount]:
    """One record for each component: until its first wear fault, its retirement or the end."""
    population, start, end = _checked(session, population)
    rows = _components(session, population, start, end, covariates)
    tally: Counter[str] = Counter()
    dropped: dict[DropReason, DroppedComponents] = {}
    kept = []
    for id, installed_at, year, retired_at, unit, times, *texts in rows:
        earliest = installed_at or _midnight(date(year or 1800, 1, 1))
        latest = installed_at or _midnight(date((year or 1800) + 1, 1, 1))
        # A retirement known only by its date or year may be stored before the fault behind it.
        gone = retired_at + _YEAR if retired_at else end
        faults = sorted(at for at in times or () if earliest < at <= gone)
        inside = [at for at in faults if at >= start]
        tally["outside"] += sum(at >= start for at in times or ()) - len(inside)
        tally["repeated"] += len(inside[1:])
        exit = inside[0] if inside else min(retired_at or end, end)
        entry, last_working, age = _ages(earliest, latest, start, exit, bool(inside))
        figures = [_figure(text) for text in texts]
        reason: DropReason
        if installed_at is None and year is None:
            reason = "no_installed_year"
        elif installed_at is None and year <= _PLACEHOLDER_YEAR:
            reason = "placeholder_year"
        elif len(faults) > len(inside):
            reason = "failed_before_window"
        elif age <= entry:
            reason = "no_time_in_service"
        elif None in figures:
            reason = "missing_covariate"
        else:
            kept.append((age, bool(inside), entry, last_working, *figures))
            tally["by_length"] += unit != "piece"
            tally["retired_failed" if inside else "retired"] += bool(
                retired_at and retired_at <= end
            )
            continue
        if reason not in dropped:
            dropped[reason] = DroppedComponents(reason=reason)
        group = dropped[reason]
        group.components += 1
        group.wear_faults += bool(inside)
        if len(group.example_ids) < 20:
            group.example_ids.append(id)
    if not kept:
        why = ", ".join(f"{group.components:,} with {name}" for name, group in dropped.items())
        raise Invalid(
            f"every component was dropped: {why}."
            if why
            else "no such component stood in the window.",
            code="no_records",
            field="population",
        )
    ages, failed, entries, last, *columns = map(list, zip(*kept, strict=True))
    records = LifetimeRecords.model_construct(
        age_years=ages,
        failed=failed,
        entry_age_years=entries,
        last_working_age_years=last,
        covariates=dict(zip(covariates, columns, strict=True)),
    )
    return records, PopulationAccount(
        population=population,
        components=len(rows),
        dropped=list(dropped.values()),
        retired_working=tally["retired"],
        retired_failed=tally["retired_failed"],
        measured_by_length=tally["by_length"],
        repeated_faults=tally["repeated"],
        faults_outside_service=tally["outside"],
        **_unused_faults(session, population, start, end),
    )
