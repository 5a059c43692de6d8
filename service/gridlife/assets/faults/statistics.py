"""Counts and durations of faults, and the exposure to set them against."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Self
from uuid import UUID

from pydantic import model_validator
from sqlalchemy import Integer, cast, func, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.assets.faults.causes import CauseClass
from gridlife.assets.faults.exposure import exposure, exposure_warnings, line_exposure, window
from gridlife.assets.faults.filters import conditions
from gridlife.assets.faults.notices import notice
from gridlife.assets.faults.schemas import FaultFilter
from gridlife.assets.faults.tables import Fault
from gridlife.assets.register.tables import Component, Line
from gridlife.kit import clock
from gridlife.kit.paging import equal_to
from gridlife.kit.schemas import Code, Day, Name, Notice, Schema, Warnings
from gridlife.kit.settings import settings
from gridlife.kit.tables import fetch

_SUSPECT_MINUTES = 60_000
_SUMMED = ("cost", "customers_interrupted", "energy_not_supplied_kwh")


class FaultStatisticsQuery(FaultFilter):
    planned: bool = False
    """Count the planned outages in place of the faults."""


class FaultFigures(Schema):
    """Each figure is of the faults that have it, and null if none has."""

    faults: int = 0
    with_duration: int = 0
    total_duration_minutes: float | None = None
    mean_duration_minutes: float | None = None
    median_duration_minutes: float | None = None
    max_duration_minutes: float | None = None
    with_cost: int = 0
    cost: float | None = None
    customers_interrupted: int | None = None
    energy_not_supplied_kwh: float | None = None


class FaultsOfYear(FaultFigures):
    year: int


class FaultsOfClass(FaultFigures):
    cause_class: CauseClass


class FaultsOfCause(FaultsOfClass):
    cause: str | None


class FaultsOfKind(FaultFigures):
    kind: str | None


class FaultGroup(FaultsOfYear, FaultsOfClass, FaultsOfKind):
    pass


class FaultStatistics(Schema):
    total: FaultFigures
    by_year: list[FaultsOfYear]
    """Every year from the first fault to the last, also those with none."""
    by_cause_class: list[FaultsOfClass]
    by_cause: list[FaultsOfCause]
    by_kind: list[FaultsOfKind]
    groups: list[FaultGroup]
    """By year, cause class and kind together."""
    warnings: Warnings


_GROUPINGS = {
    "total": (),
    "by_year": ("year",),
    "by_cause_class": ("cause_class",),
    "by_cause": ("cause_class", "cause"),
    "by_kind": ("kind",),
    "groups": ("year", "cause_class", "kind"),
}


def fault_statistics(session: Session, query: FaultStatisticsQuery) -> FaultStatistics:
    local = func.timezone(str(settings().time_zone), Fault.occurred_at)
    faults = (
        select(
            cast(func.extract("year", local), Integer).label("year"),
            *(Fault.cause_class, Fault.cause, Fault.kind, Fault.duration_minutes),
            *(getattr(Fault, name) for name in _SUMMED),
        )
        .where(Fault.voided_at.is_(None), Fault.planned == query.planned)
        .where(*conditions(session, query))
        .subquery()
        .c
    )
    minutes = faults.duration_minutes
    figures = [
        func.count().label("faults"),
        func.count(minutes).label("with_duration"),
        func.sum(minutes).label("total_duration_minutes"),
        func.avg(minutes).label("mean_duration_minutes"),
        func.percentile_cont(0.5).within_group(minutes).label("median_duration_minutes"),
        func.max(minutes).label("max_duration_minutes"),
        func.count(faults.cost).label("with_cost"),
        *(func.sum(faults[name]).label(name) for name in _SUMMED),
    ]
    found: dict[str, Any] = {}
    for name, keys in _GROUPINGS.items():
        group = [faults[key] for key in keys]
        rows = select(*group, *figures).group_by(*group).order_by(*group)
        found[name] = [dict(row) for row in session.execute(rows).mappings()]
    if years := {row["year"]: row for row in found["by_year"]}:
        found["by_year"] = [years.get(y, {"year": y}) for y in range(min(years), max(years) + 1)]
    result = FaultStatistics(**found | {"total": found["total"][0], "warnings": []})
    result.warnings += _gaps(result)
    return result


def _gaps(result: FaultStatistics) -> Iterator[Notice]:
    total = result.total
    unknown = (each.faults for each in result.by_cause_class if each.cause_class == "unknown")
    counts = {
        "unknown_causes": sum(unknown),
        "missing_durations": total.faults - total.with_duration,
        "years_without_faults": sum(not each.faults for each in result.by_year),
    }
    for code, count in counts.items():
        if count:
            yield notice(code, count=count)
    if (longest := total.max_duration_minutes or 0) > _SUSPECT_MINUTES:
        yield notice("very_long_duration", duration_minutes=longest)


class ExposureQuery(Schema):
    from_date: Day
    to_date: Day | None = None
    """Both days count. Today if absent."""
    line_id: UUID | None = None
    feeder: Name | None = None
    district: Name | None = None
    kind: Code | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.from_date > min(self.to_date or date.max, clock.today()):
            raise ValueError("from_date is after to_date, or in the future")
        return self


class RegisterExposureGroup(Schema):
    kind: str
    material: str | None
    unit: str
    components: int
    """In service at some time in the period."""
    unit_years: float
    """Each component counts as one, whatever its quantity."""
    quantity_years: float
    """In `unit` times years."""


class RegisterExposure(Schema):
    from_date: date
    to_date: date
    lines: int
    line_km_years: float
    """Of the chosen lines, whatever `kind` is."""
    groups: list[RegisterExposureGroup]
    warnings: Warnings


def register_exposure(session: Session, query: ExposureQuery) -> RegisterExposure:
    last = min(query.to_date or date.max, clock.today())
    start, end = window(query.from_date, last)
    chosen = equal_to(Line, query, "feeder", "district")
    if query.line_id is not None:
        chosen.append(Line.id == fetch(session, Line, query.line_id).id)
    if query.kind is not None:
        known_kind(session, query.kind)
    lines = line_exposure(session, start, end, *chosen)
    groups = exposure(session, start, end, *chosen, *equal_to(Component, query, "kind"))
    warnings = list(exposure_warnings(groups))
    if count := lines.without_length:
        warnings.append(notice("lines_without_length", count=count))
    return RegisterExposure(
        from_date=query.from_date,
        to_date=last,
        lines=lines.lines,
        line_km_years=lines.km_years,
        groups=[RegisterExposureGroup.model_validate(group) for group in groups],
        warnings=warnings,
    )
