from datetime import date, datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, UniqueConstraint, Uuid
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class Assignment(Stored):
    __tablename__ = "assignments"
    __table_args__ = (
        UniqueConstraint("external_id"),
        CheckConstraint("(status = 'completed') = (completed_at IS NOT NULL)", name="completed"),
        Index(None, "inspector", "id"),
    )
    noun = "assignment"

    external_id: Mapped[str | None]
    kind: Mapped[str]
    line_ids: Mapped[list[UUID]] = mapped_column(ARRAY(Uuid))
    inspector: Mapped[str]
    due_on: Mapped[date]
    instructions: Mapped[str | None]
    status: Mapped[str]
    completed_at: Mapped[datetime | None]
    cancelled_at: Mapped[datetime | None]
    closed_by: Mapped[str | None]
    closing_remark: Mapped[str | None]
    coverage: Mapped[Json | None]
    """By line id, the share of its pylons that were done at completion."""
    earlier_inspectors: Mapped[list[str]]
    """What they observed before it was handed over still counts."""


class OverdueNotice(Stored):
    """Apart from the assignment, so that telling of it does not change the assignment's ETag."""

    __tablename__ = "assignment_overdue_notices"
    __table_args__ = (UniqueConstraint("assignment_id", "due_on"),)
    noun = "overdue notice"

    assignment_id: Mapped[UUID] = mapped_column(ForeignKey("assignments.id"))
    due_on: Mapped[date]


class Visit(Stored):
    """The latest word on a pylon that was visited with no findings, or skipped."""

    __tablename__ = "visits"
    __table_args__ = (UniqueConstraint("assignment_id", "pylon_id"),)
    noun = "visit"

    assignment_id: Mapped[UUID] = mapped_column(ForeignKey("assignments.id"))
    pylon_id: Mapped[UUID] = mapped_column(ForeignKey("pylons.id"))
    outcome: Mapped[str]
    reason: Mapped[str]
    marked_at: Mapped[datetime]


class NextSurvey(Stored):
    """A date that stands in for the interval, until the line has been surveyed again."""

    __tablename__ = "next_surveys"
    __table_args__ = (UniqueConstraint("line_id"),)
    noun = "next survey"

    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"))
    due_on: Mapped[date | None]
    reason: Mapped[str | None]
    set_at: Mapped[datetime]
