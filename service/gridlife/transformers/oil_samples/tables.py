from datetime import date, datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored


class OilSample(Stored):
    """Never deleted: a doubtful one is excluded."""

    __tablename__ = "oil_samples"
    __table_args__ = (
        CheckConstraint("(excluded_at IS NULL) = (exclusion_reason IS NULL)", name="reasoned"),
        Index(None, "transformer_id", "sampled_on"),
        Index(None, "sampled_on", "id"),
        Index(
            "uq_oil_samples_unnumbered",
            "transformer_id",
            "sampled_on",
            unique=True,
            postgresql_where=text("external_id IS NULL"),
        ),
    )
    noun = "oil sample"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    transformer_id: Mapped[UUID] = mapped_column(ForeignKey("components.id"))
    sampled_on: Mapped[date]
    ppm: Mapped[Json] = mapped_column(server_default=text("'{}'::jsonb"))
    """Readings as `Reading.written` gives them. What was not reported has no key."""
    oil: Mapped[Json] = mapped_column(server_default=text("'{}'::jsonb"))
    reported_tdcg_ppm: Mapped[float | None]
    oil_temperature_c: Mapped[float | None]
    laboratory: Mapped[str | None]
    remark: Mapped[str | None]
    excluded_at: Mapped[datetime | None]
    exclusion_reason: Mapped[str | None]
