from datetime import date, datetime
from typing import TYPE_CHECKING
from uuid import UUID

from sqlalchemy import (
    CheckConstraint,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    UniqueConstraint,
    select,
    text,
)
from sqlalchemy.orm import Mapped, column_property, mapped_column

from gridlife.kit.tables import Json, Stored


class Decision(Stored):
    """Append-only. A line's decisions form one chain, whose last link is in force.

    Triggers also keep its job, and that job's inputs and result, from being changed or deleted.
    """

    __tablename__ = "decisions"
    __table_args__ = (
        UniqueConstraint("line_id", "id"),
        ForeignKeyConstraint(["line_id", "supersedes_id"], ["decisions.line_id", "decisions.id"]),
        Index(
            "uq_decisions_first",
            "line_id",
            unique=True,
            postgresql_where=text("supersedes_id IS NULL"),
        ),
        CheckConstraint("supersedes_id <> id", name="supersedes_another"),
        CheckConstraint("follows_recommendation OR reason IS NOT NULL", name="reasoned"),
        CheckConstraint(
            "basis_sha256 = encode(sha256(convert_to(basis_json, 'UTF8')), 'hex')", name="digest"
        ),
    )
    noun = "decision"

    assessment_id: Mapped[UUID] = mapped_column(ForeignKey("assessments.id"), unique=True)
    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"))
    job_id: Mapped[UUID | None] = mapped_column(ForeignKey("job_data.job_id"), index=True)
    alternative: Mapped[str]
    recommended_alternative: Mapped[str | None]
    follows_recommendation: Mapped[bool]
    reason: Mapped[str | None]
    signed_by: Mapped[str]
    signed_by_id: Mapped[str]
    signed_at: Mapped[datetime]
    acknowledged_outdated: Mapped[list[Json]]
    follow_up: Mapped[str]
    work_order_id: Mapped[UUID | None] = mapped_column(ForeignKey("work_orders.id"))
    plan_item_id: Mapped[UUID | None] = mapped_column(ForeignKey("plan_items.id"))
    planned_year: Mapped[int | None]
    due_on: Mapped[date | None]
    later_work: Mapped[list[Json]] = mapped_column(server_default=text("'[]'::jsonb"))
    next_survey_on: Mapped[date | None]
    supersedes_id: Mapped[UUID | None] = mapped_column(unique=True)
    earlier_follow_up: Mapped[list[Json]]
    warnings: Mapped[list[Json]]
    basis_json: Mapped[str] = mapped_column(deferred=True)
    """The very text that was written, so that its digest can be checked."""
    basis_sha256: Mapped[str]

    if TYPE_CHECKING:
        superseded_by_id: Mapped[UUID | None]


_later = Decision.__table__.alias("later")
Decision.superseded_by_id = column_property(
    select(_later.c.id)
    .where(_later.c.supersedes_id == Decision.id)
    .correlate_except(_later)
    .scalar_subquery()
)
