"""A result's nested values as worksheets, under the API's own field names."""

from collections.abc import Iterator
from typing import Any

from gridlife.kit.workbook import Cell, Sheet


def of_values(name: str, values: dict[str, Any]) -> Sheet:
    """A row for each single value, named by its path."""
    return Sheet(name, ["name", "value"], flat_rows("", values))


def flat_rows(path: str, value: Any) -> Iterator[list[Cell]]:
    """A row for each single value, named by its path."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from flat_rows(f"{path}.{key}" if path else str(key), inner)
    elif value is not None:
        yield [path, value]
