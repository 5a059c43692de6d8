from datetime import datetime
from uuid import UUID

from sqlalchemy import CheckConstraint, ColumnElement, ForeignKey, Index, and_, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Stored


class Fault(Stored):
    """Never deleted: one entered by mistake is voided.

    A fault on a component has that component's line, pylon, kind and material.
    """

    __tablename__ = "faults"
    __table_args__ = (
        CheckConstraint(
            "component_id IS NOT NULL OR line_id IS NOT NULL OR feeder IS NOT NULL", name="placed"
        ),
        CheckConstraint("cause_class IN ('wear', 'random', 'unknown')", name="cause_class"),
        Index(None, "occurred_at", "id"),
        Index(None, "line_id", "occurred_at"),
        Index(None, "component_id"),
        Index(None, "feeder"),
    )
    noun = "fault"

    external_id: Mapped[str | None] = mapped_column(unique=True)
    import_key: Mapped[UUID | None] = mapped_column(unique=True)
    """By which an imported row with no external id is known again."""
    occurred_at: Mapped[datetime]
    line_id: Mapped[UUID | None] = mapped_column(ForeignKey("lines.id"))
    pylon_id: Mapped[UUID | None] = mapped_column(ForeignKey("pylons.id"))
    component_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"))
    feeder: Mapped[str | None]
    kind: Mapped[str | None]
    material: Mapped[str | None]
    cause: Mapped[str | None]
    cause_class: Mapped[str]
    cause_class_stated: Mapped[bool] = mapped_column(server_default=text("false"))
    planned: Mapped[bool] = mapped_column(server_default=text("false"))
    duration_minutes: Mapped[float | None]
    cost: Mapped[float | None]
    customers_interrupted: Mapped[int | None]
    customer_minutes: Mapped[float | None]
    energy_not_supplied_kwh: Mapped[float | None]
    voltage_kv: Mapped[float | None]
    area: Mapped[str | None]
    description: Mapped[str | None]
    voided_at: Mapped[datetime | None]
    void_reason: Mapped[str | None]

    @classmethod
    def counted(cls) -> ColumnElement[bool]:
        """What rates, fits and triggers count: neither voided nor a planned outage."""
        return and_(cls.voided_at.is_(None), ~cls.planned)
