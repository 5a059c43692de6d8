from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.kit.paging import Page, PageQuery, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import CurrentCaller, Db, Routes
from gridlife.transformers.life import inline, paper, stored, tables
from gridlife.transformers.life.paper_schemas import PaperAgeing, PaperAgeingRequest
from gridlife.transformers.life.result import (
    LifeCurveRequest,
    LifeCurveResult,
    TransformerLife,
    TransformerLifeQuery,
    TransformerLifeRequest,
)
from gridlife.transformers.life.schemas import LifeEstimate, ModelName, NewLifeEstimate
from gridlife.transformers.register.load import fetch_transformer

routes = Routes("Transformers")


class LifeEstimateQuery(PageQuery):
    model: ModelName | None = None


@routes.post("/calculations/paper-ageing", READERS)
def calculate_paper_ageing(body: PaperAgeingRequest, db: Db) -> PaperAgeing:
    """The strength of a transformer's paper after a temperature history, and the years left."""
    return paper.calculate(db, body)


@routes.post("/calculations/transformer-life-curve", READERS)
def calculate_transformer_life_curve(body: LifeCurveRequest, db: Db) -> LifeCurveResult:
    """The life curve of insulation ageing, adjusted for design and stress."""
    return inline.life_curve(db, body)


@routes.post("/calculations/transformer-life", READERS)
def calculate_transformer_life(body: TransformerLifeRequest, db: Db) -> TransformerLife:
    """A transformer's yearly probability of failure, from grades and experts' estimates."""
    return inline.life(db, body)


@routes.get("/transformers/{id}/life", READERS)
def get_transformer_life(
    id: UUID, query: Annotated[TransformerLifeQuery, Query()], db: Db
) -> TransformerLife:
    """Its yearly probability of failure, from its design, log, samples and estimates."""
    return stored.life(db, id, query)


@routes.create("/transformers/{id}/life-estimates", PLANNERS)
def create_transformer_life_estimate(
    id: UUID, body: NewLifeEstimate, db: Db, who: CurrentCaller
) -> LifeEstimate:
    """Store an expert's estimate of the life left by one failure model, or withdraw it."""
    return stored.add_estimate(db, id, body, who.name)


@routes.get("/transformers/{id}/life-estimates", READERS)
def list_transformer_life_estimates(
    id: UUID, query: Annotated[LifeEstimateQuery, Query()], db: Db
) -> Page[LifeEstimate]:
    """Every estimate and withdrawal, in the order they were entered. None is ever changed."""
    table = tables.LifeEstimate
    rows = select(table).filter_by(transformer_id=fetch_transformer(db, id).id)
    return page(db, rows.where(*equal_to(table, query, "model")), query, LifeEstimate, table.id)
