"""The filters by which an analysis of many lines chooses them."""

from typing import Annotated, Self
from uuid import UUID

from pydantic import Field, model_validator
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from gridlife.assets.register.areas import among
from gridlife.assets.register.filters import AssetFilter, conditions
from gridlife.assets.register.tables import Line
from gridlife.kit.errors import Invalid
from gridlife.kit.paging import equal_to
from gridlife.kit.schemas import Name, Schema

MOST_LINES = 20_000

Kilovolts = Annotated[float, Field(ge=0, le=2000)]


class LineChoice(Schema):
    """The lines that fit every filter given."""

    line_ids: Annotated[list[UUID], Field(min_length=1, max_length=MOST_LINES)] | None = None
    district: Name | None = None
    municipality: Name | None = None
    """A line is in its own municipality and in those of its pylons. It is judged whole."""
    substation: Name | None = None
    feeder: Name | None = None
    owner: Name | None = None
    min_voltage_kv: Kilovolts | None = None
    max_voltage_kv: Kilovolts | None = None

    @model_validator(mode="after")
    def _voltages_in_order(self) -> Self:
        low, high = self.min_voltage_kv, self.max_voltage_kv
        if low is not None and high is not None and low > high:
            raise ValueError("min_voltage_kv cannot be above max_voltage_kv")
        return self

    def conditions(self, session: Session) -> list[ColumnElement[bool]]:
        """On `Line`. An id that names no line is refused."""
        filters = equal_to(Line, self, "district", "substation", "feeder", "owner")
        place = AssetFilter(status="all", municipality=self.municipality)
        filters += conditions(session, Line, place)
        if self.min_voltage_kv is not None:
            filters.append(Line.voltage_kv >= self.min_voltage_kv)
        if self.max_voltage_kv is not None:
            filters.append(Line.voltage_kv <= self.max_voltage_kv)
        if self.line_ids:
            filters.append(named := Line.id == among(self.line_ids))
            if unknown := set(self.line_ids) - set(session.scalars(select(Line.id).where(named))):
                message = f"there is no line {min(unknown)}."
                raise Invalid(message, code="unknown_line", field="line_ids")
        return filters
