from datetime import datetime
from uuid import UUID

from sqlalchemy import BigInteger, ForeignKey, Index, func, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.encryption import SealedText
from gridlife.kit.tables import Base, Json, Stored


class Webhook(Stored):
    __tablename__ = "webhooks"
    noun = "webhook"

    name: Mapped[str]
    external_id: Mapped[str | None] = mapped_column(unique=True)
    url: Mapped[str]
    event_types: Mapped[list[str]]
    enabled: Mapped[bool]
    secret: Mapped[str] = mapped_column(SealedText)
    old_secret: Mapped[str | None] = mapped_column(SealedText)
    old_secret_expires_at: Mapped[datetime | None]


class Place(Base):
    """How far in the change feed a webhook has had its deliveries made."""

    __tablename__ = "webhook_places"

    webhook_id: Mapped[UUID] = mapped_column(
        ForeignKey("webhooks.id", ondelete="CASCADE"), primary_key=True
    )
    position: Mapped[int] = mapped_column(BigInteger)


class Emitted(Base):
    """An event that a subject wrote. Its transaction gives it a position in the change feed."""

    __tablename__ = "emitted_events"

    id: Mapped[UUID] = mapped_column(primary_key=True, server_default=func.new_id())
    change_set_id: Mapped[int] = mapped_column(
        BigInteger, server_default=func.current_change_set(), index=True
    )
    type: Mapped[str]
    data: Mapped[Json]


class Delivery(Base):
    __tablename__ = "webhook_deliveries"
    __table_args__ = (
        Index(None, "webhook_id", "id"),
        Index(None, "webhook_id", "next_attempt_at", postgresql_where=text("status = 'pending'")),
        Index(None, "webhook_id", postgresql_where=text("claimed_until IS NOT NULL")),
    )

    id: Mapped[UUID] = mapped_column(primary_key=True, server_default=func.new_id())
    webhook_id: Mapped[UUID] = mapped_column(ForeignKey("webhooks.id", ondelete="CASCADE"))
    event_type: Mapped[str]
    payload: Mapped[Json]
    status: Mapped[str] = mapped_column(server_default="pending")
    failures: Mapped[int] = mapped_column(server_default=text("0"))
    """Since it was made or last redelivered."""
    attempts: Mapped[list[Json]] = mapped_column(server_default=text("'[]'::jsonb"))
    next_attempt_at: Mapped[datetime | None] = mapped_column(server_default=func.now())
    claimed_until: Mapped[datetime | None]
    """Also the claim: a sender may record its attempt only while this is what it was given."""
    created_at: Mapped[datetime] = mapped_column(server_default=func.now(), index=True)
