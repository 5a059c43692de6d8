from datetime import date
from uuid import UUID

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class LifeEstimate(Stored):
    """Append-only. The latest by `estimated_on`, then by arrival, is in force."""

    __tablename__ = "life_estimates"
    __table_args__ = (Index(None, "transformer_id", "model", "estimated_on"),)
    noun = "life estimate"

    transformer_id: Mapped[UUID] = mapped_column(ForeignKey("components.id"))
    model: Mapped[str]
    state: Mapped[Json | None]
    estimated_on: Mapped[date]
    reason: Mapped[str]
    expert: Mapped[str | None]
    grade_then: Mapped[int | None]
    created_by: Mapped[str]
