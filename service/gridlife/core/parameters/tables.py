from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped

from gridlife.kit.tables import Json, Stored


class ParameterSet(Stored):
    """One version of a named set. The database refuses to change or delete it."""

    __tablename__ = "parameter_sets"
    __table_args__ = (UniqueConstraint("kind", "name", "version"),)
    noun = "parameter set"

    kind: Mapped[str]
    name: Mapped[str]
    description: Mapped[str | None]
    content: Mapped[Json]
    created_by: Mapped[str]
