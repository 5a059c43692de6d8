from datetime import date
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class PlanItem(Stored):
    __tablename__ = "plan_items"
    __table_args__ = (
        CheckConstraint("year <= EXTRACT(year FROM deadline_on)", name="in_time"),
        Index(None, "year", "id"),
    )
    noun = "plan item"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"), index=True)
    name: Mapped[str]
    year: Mapped[int]
    deadline_on: Mapped[date | None]
    cost: Mapped[float]
    currency: Mapped[str]
    hours: Mapped[float | None]
    status: Mapped[str] = mapped_column(server_default="planned")
    cancellation_reason: Mapped[str | None]
    decision_id: Mapped[UUID | None] = mapped_column(
        ForeignKey("decisions.id", deferrable=True, initially="DEFERRED", use_alter=True),
        unique=True,
    )
    """Checked at commit: a decision names its item, and cannot be changed once written."""
