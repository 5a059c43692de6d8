from datetime import datetime
from uuid import UUID

from sqlalchemy import (
    CheckConstraint,
    ColumnElement,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    UniqueConstraint,
    and_,
    case,
    func,
    literal_column,
    or_,
    text,
)
from sqlalchemy.orm import Mapped, mapped_column

from gridlife.kit.tables import Json, Stored

LARGEST_SET = 6
"""Pieces that may count as one component: two insulator strings on each of three phases."""


class Asset(Stored):
    """Never deleted: it is retired, and its history stays."""

    __abstract__ = True

    external_id: Mapped[str | None]
    installed_year: Mapped[int | None]
    retired_at: Mapped[datetime | None]
    retirement_reason: Mapped[str | None]
    attributes: Mapped[Json] = mapped_column(server_default=text("'{}'::jsonb"))

    @classmethod
    def not_retired_by(cls, moment: object) -> ColumnElement[bool]:
        return or_(cls.retired_at.is_(None), cls.retired_at > moment)


class Line(Asset):
    __tablename__ = "lines"
    __table_args__ = (
        UniqueConstraint("external_id"),
        Index("ix_lines_bounds", text("bounds_of(geometry)"), postgresql_using="gist"),
    )
    noun = "line"

    name: Mapped[str | None]
    length_km: Mapped[float | None]
    voltage_kv: Mapped[float | None]
    municipality: Mapped[str | None]
    district: Mapped[str | None]
    substation: Mapped[str | None]
    feeder: Mapped[str | None]
    owner: Mapped[str | None]
    geometry: Mapped[Json | None]
    """A GeoJSON LineString or MultiLineString in WGS 84."""
    interruption_cost_per_hour: Mapped[float | None]
    outage_duration_minutes: Mapped[float | None]
    survey_interval_years: Mapped[int | None]


class Pylon(Asset):
    __tablename__ = "pylons"
    __table_args__ = (
        UniqueConstraint("external_id", "line_id"),
        UniqueConstraint("line_id", "id"),
        CheckConstraint("(latitude IS NULL) = (longitude IS NULL)", name="whole_position"),
    )
    noun = "pylon"

    line_id: Mapped[UUID] = mapped_column(ForeignKey("lines.id"))
    sequence: Mapped[int | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    municipality: Mapped[str | None]


class Component(Asset):
    """Its kind and material are checked against the catalogue when it is written."""

    __tablename__ = "components"
    __table_args__ = (
        ForeignKeyConstraint(
            ["line_id", "pylon_id"], ["pylons.line_id", "pylons.id"], onupdate="CASCADE"
        ),
        CheckConstraint(
            "line_id IS NOT NULL OR (pylon_id IS NULL AND site IS NOT NULL)", name="placed"
        ),
        Index(None, "line_id", "id"),
        Index(None, "pylon_id", "kind"),
        Index("ix_components_succession", text("COALESCE(original_id, id)")),
        # A successor may take over the external id of the component that it replaced.
        Index(
            "uq_components_external_id",
            "external_id",
            unique=True,
            postgresql_where=text("retired_at IS NULL AND external_id IS NOT NULL"),
        ),
        Index(
            "uq_components_replaces_id",
            "replaces_id",
            unique=True,
            postgresql_where=text("replaces_id IS NOT NULL"),
        ),
    )
    noun = "component"

    line_id: Mapped[UUID | None] = mapped_column(ForeignKey("lines.id"))
    pylon_id: Mapped[UUID | None]
    site: Mapped[str | None]
    kind: Mapped[str]
    material: Mapped[str | None]
    quantity: Mapped[float | None]
    unit: Mapped[str]
    installed_at: Mapped[datetime | None]
    replaces_id: Mapped[UUID | None] = mapped_column(ForeignKey("components.id"))
    original_id: Mapped[UUID | None]
    """The first of the components that have replaced one another here; null on that first one."""

    @classmethod
    def succession(cls) -> ColumnElement[UUID]:
        """Equal for all components that have replaced one another."""
        return func.coalesce(cls.original_id, cls.id)

    @classmethod
    def year_or_inherited(cls) -> ColumnElement[int]:
        """Its installed year, or else its pylon's or its line's. Join both."""
        return func.coalesce(cls.installed_year, Pylon.installed_year, Line.installed_year)

    @classmethod
    def more_than_a_set(cls) -> ColumnElement[bool]:
        """A length along the line, or so many pieces that they cannot be taken to fail as one."""
        many = func.coalesce(cls.quantity, 1) > LARGEST_SET
        return case((cls.unit == "piece", many), else_=cls.pylon_id.is_(None))

    @classmethod
    def service_start(cls) -> ColumnElement[datetime]:
        return func.coalesce(
            cls.installed_at,
            func.make_timestamptz(cls.installed_year, 1, 1, 0, 0, 0),
            literal_column("'-infinity'::timestamptz"),
        )

    @classmethod
    def stood_at(cls, moment: object) -> ColumnElement[bool]:
        """In service at that moment. One with no year counts as having always been there."""
        end = func.coalesce(cls.retired_at, literal_column("'infinity'::timestamptz"))
        return and_(cls.service_start() <= moment, end > moment)
