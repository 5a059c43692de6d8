from uuid import UUID

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class RiskAnalysis(Stored):
    __tablename__ = "risk_analyses"
    __table_args__ = (Index(None, "line_id", "id"),)
    noun = "risk analysis"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"))
    title: Mapped[str | None]
    content: Mapped[Json]
    matrices: Mapped[Json]
    """Which `risk-matrices` set its levels are those of."""
    copied_from_id: Mapped[UUID | None] = mapped_column(ForeignKey("risk_analyses.id"))
    created_by: Mapped[str]
