from datetime import datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, ForeignKeyConstraint, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored

OPEN = ("raised", "accepted")


class Deviation(Stored):
    __tablename__ = "deviations"
    __table_args__ = (
        ForeignKeyConstraint(
            ["line_id", "pylon_id"], ["pylons.line_id", "pylons.id"], onupdate="CASCADE"
        ),
        CheckConstraint("line_id IS NOT NULL OR component_id IS NOT NULL", name="placed"),
        Index(None, "line_id", "id"),
        Index(None, "pylon_id"),
        Index(None, "component_id"),
        Index(None, "status"),
        Index(None, "created_at", "id"),
        Index(
            "uq_deviations_open",
            text("COALESCE(component_id, pylon_id)"),
            "checkpoint",
            "trigger",
            unique=True,
            postgresql_where=text("status IN ('raised', 'accepted') AND trigger <> 'manual'"),
        ),
    )
    noun = "deviation"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    line_id: Mapped[UUID | None] = mapped_column(ForeignKey("lines.id"))
    pylon_id: Mapped[UUID | None]
    component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"))
    observation_id: Mapped[UUID | None]
    """No foreign key: a tablet may send a deviation before the observation that it names."""
    checkpoint: Mapped[str | None]
    grade: Mapped[int | None]
    trigger: Mapped[str]
    severity: Mapped[str]
    description: Mapped[str | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    observed_at: Mapped[datetime]
    reported_by: Mapped[str]
    status: Mapped[str] = mapped_column(server_default="raised")
    withdrawn: Mapped[bool] = mapped_column(server_default=text("false"))
    grounds_gone: Mapped[bool] = mapped_column(server_default=text("false"))
    reason: Mapped[str | None]
    reviewed_by: Mapped[str | None]
    reviewed_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]
    digest: Mapped[str | None]
    """Of the request that raised it by hand, by which a resent one is known."""
