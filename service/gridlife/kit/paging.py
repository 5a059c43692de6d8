"""Lists: one envelope, and cursors that make the last page as cheap as the first."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter
from pydantic_core import to_json
from sqlalchemy import ColumnElement, Select, tuple_
from sqlalchemy.orm import InstrumentedAttribute, Session

from gridlife.kit.errors import Invalid
from gridlife.kit.schemas import Schema

Item = TypeVar("Item", bound=BaseModel)


class Page(Schema, Generic[Item]):
    # Pydantic would search the whole call stack for the source of each `Page[…]`: seconds in all.
    model_config = ConfigDict(use_attribute_docstrings=False)

    items: list[Item]
    next_cursor: str | None = Field(
        description="Pass it as `cursor` for the next page; null on the last."
    )


class PageQuery(Schema):
    """Subclass it with a list's filters. A misspelt filter is refused, never ignored."""

    limit: Annotated[int, Field(ge=1, le=1000)] = 100
    cursor: str | None = None


def write_cursor(values: Sequence[object]) -> str:
    return urlsafe_b64encode(to_json(values)).decode().rstrip("=")


@cache
def _reader(types: tuple[Any, ...]) -> TypeAdapter[tuple[Any, ...]]:
    shape: Any = tuple.__class_getitem__(types)
    return TypeAdapter(shape)


def read_cursor(cursor: str, *types: Any) -> tuple[Any, ...]:
    try:
        return _reader(types).validate_json(urlsafe_b64decode(cursor + "=="))
    except ValueError:
        raise Invalid(
            "not a cursor of this list. Pass `next_cursor` as it came.",
            code="invalid_cursor",
            field="cursor",
        ) from None


def equal_to(table: object, query: BaseModel, *names: str) -> list[ColumnElement[bool]]:
    """A condition for each of the named filters that the caller gave."""
    given = ((name, getattr(query, name)) for name in names)
    return [getattr(table, name) == value for name, value in given if value is not None]


def page(
    session: Session,
    rows: Select[Any],
    query: PageQuery,
    item: type[Item],
    *order: InstrumentedAttribute[Any],
    descending: bool = False,
) -> Page[Item]:
    """One page of a table's rows, by `order`, whose columns together must be unique."""
    if query.cursor is not None:
        last = read_cursor(query.cursor, *(column.type.python_type for column in order))
        rows = rows.where(tuple_(*order) < last if descending else tuple_(*order) > last)
    rows = rows.order_by(*(column.desc() if descending else column for column in order))
    found = session.scalars(rows.limit(query.limit + 1)).all()
    shown = found[: query.limit]
    cursor = None
    if len(found) > len(shown):
        cursor = write_cursor([getattr(shown[-1], column.key) for column in order])
    return Page(items=[item.model_validate(row) for row in shown], next_cursor=cursor)
