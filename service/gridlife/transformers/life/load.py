"""Reading the estimates of many transformers in one query."""

from collections.abc import Collection
from datetime import date
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.transformers.life import tables
from gridlife.transformers.life.schemas import LifeEstimate, ModelName


def load_estimates(
    session: Session, ids: Collection[UUID], as_of: date
) -> dict[UUID, dict[ModelName, LifeEstimate]]:
    """Those in force on `as_of`. Every id is a key."""
    table = tables.LifeEstimate
    latest = (
        select(table)
        .where(table.transformer_id == among(ids))
        .where(table.estimated_on <= as_of)
        .distinct(table.transformer_id, table.model)
        .order_by(table.transformer_id, table.model, table.estimated_on.desc(), table.id.desc())
    )
    found: dict[UUID, dict[ModelName, LifeEstimate]] = {id: {} for id in ids}
    for row in session.scalars(latest):
        if row.state is not None:
            estimate = LifeEstimate.model_validate(row)
            found[estimate.transformer_id][estimate.model] = estimate
    return found
