from datetime import datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, UniqueConstraint, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class Observation(Stored):
    """What an inspector saw. The database refuses to delete it or to change what was said."""

    __tablename__ = "observations"
    __table_args__ = (
        CheckConstraint("grade BETWEEN 1 AND 5", name="grade"),
        CheckConstraint(
            "status <> 'accepted' OR pylon_id IS NOT NULL OR component_id IS NOT NULL",
            name="placed",
        ),
        Index(None, "pylon_id", "checkpoint"),
        Index(None, "component_id", postgresql_where=text("component_id IS NOT NULL")),
        Index(None, "observed_at", "id"),
    )
    noun = "observation"

    submitted: Mapped[Json]
    """The item as it came, by which a resent one is told from another with the same id."""
    pylon_id: Mapped[UUID | None] = mapped_column(ForeignKey("pylons.id"))
    component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"))
    checkpoint: Mapped[str]
    grade: Mapped[int | None]
    given_grade: Mapped[int | None]
    scale: Mapped[str | None]
    answer: Mapped[bool | None]
    remark: Mapped[str | None]
    inspector: Mapped[str]
    observed_at: Mapped[datetime]
    status: Mapped[str]
    held_reason: Mapped[str | None]


class ObservationConflict(Stored):
    """Other content that came under the id of a stored observation."""

    __tablename__ = "observation_conflicts"
    __table_args__ = (UniqueConstraint("observation_id", "digest"),)
    noun = "observation conflict"

    observation_id: Mapped[UUID] = mapped_column(ForeignKey("observations.id"))
    submitted: Mapped[Json]
    digest: Mapped[bytes]
