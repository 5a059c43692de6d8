from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy import select

from gridlife.kit.paging import Page, equal_to, page
from gridlife.kit.roles import EVERYONE, PLANNERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import change, fetch, fetch_to_change
from gridlife.transformers.register.catalogue import (
    NewTransformerTerm,
    TransformerTerm,
    TransformerTermChange,
    TransformerTermQuery,
    add_term,
    known_term,
)
from gridlife.transformers.register.tables import Term

routes = Routes("Catalogue")


@routes.create("/catalogue/transformer-terms", PLANNERS)
def create_transformer_term(body: NewTransformerTerm, db: Db) -> TransformerTerm:
    """Add a damage type, stress, cause, failure, barrier or kind of measure."""
    return TransformerTerm.model_validate(add_term(db, body))


@routes.get("/catalogue/transformer-terms", EVERYONE)
def list_transformer_terms(
    query: Annotated[TransformerTermQuery, Query()], db: Db
) -> Page[TransformerTerm]:
    """The failure models of power transformers, and all that they are made of."""
    rows = select(Term).where(*equal_to(Term, query, "code", "category"))
    if query.model is not None:
        known_term(db, "failure_model", query.model, field="model")
        rows = rows.where(Term.models.contains([query.model]))
    return page(db, rows, query, TransformerTerm, Term.id)


@routes.get("/catalogue/transformer-terms/{id}", EVERYONE)
def get_transformer_term(id: UUID, db: Db) -> TransformerTerm:
    """One term."""
    return TransformerTerm.model_validate(fetch(db, Term, id))


@routes.patch("/catalogue/transformer-terms/{id}", PLANNERS)
def update_transformer_term(
    id: UUID, body: TransformerTermChange, db: Db, if_match: IfMatch = None
) -> TransformerTerm:
    """Change a term's names."""
    return TransformerTerm.model_validate(change(db, fetch_to_change(db, Term, id, if_match), body))
