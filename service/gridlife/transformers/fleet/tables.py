from uuid import UUID

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class UnitCosts(Stored):
    """It has its transformer's id."""

    __tablename__ = "transformer_costs"
    noun = "transformer's costs"

    id: Mapped[UUID] = mapped_column(ForeignKey("components.id"), primary_key=True, sort_order=-1)
    content: Mapped[Json]
