from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field

from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import (
    Attributes,
    Code,
    Day,
    Moment,
    Name,
    Record,
    Schema,
    Text,
    Year,
    with_example,
)
from gridlife.transformers.register.units import TransformerDesign, TransformerFilter


class _TransformerFields(Schema):
    external_id: Name | None = None
    """The caller's own id for it; unique among components in service."""
    name: Name | None = None
    district: Name | None = None
    """The crew district that maintains it."""
    manufacturer: Name | None = None
    serial_number: Name | None = None
    design: TransformerDesign = TransformerDesign()
    """A change sets the fields that it names, and keeps the rest."""
    attributes: Attributes = {}
    """Anything else that the caller wants kept. A change replaces the whole object."""


class TransformerChange(_TransformerFields):
    model_config = with_example(design={"oil_mass_kg": 12000, "paper": "kraft"})

    site: Name | None = None
    installed_year: Year | None = None
    """When it first went into service, here or elsewhere."""


class NewTransformer(TransformerChange):
    model_config = with_example(
        external_id="T1",
        site="Example substation",
        installed_year=1978,
        design={"role": "grid", "rating_mva": 20, "voltage_kv": 66, "oil_mass_kg": 12000},
    )

    site: Name


class Transformer(TransformerChange, Record):
    """A component of the kind `power_transformer`, with its design data. The id is the same."""

    retired_at: datetime | None
    retirement_reason: str | None
    replaces_id: UUID | None


class TransformerReplacement(_TransformerFields):
    """The new unit. Unless given here, it keeps what belongs to the place: external id, name,
    district, role, voltages and surge arrester. All else starts as not known.
    """

    model_config = with_example(design={"rating_mva": 25, "paper": "thermally_upgraded"})

    replaced_at: Moment | None = None
    """Now if absent."""
    reason: Name | None = None


class TransformerQuery(TransformerFilter, PageQuery):
    status: Literal["in_service", "retired", "all"] = "in_service"


class _LogFields(Schema):
    external_id: Name | None = None
    description: Text | None = None


class _LogChange(_LogFields):
    transformer_id: UUID | None = None
    """Moves an entry that was logged on the wrong unit."""
    kind: Code | None = None


class _Logged(Record):
    voided_at: datetime | None
    void_reason: str | None


_Minutes = Annotated[float, Field(gt=0, le=1e7)]
_Cost = Annotated[float, Field(ge=0, le=1e12)]


class NewTransformerEvent(_LogFields):
    model_config = with_example(
        transformer_id="0198c1de-7a00-7000-8000-000000000001",
        kind="overload",
        occurred_on="2026-01-08",
        duration_minutes=90,
    )

    transformer_id: UUID
    kind: Code
    """A stress of the catalogue, such as `external_short_circuit`."""
    occurred_on: Day
    duration_minutes: _Minutes | None = None


class TransformerEventChange(_LogChange):
    model_config = with_example(duration_minutes=120)

    occurred_on: Day | None = None
    duration_minutes: _Minutes | None = None


class TransformerEvent(NewTransformerEvent, _Logged):
    pass


class NewTransformerLoggedMeasure(_LogFields):
    model_config = with_example(
        transformer_id="0198c1de-7a00-7000-8000-000000000001",
        kind="oil_regeneration",
        done_on="2026-05-20",
        cost=150000,
    )

    transformer_id: UUID
    kind: Code
    """A measure of the catalogue, such as `oil_regeneration`."""
    done_on: Day
    cost: _Cost | None = None
    """What it came to, in whole currency units."""


class TransformerLoggedMeasureChange(_LogChange):
    model_config = with_example(cost=162000)

    done_on: Day | None = None
    cost: _Cost | None = None


class TransformerLoggedMeasure(NewTransformerLoggedMeasure, _Logged):
    pass


class TransformerLogVoiding(Schema):
    model_config = with_example(reason="Entered twice.")

    reason: Name


class TransformerLogQuery(PageQuery):
    transformer_id: UUID | None = None
    external_id: Name | None = None
    kind: Code | None = None
    status: Literal["valid", "voided", "all"] = "valid"
