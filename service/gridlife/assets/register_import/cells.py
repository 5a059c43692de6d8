"""The register's columns as the table reader takes them."""

import json
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Any
from uuid import UUID

from pydantic import TypeAdapter, ValidationError
from sqlalchemy.orm import Session

from gridlife.assets.catalogue import vocabularies
from gridlife.assets.register_import.columns import COLUMNS
from gridlife.assets.register_import.coordinates import Coordinates
from gridlife.kit import clock, tabular
from gridlife.kit.schemas import Attributes
from gridlife.kit.settings import settings
from gridlife.kit.tabular import CellType, Column, Number, Vocabulary
from gridlife.kit.tabular.cells import as_text
from gridlife.kit.tabular.formats import ColumnFormat
from gridlife.kit.tabular.vocabulary import quoted

_ATTRIBUTES: TypeAdapter[dict[str, Any]] = TypeAdapter(Attributes)
_UNITS = Vocabulary(
    "unit",
    {
        "piece": ["pieces", "pcs", "stk", "stykk"],
        "m": ["meter", "metre", "metres"],
        "km": ["kilometer", "kilometre"],
    },
)


def attributes_text(attributes: object) -> str:
    """Within the API's bounds, and written the same way whenever they are the same."""
    try:
        checked = _ATTRIBUTES.validate_python(attributes)
        text = json.dumps(checked, sort_keys=True, ensure_ascii=False)
        text.encode()
    except ValidationError as error:
        raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ") + ".") from None
    except (UnicodeError, TypeError):
        raise ValueError("holds something that is not JSON text.") from None
    if "\\u0000" in text.replace("\\\\", ""):
        raise ValueError("holds a NUL character. Remove it.")
    return text


def _parsed(cell: Any) -> Any:
    try:
        return json.loads(cell) if isinstance(cell, str) else cell
    except (ValueError, RecursionError):
        raise ValueError(f"{quoted(cell)} is not JSON.") from None


class _Attributes(CellType):
    def parse(self, cell: Any, form: ColumnFormat) -> str:
        return attributes_text(_parsed(cell))


@dataclass(frozen=True)
class _Geometry(CellType):
    coordinates: Coordinates

    def parse(self, cell: Any, form: ColumnFormat) -> str:
        return json.dumps(self.coordinates.line(_parsed(cell)))


class _Uuid(CellType):
    def parse(self, cell: Any, form: ColumnFormat) -> str:
        try:
            return str(UUID(as_text(cell)))
        except ValueError:
            raise ValueError(f"{quoted(cell)} is not a UUID.") from None


class _Positive(Number):
    def parse(self, cell: Any, form: ColumnFormat) -> float:
        if not (number := Number.parse(self, cell, form)):
            raise ValueError("must be more than 0. Leave it empty if it is not known.")
        return number


class _BuildYear(tabular.Year):
    def parse(self, cell: Any, form: ColumnFormat) -> int:
        """0 is a placeholder in any file."""
        if cell in ("0", 0) and cell is not False:
            return 0
        if (year := tabular.Year.parse(self, cell, form)) > clock.today().year:
            raise ValueError(f"{year} is in the future.")
        return year


@dataclass(frozen=True)
class When:
    moment: datetime
    year: int
    span: str | None
    """The "year" or "day" that was stated, where no time was."""


@dataclass(frozen=True)
class _When(CellType):
    """A year stands for its last second and a date for its noon, though neither after now."""

    now: datetime
    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> When:
        zone, text = settings().time_zone, as_text(cell)
        span: str | None = None
        if len(text) == 4 and text.isdigit():
            year = tabular.Year().parse(text, form)
            start = datetime(year, 1, 1, tzinfo=zone)
            moment, span = datetime.combine(date(year, 12, 31), time(23, 59, 59), zone), "year"
        else:
            start = moment = tabular.Moment().parse(cell, form).astimezone(zone)
            if moment.time() == time() and not (isinstance(cell, str) and ":" in cell):
                moment, span = moment.replace(hour=12), "day"
        if clock.in_future(start):
            raise ValueError(f"{quoted(text)} is in the future. Record it once it has happened.")
        moment = min(moment, self.now) if span else moment
        return When(moment.astimezone(UTC), clock.local_date(moment).year, span)


def table_columns(session: Session, coordinates: Coordinates) -> list[Column]:
    by_holding: dict[str, CellType] = {
        "name": tabular.Text(),
        "code": tabular.Text(),
        "uuid": _Uuid(),
        "number": Number(),
        "integer": tabular.Integer(0, 10**9),
        "year": _BuildYear(),
        "moment": _When(clock.now()),
        "json": _Attributes(),
        "geometry": _Geometry(coordinates),
    }
    by_name: dict[str, CellType] = {
        **dict.fromkeys(("line", "pylon", "component", "replaces"), tabular.Identifier()),
        "length_km": _Positive(0, 10_000),
        "voltage_kv": _Positive(0, 2_000),
        "interruption_cost_per_hour": Number(0, 1e12),
        "outage_duration_minutes": _Positive(0, 100_000),
        "survey_interval_years": tabular.Integer(0, 200),
        "quantity": _Positive(0, 1e9),
        "length_m": _Positive(0, 1e9),
        "kind": tabular.Choice(vocabularies.kinds(session)),
        "unit": tabular.Choice(_UNITS),
    }
    return [Column(c.name, by_name.get(c.name, by_holding[c.holds]), c.aliases) for c in COLUMNS]
