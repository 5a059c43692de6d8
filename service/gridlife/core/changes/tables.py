"""Written by database triggers, so that no way of changing a record can miss the log."""

from datetime import datetime
from uuid import UUID

from sqlalchemy import BigInteger, Identity, Index, func, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Base, Json


class ChangeSet(Base):
    """The changes of one transaction."""

    __tablename__ = "change_sets"
    __table_args__ = (Index(None, "id", postgresql_where=text("position IS NULL")),)

    id: Mapped[int] = mapped_column(BigInteger, Identity(), primary_key=True)
    position: Mapped[int | None] = mapped_column(BigInteger, unique=True)
    """Its place in the feed, given after it has committed."""
    actor: Mapped[str]
    actor_id: Mapped[str | None]
    changed_at: Mapped[datetime] = mapped_column(server_default=func.now())


class Change(Base):
    """An update keeps the old and new values of what changed. A creation keeps none: they follow
    from the record and its later changes."""

    __tablename__ = "changes"

    change_set_id: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    id: Mapped[int] = mapped_column(BigInteger, Identity(), primary_key=True)
    resource: Mapped[str]
    record_id: Mapped[UUID] = mapped_column(index=True)
    action: Mapped[str]
    before: Mapped[Json | None]
    after: Mapped[Json | None]
