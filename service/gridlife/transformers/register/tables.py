from datetime import date, datetime
from uuid import UUID

from sqlalchemy import ColumnElement, ForeignKey, Index, UniqueConstraint, text
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.assets.catalogue.tables import Entry
from gridlife.assets.register.tables import Component
from gridlife.kit.tables import Stored

KIND = "power_transformer"


def is_transformer() -> ColumnElement[bool]:
    return Component.kind == KIND


class Design(Stored):
    """It has its component's id. A transformer that came by an import has no row at first."""

    __tablename__ = "transformer_designs"
    noun = "transformer design"

    id: Mapped[UUID] = mapped_column(ForeignKey("components.id"), primary_key=True, sort_order=-1)
    name: Mapped[str | None]
    district: Mapped[str | None]
    manufacturer: Mapped[str | None]
    serial_number: Mapped[str | None]
    role: Mapped[str | None]
    rating_mva: Mapped[float | None]
    voltage_kv: Mapped[float | None]
    secondary_voltage_kv: Mapped[float | None]
    oil_mass_kg: Mapped[float | None]
    oil_density_kg_m3: Mapped[float | None]
    paper: Mapped[str | None]
    breathing: Mapped[str | None]
    cooling: Mapped[str | None]
    hot_spot_c: Mapped[float | None]
    inhibited_oil: Mapped[bool | None]
    corrosive_oil: Mapped[bool | None]
    passivated_oil: Mapped[bool | None]
    leakage_flux: Mapped[bool | None]
    tap_changer: Mapped[str | None]
    tap_changer_gas_exchange: Mapped[bool | None]
    core_steel: Mapped[str | None]
    core_through_bolts: Mapped[bool | None]
    surge_arrester: Mapped[bool | None]
    barriers: Mapped[list[str] | None]


class Term(Entry):
    """One entry of the failure models' catalogue."""

    __tablename__ = "transformer_terms"
    __table_args__ = (UniqueConstraint("code"),)
    noun = "transformer term"

    category: Mapped[str]
    models: Mapped[list[str]]
    leads_to: Mapped[list[str]]
    treats_oil: Mapped[bool] = mapped_column(server_default=text("false"))


class LogEntry(Stored):
    """Never deleted: one entered by mistake is voided."""

    __abstract__ = True

    external_id: Mapped[str | None] = mapped_column(unique=True)
    transformer_id: Mapped[UUID] = mapped_column(ForeignKey("components.id"))
    kind: Mapped[str] = mapped_column(ForeignKey("transformer_terms.code"))
    description: Mapped[str | None]
    voided_at: Mapped[datetime | None]
    void_reason: Mapped[str | None]


class Event(LogEntry):
    __tablename__ = "transformer_events"
    __table_args__ = (Index(None, "transformer_id", "occurred_on"),)
    noun = "stress event"

    occurred_on: Mapped[date]
    duration_minutes: Mapped[float | None]


class Measure(LogEntry):
    __tablename__ = "transformer_measures"
    __table_args__ = (Index(None, "transformer_id", "done_on"),)
    noun = "measure"

    done_on: Mapped[date]
    cost: Mapped[float | None]
