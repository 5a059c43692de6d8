from uuid import UUID

from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Base


class Delivery(Base):
    """A line, pylon or component that a source has delivered, and not since left out."""

    __tablename__ = "register_deliveries"

    source: Mapped[str] = mapped_column(primary_key=True)
    record_id: Mapped[UUID] = mapped_column(primary_key=True)
