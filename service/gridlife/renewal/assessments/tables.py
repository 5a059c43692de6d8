from datetime import datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class Assessment(Stored):
    """Each step keeps what it accepted. Whoever takes a step, or signs, holds the row lock."""

    __tablename__ = "assessments"
    __table_args__ = (
        CheckConstraint("status IN ('open', 'decided', 'cancelled')", name="status"),
        CheckConstraint(
            "(risk IS NULL OR survey IS NOT NULL) AND num_nonnulls(cost, early_end) "
            "<= num_nonnulls(risk)",
            name="steps_in_order",
        ),
        Index(
            "uq_assessments_open_line",
            "line_id",
            unique=True,
            postgresql_where=text("status = 'open'"),
        ),
    )
    noun = "assessment"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"), index=True)
    status: Mapped[str] = mapped_column(server_default="open")
    opened_by: Mapped[str]
    trigger: Mapped[Json]
    survey: Mapped[Json | None]
    surveyed_line: Mapped[Json | None] = mapped_column(deferred=True)
    risk: Mapped[Json | None]
    risk_basis: Mapped[Json | None] = mapped_column(deferred=True)
    early_end: Mapped[Json | None]
    cost: Mapped[Json | None]
    job_id: Mapped[UUID | None] = mapped_column(ForeignKey("jobs.id"))
    closed_at: Mapped[datetime | None]
    cancellation_reason: Mapped[str | None]
