from uuid import UUID

from fastapi import Response
from sqlalchemy import delete
from sqlalchemy.orm import Session

from gridlife.core.parameters import store
from gridlife.kit.contract import described_headers
from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, IfMatch, Routes
from gridlife.kit.tables import add, check_version
from gridlife.transformers.fleet.costs import default_costs
from gridlife.transformers.fleet.parameters import TRANSFORMER_FLEET
from gridlife.transformers.fleet.schemas import TransformerCostsInForce, TransformerOwnCosts
from gridlife.transformers.fleet.tables import UnitCosts
from gridlife.transformers.register.load import fetch_transformer, load_unit

routes = Routes("Transformers")

_TAGGED = {200: {"headers": described_headers("ETag")}}


def _to_change(session: Session, id: UUID, if_match: str | None) -> UnitCosts | None:
    fetch_transformer(session, id, lock=True)
    row = session.get(UnitCosts, id)
    check_version("price list of the transformer", row.version if row else 0, if_match)
    return row


@routes.get("/transformers/{id}/costs", READERS, responses=_TAGGED)
def get_transformer_costs(id: UUID, db: Db, response: Response) -> TransformerCostsInForce:
    """What a ranking takes this unit's failure to cost: its own figures, or scaled defaults."""
    design = load_unit(db, id).design
    row = db.get(UnitCosts, id, populate_existing=True)
    if row:
        costs = TransformerOwnCosts.model_validate(row.content)
    else:
        costs = default_costs(store.load(db, TRANSFORMER_FLEET)[0], design.role, design.rating_mva)
    version = row.version if row else 0
    response.headers["ETag"] = f'"{version}"'
    return TransformerCostsInForce(
        **dict(costs), transformer_id=id, version=version, source="stored" if row else "default"
    )


@routes.put("/transformers/{id}/costs", PLANNERS, responses=_TAGGED)
def set_transformer_costs(
    id: UUID, body: TransformerOwnCosts, db: Db, response: Response, if_match: IfMatch = None
) -> TransformerCostsInForce:
    """Store the consequences of this unit's failure, and its own prices for measures."""
    row = _to_change(db, id, if_match) or UnitCosts(id=id)
    row.content = body.model_dump(mode="json", exclude_none=True)
    add(db, row)
    return get_transformer_costs(id, db, response)


@routes.delete("/transformers/{id}/costs", PLANNERS)
def clear_transformer_costs(id: UUID, db: Db, if_match: IfMatch = None) -> None:
    """Go back to the defaults."""
    _to_change(db, id, if_match)
    db.execute(delete(UnitCosts).filter_by(id=id))
