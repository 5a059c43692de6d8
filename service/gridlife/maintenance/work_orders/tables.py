from datetime import date, datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ForeignKey, Index, Uuid, text
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Base, Stored

OPEN = ("planned", "ordered")


class WorkOrder(Stored):
    """Whoever changes its tasks holds its row lock."""

    __tablename__ = "work_orders"
    __table_args__ = (
        CheckConstraint("(line_id IS NULL) <> (site IS NULL)", name="placed"),
        Index(None, "origin_kind", "origin_id"),
        Index(None, "status", "due_on"),
    )
    noun = "work order"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    title: Mapped[str]
    description: Mapped[str | None]
    line_id: Mapped[UUID | None] = mapped_column(ForeignKey("lines.id"), index=True)
    site: Mapped[str | None]
    status: Mapped[str] = mapped_column(server_default="planned")
    contractor: Mapped[str | None]
    due_on: Mapped[date | None]
    needs_disconnection: Mapped[bool]
    estimated_cost: Mapped[float | None]
    estimated_hours: Mapped[float | None]
    actual_cost: Mapped[float | None]
    actual_hours: Mapped[float | None]
    origin_kind: Mapped[str | None]
    origin_id: Mapped[str | None]
    ordered_at: Mapped[datetime | None]
    done_at: Mapped[datetime | None]
    cancelled_at: Mapped[datetime | None]
    cancellation_reason: Mapped[str | None]
    task_count: Mapped[int] = mapped_column(server_default=text("0"))
    open_task_count: Mapped[int] = mapped_column(server_default=text("0"))
    done_task_count: Mapped[int] = mapped_column(server_default=text("0"))

    @property
    def origin(self) -> dict[str, str | None] | None:
        return {"kind": self.origin_kind, "id": self.origin_id} if self.origin_kind else None


class Task(Stored):
    """Open only while its order is planned or ordered."""

    __tablename__ = "work_tasks"
    __table_args__ = (
        Index(None, "work_order_id", "id"),
        Index("ix_work_tasks_open", "work_order_id", postgresql_where=text("status = 'open'")),
        Index(None, "deviation_ids", postgresql_using="gin"),
    )
    noun = "work task"

    work_order_id: Mapped[UUID] = mapped_column(ForeignKey("work_orders.id"))
    kind: Mapped[str]
    pylon_id: Mapped[UUID | None] = mapped_column(ForeignKey("pylons.id"), index=True)
    component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"), index=True)
    deviation_ids: Mapped[list[UUID]] = mapped_column(ARRAY(Uuid))
    description: Mapped[str | None]
    material: Mapped[str | None]
    quantity: Mapped[float | None]
    status: Mapped[str] = mapped_column(server_default="open")
    done_at: Mapped[datetime | None]
    new_component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"))
    remark: Mapped[str | None]


class Reminder(Base):
    """The latest reminder of an order. Kept apart, so that sending one changes no `ETag`."""

    __tablename__ = "work_order_reminders"

    work_order_id: Mapped[UUID] = mapped_column(ForeignKey("work_orders.id"), primary_key=True)
    due_on: Mapped[date]
    number: Mapped[int]
    sent_at: Mapped[datetime]
