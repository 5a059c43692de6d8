"""A unit's costs: its own, or the defaults scaled by its rating."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from pydantic import ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.kit.errors import Invalid
from gridlife.transformers.fleet.parameters import TransformerFleetParameters
from gridlife.transformers.fleet.schemas import TransformerOwnCosts
from gridlife.transformers.fleet.tables import UnitCosts

_OF_OUTAGES = {"outage_cost", "reference_kw", "cost", "inflow_gwh_per_year", "value_per_year"}


def load_costs(session: Session, ids: Iterable[UUID]) -> dict[UUID, TransformerOwnCosts]:
    """Of those that have their own."""
    rows = select(UnitCosts.id, UnitCosts.content).where(UnitCosts.id == among(ids))
    return {id: TransformerOwnCosts.model_validate(own) for id, own in session.execute(rows)}


def default_costs(
    parameters: TransformerFleetParameters, role: str | None, rating_mva: float | None
) -> TransformerOwnCosts:
    size = (rating_mva or parameters.reference_mva) / parameters.reference_mva
    factors = dict.fromkeys(_OF_OUTAGES, size) | {"repair_cost": size**parameters.repair_exponent}

    def scaled(value: Any, name: str = "") -> Any:
        if isinstance(value, list):
            return [scaled(each) for each in value]
        if isinstance(value, dict) and name != "mix":
            return {key: scaled(each, key) for key, each in value.items()}
        return value * factors[name] if name in factors else value

    base = parameters.generator if role == "generator" else parameters.grid
    content = scaled(base.model_dump(exclude_none=True))
    try:
        return TransformerOwnCosts.model_validate(content | {"currency": parameters.currency})
    except ValidationError:
        raise Invalid(
            f"The default costs, scaled from {parameters.reference_mva:g} to {rating_mva:g} MVA, "
            "are out of bounds. Check the rating and the transformer-fleet parameters.",
            code="scaled_costs_out_of_bounds",
        ) from None
