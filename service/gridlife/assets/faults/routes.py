from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.faults import store, tables
from gridlife.assets.faults.filters import conditions
from gridlife.assets.faults.schemas import (
    Fault,
    FaultChange,
    FaultQuery,
    FaultVoiding,
    NewFault,
    Reclassification,
    Reclassified,
    SavedFault,
)
from gridlife.assets.faults.statistics import (
    ExposureQuery,
    FaultStatistics,
    FaultStatisticsQuery,
    RegisterExposure,
    fault_statistics,
    register_exposure,
)
from gridlife.kit import clock
from gridlife.kit.database import read_one_snapshot
from gridlife.kit.errors import Conflict
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import EDITORS, PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change

routes = Routes("Faults")


@routes.create("/faults", EDITORS)
def create_fault(body: NewFault, db: Db) -> SavedFault:
    """Log a fault on a component, a pylon, a line or a feeder."""
    return store.create(db, body)


@routes.get("/faults", READERS)
def list_faults(query: Annotated[FaultQuery, Query()], db: Db) -> Page[Fault]:
    """Faults and planned outages, oldest first."""
    log = tables.Fault
    rows = select(log).where(
        *conditions(db, query), *equal_to(log, query, "external_id", "planned")
    )
    if query.status != "all":
        valid = log.voided_at.is_(None)
        rows = rows.where(valid if query.status == "valid" else ~valid)
    return page(db, rows, query, Fault, log.occurred_at, log.id)


@routes.get("/faults/statistics", READERS)
def get_fault_statistics(
    query: Annotated[FaultStatisticsQuery, Query()], db: Db
) -> FaultStatistics:
    """Counts and durations of faults by year, cause and kind of component."""
    read_one_snapshot(db)
    return fault_statistics(db, query)


@routes.get("/register/exposure", READERS)
def get_register_exposure(query: Annotated[ExposureQuery, Query()], db: Db) -> RegisterExposure:
    """The unit-years and km-years that the register was in service in a period."""
    read_one_snapshot(db)
    return register_exposure(db, query)


@routes.create("/faults/reclassify", PLANNERS, status_code=200)
def reclassify_faults(body: Reclassification, db: Db) -> Reclassified:
    """Class stored faults anew by a set of `fault-causes`. A class that was stated stays."""
    return store.reclassify(db, body)


@routes.get("/faults/{id}", READERS)
def get_fault(id: UUID, db: Db) -> Fault:
    """One fault, voided or not."""
    return Fault.model_validate(fetch(db, tables.Fault, id))


@routes.patch("/faults/{id}", EDITORS)
def update_fault(id: UUID, body: FaultChange, db: Db, if_match: IfMatch = None) -> SavedFault:
    """Change the fields that are sent; null clears one. A new time or place ties it anew."""
    return store.change(db, fetch_to_change(db, tables.Fault, id, if_match), body)


@routes.post("/faults/{id}/void", EDITORS)
def void_fault(id: UUID, body: FaultVoiding, db: Db, if_match: IfMatch = None) -> Fault:
    """Stop counting a fault that was entered by mistake. It stays in the log."""
    fault = fetch_to_change(db, tables.Fault, id, if_match)
    if fault.voided_at is not None:
        raise Conflict("The fault is voided already.", code="voided")
    fault.voided_at, fault.void_reason = clock.now(), body.reason
    db.flush()
    return Fault.model_validate(fault)


@routes.post("/faults/{id}/restore", EDITORS)
def restore_fault(id: UUID, db: Db, if_match: IfMatch = None) -> Fault:
    """Count a voided fault again."""
    fault = fetch_to_change(db, tables.Fault, id, if_match)
    fault.voided_at = fault.void_reason = None
    db.flush()
    return Fault.model_validate(fault)
