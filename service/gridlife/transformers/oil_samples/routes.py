from typing import Annotated
from uuid import UUID

from fastapi import Query, Response
from sqlalchemy import select

from gridlife.assets.exports.formats import CSV, XLSX, as_csv, as_xlsx
from gridlife.assets.exports.routes import download
from gridlife.kit import clock
from gridlife.kit.errors import Conflict
from gridlife.kit.paging import Page, page
from gridlife.kit.responses import file_content
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.transformers.oil_samples import export, store, tables
from gridlife.transformers.oil_samples.schemas import (
    NewOilSample,
    OilSample,
    OilSampleChange,
    OilSampleExclusion,
    OilSampleFilter,
    OilSampleQuery,
)

routes = Routes("Oil samples")

Chosen = Annotated[OilSampleFilter, Query()]


@routes.create("/oil-samples", EDITORS)
def create_oil_sample(body: NewOilSample, db: Db) -> OilSample:
    """Store a laboratory's gas analysis, oil tests or both."""
    return store.to_schema(db, store.create(db, body))


@routes.get("/oil-samples", READERS)
def list_oil_samples(query: Annotated[OilSampleQuery, Query()], db: Db) -> Page[OilSample]:
    """Samples with their warnings, oldest first."""
    table = tables.OilSample
    rows = select(table).where(*store.conditions(query))
    found = page(db, rows, query, OilSample, table.sampled_on, table.id)
    store.explain(db, found.items)
    return found


@routes.get("/oil-samples/{id}", READERS)
def get_oil_sample(id: UUID, db: Db) -> OilSample:
    """One sample, excluded or not."""
    return store.to_schema(db, fetch(db, tables.OilSample, id))


@routes.patch("/oil-samples/{id}", EDITORS)
def update_oil_sample(
    id: UUID, body: OilSampleChange, db: Db, if_match: IfMatch = None
) -> OilSample:
    """Change what is sent; null clears it. `transformer_id` moves a sample to its right unit."""
    sample = fetch_to_change(db, tables.OilSample, id, if_match)
    return store.to_schema(db, store.change(db, sample, body))


@routes.post("/oil-samples/{id}/exclude", EDITORS)
def exclude_oil_sample(
    id: UUID, body: OilSampleExclusion, db: Db, if_match: IfMatch = None
) -> OilSample:
    """Keep a sample out of grades and rates. It stays stored."""
    sample = fetch_to_change(db, tables.OilSample, id, if_match)
    if sample.excluded_at is not None:
        raise Conflict("The sample is excluded already.", code="excluded")
    sample.excluded_at, sample.exclusion_reason = clock.now(), body.reason
    return store.to_schema(db, sample)


@routes.post("/oil-samples/{id}/include", EDITORS)
def include_oil_sample(id: UUID, db: Db, if_match: IfMatch = None) -> OilSample:
    """Count an excluded sample again. The change log keeps the reason."""
    sample = fetch_to_change(db, tables.OilSample, id, if_match)
    sample.excluded_at = sample.exclusion_reason = None
    return store.to_schema(db, sample)


@routes.get("/exports/oil-samples.csv", READERS, **file_content(CSV))
def export_oil_samples_csv(query: Chosen, db: Db) -> Response:
    """Samples, oldest first, as `imports/oil-samples` reads them."""
    return download(db, as_csv(export.COLUMNS, export.rows(db, query)), "oil-samples.csv", CSV)


@routes.get("/exports/oil-samples.xlsx", READERS, **file_content(XLSX))
def export_oil_samples_xlsx(query: Chosen, db: Db) -> Response:
    """The same rows as a workbook."""
    content = as_xlsx("Oil samples", export.COLUMNS, export.rows(db, query))
    return download(db, content, "oil-samples.xlsx", XLSX)
