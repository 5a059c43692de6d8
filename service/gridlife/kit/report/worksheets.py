"""A result's records as worksheets, under the API's own field names."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from gridlife.kit.schemas import Notice, Schema
from gridlife.kit.workbook import Cell, Sheet


def of_records(
    name: str, schema: type[Schema], records: Iterable[Schema], but: Collection[str] = ()
) -> Sheet:
    """A row for each record. Fields that hold more than one value must be named in `but`."""
    columns = [field for field in schema.model_fields if field not in but]
    return Sheet(name, columns, ([getattr(row, field) for field in columns] for row in records))


def of_values(name: str, values: dict[str, Any]) -> Sheet:
    """A row for each single value, named by its path."""
    return Sheet(name, ["name", "value"], flat_rows("", values))


def of_warnings(notices: Iterable[Notice]) -> Sheet:
    return of_records("Warnings", Notice, notices, but={"values", "severity"})


def flat_rows(path: str, value: Any) -> Iterator[list[Cell]]:
    """A row for each single value, named by its path."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flat_rows(f"{path}.{key}" if path else str(key), inner)
    elif value is not None:
        yield [path, value]
