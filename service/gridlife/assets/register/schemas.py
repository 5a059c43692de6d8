from datetime import datetime
from typing import Annotated
from uuid import UUID

from pydantic import Field

from gridlife.assets.catalogue.schemas import Unit
from gridlife.assets.register.geometry import Latitude, LineGeometry, Longitude
from gridlife.kit.economics import Amount
from gridlife.kit.schemas import (
    Attributes,
    Code,
    Grade,
    Moment,
    Name,
    Record,
    Schema,
    Year,
    with_example,
)

Quantity = Annotated[float, Field(gt=0, le=1e9)]


class _AssetFields(Schema):
    external_id: Name | None = None
    """The caller's own id for it."""
    installed_year: Year | None = None
    attributes: Attributes = {}
    """Anything else that the caller wants kept. A change replaces the whole object."""


class _Asset(Record):
    retired_at: datetime | None
    retirement_reason: str | None


class LineFields(_AssetFields):
    name: Name | None = None
    length_km: Annotated[float, Field(gt=0, le=10_000)] | None = None
    voltage_kv: Annotated[float, Field(gt=0, le=2_000)] | None = None
    municipality: Name | None = None
    district: Name | None = None
    """The crew district that maintains it."""
    substation: Name | None = None
    feeder: Name | None = None
    owner: Name | None = None
    geometry: LineGeometry | None = None
    """Its course, as GeoJSON. It does not set `length_km`."""
    interruption_cost_per_hour: Amount | None = None
    """For the customers who wait until a fault is repaired. It serves where no network has it."""
    outage_duration_minutes: Annotated[float, Field(gt=0, le=100_000)] | None = None
    """The mean time from a fault on this line until it is repaired."""
    survey_interval_years: Annotated[int, Field(ge=0, le=200)] | None = None
    """In place of the company's. 0 means never."""


class NewLine(LineFields):
    model_config = with_example(
        external_id="L12",
        name="Nordvik–Sørvik",
        length_km=4.2,
        voltage_kv=22,
        installed_year=1968,
        district="North",
    )


class LineChange(LineFields):
    model_config = with_example(length_km=4.35)


class Line(LineFields, _Asset):
    pass


class PylonFields(_AssetFields):
    sequence: Annotated[int, Field(ge=0, le=10**9)] | None = None
    """Its place along the line."""
    latitude: Latitude | None = None
    """WGS 84."""
    longitude: Longitude | None = None
    municipality: Name | None = None
    """Where it is not the line's."""


class NewPylon(PylonFields):
    """A pylon's `external_id` need be unique on its line only."""

    model_config = with_example(
        line_id="0198c1de-7a00-7000-8000-000000000001",
        external_id="L12-007",
        sequence=7,
        latitude=58.201,
        longitude=7.972,
    )

    line_id: UUID


class PylonChange(PylonFields):
    model_config = with_example(latitude=58.2012, longitude=7.9724)

    line_id: UUID | None = None
    """Moves the pylon, with its components and grades, to another line."""


class Pylon(NewPylon, _Asset):
    pass


class ComponentFields(_AssetFields):
    material: Code | None = None
    quantity: Quantity | None = None
    """A new component that is counted in pieces gets 1 if none is given."""
    unit: Unit | None = None
    """The kind's unit if absent."""
    installed_at: Moment | None = None
    """Where more than the year is known. It sets `installed_year`."""


class ComponentChange(ComponentFields):
    model_config = with_example(installed_year=1971)


class NewComponent(ComponentFields):
    """It sits on a pylon, directly on a line, or at a site."""

    model_config = with_example(
        pylon_id="0198c1de-7a00-7000-8000-000000000001",
        kind="pole",
        material="creosote",
        installed_year=1968,
    )

    kind: Code
    pylon_id: UUID | None = None
    line_id: UUID | None = None
    site: Name | None = None


class Component(NewComponent, _Asset):
    replaces_id: UUID | None


class GradedComponent(Component):
    grade: Grade | None = None
    """Its current grade; null if it has none, or is retired."""
    grade_observed_at: datetime | None = None


class Retirement(Schema):
    model_config = with_example(retired_at="2026-06-15T12:00:00+02:00", reason="Replaced by cable")

    retired_at: Moment | None = None
    """Now if absent."""
    reason: Name | None = None


class Replacement(Schema):
    """The new component. It takes the old one's place, and what is left out here."""

    model_config = with_example(
        replaced_at="2026-06-15T12:00:00+02:00", reason="Rot", material="composite"
    )

    replaced_at: Moment | None = None
    """Now if absent."""
    reason: Name | None = None
    external_id: Name | None = None
    material: Code | None = None
    quantity: Quantity | None = None
    attributes: Attributes = {}
    """Not inherited, since they describe the old one."""
