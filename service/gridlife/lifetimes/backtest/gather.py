"""Freezes the register's history and the log's wear faults as a back-test's inputs."""

from collections import Counter
from collections.abc import Collection

from sqlalchemy import Date, and_, cast, func, or_, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import materials_by_kind
from gridlife.assets.register.tables import Component, Line, Pylon
from gridlife.core.jobs.kinds import Frozen
from gridlife.core.parameters.store import load
from gridlife.kit import clock
from gridlife.kit.errors import unknown
from gridlife.kit.schemas import Notice
from gridlife.kit.settings import settings
from gridlife.lifetimes.backtest.notices import notice
from gridlife.lifetimes.backtest.schemas import (
    BacktestComponents,
    BacktestFaults,
    BacktestInputs,
    BacktestRequest,
)
from gridlife.lifetimes.failure_rates import log
from gridlife.lifetimes.failure_rates.log import QUIET_GAPS
from gridlife.lifetimes.failure_rates.notices import notice as log_notice
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS


def _history(
    session: Session, request: BacktestRequest, kinds: Collection[str]
) -> tuple[list[BacktestComponents], list[Notice]]:
    zone = str(settings().time_zone)
    year = Component.year_or_inherited()
    installed = func.coalesce(
        cast(func.timezone(zone, Component.installed_at), Date), func.make_date(year, 1, 1)
    )
    retired = cast(func.timezone(zone, Component.retired_at), Date)
    group = Component.kind, Component.material, installed.label("first"), retired.label("last")
    rows = (
        select(
            *group,
            func.count(),
            func.count().filter(and_(Component.installed_year.is_(None), year.is_not(None))),
            func.count().filter(Component.more_than_a_set()),
        )
        .outerjoin(Line, Line.id == Component.line_id)
        .outerjoin(Pylon, Pylon.id == Component.pylon_id)
        .where(
            Component.kind.in_(kinds),
            or_(installed.is_(None), installed <= request.to_date),
            or_(retired.is_(None), retired > request.from_date),
        )
        .group_by(*group)
        .order_by(*group)
    )
    if request.line_ids:
        rows = rows.where(Component.line_id.in_(request.line_ids))
    components, doubts = [], Counter[str]()
    for kind, material, first, last, count, borrowed, as_one in session.execute(rows):
        components.append(
            BacktestComponents(
                kind=kind, material=material, installed_on=first, retired_on=last, count=count
            )
        )
        doubts.update(age_borrowed=borrowed, quantity_as_one=as_one)
    return components, [notice(code, count=count) for code, count in doubts.items() if count]


def _wear_faults(
    session: Session, request: BacktestRequest
) -> tuple[list[BacktestFaults], list[Notice]]:
    faults, warnings = log.read(session, request, request.line_ids, request.kinds, "wear")
    counts = Counter(
        (f.kind, f.material or "", clock.local_date(f.occurred_at).year) for f in faults
    )
    return [
        BacktestFaults(kind=kind, material=material or None, year=year, count=count)
        for (kind, material, year), count in sorted(counts.items())
    ], warnings


def _coverage(request: BacktestRequest, faults: list[BacktestFaults]) -> list[Notice]:
    """The stored log's test, in whole years. A row with a count of 0 shows a year as logged."""
    if not (count := sum(row.count for row in faults)):
        return [log_notice("log_empty")]
    first, last = min(row.year for row in faults), max(row.year for row in faults)
    quiet = max(first - request.from_date.year, request.to_date.year - last)
    if quiet <= max(1, QUIET_GAPS * (last - first + 1) / count):
        return []
    return [log_notice("log_shorter_than_period", first=str(first), last=str(last))]


def gather(session: Session, request: BacktestRequest) -> Frozen[BacktestInputs]:
    models, versions = request.lifetime_models, []
    if models is None:
        choice, field = request.parameters.lifetime_models, "parameters.lifetime_models"
        models, version = load(session, LIFETIME_MODELS, choice, field)
        versions.append(version)
    modelled = {model.kind for model in models.models}
    for kind in request.kinds or ():
        if kind not in modelled:
            raise unknown("modelled kind", kind, modelled, field="kinds")
    log.check_scope(session, request, request.line_ids)

    if request.components is None or request.wear_faults is None:
        components, warnings = _history(session, request, request.kinds or modelled)
        faults, of_the_log = _wear_faults(session, request)
        warnings += of_the_log
    else:
        known = materials_by_kind(session)
        for model in models.models:
            known.setdefault(model.kind, set()).add(model.material)
        for name in ("components", "wear_faults"):
            for number, row in enumerate(getattr(request, name)):
                if row.kind not in known:
                    raise unknown("kind", row.kind, known, field=f"{name}[{number}].kind")
                if row.material and row.material not in known[row.kind]:
                    field = f"{name}[{number}].material"
                    raise unknown("material", row.material, known[row.kind], field=field)
        kinds, warnings = set(request.kinds or known), _coverage(request, request.wear_faults)
        components = [row for row in request.components if row.kind in kinds]
        faults = [row for row in request.wear_faults if row.kind in kinds]

    inputs = BacktestInputs(
        from_date=request.from_date,
        to_date=request.to_date,
        components=components,
        wear_faults=faults,
        lifetime_models=models,
        parameters=versions,
        line_count=len(set(request.line_ids)) if request.line_ids else None,
        kinds=request.kinds,
        confidence=request.confidence,
        warnings=warnings,
    )
    return Frozen(inputs, parameters=versions)
