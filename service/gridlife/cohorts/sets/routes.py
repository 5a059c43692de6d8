from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.cohorts.sets import stock, tables
from gridlife.cohorts.sets.checks import check_set
from gridlife.cohorts.sets.gathering import gather
from gridlife.cohorts.sets.schemas import CohortSet, CohortSetChange, CohortSetQuery, NewCohortSet
from gridlife.cohorts.sets.stock_schemas import (
    CohortMember,
    CohortMemberQuery,
    CohortSetStock,
    CohortStockQuery,
)
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import add, fetch, fetch_to_change, refuse_nulls

routes = Routes("Cohorts")


def _checked(session: Session, row: tables.CohortSet) -> CohortSet:
    cohort_set = CohortSet.model_validate(row)
    check_set(session, cohort_set)
    gather(session, cohort_set.id)  # Only the register can tell whether a cohort mixes units.
    return cohort_set


@routes.create("/cohort-sets", PLANNERS)
def create_cohort_set(body: NewCohortSet, db: Db) -> CohortSet:
    """Store ordered rules that divide the register into cohorts."""
    return _checked(db, add(db, tables.CohortSet(**body.model_dump(mode="json"))))


@routes.get("/cohort-sets", READERS)
def list_cohort_sets(query: Annotated[CohortSetQuery, Query()], db: Db) -> Page[CohortSet]:
    """All cohort sets, oldest first."""
    wanted = equal_to(tables.CohortSet, query, "external_id", "name")
    return page(db, select(tables.CohortSet).where(*wanted), query, CohortSet, tables.CohortSet.id)


@routes.get("/cohort-sets/{id}", READERS)
def get_cohort_set(id: UUID, db: Db) -> CohortSet:
    """One cohort set and its rules."""
    return CohortSet.model_validate(fetch(db, tables.CohortSet, id))


@routes.patch("/cohort-sets/{id}", PLANNERS)
def update_cohort_set(
    id: UUID, body: CohortSetChange, db: Db, if_match: IfMatch = None
) -> CohortSet:
    """Change a cohort set. Jobs that used it keep what they gathered."""
    row = fetch_to_change(db, tables.CohortSet, id, if_match)
    refuse_nulls(body, but={"external_id", "description"})
    for name, value in body.model_dump(mode="json", include=body.model_fields_set).items():
        setattr(row, name, value)
    db.flush()
    return _checked(db, row)


@routes.delete("/cohort-sets/{id}", PLANNERS)
def delete_cohort_set(id: UUID, db: Db, if_match: IfMatch = None) -> None:
    """Delete the rules. The register, and jobs that used them, stay as they are."""
    db.delete(fetch_to_change(db, tables.CohortSet, id, if_match))


@routes.get("/cohort-sets/{id}/stock", READERS)
def get_cohort_stock(
    id: UUID, query: Annotated[CohortStockQuery, Query()], db: Db
) -> CohortSetStock:
    """Each cohort's size and age profile, what matched no rule, and what was dropped and why."""
    return stock.summary(gather(db, fetch(db, tables.CohortSet, id).id, query.as_of))


@routes.get("/cohort-sets/{id}/components", READERS)
def list_cohort_components(
    id: UUID, query: Annotated[CohortMemberQuery, Query()], db: Db
) -> Page[CohortMember]:
    """The components in the set's scope that are not retired, and where each ended up."""
    return stock.members(db, get_cohort_set(id, db), query)
