"""Validating a large body without collecting an error for each of its million items."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import SchemaValidator

from gridlife.kit.problems import invalid

LARGE = 256 * 1024
"""Bytes. In a smaller body, every error is found."""
_COLLECTIONS = ("list", "tuple", "set", "frozenset", "dict")
_NOT_SCHEMAS = ("default", "metadata")


def validated(model: Any, value: Any) -> Any:
    """`value` as a `model`. Each list is read only as far as its first bad item."""
    try:
        return _validator(model).validate_python(value, from_attributes=True)
    except ValidationError as error:
        raise invalid(error.errors(include_url=False), value) from None


@cache
def _validator(model: Any) -> SchemaValidator:
    # Left to itself, Pydantic would use each model's own validator in place of the changed one.
    return SchemaValidator(_failing_fast(TypeAdapter(model).core_schema), _use_prebuilt=False)


def _failing_fast(node: Any) -> Any:
    if type(node) in (list, tuple):
        return type(node)(map(_failing_fast, node))
    if type(node) is not dict:
        return node
    kept = _NOT_SCHEMAS if isinstance(node.get("type"), str) else ()
    copy = {key: inner if key in kept else _failing_fast(inner) for key, inner in node.items()}
    return copy | {"fail_fast": True} if node.get("type") in _COLLECTIONS else copy
