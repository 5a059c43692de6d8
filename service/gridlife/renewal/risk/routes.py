from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.assets.register.tables import Component, Line
from gridlife.kit.errors import Conflict
from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import fetch, fetch_to_change
from gridlife.renewal.risk import library, store, tables
from gridlife.renewal.risk.evaluation import evaluate
from gridlife.renewal.risk.gaps import alternatives_named
from gridlife.renewal.risk.notices import notice
from gridlife.renewal.risk.schemas import (
    EvaluationQuery,
    FmecaDraft,
    LanguageQuery,
    NewRiskAnalysis,
    RiskAnalysis,
    RiskAnalysisChange,
    RiskAnalysisCopy,
    RiskAnalysisQuery,
    RiskLibrary,
    StoredRiskEvaluation,
)

routes = Routes("Risk analyses")


@routes.create("/risk-analyses", PLANNERS)
def create_risk_analysis(body: NewRiskAnalysis, db: Db) -> RiskAnalysis:
    """Store a risk analysis of a line. It may be unfinished."""
    return RiskAnalysis.model_validate(store.create(db, body))


@routes.get("/risk-analyses", READERS)
def list_risk_analyses(query: Annotated[RiskAnalysisQuery, Query()], db: Db) -> Page[RiskAnalysis]:
    """Risk analyses, the oldest first."""
    table = tables.RiskAnalysis
    rows = select(table).where(*equal_to(table, query, "line_id", "external_id"))
    return page(db, rows, query, RiskAnalysis, table.id)


@routes.create("/risk-analyses/copy", PLANNERS)
def copy_risk_analysis(body: RiskAnalysisCopy, db: Db) -> RiskAnalysis:
    """Start from an earlier analysis. The ratings after each alternative are marked for review."""
    fetch(db, Line, body.line_id, field="line_id")
    if body.source_id is None:
        source = store.latest(db, body.line_id)
    else:
        source = store.fetch(db, body.source_id, field="source_id")
    if source is None:
        raise Conflict(
            "The line has no risk analysis to copy. Create one, or give another's `source_id`.",
            code="no_earlier_analysis",
        )
    copy = store.copy(db, source, body.line_id, external_id=body.external_id, title=body.title)
    return RiskAnalysis.model_validate(copy)


@routes.get("/risk-analyses/{id}", READERS)
def get_risk_analysis(id: UUID, db: Db) -> RiskAnalysis:
    """One risk analysis."""
    return RiskAnalysis.model_validate(store.fetch(db, id))


@routes.patch("/risk-analyses/{id}", PLANNERS)
def update_risk_analysis(
    id: UUID, body: RiskAnalysisChange, db: Db, if_match: IfMatch = None
) -> RiskAnalysis:
    """Change a risk analysis. A signed decision keeps the analysis as it was."""
    analysis = fetch_to_change(db, tables.RiskAnalysis, id, if_match)
    return RiskAnalysis.model_validate(store.change(db, analysis, body))


@routes.get("/risk-analyses/{id}/evaluation", READERS)
def evaluate_risk_analysis(
    id: UUID, query: Annotated[EvaluationQuery, Query()], db: Db
) -> StoredRiskEvaluation:
    """Each alternative's zones, whether its risk is acceptable, and what the analysis lacks."""
    analysis = store.fetch(db, id)
    content = store.content_of(analysis)
    matrices, version = store.matrices_of(db, analysis)
    evaluation = evaluate(content, matrices, query.alternative or alternatives_named(content))
    return StoredRiskEvaluation(**dict(evaluation), matrices=matrices, parameters=version)


@routes.get("/risk-library", READERS)
def get_risk_library(query: Annotated[LanguageQuery, Query()]) -> RiskLibrary:
    """The starter FMECA rows and the HAZOP guide words."""
    return RiskLibrary(
        fmeca=library.fmeca_rows(query.lang), guide_words=library.guide_words(query.lang)
    )


@routes.get("/lines/{id}/fmeca-draft", READERS)
def draft_fmeca(id: UUID, query: Annotated[LanguageQuery, Query()], db: Db) -> FmecaDraft:
    """The starter FMECA rows for the kinds of component that the line has in service."""
    fetch(db, Line, id)
    in_service = select(Component.kind).filter_by(line_id=id, retired_at=None)
    kinds = set(db.scalars(in_service.distinct()))
    warnings = [
        notice("kind_not_in_library", kind=kind) for kind in sorted(kinds.difference(library.KINDS))
    ]
    if not kinds:
        warnings.append(notice("no_components"))
    return FmecaDraft(rows=library.fmeca_rows(query.lang, kinds), warnings=warnings)
