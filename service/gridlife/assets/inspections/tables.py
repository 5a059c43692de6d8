from datetime import datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, UniqueConstraint, false, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class Observation(Stored):
    """What an inspector saw. The database refuses to delete it or to change what was said."""

    __tablename__ = "observations"
    __table_args__ = (
        CheckConstraint("grade BETWEEN 1 AND 5", name="grade"),
        CheckConstraint(
            "status <> 'accepted' OR pylon_id IS NOT NULL OR component_id IS NOT NULL OR withdraws",
            name="placed",
        ),
        Index(None, "pylon_id", "checkpoint"),
        Index(None, "component_id", postgresql_where=text("component_id IS NOT NULL")),
        Index(None, "observed_at", "id"),
        Index(
            "ix_observations_flagged",
            "id",
            postgresql_where=text(
                "danger_to_public OR climbing_ban OR unwanted_component OR unwanted_design"
            ),
        ),
        Index(None, "corrects_id", postgresql_where=text("corrects_id IS NOT NULL")),
        Index(None, "assignment_id", postgresql_where=text("assignment_id IS NOT NULL")),
        Index("ix_observations_held", "observed_at", postgresql_where=text("status = 'held'")),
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
    sent_by: Mapped[str | None]
    sent_by_id: Mapped[str | None]
    """Two keys may have one name."""
    corrects_own_only: Mapped[bool] = mapped_column(server_default=false())
    """It came from an inspector's key, which needs a review to correct what another key sent."""
    observed_at: Mapped[datetime]
    """A known skew or a review may set it right; `submitted` keeps the device's time."""
    status: Mapped[str]
    held_reason: Mapped[str | None]
    unwanted_component: Mapped[bool] = mapped_column(server_default=false())
    unwanted_design: Mapped[bool] = mapped_column(server_default=false())
    climbing_ban: Mapped[bool] = mapped_column(server_default=false())
    danger_to_public: Mapped[bool] = mapped_column(server_default=false())
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    measurements: Mapped[Json | None]
    corrects_id: Mapped[UUID | None]
    """No foreign key, since a correction may arrive before what it corrects."""
    withdraws: Mapped[bool] = mapped_column(server_default=false())
    superseded: Mapped[bool] = mapped_column(server_default=false())
    """Kept by `corrections.settle`."""
    checklist_version: Mapped[int | None]
    assignment_id: Mapped[UUID | None]
    clock_skew_seconds: Mapped[float | None]
    reviewed_by: Mapped[str | None]
    reviewed_at: Mapped[datetime | None]
    review_remark: Mapped[str | None]


class ObservationConflict(Stored):
    """Other content that came under the id of a stored observation."""

    __tablename__ = "observation_conflicts"
    __table_args__ = (UniqueConstraint("observation_id", "digest"),)
    noun = "observation conflict"

    observation_id: Mapped[UUID] = mapped_column(ForeignKey("observations.id"))
    submitted: Mapped[Json]
    digest: Mapped[bytes]
    inspector: Mapped[str | None]
    clock_skew_seconds: Mapped[float | None]
    resolution: Mapped[str | None]
    new_observation_id: Mapped[UUID | None] = mapped_column(ForeignKey("observations.id"))
    reviewed_by: Mapped[str | None]
    reviewed_at: Mapped[datetime | None]
    review_remark: Mapped[str | None]
