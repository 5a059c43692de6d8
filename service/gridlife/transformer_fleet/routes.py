from uuid import UUID

from sqlalchemy import delete

from gridlife.kit.roles import PLANNERS, READERS
from gridlife.kit.routing import Db, Routes
from gridlife.kit.tables import add
from gridlife.parameters import store
from gridlife.transformer_fleet.costs import default_costs, load_costs
from gridlife.transformer_fleet.parameters import TRANSFORMER_FLEET
from gridlife.transformer_fleet.schemas import TransformerCostsInForce, TransformerOwnCosts
from gridlife.transformer_fleet.tables import UnitCosts
from gridlife.transformers.load import fetch_transformer, load_unit

routes = Routes("Transformers")


@routes.get("/transformers/{id}/costs", READERS)
def get_transformer_costs(id: UUID, db: Db) -> TransformerCostsInForce:
    """What a ranking takes this unit's failure to cost: its own figures, or scaled defaults."""
    design = load_unit(db, id).design
    if own := load_costs(db, [id]).get(id):
        return TransformerCostsInForce(**dict(own), transformer_id=id, source="stored")
    scaled = default_costs(store.load(db, TRANSFORMER_FLEET)[0], design.role, design.rating_mva)
    return TransformerCostsInForce(**dict(scaled), transformer_id=id, source="default")


@routes.put("/transformers/{id}/costs", PLANNERS)
def set_transformer_costs(id: UUID, body: TransformerOwnCosts, db: Db) -> TransformerCostsInForce:
    """Store the consequences of this unit's failure, and its own prices for measures."""
    fetch_transformer(db, id, lock=True)
    row = db.get(UnitCosts, id) or UnitCosts(id=id)
    row.content = body.model_dump(mode="json", exclude_none=True)
    add(db, row)
    return TransformerCostsInForce(**dict(body), transformer_id=id, source="stored")


@routes.delete("/transformers/{id}/costs", PLANNERS)
def clear_transformer_costs(id: UUID, db: Db) -> None:
    """Go back to the defaults."""
    fetch_transformer(db, id, lock=True)
    db.execute(delete(UnitCosts).filter_by(id=id))
