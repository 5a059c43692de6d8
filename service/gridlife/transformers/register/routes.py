from typing import Annotated
from uuid import UUID

from fastapi import Query

from gridlife.assets.register import assets
from gridlife.assets.register.schemas import Retirement
from gridlife.kit.paging import Page
from gridlife.kit.roles import EDITORS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.transformers.register import store
from gridlife.transformers.register.load import fetch_transformer
from gridlife.transformers.register.schemas import (
    NewTransformer,
    Transformer,
    TransformerChange,
    TransformerQuery,
    TransformerReplacement,
)

routes = Routes("Transformers")


@routes.create("/transformers", EDITORS)
def create_transformer(body: NewTransformer, db: Db) -> Transformer:
    """Add a power transformer to the register."""
    return store.create(db, body)


@routes.get("/transformers", READERS)
def list_transformers(query: Annotated[TransformerQuery, Query()], db: Db) -> Page[Transformer]:
    """Power transformers, also imported ones with no design data, in the order they were added."""
    return store.listed(db, query)


@routes.get("/transformers/{id}", READERS)
def get_transformer(id: UUID, db: Db) -> Transformer:
    """One power transformer, retired or not."""
    return store.to_schema(db, fetch_transformer(db, id))


@routes.patch("/transformers/{id}", EDITORS)
def update_transformer(
    id: UUID, body: TransformerChange, db: Db, if_match: IfMatch = None
) -> Transformer:
    """Change the fields that are sent, also inside `design`; null clears one."""
    return store.update(db, store.to_change(db, id, if_match), body)


@routes.post("/transformers/{id}/retire", EDITORS)
def retire_transformer(
    id: UUID, db: Db, body: Retirement | None = None, if_match: IfMatch = None
) -> Transformer:
    """Take a transformer out of service, with nothing in its place."""
    component, body = store.to_change(db, id, if_match), body or Retirement()
    assets.retire(db, component, body.retired_at, body.reason)
    return store.to_schema(db, component)


@routes.create("/transformers/{id}/replace", EDITORS)
def replace_transformer(
    id: UUID, db: Db, body: TransformerReplacement | None = None, if_match: IfMatch = None
) -> Transformer:
    """Retire a transformer and start a new one, with no samples or logs. Returns the new one."""
    return store.replace(db, store.to_change(db, id, if_match), body or TransformerReplacement())
